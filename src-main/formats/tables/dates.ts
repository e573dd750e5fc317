import { parseClock } from '../../../src-common/data/clock';
import type { ReadOptions } from '../../../src-common/data/reading';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const DATE =
  /^(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d\d?|[a-z]{3,9}),?\2 ?(\d{1,4})(?:(?:T|,? +)(.{4,30}))?$/i;

type DayOrder = ReadOptions['dateOrder'];

function monthOf(text: string): number {
  return /^\d/.test(text) ? +text : MONTHS.indexOf(text.slice(0, 3).toLowerCase()) + 1;
}

/** Seconds since 1970 of a date with an optional time; NaN if it is none. UTC unless it says. */
export function parseDate(text: string, order?: DayOrder): number {
  const [, a, mark, b, c, clock] = DATE.exec(text) ?? [];
  if (!a) return NaN;
  const monthFirst = /^\D/.test(a) || (order === 'month-first' && mark !== '.' && /^\d/.test(b));
  let [year, month, day] = monthFirst ? [c, a, b] : [c, b, a];
  if (/^\d{4}$/.test(a)) [year, month, day] = [a, b, c];
  // Only a month in letters, or the user's word, shows which of three short numbers is the year.
  if (year.length === 2 && (order || /^\D/.test(month))) year = `${+year < 50 ? 20 : 19}${year}`;
  if (year.length !== 4) return NaN;
  const date = new Date(Date.UTC(+year, monthOf(month) - 1, +day));
  if (date.getUTCMonth() + 1 !== monthOf(month) || date.getUTCDate() !== +day) return NaN;
  return date.getTime() / 1000 + (clock ? parseClock(clock) : 0);
}

/** Days from the start of Excel's count to 1970. */
const EXCEL_EPOCH = 25_569;

/** `20240315`, or a spreadsheet's count of days from 1954 to 2064: dates only under such a header. */
export function isDayNumber(text: string): boolean {
  return /^((19|20)\d{6}|[2-5]\d{4}(\.\d+)?)$/.test(text);
}

function parseDayNumber(text: string): number {
  if (/^\d{8}$/.test(text)) return parseDate(text.replace(/(....)(..)/, '$1-$2-'));
  return Math.round((Number(text) - EXCEL_EPOCH) * 86_400);
}

export function isDate(text: string, order?: DayOrder): boolean {
  if (order && !Number.isNaN(parseDate(text, order))) return true;
  return (
    !Number.isNaN(parseDate(text)) ||
    (/\d{4}/.test(text) && !Number.isNaN(parseDate(text, 'month-first')))
  );
}

/**
 * The dates in the given order of day and month, or else in the one that fits most; undefined if
 * both fit and differ.
 */
export function parseDates(cells: string[], order?: DayOrder): Float64Array | undefined {
  const inOrder = (each: DayOrder): Float64Array =>
    Float64Array.from(cells, (cell) =>
      isDayNumber(cell) ? parseDayNumber(cell) : parseDate(cell, each),
    );
  if (order || cells.every((cell) => cell === '' || /^\d{4}/.test(cell))) return inOrder(order);
  const [dayFirst, monthFirst] = [inOrder(undefined), inOrder('month-first')];
  const [a, b] = [dayFirst, monthFirst].map((times) => times.filter(Number.isNaN).length);
  if (a !== b) return a < b ? dayFirst : monthFirst;
  return dayFirst.every((time, i) => Object.is(time, monthFirst[i])) ? dayFirst : undefined;
}

export function formatTime(seconds: number): string {
  return new Date(Math.round(seconds * 1000)).toISOString().replace('.000', '');
}
