import { quantilesOf } from '../../../src-common/data/statistics';
import type { StationGroups } from '../../forward/basin/columns';
import type { Stations } from '../../forward/interface/model';
import { type Cuboid, BoxTree } from '../../numerics/box-tree';
import { robustDeviation } from '../core/outliers';

/**
 * Sorts stations into at most `limit` groups of neighbours, splitting first those that are both
 * wide and crowded. A survey within the limit has a group for each station.
 */
export function groupStations(
  { x, y }: Stations,
  limit: number,
): { order: Int32Array; starts: Int32Array } {
  const each = (count: number): Int32Array => new Int32Array(count).map((_, i) => i);
  if (x.length <= limit) return { order: each(x.length), starts: each(x.length + 1) };
  const { root, order } = new BoxTree([x, y, new Float64Array(x.length)], 1);
  const urgency = ({ low, high, start, end, children }: Cuboid): number =>
    children.length && Math.hypot(high[0] - low[0], high[1] - low[1]) * Math.sqrt(end - start);
  const boxes = [{ box: root, urgency: urgency(root) }];
  while (boxes.length < limit) {
    const next = boxes.reduce((a, b) => (b.urgency > a.urgency ? b : a));
    if (next.urgency === 0) break;
    boxes.splice(
      boxes.indexOf(next),
      1,
      ...next.box.children.map((box) => ({ box, urgency: urgency(box) })),
    );
  }
  return { order, starts: Int32Array.from([...boxes.map(({ box }) => box.start), x.length]) };
}

/** The weighted sum of each group's values. */
export function groupMeans({ starts, weights }: StationGroups, values: Float64Array): Float64Array {
  return Float64Array.from(starts.subarray(1), (end, group) => {
    let sum = 0;
    for (let i = starts[group]; i < end; i++) sum += weights[i] * values[i];
    return sum;
  });
}

/**
 * Weights by inverse variance that add to 1 in each group. A station whose residual lies over
 * `limit` standard deviations from its group's median has none.
 */
export function weighGroups(
  starts: Int32Array,
  errors: Float64Array,
  residuals: Float64Array,
  limit: number,
): StationGroups {
  const ranges = Array.from(starts.subarray(1), (end, group) => [starts[group], end] as const);
  const departures = ranges.map(([start, end]) => {
    const own = residuals.subarray(start, end);
    const [median] = own.length > 2 ? quantilesOf(own, [0.5]) : [NaN];
    return own.map((value) => value - median);
  });
  const usual = robustDeviation(departures.flatMap((own) => [...own]).filter(Boolean));
  const weights = new Float64Array(errors.length);
  ranges.forEach(([start, end], group) => {
    const own = departures[group];
    const scatter = own.length > 2 ? Math.max(usual, robustDeviation(own)) : 0;
    const kept = errors
      .subarray(start, end)
      .map((error, i) =>
        Math.abs(own[i]) > limit * Math.hypot(error, scatter)
          ? 0
          : 1 / (error ** 2 + (scatter || 0) ** 2),
      );
    const total = kept.reduce((sum, weight) => sum + weight, 0);
    weights.set(
      kept.map((weight) => weight / total),
      start,
    );
  });
  return { starts, weights };
}
