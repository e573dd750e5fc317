import type { Verdict } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Quantity, formatMeasure, formatNumber } from '../../../src-common/data/units';
import { rms } from '../../numerics/vectors';
import type { Places } from './observations';
import { Neighbourhoods } from './outliers';

/** One thing that lowers the grade, as a full sentence in the user's words. */
export interface Finding {
  grade: 'doubtful' | 'poor';
  reason: string;
}

export interface FitEvidence {
  stations: Pick<Places, 'x' | 'y'>;
  quantity: Quantity;
  /** The data that the model was to explain, and what it left of them. */
  values: Float64Array;
  residual: Float64Array;
  /** The standard deviation of all data or of each, and whether the run had to estimate it. */
  errors?: number | Float64Array;
  estimated?: boolean;
  /** The values are of a global model and no one read them, so a lone peak is geology, not a blunder. */
  modelled?: boolean;
  /** The anomaly may cover few of the stations, so it stands above the noise if its peak does. */
  localTarget?: boolean;
  /** Stations that the run found to be blunders, and did not fit. */
  setAside?: number[];
  /** A station as the user knows it: `B12`, `row 7`. */
  label?(station: number): string;
  /** A sentence on what to check when the model explains little. */
  advice?: string;
}

/** Values that a model holds, and the range that rocks have. */
export interface RangeEvidence {
  /** As it starts a sentence: `The density contrast`. */
  what: string;
  quantity: Quantity;
  values: ArrayLike<number>;
  plausible: readonly [min: number, max: number];
}

/** How much of a model rests against a bound or the mesh's edge. */
export interface LimitEvidence {
  share: number;
  /** Follows `30% of`: `the mass lies at the mesh's edge; widen the padding`. */
  what: string;
  /** The share that is no fault, if it is not the usual one. */
  tolerated?: number;
}

/** A positive value that the run chose in place of the one given. */
export interface ChoiceEvidence {
  /** As it follows `The chosen`: `density contrast`. */
  what: string;
  quantity: Quantity;
  given?: number;
  chosen: number;
  /** How many control points it was chosen by. */
  points?: number;
  /** Its standard deviation, as a share of it. */
  spread?: number;
}

/** Depths known at points, in metres. */
export interface ControlEvidence {
  /** Known minus modelled depth, and the standard deviation of each known depth. */
  misfits: Float64Array;
  errors?: Float64Array;
  /** The size of what was modelled, such as the range of its depths. */
  relief: number;
}

/** What a run knows about its own answer. It gives the parts that it has. */
export interface Evidence {
  /** A joint inversion has one for each data set. */
  fit?: FitEvidence | FitEvidence[];
  ranges?: RangeEvidence[];
  limits?: LimitEvidence[];
  choices?: ChoiceEvidence[];
  control?: ControlEvidence;
  /** The iterations ran out while the fit was still improving. */
  unfinished?: boolean;
  /** What only this method can tell. Empty entries are skipped. */
  findings?: (Finding | false | undefined)[];
}

/** Contrasts in kg/m³, from a cave in dense rock to massive ore in sediment. */
export const ROCK_CONTRASTS = [-3000, 3000] as const;

/** Above the first of two limits a measure is doubtful, and above the second poor. */
type Limits = readonly [doubtful: number, poor: number];

const LIMITS = {
  /** The residual's RMS, in standard deviations. */
  misfit: [2, 5],
  /** The residual's RMS over the data's standard deviation. */
  unexplained: [0.5, 0.8],
  /** The share of the stations that are outliers. */
  outliers: [0, 0.1],
  /** The share of a model at a limit. */
  atLimit: [0.1, 0.4],
  /** The factor between a chosen and a given value. */
  choice: [1.5, 2],
  /** A chosen value's standard deviation, as a share of it. */
  spread: [0.15, 0.4],
  /** The misfit at control points, beyond their errors, over the model's relief. */
  control: [0.15, 0.3],
} as const satisfies Record<string, Limits>;

/** A residual under this share of the data does not change a model, whatever the errors. */
const NEGLIGIBLE = 0.01;

/** Data that hardly vary are measured by this share of their mean, which a model explains too. */
const LEVEL_SHARE = 0.1;

/** A residual is a field when neighbours correlate this well, and matters above these shares of the data. */
const STRUCTURE = { correlation: 0.6, share: 0.15, shareWithinErrors: 0.25 };

/** Fewer control points than this cannot be split to choose a value and test it too. */
const MIN_POINTS = 10;

/** A station is not named unless its residual is this many times the RMS. */
const STANDS_OUT = 4;

const MAX_NAMED = 8;

function graded(measure: number, [doubtful, poor]: Limits, reason: string): Finding[] {
  return measure > doubtful ? [{ grade: measure > poor ? 'poor' : 'doubtful', reason }] : [];
}

const percent = (share: number): string => `${formatNumber(100 * share, 2)}%`;

function judgeOutliers(fit: FitEvidence, stations: number[], fate: string): Finding[] {
  const { residual, quantity, label = (station) => `station ${station + 1}` } = fit;
  const named = stations
    .slice(0, MAX_NAMED)
    .map((station) => `${label(station)} by ${formatMeasure(residual[station], quantity, 3)}`);
  if (stations.length > MAX_NAMED) named.push(`and ${stations.length - MAX_NAMED} more`);
  const count = stations.length === 1 ? 'One station is' : `${stations.length} stations are`;
  const reason = `${count} far out of line and ${fate}: ${named.join(', ')}.`;
  return graded(stations.length / residual.length, LIMITS.outliers, reason);
}

function judgeFit(fit: FitEvidence): Finding[] {
  const { quantity, estimated, setAside = [] } = fit;
  const given = fit.errors;
  const errors = typeof given === 'number' ? fit.values.map(() => given) : given;
  const measure = (value: number): string => formatMeasure(value, quantity, 3);

  // Each station counts by its precision, and a blunder not at all.
  const weights = fit.values.map((_, i) => 1 / (errors?.[i] || 1));
  for (const station of setAside) weights[station] = 0;
  const mean = fit.values.reduce((sum, value, i) => sum + value * weights[i] ** 2, 0);
  const unit = rms(weights);
  const level = mean / unit ** 2 / weights.length;
  const spread = rms(fit.values.map((value, i) => (value - level) * weights[i])) / unit;
  const residual = fit.residual.map((value, i) => (value * weights[i]) / unit);
  const left = rms(residual);
  const share = left / Math.max(spread, LEVEL_SHARE * Math.abs(level)) || 0;
  const ratio = given ? left * unit : undefined;

  const findings = judgeOutliers(fit, setAside, 'set aside');
  if (ratio && (share > NEGLIGIBLE || !estimated)) {
    const noise = `the ${estimated ? 'estimated' : 'stated'} noise of ${measure(1 / unit)}`;
    const reason = `The residual of ${measure(left)} is ${formatNumber(ratio, 2)} times ${noise}.`;
    const [doubtful, poor] = LIMITS.misfit;
    findings.push(...graded(ratio, [doubtful, share > NEGLIGIBLE ? poor : Infinity], reason));
  }
  if (share <= NEGLIGIBLE) return findings;

  const withinErrors = ratio !== undefined && ratio <= LIMITS.misfit[0];
  const amount = `the residual of ${measure(left)} is ${percent(share)} of the data's variation.`;
  const unexplained = withinErrors
    ? `The anomaly barely stands above the noise: ${amount}`
    : `The model explains little: ${amount} ${fit.advice ?? ''}`.trim();
  const peaks = (value: number, i: number): boolean =>
    Math.abs(value - fit.residual[i] - level) * weights[i] > STANDS_OUT;
  if (!(withinErrors && fit.localTarget && fit.values.some(peaks))) {
    findings.push(...graded(share, LIMITS.unexplained, unexplained));
  }

  const around = new Neighbourhoods(fit.stations);
  const large = (station: number): boolean => Math.abs(residual[station]) > STANDS_OUT * left;
  const suspects =
    !fit.modelled && residual.some((_, station) => large(station))
      ? around.outliers(residual, given ? residual.map(() => 1 / unit) : undefined)
      : [];
  const outliers = suspects.map(({ station }) => station).filter(large);
  findings.push(...judgeOutliers(fit, outliers, 'not fitted'));
  const matters =
    share <= LIMITS.unexplained[0] &&
    share > (withinErrors ? STRUCTURE.shareWithinErrors : STRUCTURE.share);
  const chance = 3 / Math.sqrt(residual.length);
  if (matters && around.correlation(residual) > Math.max(STRUCTURE.correlation, chance)) {
    findings.push({
      grade: 'doubtful',
      reason: `The residual of ${measure(left)} is a field and not noise: neighbouring stations share it, so part of the anomaly is not in the model.`,
    });
  }
  return findings;
}

function judgeRange({ what, quantity, values, plausible }: RangeEvidence): Finding[] {
  const { min, max } = statisticsOf(values);
  const [lowest, highest] = plausible;
  if (!(min < lowest || max > highest)) return [];
  const [worst, limit] = lowest - min > max - highest ? [min, lowest] : [max, highest];
  const reason = `${what} reaches ${formatMeasure(worst, quantity, 3)}, and none is known beyond ${formatMeasure(limit, quantity, 3)}.`;
  return [{ grade: 'poor', reason }];
}

function judgeChoice(choice: ChoiceEvidence): Finding[] {
  const { what, quantity, chosen, given = chosen, points, spread = 0 } = choice;
  const [before, after] = [given, chosen].map((value) => formatMeasure(value, quantity, 3));
  const findings = [
    ...graded(
      Math.max(given / chosen, chosen / given),
      LIMITS.choice,
      `The chosen ${what} of ${after} is far from the ${before} that was given; a regional field or an error in the control points can cause that.`,
    ),
    ...graded(spread, LIMITS.spread, `The chosen ${what} is uncertain by ${percent(spread)}.`),
  ];
  if (points !== undefined && points < MIN_POINTS) {
    const reason = `The ${what} was chosen from only ${points} control points; ${MIN_POINTS} or more are needed to trust it.`;
    findings.push({ grade: 'doubtful', reason });
  }
  return findings;
}

function judgeControl({ misfits, errors, relief }: ControlEvidence): Finding[] {
  const beyond = misfits.map((misfit, i) => Math.max(Math.abs(misfit) - 2 * (errors?.[i] ?? 0), 0));
  const [missed, size] = [rms(misfits), relief].map((value) => formatMeasure(value, 'length', 3));
  const reason = `The model misses the control points by ${missed} RMS, and its own relief is ${size}.`;
  return graded(rms(beyond) / relief, LIMITS.control, reason);
}

/** Up to this share of blunders is usual in a survey, and costs nothing once they are set aside. */
const USUAL_BLUNDERS = 0.03;

export function tooManyBlunders(blunders: number, stations: number): boolean {
  return blunders > Math.max(USUAL_BLUNDERS * stations, 1);
}

/** Grades an inversion by its worst finding. The reasons come worst first; a good one has none. */
export function verdictOn(evidence: Evidence): Verdict {
  const { fit, ranges = [], limits = [], choices = [], control } = evidence;
  const findings = [
    ...(evidence.findings ?? []).filter((finding) => !!finding),
    ...ranges.flatMap(judgeRange),
    ...[fit ?? []].flat().flatMap(judgeFit),
    ...(control ? judgeControl(control) : []),
    ...choices.flatMap(judgeChoice),
    ...limits.flatMap(({ share, what, tolerated = LIMITS.atLimit[0] }) =>
      graded(share, [tolerated, LIMITS.atLimit[1]], `${percent(share)} of ${what}.`),
    ),
  ];
  if (evidence.unfinished) {
    const reason = 'The iterations ran out while the fit was still improving.';
    findings.push({ grade: 'doubtful', reason });
  }
  findings.sort((a, b) => Number(b.grade === 'poor') - Number(a.grade === 'poor'));
  return { grade: findings[0]?.grade ?? 'good', reasons: findings.map(({ reason }) => reason) };
}
