import { EARTH_RADIUS, G } from '../../../src-common/data/constants';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { columnAt } from '../../../src-common/data/lattice';
import { withScratch } from '../../numerics/simd/arena';
import { inBatches } from '../../numerics/simd/batches';
import { parallelKernel } from '../../numerics/simd/kernel';
import { type Densities, type TerrainTree, buildTerrainTree } from './tree';

/** A station, in the grid's coordinates, and the level slab with which the terrain is compared. */
export interface TerrainStation {
  x: number;
  y: number;
  /** Of the meter, above sea level. */
  height: number;
  /** The slab runs from sea level to this height. At 0 there is none. */
  ground: number;
  /** The slab's density, less the water's if it lies at sea. */
  slabDensity: number;
  /** `ground` was surveyed, so the cells around the station are moved to meet it. */
  tied: boolean;
}

export interface Relief {
  grid: Grid;
  densities: Densities;
  /** In metres. Terrain fades out from 5% within it to 5% beyond. */
  radius: number;
}

/** The records that it reads are laid out in `assembly/terrain.ts`. */
const sumTerrain =
  parallelKernel<
    [
      order: Int32Array,
      stations: Float64Array,
      sums: Float64Array,
      settings: Float64Array,
      levels: Int32Array,
      levelCount: number,
      values: Float64Array,
      stride: number,
      columns: number,
      rows: number,
    ]
  >('sumTerrain');

const STATION_LENGTH = 6;

/** Arithmetic operations for one station, roughly. */
const STATION_OPERATIONS = 3e5;

/** Stations are taken along bands of this many rows, so that each finds its blocks in the cache. */
const BAND_ROWS = 32;

/** The stations that have no blanks. */
function visitingOrder(grid: Grid, stations: TerrainStation[]): number[] {
  const { nx, y0, dy } = grid.lattice;
  const keys = Float64Array.from(stations, ({ x, y, height, ground }) =>
    Number.isNaN(height + ground)
      ? NaN
      : Math.floor((y - y0) / dy / BAND_ROWS) * nx + columnAt(grid, x),
  );
  return Array.from(keys.keys())
    .filter((i) => !Number.isNaN(keys[i]))
    .sort((a, b) => keys[a] - keys[b]);
}

function levelTable({ levels }: TerrainTree): number[] {
  return levels
    .toReversed()
    .flatMap(({ span, nx, ny, floor, ceiling, posts }) => [
      ...[span, nx, ny],
      ...[floor, ceiling, posts].map(({ byteOffset }) => byteOffset),
    ]);
}

/**
 * The downward attraction, in m/s², of a grid's flat-topped cells less that of a level slab over
 * the same cells: the terrain correction with its sign reversed. Blank cells, and everything beyond
 * the grid, thus count as level with the station's ground. Geographic grids lie on the sphere.
 * The work for one station grows as the log of the cells.
 */
export function reliefAttraction(
  { grid, densities, radius }: Relief,
  stations: TerrainStation[],
  progress?: (fraction: number) => void,
): Float64Array {
  const { x0, y0, dx, dy, nx, ny } = grid.lattice;
  const earthRadius = grid.crs.kind === 'geographic' ? EARTH_RADIUS : 0;
  return withScratch((scratch) => {
    const tree = buildTerrainTree(grid, densities, scratch);
    const { rock, water } = densities;
    const settings = scratch.f64([x0, y0, dx, dy, rock, water, radius, earthRadius]);
    const levels = [scratch.i32(levelTable(tree)), tree.levels.length] as const;
    const cells = [scratch.f64(grid.values), nx, tree.columns, ny] as const;
    const records = scratch.unsetF64(STATION_LENGTH * stations.length);
    stations.forEach(({ x, y, height, ground, slabDensity, tied }, i) => {
      const misfit = tied ? ground - sampleGrid(grid, x, y) || 0 : NaN;
      records.set([x, y, height, ground, slabDensity, misfit], STATION_LENGTH * i);
    });
    const order = scratch.i32(visitingOrder(grid, stations));
    const sums = scratch.unsetF64(stations.length).fill(NaN);
    for (const [from, to] of inBatches(order.length, STATION_OPERATIONS, progress)) {
      const some = order.subarray(from, to);
      sumTerrain({ count: some.length }, some, records, sums, settings, ...levels, ...cells);
    }
    return sums.map((sum) => G * sum);
  });
}
