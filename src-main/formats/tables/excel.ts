import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkBytes, checkCount } from '../../../src-common/data/limits';
import type { Source } from '../format';
import { decoding } from '../grids/checks';
import { openZip } from '../zip';
import { asSheetText, isNumber, readsEitherWay } from './cells';
import { formatTime } from './dates';
import { couldHead, filledWidth, findHeader, findLayout } from './layout';
import { SAMPLE_ROWS, type Sheet, sheetOf } from './sheet';
import { isComment } from './split';

/** Excel holds a time of day as a date in the last days of 1899, or on the first of 1904. */
const TIME_ONLY = /^(1899-12-3[01]|1904-01-01)T/;

function textOf(value: unknown): string {
  if (value instanceof Date) {
    // Excel's times name no zone, which the table's reader should see and say.
    const time = formatTime(value.getTime() / 1000).replace(/(T00:00:00)?Z$/, '');
    return time.replace(TIME_ONLY, '');
  }
  // A fourth decimal keeps a true 1.234 from being taken for a thousand and more.
  if (typeof value === 'number') return readsEitherWay(String(value)) ? `${value}0` : String(value);
  return asSheetText(String(value ?? '').trim());
}

/** The cells from A1 to the last row and the last column that hold anything. */
function extentOf(xml: string): number {
  let [rows, columns, lastRow] = [0, 0, 0];
  const addressed =
    /<(?:\w{1,20}:)?(?:c|row)\s(?:[^<>]*\s)?r\s*=\s*["']([^"'\d<]*)([^"'<]*)["'][^<>]*>/g;
  for (const [tag, letters, digits] of xml.matchAll(addressed)) {
    lastRow = Math.max(lastRow, Number(digits) || 0);
    if (tag.endsWith('/>') || !letters) continue;
    rows = Math.max(rows, Number(digits) || 0);
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    columns = Math.max(columns, column);
  }
  return Math.max(rows * columns, lastRow);
}

/**
 * The workbook's XML, unpacked within our limits and stored again. The library would unpack any
 * amount, and make every empty cell before a far one.
 */
function checkedWorkbook(bytes: Uint8Array): Buffer {
  const entries = openZip(bytes).filter(({ name }) => /\.(xml|rels)$/i.test(name));
  checkBytes(
    entries.reduce((sum, { size }) => sum + size, 0),
    LIMITS.markupBytes,
    'Unpacked, it',
  );
  const files = entries.map(({ name, read }) => [name, read()] as const);
  const cells = files.reduce((sum, [, xml]) => sum + extentOf(new TextDecoder().decode(xml)), 0);
  checkCount(cells, LIMITS.sheetCells, 'cells, empty ones included');
  return Buffer.from(zipSync(Object.fromEntries(files), { level: 0 }).buffer);
}

/** The first worksheet that holds rows of numbers. */
export async function excelSheet({ bytes }: Source): Promise<Sheet> {
  const checked = checkedWorkbook(bytes);
  const worksheets = await decoding('its workbook', () => readWorkbook(checked));
  const filled = worksheets
    .map(({ sheet, data }) => ({
      name: sheet,
      rows: data
        .map((row, i) => ({ cells: row.map(textOf), line: i + 1 }))
        .filter(({ cells }) => filledWidth(cells) > 0),
    }))
    .filter(({ rows }) => rows.some(({ cells }) => cells.filter(isNumber).length > 1));
  if (filled.length === 0) throw new InputError('None of its worksheets has rows of numbers.');
  const [{ name, rows }, ...others] = filled;
  const layout = findLayout(rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells));
  const above = rows.slice(0, layout.start).map(({ cells }) => cells);
  const names = findHeader(above, (cells) => couldHead(cells, layout)) ?? [];
  const width = Math.max(layout.width, filledWidth(names));
  const fit = (cells: string[]): string[] =>
    Array.from({ length: width }, (_, i) => cells[i] ?? '');
  const body = rows
    .slice(layout.start)
    .filter(({ cells }) => filledWidth(cells) > 1 || !isComment(cells[0]));
  const sheet = sheetOf(
    fit(names),
    body.map(({ cells, line }) => ({ cells: fit(cells), line })),
  );
  if (others.length) {
    const rest = others.map((other) => `"${other.name}"`).join(', ');
    sheet.notes.push(`Only the worksheet "${name}" is read, not ${rest}.`);
  }
  return { ...sheet, decimal: undefined };
}
