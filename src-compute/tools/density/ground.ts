import type { Crs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { type Positions, transformPositions } from '../../../src-common/data/projection';
import { distancesOf } from '../../../src-common/data/section/profile';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, mainColumn, requirePositions } from '../../../src-common/data/table';
import { BoxTree } from '../../numerics/box-tree';
import type { RunContext } from '../kit/tool';
import { systemOf } from './parts/survey';

/** Places on a map, or without `y` along a profile. */
export interface Places {
  x: Float64Array;
  y?: Float64Array;
}

/** Heights between scattered points are a weighted mean of this many. */
const NEIGHBOURS = 4;

function alongProfile(x: Float64Array, heights: Float64Array, at: Float64Array): Float64Array {
  const order = Array.from(x.keys()).sort((a, b) => x[a] - x[b]);
  return at.map((place) => {
    const next = order.findIndex((i) => x[i] >= place);
    if (next <= 0) return heights[order[next < 0 ? order.length - 1 : 0]];
    const [a, b] = [order[next - 1], order[next]];
    return heights[a] + ((heights[b] - heights[a]) * (place - x[a])) / (x[b] - x[a]);
  });
}

/** The heights at places, from those of `known` points that are not blank; level beyond them. */
export function interpolateHeights(known: Places, all: Float64Array, at: Places): Float64Array {
  const usable = (_: number, i: number): boolean =>
    Number.isFinite(known.x[i] + (known.y?.[i] ?? 0) + all[i]);
  const [x, y, heights] = [known.x.filter(usable), known.y?.filter(usable), all.filter(usable)];
  const { min, max } = statisticsOf(heights);
  if (!(min < max)) return at.x.map(() => min);
  const north = at.y;
  if (!y || !north) return alongProfile(x, heights, at.x);
  const tree = new BoxTree([x, y, new Float64Array(x.length)]);
  return at.x.map((east, i) => {
    const { indices, squaredDistances } = tree.nearest([east, north[i], 0], NEIGHBOURS);
    if (squaredDistances[0] === 0) return heights[indices[0]];
    const total = squaredDistances.reduce((sum, square) => sum + 1 / square, 0);
    return indices.reduce((sum, point, k) => sum + heights[point] / squaredDistances[k], 0) / total;
  });
}

function overlaps(a: Float64Array, b: Float64Array): boolean {
  const [first, second] = [statisticsOf(a), statisticsOf(b)];
  return first.min <= second.max && second.min <= first.max;
}

async function heightsOnMap(
  topography: Grid | Table,
  values: Float64Array,
  at: Positions,
  crs: Crs,
  context: RunContext,
): Promise<Float64Array | undefined> {
  const own = systemOf(topography, crs, context);
  if (topography.kind === 'table') {
    const known = await transformPositions(requirePositions(topography), own, crs);
    const covers = overlaps(known.x, at.x) && overlaps(known.y, at.y);
    return covers ? interpolateHeights(known, values, at) : undefined;
  }
  const { x, y } = await transformPositions(at, crs, own);
  const sampled = x.map((east, i) => sampleGrid({ ...topography, values }, east, y[i]));
  if (!sampled.some(Number.isNaN)) return sampled;
  context.note(`Where "${topography.name}" has no value, the nearest ground is continued.`);
  return interpolateHeights(at, sampled, at);
}

/** The height of the ground at places in the system `crs`, from a grid, points or a profile. */
export async function groundAt(
  topography: Grid | Table,
  { x, y }: Places,
  crs: Crs,
  context: RunContext,
): Promise<Float64Array> {
  const data = topography.kind === 'grid' ? topography : mainColumn(topography);
  const values = data?.values.map((v) => (data.quantity === 'depth' ? -v : v)) ?? x.map(() => NaN);
  const distances = topography.kind === 'table' && distancesOf(topography);
  let heights: Float64Array | undefined;
  if (y) heights = await heightsOnMap(topography, values, { x, y }, crs, context);
  else if (!distances) {
    throw new InputError(
      `The topography of a profile needs distances and heights; cut them from "${topography.name}" with sample-line.`,
      'topography',
    );
  } else if (overlaps(distances, x)) heights = interpolateHeights({ x: distances }, values, { x });
  if (heights && !heights.some(Number.isNaN)) return heights;
  throw new InputError(
    `"${topography.name}" has no heights under the stations; check its coordinates and their unit.`,
    'topography',
  );
}
