/** The adjustment of a network: how much its bases weigh, which meters need calibrating, and whether they drift steadily. */
import { MGAL } from '../../../src-common/data/constants';
import { type Adjustment, adjustVisits } from './drift';
import type { MeterTerms, Visit } from './meter-model';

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
/** A steady drift lets a curve lower the deviance by this much once in a hundred surveys. */
const CURVE_GAIN = 5.4;
/** With fewer repeats to spare, a curve cannot be told from noise. */
const MIN_SPARE_FOR_CURVE = 3;
/** The last digit of a reading, to which no curve need follow the repeats. */
const RESOLUTION = 0.001 * MGAL;

/**
 * Adjusts the visits, weighing each base by its error against the scatter of the visits. With
 * `calibrate`, a meter also gets a scale where the bases or the other meters prove it wrong.
 */
function adjustWithDrift(
  visits: Visit[],
  ties: Map<number, Tie>,
  drift: MeterTerms,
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
        ...drift,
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

/** The flexibility of greatest restricted likelihood, if it is clearly likelier than a steady drift. */
function chooseFlexibility(visits: Visit[], steady: Adjustment): number | undefined {
  if (steady.spare < MIN_SPARE_FOR_CURVE) return undefined;
  let [best, last] = [steady, steady];
  const worthGoingOn = (): boolean =>
    last.repeatability > RESOLUTION && last.deviance < best.deviance + CURVE_GAIN;
  for (let power = 1; power <= 12 && worthGoingOn(); power += 0.5) {
    last = adjustVisits(visits, { ...steady.network, flexibility: 10 ** power });
    if (last.deviance < best.deviance) best = last;
  }
  return steady.deviance - best.deviance > CURVE_GAIN ? best.network.flexibility : undefined;
}

/** Without a `degree`, the drift is steady unless the repeats show that it curves. */
export function adjustNetwork(
  visits: Visit[],
  ties: Map<number, Tie>,
  degree: number | undefined,
  calibrate: boolean,
): Adjustment {
  const fit = adjustWithDrift(visits, ties, { degree: degree ?? 1 }, calibrate);
  const flexibility = degree === undefined && chooseFlexibility(visits, fit);
  return flexibility ? adjustWithDrift(visits, ties, { degree: 1, flexibility }, calibrate) : fit;
}
