import type { Pick } from './evidence';

/** A pick this many standard deviations from what all else predicts is given less weight. */
const OUTLYING = 4;

/** A bad pick drags its neighbours' scores up too, to less than this share of its own. */
const DRAGGED = 0.7;

/**
 * Widens the errors of the picks that are far from what the other data predict, and returns them.
 * `multipliers` is K⁻¹ d at the picks, and `precisions` the diagonal of K⁻¹.
 */
export function reweighPicks(
  picks: Pick[],
  multipliers: Float64Array,
  precisions: Float64Array,
): Pick[] {
  const tested = picks.map((pick, k) => {
    const stated = (pick.point.error ?? 0) ** 2;
    const added = pick.reading.variance - stated;
    const residual = multipliers[k] / precisions[k];
    const variance = Math.max(1 / precisions[k] - added, 1e-3 / precisions[k]);
    return { pick, stated, added, residual, score: Math.abs(residual) / Math.sqrt(variance) };
  });
  const worstNew = tested.reduce(
    (most, { added, score }) => (added ? most : Math.max(most, score)),
    0,
  );
  return tested.flatMap(({ pick, stated, added, residual, score }) => {
    const outlying = score > OUTLYING && (added > 0 || score > DRAGGED * worstNew);
    pick.reading.variance = stated + (outlying ? residual ** 2 : 0);
    return outlying ? pick : [];
  });
}
