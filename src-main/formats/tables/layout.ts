import { InputError } from '../../../src-common/data/errors';
import { LIMITS } from '../../../src-common/data/limits';
import { isBlank, isValue, parseAngle } from './cells';
import { isDate } from './dates';
import { meaningOfHeader, quantityOfUnit } from './headers';
import { commonest } from './sheet';

export interface Layout {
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

function isDatum(cell: string): boolean {
  return isValue(cell) || isDate(cell) || (/[\s:]/.test(cell) && parseAngle(cell) !== undefined);
}

/** Finds where the data start among the first rows of a file, below any titles and header. */
export function findLayout(rows: string[][]): Layout {
  if (rows.some((cells) => filledWidth(cells) > LIMITS.tableColumns)) {
    throw new InputError(
      `It has more than ${LIMITS.tableColumns} columns; a table has one row for each point.`,
    );
  }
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
  if (start >= 0) return { start, width, numeric };
  throw new InputError('It has no rows of numbers; check that it is the right file, and complete.');
}

/** Whether at least two names, or the only one, say what their columns hold. */
export function isKnown(names: string[]): boolean {
  const known = names.filter(
    (name) => /^[xyz]$/i.test(name) || meaningOfHeader(name).quantity !== 'number',
  );
  return known.length >= Math.min(2, names.length);
}

function unbracketed(cell: string): string {
  return cell.replace(/^[([](.*)[)\]]$/, '$1');
}

function isUnitsRow(cells: string[]): boolean {
  const filled = cells.filter((cell) => !isBlank(cell));
  const units = filled.filter(
    (cell) => /^[([]/.test(cell) || (cell.length > 1 ? quantityOfUnit(cell) : /[m°]/.test(cell)),
  );
  return units.length > 0 && 2 * units.length >= filled.length;
}

/**
 * The column names among the rows above the data: the last row that `fits`, with a units row
 * below it folded in as `name (unit)`.
 */
export function findHeader(
  above: string[][],
  fits: (cells: string[]) => boolean,
): string[] | undefined {
  const rows = above.filter((cells) => !cells.every((cell) => /^[-=_+:]*$/.test(cell)));
  const units = rows.length > 1 && isUnitsRow(rows[rows.length - 1]) ? rows.pop() : undefined;
  const names =
    rows.findLast((cells) => fits(cells) && isKnown(cells)) ?? rows.slice(-1).find(fits);
  if (!names) return units && fits(units) ? units : undefined;
  if (units && names.length > units.length && units.every(Boolean) && !fits(units)) {
    throw new InputError(
      'Its row of units is shorter than its header; put - under each name that has no unit.',
    );
  }
  return names.map((name, i) => {
    const unit = unbracketed(units?.[i] ?? '');
    return isBlank(unit) || meaningOfHeader(name).unit ? name : `${name} (${unit})`;
  });
}

/** Whether a row has enough names to head a table of this width, which a title has not. */
export function couldHead(cells: string[], { numeric }: Layout): boolean {
  const named = numeric.filter((isNumeric, i) => isNumeric && cells[i]).length;
  return 2 * named > numeric.filter(Boolean).length;
}
