import { DEGREE, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { GEOGRAPHIC, longitudeNear, unwrapLongitudes } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Lattice } from '../../../src-common/data/lattice';
import type { Overlay } from '../../../src-common/data/overlay';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';

/** A geographic lattice over a basin, and how many square metres of each cell lie inside it. */
export interface Basin {
  lattice: Lattice;
  areas: Float64Array;
}

/** Along each side. A field from GRACE is smooth over cells far larger than these. */
const CELLS = 120;

/** Each edge's start, and its step in longitude the short way, unless it is drawn right round. */
function stepsOf({ x }: Positions): Float64Array {
  return x.map((from, i) => {
    const step = x[(i + 1) % x.length] - from;
    return Math.abs(step) === 360 && x.length <= 5 ? step : longitudeNear(step, 0);
  });
}

/** The latitude of the pole that a ring goes round, if it does. */
function poleWithin(ring: Positions): number[] {
  const turn = stepsOf(ring).reduce((sum, step) => sum + step, 0);
  return Math.abs(turn) > 180 ? [statisticsOf(ring.y).mean > 0 ? 90 : -90] : [];
}

/** The latitudes at which a meridian enters and leaves the ring. */
function crossings({ x, y }: Positions, steps: Float64Array, longitude: number): number[] {
  const found: number[] = [];
  steps.forEach((step, i) => {
    const [west, width] = [Math.min(x[i], x[i] + step), Math.abs(step)];
    const east = (((longitude - west) % 360) + 360) % 360;
    const share = step > 0 ? east / width : 1 - east / width;
    if (east < width) found.push(y[i] + share * (y[(i + 1) % y.length] - y[i]));
  });
  return found;
}

/** Each area as its rings. An overlay of lines alone has them closed, as outlines are often left open. */
async function outlinesOf({ name, shapes, crs }: Overlay): Promise<Positions[][]> {
  const polygons = shapes.filter(({ type }) => type === 'polygon');
  const used = polygons.length > 0 ? polygons : shapes.filter(({ type }) => type === 'line');
  if (used.length === 0)
    throw new InputError(`"${name}" has only points; give an outline.`, 'basin');
  const ringOf = (run: Float64Array): Promise<Positions> => {
    const [x, y] = [0, 1].map((axis) => run.filter((_, i) => i % 2 === axis));
    return transformPositions({ x, y }, crs, GEOGRAPHIC);
  };
  return Promise.all(used.map(({ parts }) => Promise.all(parts.map(ringOf))));
}

function latticeOver(rings: Positions[]): Lattice {
  const poles = rings.flatMap(poleWithin);
  const x = statisticsOf(unwrapLongitudes(Float64Array.from(rings.flatMap((ring) => [...ring.x]))));
  const y = statisticsOf([...poles, ...rings.flatMap((ring) => [...ring.y])]);
  const around = poles.length > 0 || x.max - x.min > 180;
  const [dx, dy] = [(around ? 360 : x.max - x.min) / CELLS, (y.max - y.min) / CELLS];
  return { nx: CELLS, ny: CELLS, x0: x.min + dx / 2, y0: y.min + dy / 2, dx, dy };
}

/** All the overlay's areas together, less their holes. */
export async function basinOf(overlay: Overlay): Promise<Basin> {
  const outlines = await outlinesOf(overlay);
  const lattice = latticeOver(outlines.flat());
  const { x0, y0, dx, dy } = lattice;
  const cell = dx * dy * METRES_PER_DEGREE ** 2;
  const areas = new Float64Array(CELLS * CELLS);
  for (const rings of outlines) {
    const [poles, steps] = [rings.flatMap(poleWithin), rings.map(stepsOf)];
    for (let column = 0; column < CELLS; column++) {
      const cuts = rings.flatMap((ring, i) => crossings(ring, steps[i], x0 + column * dx));
      const ends = [...poles, ...cuts].map((y) => (y - y0) / dy + 0.5).sort((a, b) => a - b);
      for (let i = 1; i < ends.length; i += 2) {
        const [low, high] = [Math.max(ends[i - 1], 0), Math.min(ends[i], CELLS)];
        for (let row = Math.floor(low); row < high; row++) {
          const whole = cell * Math.cos((y0 + row * dy) * DEGREE);
          const inside = whole * (Math.min(high, row + 1) - Math.max(low, row));
          areas[row * CELLS + column] = Math.min(whole, areas[row * CELLS + column] + inside);
        }
      }
    }
  }
  if (areas.some((area) => area > 0)) return { lattice, areas };
  throw new InputError(`"${overlay.name}" encloses no area; give a closed outline.`, 'basin');
}
