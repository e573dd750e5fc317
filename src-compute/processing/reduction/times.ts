import { InputError } from '../../../src-common/data/errors';
import { type Column, type Table, columnsOf, isNumeric } from '../../../src-common/data/table';
import type { Messages } from './messages';

/** Seconds from 1970 for `2024-03-05T14:20`, or from midnight for `14:20`; otherwise NaN. */
function parseTime(text: string): number {
  const match = /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d?)(:\d\d(?::\d\d)?)(?:Z| UTC)?$/i.exec(
    text.trim(),
  );
  if (!match) return NaN;
  const [, date = '1970-01-01', hour, rest] = match;
  return Date.parse(`${date}T${hour.padStart(2, '0')}${rest}Z`) / 1000;
}

export function parseTares(text: string): number[] {
  const parts = text.split(/[,;]/).filter((part) => part.trim());
  return parts.map((part) => {
    const time = parseTime(part);
    if (!Number.isNaN(time)) return time;
    throw new InputError(
      `"${part.trim()}" is not a time in UTC such as 2024-03-05T14:20.`,
      'tares',
    );
  });
}

/** The readings with a column of times, made from a field book's times of day if need be. */
export function withTimes(readings: Table, say: Messages): Table {
  if (columnsOf(readings, 'time').length) return readings;
  const clock = readings.columns.find(({ name }) => /^time\b/i.test(name));
  if (!clock) return readings;
  const values = isNumeric(clock) ? undefined : Float64Array.from(clock.values, parseTime);
  if (!values || values.every(Number.isNaN)) {
    throw new InputError(
      `The column "${clock.name}" does not hold times; write them as 2024-03-05 14:20, or as 14:20.`,
      'readings',
    );
  }
  say.note('Times without a date are taken as those of one day.');
  const times: Column = { name: clock.name, quantity: 'time', values };
  return { ...readings, columns: readings.columns.map((c) => (c === clock ? times : c)) };
}
