import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkBytes, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { decoding } from '../grids/checks';
import { openZip } from '../zip';
import { attributeOf, meaningfulStyles, withShownText } from './cell-formats';
import { asSheetText, isNumber, readsEitherWay } from './cells';
import { formatTime } from './dates';
import { findHeader } from './header-rows';
import { couldHead, filledWidth, findLayout, isDatum, isKnown, skippedNumbers } from './layout';
import { SAMPLE_ROWS, type Sheet, sheetOf } from './sheet';
import { isComment } from './split';

/** Excel holds a time of day as a date in the last days of 1899, or on the first of 1904. */
const TIME_ONLY = /^(1899-12-3[01]|1904-01-01)T/;

function textOf(value: unknown): string {
  if (value instanceof Date) {
    // Excel's times name no zone, which the table's reader should see and say.
    const time = formatTime(value.getTime() / 1000).replace('Z', '');
    return TIME_ONLY.test(time) ? time.replace(TIME_ONLY, '') : time.replace(/T00:00:00$/, '');
  }
  // A fourth decimal keeps a true 1.234 from being taken for a thousand and more.
  if (typeof value === 'number') return readsEitherWay(String(value)) ? `${value}0` : String(value);
  return asSheetText(String(value ?? '').trim());
}

/** The cells from A1 to the last row and the last column that hold anything. */
function spannedCells(xml: string): number {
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
function checkedWorkbook(bytes: Uint8Array): { book: Buffer; hidden: (string | undefined)[] } {
  const entries = openZip(bytes).filter(({ name }) => /\.(xml|rels)$/i.test(name));
  checkBytes(
    entries.reduce((sum, { size }) => sum + size, 0),
    LIMITS.markupBytes,
    'Unpacked, it',
  );
  const files = entries.map(({ name, read }) => ({ name, xml: new TextDecoder().decode(read()) }));
  const cells = files.reduce((sum, { xml }) => sum + spannedCells(xml), 0);
  checkCount(cells, LIMITS.sheetCells, 'cells, empty ones included');
  const part = (name: string): string => files.find((file) => file.name.endsWith(name))?.xml ?? '';
  const styles = meaningfulStyles(part('/styles.xml'));
  const stored = files.map(
    ({ name, xml }) =>
      [name, Buffer.from(styles.some(Boolean) ? withShownText(xml, styles) : xml)] as const,
  );
  const hidden = [...part('/workbook.xml').matchAll(/<(?:\w{1,20}:)?sheet\s[^<]*/g)]
    .filter(([tag]) => /hidden/i.test(attributeOf(tag, 'state') ?? ''))
    .map(([tag]) => attributeOf(tag, 'name'));
  return { book: Buffer.from(zipSync(Object.fromEntries(stored), { level: 0 }).buffer), hidden };
}

interface Worksheet {
  name: string;
  /** From 1, among all the workbook's. */
  number: number;
  hidden: boolean;
  rows: { cells: string[]; line: number }[];
}

function sheetFrom({ rows }: Worksheet): Sheet {
  const layout = findLayout(rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells));
  const above = rows.slice(0, layout.start).map(({ cells }) => cells);
  const names = findHeader(above, (cells) => couldHead(cells, layout)) ?? [];
  const width = Math.max(layout.width, filledWidth(names));
  const fit = (cells: string[]): string[] =>
    Array.from({ length: width }, (_, i) => cells[i] ?? '');
  const body = rows
    .slice(layout.start)
    .filter(({ cells }) => filledWidth(cells) > 1 || !isComment(cells[0]));
  return {
    ...sheetOf(
      fit(names),
      body.map(({ cells, line }) => ({ cells: fit(cells), line })),
    ),
    notes: skippedNumbers(above, layout),
    preamble: above.map((cells) => cells.filter(Boolean).join(': ')),
    decimal: undefined,
  };
}

/** The first worksheet with a known header, or else the first. Hidden ones come after all others. */
function likeliest(worksheets: Worksheet[]): Worksheet {
  const rank = ({ hidden, rows }: Worksheet): number => {
    const headed = rows
      .slice(0, 30)
      .some(({ cells }) => filledWidth(cells) > 1 && isKnown(cells) && !cells.some(isNumber));
    return 2 * Number(hidden) + Number(!headed);
  };
  return worksheets.toSorted((a, b) => rank(a) - rank(b))[0];
}

function named(worksheets: Worksheet[], wanted: string): Worksheet | undefined {
  const key = wanted.trim().toLowerCase();
  return worksheets.find(({ name }) => name.trim().toLowerCase() === key);
}

/** The worksheet that is asked for, or the likeliest. */
export async function excelSheet({ bytes }: Source, options: ReadOptions): Promise<Sheet> {
  const { book, hidden } = checkedWorkbook(bytes);
  const filled = (await decoding('its workbook', () => readWorkbook(book)))
    .map(({ sheet, data }, i): Worksheet => ({
      name: sheet,
      number: i + 1,
      hidden: hidden.includes(sheet),
      rows: data
        .map((row, i) => ({ cells: row.map(textOf), line: i + 1 }))
        .filter(({ cells }) => filledWidth(cells) > 0),
    }))
    .filter(({ rows }) =>
      rows.some(({ cells }) => cells.some(isDatum) && cells.filter(Boolean).length > 1),
    );
  if (filled.length === 0) throw new InputError('None of its worksheets has rows of numbers.');
  const listed = (all: Worksheet[]): string =>
    all.map(({ name, hidden }) => `"${name}"${hidden ? ' (hidden)' : ''}`).join(', ');
  const { sheet: wanted, variable = '' } = options;
  const chosen = wanted
    ? (named(filled, wanted) ?? filled.find(({ number }) => number === Number(wanted)))
    : (named(filled, variable) ?? likeliest(filled));
  if (!chosen) {
    throw new InputError(
      `It has no worksheet "${wanted}" with numbers; choose one of ${listed(filled)}.`,
    );
  }
  const sheet = sheetFrom(chosen);
  const others = filled.filter((each) => each !== chosen);
  if (others.length > 0 && !wanted) {
    sheet.notes.push(`Only the worksheet ${listed([chosen])} is read, not ${listed(others)}.`);
  }
  // As a GeoPackage's layer is, a worksheet may be asked for as the variable.
  const asVariable =
    !wanted &&
    named([chosen], variable) &&
    !sheet.header.some((name) => name.toLowerCase().startsWith(variable.toLowerCase()));
  const workbook = { sheets: filled.map(({ name }) => name), sheet: chosen.name };
  return { ...sheet, workbook, layers: asVariable ? [variable] : [] };
}
