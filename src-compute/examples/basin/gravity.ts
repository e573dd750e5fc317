/** The Bouguer anomaly over a synthetic basin, by a direct sum that owes nothing to the fast operator. */
import { G, MGAL } from '../../../src-common/data/constants';
import type { Lattice } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Point,
  type Prism,
  gravityCorner,
  overRectangle,
  prismField,
} from '../../forward/prism';
import type { Random } from '../../numerics/random';
import { between } from './families';
import { ASPECT, type Geology } from './geology';

/** Layers of even density in a column as deep as the basin. */
const LAYERS = 6;
/** Beyond this many cells a prism is summed as a vertical line, which errs by under 0.5%. */
const NEAR_CELLS = 10;
/** The share of the map's width by which the fill is followed beyond its edges. */
const MARGIN = 0.2;

const BASEMENT_BLOCKS = 30;
/** The RMS field of the uneven basement, over the basin's greatest anomaly. */
const BASEMENT_SHARE = 0.06;

/** A stack of prisms: its faces from the top down, and the step in density on entering each. */
interface Column {
  x: number;
  y: number;
  faces: { height: number; step: number }[];
}

function columnAt(geology: Geology, x: number, y: number): Column | undefined {
  const level = geology.level(x, y);
  if (level <= 0) return undefined;
  const [ground, facies] = [geology.ground(x, y, level), geology.facies(x, y)];
  const layers = Math.ceil(LAYERS * level);
  const layer = (geology.depth * level) / layers;
  const density = (k: number): number =>
    k < 0 || k === layers ? 0 : -facies * geology.contrast(k * layer, (k + 1) * layer);
  const faces = Array.from({ length: layers + 1 }, (_, k) => ({
    height: ground - k * layer,
    step: density(k) - density(k - 1),
  }));
  return { x, y, faces };
}

/** The fill's attraction in m/s², positive down, from prisms on the lattice's square cells. */
export function fillAnomaly(geology: Geology, lattice: Lattice, stations: Point[]): Float64Array {
  const { nx, ny, x0, y0, dx: cell } = lattice;
  const margin = Math.round(MARGIN * nx);
  const sums = new Float64Array(stations.length);
  for (let row = -margin; row < ny + margin; row++) {
    for (let i = -margin; i < nx + margin; i++) {
      const column = columnAt(geology, x0 + i * cell, y0 + row * cell);
      if (column) addColumn(sums, column, cell, stations);
    }
  }
  return sums.map((sum) => G * sum);
}

function addColumn(sums: Float64Array, column: Column, cell: number, stations: Point[]): void {
  const half = cell / 2;
  for (let s = 0; s < stations.length; s++) {
    const x = column.x - stations[s].easting;
    const y = column.y - stations[s].northing;
    const squared = x * x + y * y;
    const near = squared < (NEAR_CELLS * cell) ** 2;
    for (const { height, step } of column.faces) {
      const z = height - stations[s].upward;
      const plate = near
        ? overRectangle(gravityCorner, x - half, x + half, y - half, y + half, z)
        : (cell * cell) / Math.sqrt(squared + z * z);
      sums[s] += step * plate;
    }
  }
}

/** A block of other rock, which lies below the basement's top wherever that was looked at. */
function basementBlock(geology: Geology, random: Random): Prism {
  const { size, depth } = geology;
  const [x, y] = [1, ASPECT].map((span) => span * size * between(random, -0.6, 0.6));
  const [length, width, tall] = [0.15, 0.15, 0.12].map((s) => size * between(random, 0.03, s));
  const floors = [-1, 0, 1].flatMap((i) =>
    [-1, 0, 1].map((j) => {
      const level = geology.level(x + i * length, y + j * width);
      return geology.ground(x + i * length, y + j * width, level) - depth * Math.max(level, 0);
    }),
  );
  const top = Math.min(...floors) - 0.01 * size;
  const [west, east, south, north] = [x - length, x + length, y - width, y + width];
  return { west, east, south, north, top, bottom: top - tall };
}

/** All that is not the fill: a level, a slope, and uneven rocks. `peak` is the fill's greatest anomaly. */
export function regionalField(
  geology: Geology,
  peak: number,
  stations: Point[],
  random: Random,
): Float64Array {
  const blocks = Array.from({ length: BASEMENT_BLOCKS }, () => ({
    prism: basementBlock(geology, random),
    density: random.normal(),
  }));
  const rocks = Float64Array.from(stations, (at) =>
    blocks.reduce((sum, { prism, density }) => sum + prismField('g_z', prism, density, at), 0),
  );
  const scale = (BASEMENT_SHARE * peak) / statisticsOf(rocks).standardDeviation;
  const azimuth = between(random, 0, 2 * Math.PI);
  const slope = (between(random, 0.3, 0.7) * peak) / geology.size;
  const level = -between(random, 40, 150) * MGAL;
  return rocks.map((rock, s) => {
    const { easting, northing } = stations[s];
    const downhill = easting * Math.cos(azimuth) + northing * Math.sin(azimuth);
    return level + slope * downhill + scale * rock;
  });
}
