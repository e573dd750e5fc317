import { counted } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS } from '../../../src-common/data/limits';
import { isBlank, isValue, parseAngle } from './cells';
import { isDate } from './dates';
import { meaningOfHeader } from './headers';
import { commonest } from './sheet';

export interface RowLayout {
  /** The index of the first row of data. */
  start: number;
  /** The number of cells in the usual row, without empty ones at its end. */
  width: number;
  /** Which columns hold numbers in most rows. */
  numeric: boolean[];
}

export function filledWidth(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

export function isDatum(cell: string): boolean {
  return (
    isValue(cell) ||
    isDate(cell) ||
    (/[\s:]|\d-\d+-\d/.test(cell) && parseAngle(cell) !== undefined)
  );
}

/** Whether a row is beyond doubt a header: no values, and two names that place or measure rows. */
export function isPlainHeader(cells: string[]): boolean {
  if (cells.length > LIMITS.tableColumns || cells.some((cell) => cell.length > 40 || isDatum(cell)))
    return false;
  const roles = cells.map((cell) =>
    /^[xy]$/i.test(cell) ? 'easting' : meaningOfHeader(cell).quantity,
  );
  const placing = roles.filter((role) => /itude$|ing$/.test(role));
  const timed = roles.includes('gravity') && cells.some((cell) => /^time\b/i.test(cell));
  return placing.length > 1 || timed;
}

/** Fewer rows of numbers than this above a header are titles, or a table of bases. */
const MOST_TITLE_ROWS = 10;

/** The header of the longest table among the rows, or 0. A header that is only repeated starts none. */
function mainHeader(rows: string[][]): number {
  const starts = [0];
  rows.forEach((cells, i) => {
    const repeated =
      String(cells).toLowerCase() === String(rows[starts[starts.length - 1]]).toLowerCase();
    if (!repeated && isPlainHeader(cells)) starts.push(i);
  });
  const lengths = starts.map((start, k) => {
    const count = rows.slice(start, starts[k + 1]).filter((cells) => cells.some(isDatum)).length;
    return k === 0 && count < MOST_TITLE_ROWS && !isPlainHeader(rows[0]) ? 0 : count;
  });
  return starts[lengths.indexOf(Math.max(...lengths))];
}

/** Finds where the data start among the first rows of a file, below any titles and header. */
export function findLayout(all: string[][]): RowLayout {
  if (all.some((cells) => filledWidth(cells) > LIMITS.tableColumns)) {
    throw new InputError(
      `It has more than ${LIMITS.tableColumns} columns; a table has one row for each point.`,
    );
  }
  const first = all.length > 0 ? mainHeader(all) : 0;
  const rows = all.slice(first);
  const withData = rows.filter((cells) => cells.some(isDatum));
  const width = commonest(withData.map(filledWidth)) ?? 0;
  const usual = withData.filter((cells) => filledWidth(cells) === width);
  const numeric = Array.from({ length: width }, (_, i) => {
    const cells = usual.map((row) => row[i]).filter((cell) => !isBlank(cell));
    return 2 * cells.filter(isDatum).length > cells.length;
  });
  const count = (cells: string[], test: (cell: string) => boolean): number =>
    cells.filter((cell, i) => numeric[i] && test(cell)).length;
  const words = (cells: string[]): number =>
    count(cells, (cell) => !isBlank(cell) && !isDatum(cell));
  const isHeading = (cells: string[]): boolean => words(cells) > count(cells, isDatum);
  const least = Math.min(2, numeric.filter(Boolean).length);
  let start = rows.findIndex((cells, i) => {
    if (count(cells, isDatum) < Math.max(least, 1) || isHeading(cells)) return false;
    // A title may hold numbers too, but then the header is still to come.
    const odd = words(cells) > 0 || filledWidth(cells) !== width;
    return !(
      odd &&
      rows.slice(i + 1, i + 6).some((next) => isHeading(next) && words(next) > 1 && isKnown(next))
    );
  });
  // Rows that are all or mostly blank still belong to the data below them.
  const isSparse = (cells: string[]): boolean =>
    cells.length >= width &&
    words(cells) === 0 &&
    count(cells, (cell) => isDatum(cell) || /^na/i.test(cell)) > 0;
  while (start > 0 && isSparse(rows[start - 1])) start--;
  if (start >= 0) return { start: first + start, width, numeric };
  throw new InputError('It has no rows of numbers; check that it is the right file, and complete.');
}

/** A note on the rows above a header that have as many numbers as those below it. */
export function skippedNumbers(above: string[][], { numeric }: RowLayout): string[] {
  const count = above.filter((cells) =>
    numeric.every((is, i) => !is || isDatum(cells[i] ?? '')),
  ).length;
  return count ? [`Skipped ${counted(count, 'row')} of numbers above the header.`] : [];
}

/** Whether at least two names, or the only one, say what their columns hold. */
export function isKnown(names: string[]): boolean {
  const known = names.filter(
    (name) => /^[xyz]$/i.test(name) || meaningOfHeader(name).quantity !== 'number',
  );
  return known.length >= Math.min(2, names.length);
}

/** Whether a row has enough names to head a table of this width, which a title has not. */
export function couldHead(cells: string[], { numeric }: RowLayout): boolean {
  const named = numeric.filter((isNumeric, i) => isNumeric && cells[i]).length;
  return 2 * named > numeric.filter(Boolean).length || isPlainHeader(cells);
}
