import { isValue, parseAngle } from './cells';
import { isDate } from './dates';

/** Stands for any run of spaces and tabs. */
export const SPACES = ' ';

/** How many lines a quoted cell may run over before its quote is taken for a stray one. */
const MOST_QUOTED_LINES = 50;

/** With `hashNames`, a line that starts as `#12` does is a row, and that is its station. */
export function isComment(line: string, hashNames = false): boolean {
  if (hashNames && /^"?#\d/.test(line)) return false;
  return /^\s*(#(?!N\/A)|[%!/>])/.test(line);
}

/** The place of the quote that closes the one at `start`, or -1. */
function closingQuote(line: string, start: number): number {
  let at = line.indexOf('"', start + 1);
  while (at >= 0 && line[at + 1] === '"') at = line.indexOf('"', at + 2);
  return at;
}

/** Splits by RFC 4180. A quote counts only at a cell's start, since `12.5"` is seconds of arc. */
function splitQuoted(line: string, separator: string): { cells: string[]; open: boolean } {
  const cells: string[] = [];
  let open = false;
  for (let at = 0; at <= line.length;) {
    while (line[at] === ' ') at++;
    const close = line[at] === '"' ? closingQuote(line, at) : -1;
    open ||= line[at] === '"' && close < 0;
    const next = line.indexOf(separator, Math.max(at, close));
    const end = next < 0 ? line.length : next;
    const quoted = close >= 0 && line.slice(close + 1, end).trim() === '';
    cells.push(
      quoted ? line.slice(at + 1, close).replaceAll('""', '"') : line.slice(at, end).trim(),
    );
    at = end + separator.length;
  }
  return { cells, open };
}

export function splitLine(line: string, separator: string): string[] {
  if (separator === SPACES) {
    const text = line.trim();
    if (text.includes('"')) return splitQuoted(text.replaceAll('\t', ' '), ' ').cells;
    return text.split(/[ \t]+/);
  }
  if (line.includes('"')) return splitQuoted(line, separator).cells;
  // About twice as quick as `split`, which counts for a million rows.
  const cells: string[] = [];
  let at = 0;
  for (let end; (end = line.indexOf(separator, at)) >= 0; at = end + separator.length) {
    cells.push(line.slice(at, end).trim());
  }
  cells.push(line.slice(at).trim());
  return cells;
}

/**
 * Visits each line that is not empty, with its number, until `visit` returns false. With a
 * separator, a quoted cell that holds line breaks stays in one piece.
 */
export function eachLine(
  text: string,
  separator: string | undefined,
  visit: (line: string, number: number) => unknown,
): void {
  const endOf = (from: number): number => (text.indexOf('\n', from) + 1 || text.length + 1) - 1;
  const isOpen = (line: string): boolean =>
    separator !== undefined && line.includes('"') && splitQuoted(line, separator).open;
  for (let at = 0, number = 1; at < text.length; number++) {
    let line = text.slice(at, endOf(at));
    const first = number;
    if (isOpen(line) && !isComment(line)) {
      let [longer, extra] = [line, 0];
      while (isOpen(longer) && extra++ < MOST_QUOTED_LINES) {
        longer = text.slice(at, endOf(at + longer.length + 1));
      }
      if (!isOpen(longer)) [line, number] = [longer, number + extra];
    }
    at += line.length + 1;
    if (line.trim() !== '' && visit(line, first) === false) return;
  }
}

/** How many of the lines' digits a separator leaves in cells that can be read. */
function digitsRead(lines: string[], separator: string): number {
  const cells = lines.flatMap((line) => splitLine(line, separator));
  const readable = cells.filter((cell) => isValue(cell) || isDate(cell) || parseAngle(cell));
  return readable.join('').replace(/\D/g, '').length;
}

/** Whether a cell is several numbers between spaces, perhaps after a name. */
function isGlued(cell: string): boolean {
  const words = splitLine(cell, SPACES);
  const numbers = words.filter(isValue);
  if (numbers.length < 2 || isValue(cell) || parseAngle(cell)) return false;
  return numbers.length === words.length || numbers.filter((word) => word.includes('.')).length > 1;
}

/** Tabs that only line columns up come mixed with spaces, or several at a time. */
function tabsOnlyAlign(lines: string[]): boolean {
  const rows = lines.map((line) => splitLine(line, '\t'));
  const varies = (count: (row: string[]) => number): boolean => new Set(rows.map(count)).size > 1;
  if (2 * rows.filter((row) => row.some(isGlued)).length > rows.length) return true;
  return (
    !varies((row) => row.filter(Boolean).length) &&
    varies((row) => row.findLastIndex(Boolean)) &&
    varies((row) => row.length)
  );
}

/** The separator under which the lines make the most sense as numbers. */
export function findSeparator(allLines: string[]): string {
  const lines = allLines.filter((line) => /\d/.test(line)).slice(-100);
  const [best] = ['\t', ';', '|', ',']
    .filter((each) => 2 * lines.filter((line) => line.includes(each)).length >= lines.length)
    .map((separator) => ({ separator, digits: digitsRead(lines, separator) }))
    .sort((a, b) => b.digits - a.digits);
  if (!best) return SPACES;
  const spaced =
    best.separator === '\t' ? tabsOnlyAlign(lines) : digitsRead(lines, SPACES) > best.digits;
  return spaced ? SPACES : best.separator;
}
