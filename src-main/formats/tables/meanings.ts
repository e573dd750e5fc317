import { InputError } from '../../../src-common/data/errors';
import type { ColumnMeaning } from '../../../src-common/data/reading';
import { findUnit } from '../../../src-common/data/units';
import { isBlank, isClearAngle, isNumber, parseAngle, unguardFormula, unitInCell } from './cells';
import { isDate, isDayNumber } from './dates';
import { isForeignUnit, meaningOfHeader, statesRole } from './headers';
import type { Described } from './naming';
import { counted } from './remarks';
import type { Sheet } from './sheet';

/** What a column is, by its header and by what its first cells hold. */
export function meaningOfColumn(header: string, sample: string[], index: number): ColumnMeaning {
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
  if (/^date\b/i.test(name) && most(isDayNumber)) return { name, quantity: 'time' };
  const unit = meaning.unit ? undefined : cells.map(unitInCell).find(Boolean);
  const measured = (cell: string): unknown => isNumber(cell) || unitInCell(cell);
  if (unit && most(unitInCell)) return meaningOfHeader(`${name} (${unit})`);
  if (most(measured)) return meaning;
  if (most(isDate)) return { name, quantity: 'time' };
  if (['longitude', 'latitude'].includes(meaning.quantity) && most(parseAngle)) return meaning;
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
  const holds = quantity === 'number' || findUnit(quantity, own.unit) || isForeignUnit(own.unit);
  return holds ? { ...given, unit: own.unit } : given;
}

/** What our own export said that the column under this header is. */
export function describedIn({ described }: Sheet, header: string): Described | undefined {
  return described?.find((column) => column.header === unguardFormula(header));
}

export function meaningsOf(sheet: Sheet, given: ColumnMeaning[] | undefined): ColumnMeaning[] {
  const own = sheet.header.map(
    (header, i) =>
      describedIn(sheet, header) ??
      meaningOfColumn(
        header,
        sheet.sample.map((row) => row[i]),
        i,
      ),
  );
  if (!given) return own;
  return own.map((meaning, i) =>
    given[i] ? overridden(given[i], meaning) : { name: meaning.name, quantity: 'skip' },
  );
}

export function checkColumnCount(sheet: Sheet, given: ColumnMeaning[] = []): void {
  const wanted = given.findLastIndex(({ quantity }) => quantity !== 'skip') + 1;
  if (wanted <= sheet.header.length) return;
  throw new InputError(
    `It has ${counted(sheet.header.length, 'column')}, but ${wanted} are named; name fewer.`,
  );
}
