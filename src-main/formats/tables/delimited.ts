import { counted } from '../../../src-common/data/format';
import { basename } from 'node:path';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { crsBeside } from '../crs/prj';
import { isNumber, isValue } from './cells';
import { quantityOfUnit } from './header-units';
import { findHeader } from './header-rows';
import { couldHead, filledWidth, findLayout, isKnown, skippedNumbers } from './layout';
import { ABOUT_EXTENSION } from './naming';
import { regrouped } from './regroup';
import { Remarks } from './remarks';
import { type Plan, checkEnding, visitRows, withRemarks } from './rows';
import { SAMPLE_ROWS, type Sheet } from './sheet';
import { SPACES, eachLine, findSeparator, isComment, splitLine } from './split';
import { countLines, decodeRows } from './text';

/** The first line by which Excel names its separator. */
const SEPARATOR_LINE = /^"?sep=(.)/i;
const NAME_AND_UNIT = /[^\s([]+(\s?[([][^)\]]{0,40}[)\]])?/g;
const SAMPLE_CHARACTERS = 1 << 23;

interface Line {
  text: string;
  number: number;
}

function firstLines(
  text: string,
  separator?: string,
  hashNames = false,
): { lines: Line[]; comments: Line[] } {
  const found = { lines: [] as Line[], comments: [] as Line[] };
  eachLine(text, separator, (line, number) => {
    if (line.length > LIMITS.lineCharacters) {
      throw new InputError(
        `Line ${number} is over ${LIMITS.lineCharacters} characters long; a table has one row for each point.`,
      );
    }
    if (number === 1 && SEPARATOR_LINE.test(line)) return true;
    const comment =
      isComment(line.replace(/^"/, ''), hashNames) && (line[0] !== '"' || found.lines.length === 0);
    (comment ? found.comments : found.lines).push({ text: line, number });
    return found.lines.length < SAMPLE_ROWS;
  });
  return found;
}

function chooseSeparator(text: string, given: string | undefined): string {
  if (given) return given;
  const { lines } = firstLines(text, undefined, true);
  return SEPARATOR_LINE.exec(text)?.[1] ?? findSeparator(lines.map((line) => line.text));
}

/**
 * Whether lines that start as `#12` does are rows. They are if they are shaped like rows, unless
 * the other rows start with plain numbers, which shows these to be switched off.
 */
function hasHashNames(text: string, separator: string): boolean {
  if (!/^"?#\d/m.test(text.slice(0, SAMPLE_CHARACTERS))) return false;
  const rows = firstLines(text, separator, true).lines.map((line) =>
    splitLine(line.text, separator),
  );
  const data = rows.filter((cells) => cells.slice(1).some(isValue));
  const [hashed, others] = [true, false].map((is) =>
    data.filter(([name]) => /^#\d/.test(name) === is),
  );
  const widths = new Set(
    rows.filter(([name]) => !name.startsWith('#')).map(({ length }) => length),
  );
  const shaped = hashed.every((cells) => !cells[0].includes('.') && widths.has(cells.length));
  return shaped && !others.some(([name]) => isNumber(name));
}

/** A header's names. Between spaces, `Height (m)` is one name and wide gaps may part longer ones. */
function splitNames(line: string, separator: string, width: number): string[] {
  if (separator !== SPACES) return splitLine(line, separator);
  const words = splitLine(line, SPACES);
  const readings = [
    words,
    line.match(NAME_AND_UNIT) ?? [],
    line.trim().split(/\s{2,}|\t/),
    splitLine(line, ','),
    joinUnits(words),
    // R quotes its names, and gives none to its column of row names.
    line.startsWith('"') ? ['id', ...words] : words,
  ];
  return readings.find((names) => names.length === width) ?? words;
}

function joinUnits(words: string[]): string[] {
  const names: string[] = [];
  for (const word of words) {
    if (names.length && word !== 'E' && quantityOfUnit(word)) names[names.length - 1] += ` ${word}`;
    else names.push(word);
  }
  return names;
}

function headerOf(above: Line[], comments: Line[], plan: Plan): string[] | undefined {
  const { separator, width } = plan;
  const spaced = separator === SPACES;
  const fits = (cells: string[]): boolean =>
    spaced ? cells.length === width : couldHead(cells, plan);
  const plain = findHeader(
    above.map(({ text }) => splitNames(text, separator, width)),
    fits,
    !spaced,
  );
  if (plain && isKnown(plain)) return plain;
  const commented = comments.slice(-20).map(({ text }) => {
    const names = text.replace(/^[\s#%!/>]+((columns?|fields?)\s*[:=])?/i, '');
    const cells = splitNames(names, separator, width);
    if (cells.length === width - 1 && /^#[^\w\s]/.test(text)) return ['number', ...cells];
    return cells.length > 1 ? cells : splitNames(names, SPACES, width);
  });
  const found = findHeader(commented, (cells) => filledWidth(cells) >= width && fits(cells), false);
  return found && isKnown(found) ? found : plain;
}

/** A column that most rows leave empty still counts if it is named, or if the rows all have it. */
function fullWidth({ separator, width }: Plan, names: string[], data: string[][]): number {
  if (separator === SPACES) return width;
  const even = data.every((cells) => cells.length === data[0].length);
  return Math.max(width, filledWidth(names), ...(even ? data.map(filledWidth) : []));
}

/** Decimal commas between commas make rows of whole numbers that are wider than their header. */
function checkCommas(above: string[][], first: string[], { separator }: Plan): void {
  const names = above.findLast(isKnown);
  if (separator !== ',' || !names || filledWidth(names) >= filledWidth(first)) return;
  if (first.some((cell) => isValue(cell) && /[.,]/.test(cell))) return;
  throw new InputError(
    `Its header has ${filledWidth(names)} names but its rows have ${filledWidth(first)} cells; ` +
      'if its commas are also decimal marks, save it with semicolons between the columns.',
  );
}

/** A sheet between spaces whose header, if it has one, has fewer names than its rows have cells. */
function withShortHeader(sheet: Sheet, leading: Line[]): Sheet {
  const headers = leading
    .slice(-20)
    .map(({ text }) => text.replace(/^[\s#%!/>]+/, '').match(NAME_AND_UNIT) ?? []);
  const names = headers.findLast((cells) => cells.length > 1 && isKnown(cells));
  return regrouped(sheet, names);
}

/** Rows of text with any separator, below any titles and comments. */
export function textSheet(text: string, options: ReadOptions, notes: string[]): Sheet {
  const separator = chooseSeparator(text, options.separator);
  const hashNames = hasHashNames(text, separator);
  const { lines, comments } = firstLines(text, separator, hashNames);
  const rows = lines.map((line) => splitLine(line.text, separator));
  const layout = withRemarks(findLayout(rows), rows, separator);
  const plan: Plan = { ...layout, separator, hashNames, firstLine: lines[layout.start].number };
  if (!options.columns) checkCommas(rows.slice(0, plan.start), rows[plan.start], plan);
  const above = lines.slice(0, plan.start);
  const names = headerOf(
    above,
    comments.filter(({ number }) => number < plan.firstLine),
    plan,
  );
  plan.width = fullWidth(plan, names ?? [], rows.slice(plan.start));
  if (text.length * plan.width > LIMITS.tableCells) {
    checkCount(countLines(text) * plan.width, LIMITS.tableCells, 'cells');
  }
  // Whatever has numbers below the header is a row, however little of it can be read.
  const heading = above.findLastIndex((_, i) => !rows[i].some(isValue));
  if (heading >= 0 && isKnown(rows[heading])) plan.firstLine = lines[heading + 1].number;
  checkEnding(text, plan, rows, notes);
  const sample: string[][] = [];
  const head = text.slice(0, SAMPLE_CHARACTERS).split('\n', lines[lines.length - 1].number + 1);
  visitRows(head.join('\n'), plan, (cells) => sample.push(cells), new Remarks());
  const leading = [...above, ...comments.filter(({ number }) => number < plan.firstLine)];
  const sheet: Sheet = {
    preamble: leading.map((line) => line.text),
    header: Array.from({ length: plan.width }, (_, i) => names?.[i] ?? ''),
    sample,
    eachRow: (visit, remarks) => visitRows(text, plan, visit, remarks),
    notes,
    ...(separator === ';' && { decimal: { mark: ',', certain: false } }),
    ...(separator === ',' && { decimal: { mark: '.', certain: false } }),
  };
  const found = names || separator !== SPACES ? sheet : withShortHeader(sheet, leading);
  if (found.header.some(Boolean)) notes.push(...skippedNumbers(rows.slice(0, plan.start), plan));
  else if (above.length > 0) notes.push(`Skipped ${counted(above.length, 'line')} above the data.`);
  return found;
}

export async function delimitedSheet(source: Source, options: ReadOptions): Promise<Sheet> {
  const notes: string[] = [];
  const sheet = textSheet(await decodeRows(source.bytes, notes, options.encoding), options, notes);
  const own = await source.sibling(
    `${basename(source.path).replace(/\.gz$/i, '')}.${ABOUT_EXTENSION}`,
  );
  const about = own && (await (await import('../about')).parseAbout(own));
  const crs = options.crs ? undefined : await crsBeside(source, sheet.notes);
  return { ...sheet, crs, described: about?.columns };
}
