import type { Progress, Report } from '../../../src-common/data/run';

/** A log gets one line of progress in this time; a terminal rewrites its line. */
const LOG_INTERVAL_MS = 1000;

const CLEAR_LINE = process.stderr.isTTY ? '\r\x1b[K' : '';

/** Names come from files, and must not reach the terminal as its control codes. */
const plain = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

export function say(line: string): void {
  process.stderr.write(`${CLEAR_LINE}${plain(line)}\n`);
}

/** Also wipes the line of progress. */
export function sayRemarks({ notes = [], warnings = [] }: Partial<Report> = {}): void {
  process.stderr.write(CLEAR_LINE);
  for (const note of notes) say(`Note: ${note}`);
  for (const warning of warnings) say(`Warning: ${warning}`);
}

/** One warning for those of some layers that are out of date. */
export function staleWarnings(layers: { name: string; outOfDate?: boolean }[]): string[] {
  const names = layers.filter(({ outOfDate }) => outOfDate).map(({ name }) => `"${name}"`);
  if (names.length === 0) return [];
  return [`Out of date: ${names.join(', ')}; isogal update repeats what has changed.`];
}

let lastLogged = -Infinity;

export function showProgress({ fraction, message }: Progress): void {
  const line = fraction === undefined ? message : `${Math.round(100 * fraction)}% ${message}`;
  if (process.stderr.isTTY) {
    process.stderr.write(CLEAR_LINE + plain(line).slice(0, (process.stderr.columns || 80) - 1));
  } else if (performance.now() - lastLogged >= LOG_INTERVAL_MS) {
    lastLogged = performance.now();
    say(line);
  }
}

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}

/** Prints rows with their columns lined up. */
export function printRows(rows: string[][]): void {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => (column < row.length - 1 ? row[column].length : 0)));
  for (const row of rows) {
    const cells = row.map((cell, column) => plain(cell).padEnd(width(column)));
    process.stdout.write(`${cells.join('  ').trimEnd()}\n`);
  }
}
