import { decimalYear, isoDay } from '../../../src-common/data/calendar';
import { InputError } from '../../../src-common/data/errors';
import {
  type Harmonics,
  type Variation,
  termIndex,
  variationsOf,
} from '../../../src-common/data/harmonics';

function weightAt({ kind, start, period }: Variation, year: number): number {
  if (kind === 'gfct') return 1;
  const years = year - decimalYear(start);
  if (kind === 'trnd') return years;
  return (kind === 'acos' ? Math.cos : Math.sin)((2 * Math.PI * years) / period);
}

/** A time-variable model at one time, in seconds since 1970. */
export function atDate(model: Harmonics, time: number): Harmonics {
  const [rows, year] = [variationsOf(model), decimalYear(time)];
  const holds = ({ start, end }: Variation): boolean =>
    Number.isNaN(end) || (time >= start && time < end);
  const indexOf = ({ degree, order }: Variation): number => termIndex(degree, order);
  const references = rows.filter(({ kind }) => kind === 'gfct');
  const covered = new Set(references.filter(holds).map(indexOf));
  const lacking = references.find((row) => !covered.has(indexOf(row)));
  if (lacking) {
    const own = references.filter((row) => indexOf(row) === indexOf(lacking));
    const from = isoDay(Math.min(...own.map(({ start }) => start)));
    const to = isoDay(Math.max(...own.map(({ end }) => end)));
    throw new InputError(
      `"${model.name}" has no values for ${isoDay(time)}; its rows run from ${from} to ${to}.`,
      'date',
    );
  }
  const [c, s] = [model.c.slice(), model.s.slice()];
  for (const index of covered) c[index] = s[index] = 0;
  for (const row of rows.filter(holds)) {
    const weight = weightAt(row, year);
    c[indexOf(row)] += weight * row.c;
    s[indexOf(row)] += weight * row.s;
  }
  return { ...model, c, s, variations: undefined };
}
