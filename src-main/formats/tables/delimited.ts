import { basename } from 'node:path';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { crsBeside } from '../crs/prj';
import { isValue } from './cells';
import { quantityOfUnit } from './headers';
import { couldHead, filledWidth, findHeader, findLayout, isKnown } from './layout';
import { ABOUT_EXTENSION } from './naming';
import { Remarks, counted } from './remarks';
import { type Plan, checkEnding, visitRows, withRemarks } from './rows';
import { SAMPLE_ROWS, type Sheet } from './sheet';
import { SPACES, eachLine, findSeparator, isComment, splitLine } from './split';
import { countLines, decodeRows } from './text';

/** The first line by which Excel names its separator. */
const SEPARATOR_LINE = /^"?sep=(.)/i;
const SAMPLE_CHARACTERS = 1 << 23;

interface Line {
  text: string;
  number: number;
}

function firstLines(text: string, separator?: string): { lines: Line[]; comments: Line[] } {
  const found = { lines: [] as Line[], comments: [] as Line[] };
  eachLine(text, separator, (line, number) => {
    if (line.length > LIMITS.lineCharacters) {
      throw new InputError(
        `Line ${number} is over ${LIMITS.lineCharacters} characters long; a table has one row for each point.`,
      );
    }
    if (number === 1 && SEPARATOR_LINE.test(line)) return true;
    const comment =
      isComment(line.replace(/^"/, '')) && (line[0] !== '"' || found.lines.length === 0);
    (comment ? found.comments : found.lines).push({ text: line, number });
    return found.lines.length < SAMPLE_ROWS;
  });
  return found;
}

function chooseSeparator(text: string, given: string | undefined): string {
  if (given) return given;
  const { lines } = firstLines(text);
  return SEPARATOR_LINE.exec(text)?.[1] ?? findSeparator(lines.map((line) => line.text));
}

/** A header's names. Between spaces, `Height (m)` is one name and wide gaps may part longer ones. */
function splitNames(line: string, separator: string, width: number): string[] {
  if (separator !== SPACES) return splitLine(line, separator);
  const words = splitLine(line, SPACES);
  const readings = [
    words,
    line.match(/[^\s([]+(\s?[([][^)\]]{0,40}[)\]])?/g) ?? [],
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
  );
  if (plain && isKnown(plain)) return plain;
  const commented = comments.slice(-20).map(({ text }) => {
    const names = text.replace(/^[\s#%!/>]+((columns?|fields?)\s*[:=])?/i, '');
    const cells = splitNames(names, separator, width);
    if (cells.length === width - 1 && /^#[^\w\s]/.test(text)) return ['number', ...cells];
    return cells.length > 1 ? cells : splitNames(names, SPACES, width);
  });
  const found = findHeader(commented, (cells) => filledWidth(cells) >= width && fits(cells));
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

/** Rows of text with any separator, below any titles and comments. */
export function textSheet(text: string, options: ReadOptions, notes: string[]): Sheet {
  const separator = chooseSeparator(text, options.separator);
  const { lines, comments } = firstLines(text, separator);
  const rows = lines.map((line) => splitLine(line.text, separator));
  const layout = withRemarks(findLayout(rows), rows, separator);
  const plan: Plan = { ...layout, separator, firstLine: lines[layout.start].number };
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
  if (!names && above.length > 0)
    notes.push(`Skipped ${counted(above.length, 'line')} above the data.`);
  // Whatever has numbers below the header is a row, however little of it can be read.
  const heading = above.findLastIndex((_, i) => !rows[i].some(isValue));
  if (heading >= 0 && isKnown(rows[heading])) plan.firstLine = lines[heading + 1].number;
  checkEnding(text, plan, rows, notes);
  const sample: string[][] = [];
  const head = text.slice(0, SAMPLE_CHARACTERS).split('\n', lines[lines.length - 1].number + 1);
  visitRows(head.join('\n'), plan, (cells) => sample.push(cells), new Remarks());
  return {
    header: Array.from({ length: plan.width }, (_, i) => names?.[i] ?? ''),
    sample,
    eachRow: (visit, remarks) => visitRows(text, plan, visit, remarks),
    notes,
    ...(separator === ';' && { decimal: { mark: ',', certain: false } }),
    ...(separator === ',' && { decimal: { mark: '.', certain: false } }),
  };
}

export async function delimitedSheet(source: Source, options: ReadOptions): Promise<Sheet> {
  const notes: string[] = [];
  const sheet = textSheet(await decodeRows(source.bytes, notes, options.encoding), options, notes);
  const own = await source.sibling(
    `${basename(source.path).replace(/\.gz$/i, '')}.${ABOUT_EXTENSION}`,
  );
  const about = own && (await (await import('../about')).parseAbout(own));
  return { ...sheet, crs: await crsBeside(source), described: about?.columns };
}
