/**
 * Values between flight lines. A surface of least curvature breaks a dyke that crosses the lines
 * obliquely into a string of beads, so these follow the direction in which neighbouring lines agree.
 */
import type { Positions } from '../../../src-common/data/projection';
import type { Points } from '../gridding/points';
import { type Traverse, type Traverses, acrossAt, readAlong } from './traverses';

/** Trends are followed up to this many steps along for each one across: 63° from the normal. */
const MAX_SLANT = 2;

/** Lines are compared over this many line spacings each way. */
const REACH = 0.8;

/** A trend is one along which two lines differ by under this share of the variance straight across. */
const CLEAR_TREND = 0.05;

/** Wider and narrower gaps than these, in line spacings, are left to the gridding. */
const GAPS = { min: 0.3, max: 2.5 };

/** Where values are put, as shares of the gap. */
const SHARES = [0.25, 0.5, 0.75];

/** A traverse's columns at each step. */
interface Profile extends Points {
  first: number;
  across: Float64Array;
}

/** A profile's value at a step of the survey, or between two; blank beyond its ends. */
function sample({ first, values }: Profile, step: number): number {
  const at = step - first;
  if (!(at >= 0 && at < values.length - 1)) return NaN;
  const below = Math.floor(at);
  return values[below] + (at - below) * (values[below + 1] - values[below]);
}

/** The variance of the difference between two profiles, with the second `shift` steps further on. */
function mismatch(a: Profile, b: Profile, at: number, shift: number, reach: number): number {
  const i = at - (shift >> 1) - a.first;
  const j = at - (shift >> 1) + shift - b.first;
  if (Math.min(i, j) < reach || i + reach >= a.values.length || j + reach >= b.values.length) {
    return NaN;
  }
  let sum = 0;
  let squares = 0;
  for (let k = -reach; k <= reach; k++) {
    const difference = a.values[i + k] - b.values[j + k];
    const weight = (reach + 1 - Math.abs(k)) / (reach + 1) ** 2;
    sum += weight * difference;
    squares += weight * difference * difference;
  }
  return Math.max(squares - sum * sum, 0);
}

/** The cubic between the middle two of four points, with slopes from the outer two where they exist. */
function hermite(places: number[], values: number[], share: number): number {
  const gap = places[2] - places[1];
  const rise = values[2] - values[1];
  const left = (gap * (values[2] - values[0])) / (places[2] - places[0]) - rise || 0;
  const right = (gap * (values[3] - values[1])) / (places[3] - places[1]) - rise || 0;
  return values[1] + share * rise + share * (1 - share) * ((1 - share) * left - share * right);
}

/** The shift, of up to `most` steps, at which two neighbours clearly agree about the step `at`. */
function trendShift(
  [a, b]: Profile[],
  at: number,
  most: number,
  reach: number,
): number | undefined {
  let [best, least] = [0, CLEAR_TREND * mismatch(a, b, at, 0, reach)];
  for (let shift = -most; shift <= most; shift++) {
    const cost = mismatch(a, b, at, shift, reach);
    if (cost < least) [best, least] = [shift, cost];
  }
  return best || undefined;
}

/** Points between neighbouring lines wherever they show a trend, in the coordinates of `positions`, which have no jump. */
export function infill(traverses: Traverses, positions: Positions, values: Float64Array): Points {
  const { step, spacing } = traverses;
  const profiles = new Map(
    traverses.all.map((traverse): [Traverse, Profile] => {
      const [x, y, field] = [positions.x, positions.y, values].map((c) => readAlong(traverse, c));
      return [traverse, { first: traverse.first, across: traverse.across, x, y, values: field }];
    }),
  );
  const reach = Math.round((REACH * spacing) / step);
  const found: Record<keyof Points, number[]> = { x: [], y: [], values: [] };

  function fillGap(four: (Profile | undefined)[], a: Profile, b: Profile, at: number): void {
    const places = four.map((profile) => (profile ? acrossAt(profile, at) : NaN));
    const gap = places[2] - places[1];
    if (gap < GAPS.min * spacing || gap > GAPS.max * spacing) return;
    const shift = trendShift([a, b], at, Math.round((MAX_SLANT * gap) / step), reach);
    if (shift === undefined) return;
    for (const share of SHARES) {
      const met = four.map((profile, i) =>
        profile ? sample(profile, at + shift * ((places[i] - places[1]) / gap - share)) : NaN,
      );
      const value = hermite(places, met, share);
      if (Number.isNaN(value)) continue;
      for (const axis of ['x', 'y'] as const) {
        found[axis].push((1 - share) * a[axis][at - a.first] + share * b[axis][at - b.first]);
      }
      found.values.push(value);
    }
  }

  traverses.sections.forEach((section, at) => {
    const row = section.map((traverse) => profiles.get(traverse));
    row.forEach((a, i) => {
      const b = row[i + 1];
      if (a && b) fillGap([row[i - 1], a, b, row[i + 2]], a, b, at);
    });
  });
  const [x, y, filled] = [found.x, found.y, found.values].map((list) => Float64Array.from(list));
  return { x, y, values: filled };
}
