import { DAY, isoDay } from '../../../src-common/data/calendar';
import { InputError } from '../../../src-common/data/errors';
import { type Harmonics, termIndex } from '../../../src-common/data/harmonics';
import { type Table, isNumeric } from '../../../src-common/data/table';
import {
  addCoefficients,
  scaleDegrees,
  zeroCoefficients,
} from '../../numerics/harmonics/coefficients';
import { type Smoothing, smoothingGains } from './smoothing';

export interface MonthSettings {
  minDegree: number;
  maxDegree: number;
  smoothing: Smoothing;
  /** Tables with `start`, `end` and columns named for the terms they replace, such as `C20`. */
  replacements?: Table[];
}

/** A month's filtered departure from the mean potential. */
export interface MonthlyChange {
  /** The middle of its span, in seconds since 1970. */
  time: number;
  field: Harmonics;
}

/** The middles of a solution and of its replacement differ by less; those of two months by more. */
const SAME_MONTH = 10 * DAY;

function inTimeOrder(months: Harmonics[]): MonthlyChange[] {
  if (months.length < 2) {
    throw new InputError('A change from the mean needs two or more months; add more.', 'months');
  }
  const dated = months.map((field) => {
    if (field.span) return { time: (field.span.start + field.span.end) / 2, field };
    throw new InputError(
      `"${field.name}" does not say which month it covers; leave it out, or put the month in its file's name, as in model_2008-01.gfc.`,
      'months',
    );
  });
  dated.sort((a, b) => a.time - b.time);
  const twin = dated.findIndex(({ time }, i) => i > 0 && time - dated[i - 1].time < DAY / 2);
  if (twin < 0) return dated;
  const [first, second] = [dated[twin - 1], dated[twin]];
  throw new InputError(
    `"${first.field.name}" and "${second.field.name}" are both centred on ${isoDay(first.time)}; leave one out.`,
    'months',
  );
}

/** Each month's row of a table of replacements. */
function rowsFor(months: MonthlyChange[], table: Table): number[] {
  const [start, end] = ['start', 'end'].map((name) =>
    table.columns.filter(isNumeric).find((each) => each.name === name && each.quantity === 'time'),
  );
  if (!start || !end) {
    throw new InputError(`"${table.name}" is not a GRACE technical note; give TN-13 or TN-14.`);
  }
  return months.map(({ time, field }) => {
    const gaps = [...start.values].map((from, i) => Math.abs((from + end.values[i]) / 2 - time));
    const least = Math.min(...gaps);
    if (least < SAME_MONTH) return gaps.indexOf(least);
    throw new InputError(
      `"${table.name}" has no row for ${isoDay(time)}; get a later one or leave "${field.name}" out.`,
    );
  });
}

function replaceTerms(
  months: MonthlyChange[],
  table: Table,
  { minDegree, maxDegree }: MonthSettings,
  note: (message: string) => void,
): void {
  const rows = rowsFor(months, table);
  for (const { name, values } of table.columns.filter(isNumeric)) {
    const [, part, n, m] = /^([CS])(\d)(\d)$/.exec(name) ?? [];
    if (!part) continue;
    if (+n < minDegree || +n > maxDegree) {
      note(`${name} lies outside the degrees used, so replacing it changes nothing.`);
      continue;
    }
    const given = months.filter(({ field }, i) => {
      if (Number.isNaN(values[rows[i]])) return false;
      field[part === 'C' ? 'c' : 's'][termIndex(+n, +m)] = values[rows[i]];
      return true;
    });
    note(`${name} is replaced in ${given.length} of ${months.length} months.`);
  }
}

/**
 * The months in time order, each less the mean of them all, cut to a band of degrees and smoothed.
 * All are referred to the GM and radius of the first.
 */
export function monthlyChanges(
  models: Harmonics[],
  settings: MonthSettings,
  note: (message: string) => void = () => undefined,
): MonthlyChange[] {
  const { minDegree, maxDegree, smoothing, replacements = [] } = settings;
  const dated = inTimeOrder(models);
  const { gm, radius } = dated[0].field;
  const months = dated.map(({ time, field: model }): MonthlyChange => {
    const { kind, name, span } = model;
    const rescale = (degree: number): number => (model.gm / gm) * (model.radius / radius) ** degree;
    return {
      time,
      field: { kind, name, span, gm, radius, ...scaleDegrees(model, rescale, maxDegree) },
    };
  });
  for (const table of replacements) replaceTerms(months, table, settings, note);
  const mean = zeroCoefficients(maxDegree);
  for (const { field } of months) addCoefficients(mean, field, 1 / months.length);
  const gains = smoothingGains(smoothing, maxDegree).fill(0, 0, minDegree);
  return months.map(({ time, field }) => {
    addCoefficients(field, mean, -1);
    return { time, field: { ...field, ...scaleDegrees(field, (degree) => gains[degree]) } };
  });
}
