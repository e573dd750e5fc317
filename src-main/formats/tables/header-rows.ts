/** Column names from the rows above the data, which may be two or three rows deep. */
import { InputError } from '../../../src-common/data/errors';
import { isDegrees } from './angles';
import { isBlank } from './cells';
import { quantityOfUnit } from './header-units';
import { meaningOfHeader } from './headers';
import { filledWidth, isDatum, isKnown } from './layout';

function isUnitCell(cell: string): boolean {
  if (/^[([]|^(min|sec|cm|mm|['"′″])$/i.test(cell)) return true;
  return cell.length > 1
    ? quantityOfUnit(cell.replace(/\s.*/, '')) !== undefined || quantityOfUnit(cell) !== undefined
    : /[m°]/.test(cell);
}

function isUnitsRow(cells: string[]): boolean {
  const filled = cells.filter((cell) => !isBlank(cell));
  const units = filled.filter(isUnitCell);
  return units.length > 0 && 2 * units.length >= filled.length;
}

/** Whether a cell names a column by itself, as a unit does not. */
function isName(cell: string): boolean {
  return (
    !isUnitCell(cell) && (/^[xyz]$/i.test(cell) || meaningOfHeader(cell).quantity !== 'number')
  );
}

function withUnitCell(name: string, cell: string): string {
  const unit = cell.replace(/^[([](.*)[)\]]$/, '$1');
  return isBlank(unit) || meaningOfHeader(name).unit ? name : `${name} (${unit})`;
}

/** A name under a heading. The heading is kept where it tells something: a role, a unit, a datum. */
function underHeading(heading: string, name: string, repeated: boolean): string {
  if (!heading || !name) return name || heading;
  if (isUnitCell(name) && !/^(min|sec|m)$/i.test(name)) return withUnitCell(heading, name);
  const [, title = heading, unit] = /^(.*?)\s*[([](.*)[)\]]$/.exec(heading) ?? [];
  const own = unit ? withUnitCell(name, unit) : name;
  const [alone, both] = [own, `${title} ${own}`].map(meaningOfHeader);
  const tells =
    !isName(name) ||
    alone.reference !== both.reference ||
    (isDegrees(alone) && /\b(west|south|nad|wgs)/i.test(title));
  return repeated || tells || both.uncertainty !== alone.uncertainty ? `${title} ${own}` : own;
}

/** A merged heading is written once, over the first of its columns. */
function spread(headings: string[], names: string[]): string[] {
  let last = '';
  return Array.from({ length: Math.max(headings.length, names.length) }, (_, i) => {
    // A heading with nothing under it names its own column and no other.
    const heading = headings[i] || (names[i] ? last : '');
    last = names[i] ? heading : '';
    return heading;
  });
}

/** Whether a row heads the names under it, as a title or a line of `Client: name` does not. */
function isHeadingRow(upper: string[], lower: string[]): boolean {
  const filled = upper.filter(Boolean);
  if (filled.some((cell) => isDatum(cell) || cell.endsWith(':'))) return false;
  const names = lower.filter(Boolean);
  const completes = upper.some((cell, i) => cell && (!lower[i] || isUnitCell(lower[i])));
  const repeats = new Set(names).size < names.length;
  if (filled.length < 2) return filled.length === 1 && !upper[0];
  return (
    (completes || repeats || filledWidth(upper) > 2) &&
    filledWidth(upper) <= Math.max(lower.length, 2) + 1
  );
}

function joinRows(upper: string[], lower: string[]): string[] {
  return spread(upper, lower).map((heading, i) =>
    underHeading(heading, lower[i] ?? '', lower.filter((name) => name === lower[i]).length > 1),
  );
}

/**
 * The column names among the rows above the data: the last row that `fits`, with any row of
 * headings over it, and a units row below it folded in as `name (unit)`.
 */
export function findHeader(
  above: string[][],
  fits: (cells: string[]) => boolean,
  aligned = true,
): string[] | undefined {
  const rows = above.filter((cells) => !cells.every((cell) => /^[-=_+:]*$/.test(cell)));
  const last = rows.at(-1) ?? [];
  const units =
    rows.length > 1 && isUnitsRow(last) && last.filter(isName).length < 2 ? rows.pop() : undefined;
  const joined = rows.map((cells, i) => {
    const upper = i > 0 && i >= rows.length - 3 ? rows[i - 1] : undefined;
    const inLine = upper && (aligned || upper.length === cells.length);
    return inLine && isHeadingRow(upper, cells) ? joinRows(upper, cells) : cells;
  });
  const names =
    joined.findLast((cells) => fits(cells) && isKnown(cells)) ?? rows.slice(-1).find(fits);
  if (!names) {
    const merged = units && rows.length > 0 ? joinRows(rows[rows.length - 1], units) : undefined;
    return [merged, units].find((cells) => cells && fits(cells));
  }
  if (!units) return names;
  if (names.length > units.length && units.every(Boolean) && !fits(units)) {
    throw new InputError(
      'Its row of units is shorter than its header; put - under each name that has no unit.',
    );
  }
  return spread(names, units).map((name, i) => {
    if (!names[i] && isName(units[i] ?? '')) return units[i];
    return name && withUnitCell(name, units[i] ?? '');
  });
}
