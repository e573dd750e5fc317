/** The adjustment of a network: how much its bases weigh, and which meters need calibrating. */
import { MGAL } from '../../../src-common/data/constants';
import { type Adjustment, type Visit, adjustVisits } from './drift';

/** A base's gravity and its standard error. With no error it is held fixed. */
export interface Tie {
  gravity: number;
  error?: number;
}

/** No visit is taken to be better than this, however well a few repeats agree. */
const BEST_VISIT = 0.002 * MGAL;
/** What a visit is taken to be worth before the repeats show it. */
const USUAL_VISIT = 0.01 * MGAL;
/** A meter's scale is changed only if it differs from 1 by this many standard errors. */
const SIGNIFICANT = 4;
/** Each pass cuts the error of a scale by about the scale's own departure from 1. */
const PASSES = 8;

/**
 * Adjusts the visits, weighing each base by its error against the scatter of the visits. With
 * `calibrate`, a meter also gets a scale where the bases or the other meters prove it wrong.
 */
export function adjustNetwork(
  visits: Visit[],
  ties: Map<number, Tie>,
  degree: number,
  calibrate: boolean,
): Adjustment {
  const fixed = new Map([...ties].map(([station, { gravity }]) => [station, gravity]));
  const weighed = [...ties.values()].some(({ error }) => error);
  const settle = (meters: number[], start?: Adjustment): Adjustment => {
    let fit = start;
    for (let pass = 0; !fit || (pass < PASSES && (weighed || meters.length > 0)); pass++) {
      const scatter = Math.max(fit?.repeatability || USUAL_VISIT, BEST_VISIT);
      const weights = new Map(
        [...ties].map(([station, { error }]) => [station, (scatter / (error || 0)) ** 2]),
      );
      fit = adjustVisits(visits, {
        fixed,
        weights,
        degree,
        scaled: fit && { meters, gravity: fit.gravity },
      });
    }
    return fit;
  };
  const plain = settle([]);
  // Where only their ratios are known, the last in this list keeps its scale.
  const meters = [...new Set(visits.map(({ meter }) => meter))].reverse();
  if (!calibrate || (meters.length === 1 && ties.size === 1)) return plain;
  const all = settle(meters, plain);
  const scatter = Math.max(all.repeatability, BEST_VISIT);
  const proven = (fit: Adjustment): number[] =>
    fit.scales
      .filter(({ excess, sensitivity }) => Math.abs(excess) > SIGNIFICANT * scatter * sensitivity)
      .map(({ meter }) => meter);
  if (all.spare < 2) return plain;
  // Bases too close together to prove any scale leave the meters to be compared with the first.
  const fit =
    proven(all).length > 0 || meters.length === 1 ? all : settle(meters.slice(0, -1), plain);
  const wrong = proven(fit);
  if (wrong.length === 0) return plain;
  return wrong.length === fit.scales.length ? fit : settle(wrong, fit);
}
