import type { PlanPlaces } from '../../../src-common/data/mesh-cells';
import { valueAlong } from '../../../src-common/data/section/profile';
import { statisticsOf } from '../../../src-common/data/statistics';
import { BoxTree } from '../../numerics/box-tree';
import { pickValues } from '../../numerics/vectors';

/** Heights between scattered points are a weighted mean of this many. */
const NEIGHBOURS = 4;

/** The heights at places, from those of `known` points that are not blank; level beyond them. */
export function interpolateHeights(
  known: PlanPlaces,
  all: Float64Array,
  at: PlanPlaces,
): Float64Array {
  const usable = (_: number, i: number): boolean =>
    Number.isFinite(known.x[i] + (known.y?.[i] ?? 0) + all[i]);
  const [x, y, heights] = [known.x.filter(usable), known.y?.filter(usable), all.filter(usable)];
  const { min, max } = statisticsOf(heights);
  if (!(min < max)) return at.x.map(() => min);
  const north = at.y;
  if (!y || !north) {
    const order = Int32Array.from(x.keys()).sort((a, b) => x[a] - x[b]);
    const [along, sorted] = [pickValues(x, order), pickValues(heights, order)];
    return at.x.map((place) => valueAlong(along, sorted, place));
  }
  const tree = new BoxTree([x, y, new Float64Array(x.length)]);
  return at.x.map((east, i) => {
    const { indices, squaredDistances } = tree.nearest([east, north[i], 0], NEIGHBOURS);
    if (squaredDistances[0] === 0) return heights[indices[0]];
    const total = squaredDistances.reduce((sum, square) => sum + 1 / square, 0);
    return indices.reduce((sum, point, k) => sum + heights[point] / squaredDistances[k], 0) / total;
  });
}
