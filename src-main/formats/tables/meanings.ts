import { counted } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import type { ColumnMeaning, ReadOptions } from '../../../src-common/data/reading';
import { findUnit } from '../../../src-common/data/units';
import { isDegrees, withAngleParts } from './angles';
import {
  isBlank,
  isClearAngle,
  isNumber,
  parseAngle,
  splitSuffix,
  unguardFormula,
  unitInCell,
} from './cells';
import { isDate, isDayNumber } from './dates';
import { isPackedAngle, quantityOfUnit } from './header-units';
import { meaningOfHeader, statesRole, withUnit } from './headers';
import type { Described } from './naming';
import type { Sheet } from './sheet';

/** What a column is, by its header and by what its first cells hold. */
export function meaningOfColumn(
  header: string,
  sample: string[],
  index: number,
  order?: ReadOptions['dateOrder'],
): ColumnMeaning {
  const named = header.replace(/\s+/g, ' ');
  const meaning: ColumnMeaning = named
    ? meaningOfHeader(unguardFormula(named))
    : { name: `column_${index + 1}`, quantity: 'number' };
  const cells = sample.filter((cell) => !isBlank(cell));
  if (cells.length === 0) return named ? meaning : { ...meaning, quantity: 'skip' };
  if (statesRole(named) || meaning.quantity === 'text') return meaning;
  const most = (test: (cell: string) => unknown): boolean =>
    2 * cells.filter(test).length >= cells.length;
  const { name } = meaning;
  if (/^(date|fecha|дата|日期)(\b|_|$)/i.test(name) && most(isDayNumber))
    return { name, quantity: 'time' };
  const unit = meaning.unit ? undefined : cells.map(unitInCell).find(Boolean);
  const measured = (cell: string): unknown => isNumber(cell) || unitInCell(cell);
  if (unit && most(unitInCell)) return meaningOfHeader(`${name} (${unit})`);
  // A unit in the cells that is not known, such as `12 furlongs`, is asked about like any other.
  const suffix =
    meaning.quantity === 'number' || isDegrees(meaning) || isNumber(cells[0])
      ? undefined
      : splitSuffix(cells[0])?.suffix;
  if (suffix && most((cell) => splitSuffix(cell)?.suffix === suffix))
    return { ...meaning, unit: suffix };
  if (most(measured) || (isDegrees(meaning) && most(parseAngle))) return meaning;
  if (most((cell) => isDate(cell, order))) return { name, quantity: 'time' };
  if (!most(isClearAngle)) return { name: unguardFormula(named) || name, quantity: 'text' };
  const letter = cells.map((cell) => parseAngle(cell)?.letter).find(Boolean);
  if (!letter) return { name, quantity: 'angle' };
  const quantity = 'NS'.includes(letter) ? 'latitude' : 'longitude';
  return { name: named ? name : quantity, quantity };
}

/** The user's word on a column. Where it names no unit, the one in the file's header holds. */
function overridden(given: ColumnMeaning, own: ColumnMeaning): ColumnMeaning {
  const { quantity, name } = given;
  if (quantity === 'number' && (own.quantity === 'time' || own.quantity === 'text')) {
    return { name, quantity: own.quantity };
  }
  if (given.unit || !own.unit || quantity === 'text' || quantity === 'skip') return given;
  if (isPackedAngle(own.unit)) return isDegrees(given) ? { ...given, unit: own.unit } : given;
  const other = quantity !== 'number' && quantityOfUnit(own.unit) && !findUnit(quantity, own.unit);
  return other ? given : withUnit(given, own.unit);
}

/** What our own export said that the column under this header is. */
export function describedIn({ described }: Sheet, header: string): Described | undefined {
  return described?.find((column) => column.header === unguardFormula(header));
}

export function meaningsOf(sheet: Sheet, { columns, dateOrder }: ReadOptions): ColumnMeaning[] {
  const { header, sample } = sheet;
  const own = header.map(
    (text, i) =>
      describedIn(sheet, text) ??
      meaningOfColumn(
        text,
        sample.map((row) => row[i]),
        i,
        dateOrder,
      ),
  );
  if (!columns) return withAngleParts(own, header, sample);
  const given = own.map((meaning, i): ColumnMeaning =>
    columns[i] ? overridden(columns[i], meaning) : { name: meaning.name, quantity: 'skip' },
  );
  return withAngleParts(
    given,
    given.map(({ name }) => name),
    sample,
  );
}

export function checkColumnCount(sheet: Sheet, given: ColumnMeaning[] = []): void {
  const wanted = given.findLastIndex(({ quantity }) => quantity !== 'skip') + 1;
  if (wanted <= sheet.header.length) return;
  throw new InputError(
    `It has ${counted(sheet.header.length, 'column')}, but ${wanted} are named; name fewer.`,
  );
}
