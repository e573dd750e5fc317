import { counted } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import { isBlank, isNumber, isValue } from './cells';
import { type RowLayout, filledWidth } from './layout';
import type { Remarks } from './remarks';
import type { RowVisitor } from './sheet';
import { SPACES, eachLine, isComment, splitLine } from './split';

/** How the lines of a text file are cut into rows. */
export interface Plan extends RowLayout {
  separator: string;
  firstLine: number;
  /** Stations are named `#1`, `#2`. */
  hashNames: boolean;
  /** The last column is free text, which takes whatever is left of the line. */
  remarksLast: boolean;
}

/** Between spaces, words after the last number are one remark, however many they are. */
export function withRemarks(
  layout: RowLayout,
  rows: string[][],
  separator: string,
): RowLayout & { remarksLast: boolean } {
  const data = rows.slice(layout.start);
  if (separator !== SPACES || new Set(data.map((cells) => cells.length)).size === 1) {
    return { ...layout, remarksLast: false };
  }
  const holdsNumbers = (i: number): boolean =>
    data.filter((cells) => i < cells.length && (isValue(cells[i]) || isBlank(cells[i]))).length >
    0.8 * data.length;
  let end = layout.numeric.indexOf(true);
  while (holdsNumbers(end)) end++;
  const worded = data.some((cells) => cells.length > end && !isValue(cells[end]));
  if (!worded || layout.numeric[end]) return { ...layout, remarksLast: false };
  return {
    ...layout,
    width: end + 1,
    numeric: [...layout.numeric.slice(0, end), false],
    remarksLast: true,
  };
}

/** Whether a row between spaces starts with its coordinates where the others start with a name. */
function lacksName(cells: string[], { numeric, width, remarksLast }: Plan): boolean {
  const last = width - (remarksLast ? 2 : 1);
  return (
    !numeric[0] &&
    /^-|\./.test(cells[0]) &&
    cells.length >= last &&
    cells.slice(0, last).every(isNumber) &&
    !isNumber(cells[last] ?? '')
  );
}

/** The row made as wide as the table, or undefined if its cells cannot be matched to columns. */
function fitRow(cells: string[], plan: Plan): string[] | undefined {
  const { width, separator, remarksLast } = plan;
  if (cells.length === width) return cells;
  if (cells.length < width) {
    const known = separator !== SPACES || (remarksLast && cells.length === width - 1);
    return known ? [...cells, ...Array<string>(width - cells.length).fill('')] : undefined;
  }
  if (remarksLast) return [...cells.slice(0, width - 1), cells.slice(width - 1).join(' ')];
  const name = cells.slice(0, cells.length - width + 1);
  if (separator === SPACES && !plan.numeric[0] && !name.some(isValue)) {
    return [name.join(' '), ...cells.slice(name.length)];
  }
  return filledWidth(cells) <= width ? cells.slice(0, width) : undefined;
}

/** Drops a remark such as ` # repeat` after a row's last number. */
function withoutComment(line: string): string {
  return line.includes('#') ? line.replace(/(?<=\d)\s{1,40}#\s[^",;\t]*$/, '') : line;
}

export function visitRows(text: string, plan: Plan, visit: RowVisitor, remarks: Remarks): void {
  const { separator, firstLine, width } = plan;
  eachLine(text, separator, (line, number) => {
    if (number < firstLine) return;
    if (isComment(line, plan.hashNames)) {
      const rowLike = /^\W+\d/.test(line) || splitLine(line, separator).filter(isNumber).length > 1;
      if (rowLike) remarks.add('Skipped {row} marked as a comment', number);
      return;
    }
    const cells = splitLine(withoutComment(line), separator);
    if (cells[0] === '' && filledWidth(cells) === 0) return;
    if (separator === SPACES && lacksName(cells, plan)) {
      cells.unshift('');
      remarks.add('Read {row} as lacking the name in the first column', number);
    }
    const row = fitRow(cells, plan);
    if (row) visit(row, number);
    else
      remarks.add(
        `Left out {row} with too ${cells.length < width ? 'few' : 'many'} cells for ${counted(width, 'column')}`,
        number,
      );
  });
}

/** Refuses a file that stops within a row, and warns of one that may stop within a number. */
export function checkEnding(text: string, plan: Plan, rows: string[][], notes: string[]): void {
  const lastLine = text.slice(text.lastIndexOf('\n') + 1);
  const whole = rows.slice(plan.start, -1);
  if (lastLine.trim() === '' || isComment(lastLine) || whole.length === 0 || plan.remarksLast)
    return;
  const cells = splitLine(lastLine, plan.separator);
  const { length } = whole[0];
  if (whole.some((row) => row.length !== length)) return;
  const startsAsData =
    cells.some((cell) => /^-?[\d.]*$/.test(cell)) && (!plan.numeric[0] || /^[-\d]/.test(cells[0]));
  if (cells.length < Math.min(length, plan.width) && startsAsData) {
    throw new InputError(
      `It looks truncated: its last line stops after ${cells.length} of ${length} cells; ` +
        'copy the file again, or delete that line.',
    );
  }
  const decimals = (row: string[]): number => /[.,]\d*$/.exec(row[row.length - 1])?.[0].length ?? 0;
  const fixed = whole.length >= 10 && whole.every((row) => decimals(row) === decimals(whole[0]));
  if (fixed && cells.length === length && decimals(cells) < decimals(whole[0])) {
    notes.push(
      `The last number, "${cells[length - 1]}", is shorter than the others; the file may be truncated.`,
    );
  }
}
