import type { ColumnMeaning, ReadOptions } from '../../../src-common/data/reading';
import { type Quantity, findUnit, standardUnit } from '../../../src-common/data/units';
import {
  type DecimalMark,
  isBlank,
  markShownBy,
  parseAngle,
  parseNumber,
  readsEitherWay,
  splitSuffix,
  unguardFormula,
} from './cells';
import { meaningOfHeader, statesRole } from './headers';
import { isPlainHeader } from './layout';
import { describedIn } from './meanings';
import type { Remarks } from './remarks';
import { type Sheet, commonest } from './sheet';
import { isSummary, trailingSummaries } from './summaries';

/** A column as the file has it: numbers in the file's unit, or text. */
export interface Field extends ColumnMeaning {
  header: string;
  /** The file states its role outright, so the columns around it do not change that. */
  stated?: boolean;
  numbers: Float64Array;
  texts: string[];
}

export interface Scan {
  fields: Field[];
  /** The line of the file on which each row stands. */
  lines: number[];
  question?: string;
}

export function holdsNumbers({ quantity }: ColumnMeaning): boolean {
  return quantity !== 'text' && quantity !== 'skip' && quantity !== 'time';
}

/** Each column's decimal mark: by its own numbers, else by the file's, else by the separator. */
function decimalMarks(
  sheet: Sheet,
  meanings: ColumnMeaning[],
  given: DecimalMark | undefined,
): { marks: DecimalMark[]; question?: string } {
  const fixed = sheet.decimal?.certain ? sheet.decimal.mark : given;
  if (fixed) return { marks: meanings.map(() => fixed) };
  const columns = meanings.map((meaning, i) =>
    holdsNumbers(meaning) ? sheet.sample.map((row) => row[i]) : [],
  );
  const shown = columns.map((cells, i) => {
    // Degrees never reach a thousand.
    const degrees = ['longitude', 'latitude'].includes(meanings[i].quantity);
    const markOf = (cell: string): DecimalMark | undefined =>
      degrees && readsEitherWay(cell) ? (cell.includes(',') ? ',' : '.') : markShownBy(cell);
    return commonest(cells.map(markOf).filter(Boolean));
  });
  const ofFile = commonest(shown.filter(Boolean));
  let question: string | undefined;
  const marks = columns.map((cells, i): DecimalMark => {
    const unclear = cells.filter(readsEitherWay);
    const comma = unclear.find((cell) => cell.includes(','));
    const proven = shown[i] ?? ofFile;
    const mark = proven ?? (comma ? sheet.decimal?.mark : '.');
    const doubtful =
      unclear.find((cell) => !cell.includes(mark ?? '')) ?? (proven ? undefined : comma);
    if (!mark) {
      question ??= `"${comma}" in column ${i + 1} may have a decimal comma or a thousands separator; say which decimal mark the file uses.`;
    } else if (doubtful) {
      sheet.notes.push(
        `"${doubtful}" in column ${i + 1} is read as ${parseNumber(doubtful, mark)}.`,
      );
    }
    return mark ?? '.';
  });
  return { marks, question };
}

/** A cell that has its own unit, such as `1.2 km`, in the unit of its column. */
function parseMeasured(cell: string, meaning: ColumnMeaning, mark: DecimalMark): number {
  const { number = '', suffix = '' } = splitSuffix(cell) ?? {};
  const quantity = meaning.quantity as Quantity;
  if (suffix === meaning.unit) return parseNumber(number, mark);
  const from = suffix ? findUnit(quantity, suffix) : undefined;
  const to = findUnit(quantity, meaning.unit ?? '') ?? standardUnit(quantity);
  return from ? parseNumber(number, mark) * (from.factor / to.factor) : NaN;
}

/** Reads a cell that is no plain number: an angle, or a number with its unit. */
function parseOther(cell: string, meaning: ColumnMeaning, mark: DecimalMark): number {
  const { quantity } = meaning;
  const letters = { longitude: 'EW', latitude: 'NS', angle: '' }[quantity as string];
  if (letters === undefined) return parseMeasured(cell, meaning, mark);
  const angle = parseAngle(meaning.unit?.startsWith('arc') ? cell.replace(/['′"″]+/, '') : cell);
  return angle && letters.includes(angle.letter ?? '') ? angle.degrees : NaN;
}

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const longer = new Float64Array(2 * values.length + 64);
  longer.set(values);
  return longer;
}

/** Whether a header further down gives the columns other roles or units than the first did. */
function contradicts(cells: string[], header: string[]): boolean {
  return cells.some((cell, i) => {
    const [own, first] = [cell, header[i]].map(meaningOfHeader);
    return own.quantity !== first.quantity || (own.unit !== undefined && own.unit !== first.unit);
  });
}

/** Reads every row. A cell that is no number in a column of numbers is blank, and remarked on. */
export function scanSheet(
  sheet: Sheet,
  meanings: ColumnMeaning[],
  options: ReadOptions,
  remarks: Remarks,
): Scan {
  const { marks, question } = decimalMarks(sheet, meanings, options.decimal);
  const indices = meanings.map((_, i) => i);
  const numeric = indices.filter((i) => holdsNumbers(meanings[i]));
  const textual = indices.filter((i) => ['text', 'time'].includes(meanings[i].quantity));
  const numbers = meanings.map(() => new Float64Array(0));
  const texts = meanings.map((): string[] => []);
  const lines: number[] = [];
  const row = new Float64Array(meanings.length);
  let [foreign, lastSummary] = [false, 0];
  sheet.eachRow((cells, line) => {
    let read = 0;
    let unreadable: number[] | undefined;
    for (const i of numeric) {
      row[i] = parseNumber(cells[i], marks[i]);
      if (Number.isNaN(row[i])) row[i] = parseOther(cells[i], meanings[i], marks[i]);
      if (!Number.isNaN(row[i])) read++;
      else if (!isBlank(cells[i])) (unreadable ??= []).push(i);
    }
    if (read === 0 && unreadable && isPlainHeader(cells))
      foreign = contradicts(cells, sheet.header);
    else if (foreign) return remarks.add('Left out {row} under another header', line);
    if (read === 0 && (unreadable || (numeric.length > 1 && cells.filter(Boolean).length === 1))) {
      return remarks.add('Left out {row} with no numbers', line);
    }
    const label =
      cells[0] === '' || unreadable ? cells.find((cell) => /^\p{L}/u.test(cell)) : cells[0];
    if (label && !sheet.stations && isSummary(label, read === numeric.length)) {
      lastSummary = line;
      return remarks.add('Left out {row} of totals', line);
    }
    for (const i of unreadable ?? []) {
      remarks.add(`Found no number in {cell} of "${meanings[i].name}", left blank`, line);
    }
    for (const i of numeric) {
      if (numbers[i].length === lines.length) numbers[i] = doubled(numbers[i]);
      numbers[i][lines.length] = row[i];
    }
    for (const i of textual) texts[i].push(unguardFormula(cells[i]));
    lines.push(line);
  }, remarks);
  const labels = meanings[0]?.quantity === 'text' && !sheet.stations ? texts[0] : [];
  const columns = numeric.map((i) => numbers[i]);
  const extra = trailingSummaries(labels, columns, lastSummary > (lines.at(-2) ?? 0));
  for (const line of lines.splice(lines.length - extra))
    remarks.add('Left out {row} of totals', line);
  const fields = meanings.map((meaning, i) => ({
    ...meaning,
    header: sheet.header[i],
    stated:
      statesRole(sheet.header[i]) ||
      describedIn(sheet, sheet.header[i])?.quantity === meaning.quantity,
    numbers: numbers[i].slice(0, lines.length),
    texts: extra ? texts[i].slice(0, lines.length) : texts[i],
  }));
  return { fields, lines, question };
}
