/** Levels surveys to a datum, and finds the stations that they repeat. */
import { median, statisticsOf } from '../../../src-common/data/statistics';
import { type Level, StationSet, levelBetween, robustSpread } from './ties';

/** Whatever the spacing, stations further apart than this many metres are not taken as one. */
const WIDEST_TOLERANCE = 30;

/** Positions that are written twice agree to this many metres. */
const NARROWEST_TOLERANCE = 1;

/**
 * The distance within which stations are one. It starts well under the spacing of the densest
 * survey, and is halved while its outer part holds no more pairs than chance would put there.
 */
export function suitableTolerance(surveys: StationSet[], all: StationSet): number {
  const widest = Math.min(WIDEST_TOLERANCE, ...surveys.map(({ spacing }) => spacing / 10));
  const gaps = surveys.slice(1).flatMap(({ rows, byPlace }) =>
    byPlace.flatMap((row) => {
      const gap = all.near(row, 3).find((other) => other.row < rows[0])?.distance ?? Infinity;
      return gap <= 2 * widest ? gap : [];
    }),
  );
  const pairsInRing = (outer: number): number =>
    gaps.filter((gap) => gap > outer / 2 && gap <= outer).length;
  let [tolerance, chance] = [widest, (pairsInRing(2 * widest) + 1) / 4];
  while (
    tolerance > NARROWEST_TOLERANCE &&
    pairsInRing(tolerance) <= chance + 4 * Math.sqrt(chance)
  ) {
    [tolerance, chance] = [tolerance / 2, chance / 4];
  }
  return tolerance;
}

/**
 * Shifts each survey's values, in place, to the first or to those already shifted. A survey that
 * meets none gets no level. An error includes that of the surveys tied to.
 */
export function levelSurveys(
  surveys: StationSet[],
  tolerance: number,
  progress: (fraction: number) => void,
): (Level | undefined)[] {
  const { stations } = surveys[0];
  const levels = new Array<Level | undefined>(surveys.length).fill(undefined);
  const errors = new Float64Array(stations.values.length);
  let [reference, rows] = [surveys[0], surveys[0].rows];
  for (let before = 0; before < rows.length;) {
    before = rows.length;
    for (const [i, survey] of surveys.entries()) {
      if (i === 0 || levels[i]) continue;
      progress(rows.length / errors.length);
      if (reference.rows !== rows) reference = new StationSet(stations, rows);
      const level = levelBetween(reference, survey, tolerance);
      if (!level) continue;
      const error = Math.hypot(
        level.error,
        statisticsOf(level.ties.map((row) => errors[row] || 0)).mean,
      );
      for (const row of survey.rows) {
        stations.values[row] += level.shift;
        errors[row] = error;
      }
      levels[i] = { ...level, error };
      rows = rows.concat(survey.rows);
    }
  }
  return levels;
}

export interface Repeat {
  /** In the order of the surveys. */
  rows: number[];
  /** The first row, unless two or more others outvote it. */
  kept: number;
  disagrees: boolean;
}

/** Repeats may differ by this many of their own standard deviations. */
const DISAGREEMENT = 4;
/** Fewer repeats than this do not show their scatter. */
const LEAST_REPEATS = 5;

/** Each station that has several rows. */
export function findRepeats(all: StationSet, tolerance: number): number[][] {
  const taken = new Uint8Array(all.rows.length);
  const groups = all.byPlace.flatMap((row) => {
    if (taken[row]) return [];
    const rows = all.repeatsOf(row, tolerance).filter((other) => !taken[other]);
    for (const other of rows) taken[other] = 1;
    return rows.length > 1 ? [rows.sort((a, b) => a - b)] : [];
  });
  return groups.sort((a, b) => a[0] - b[0]);
}

/** The difference beyond which repeats disagree. `unit` is that of bare numbers, such as the mGal. */
export function suitableLimit(groups: number[][], values: Float64Array, unit: number): number {
  if (groups.length < LEAST_REPEATS) return unit;
  const differences = groups.map(([first, second]) => values[second] - values[first]);
  return Math.max(
    DISAGREEMENT * robustSpread(differences, 0) * (1 + 4 / groups.length),
    0.05 * unit,
  );
}

export function resolveRepeat(rows: number[], values: Float64Array, limit: number): Repeat {
  const own = rows.map((row) => values[row]);
  const [middle, { min, max }] = [median(own), statisticsOf(own)];
  const kept =
    rows.length > 2 ? rows.find((row) => Math.abs(values[row] - middle) <= limit) : undefined;
  return { rows, kept: kept ?? rows[0], disagrees: max - min > limit };
}
