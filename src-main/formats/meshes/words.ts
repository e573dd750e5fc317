import { InputError } from '../../../src-common/data/errors';
import { parseNumber } from '../grids/text';

/** UBC-GIF's comments start with `!`; files made by scripts also use `#` and `%`. */
export function withoutComments(text: string): string {
  return text.replace(/[!#%].*/g, (comment, at: number) =>
    // Old Windows compilers print NaN as 1.#QNAN.
    text[at] === '#' && text[at - 1] === '.' ? comment : '',
  );
}

export interface Line {
  /** From 1. */
  number: number;
  words: string[];
}

/** Commas part numbers, as in Fortran, unless spaces do and they stand between digits. */
function wordsOf(line: string): string[] {
  const text = line
    .replace(/\s+/g, ' ')
    .replace(/ ?\* ?/g, '*')
    .replaceAll(';', ' ')
    .trim();
  const decimalCommas = !text.includes('.') && text.split(/\s+/).every((w) => !/,.*,/.test(w));
  return text.split(decimalCommas ? /,?\s+|,$/ : /[\s,]+/).filter(Boolean);
}

/** The lines that hold anything but a comment. */
export function linesOf(text: string): Line[] {
  return withoutComments(text)
    .split('\n')
    .map((line, i) => ({ number: i + 1, words: wordsOf(line) }))
    .filter(({ words }) => words.length > 0);
}

export function areNumbers({ words }: Line): boolean {
  return words.every((word) => parseNumber(word) !== undefined);
}

export function areCounts({ words }: Line): boolean {
  return words.every((word) => /^\+?0*[1-9]\d*(\.0*)?$/.test(word));
}

export function numberIn(line: Line, word: string): number {
  const value = parseNumber(word);
  if (value !== undefined && Number.isFinite(value)) return value;
  throw new InputError(
    `Line ${line.number} has "${word.slice(0, 30)}" where a number should be; correct it.`,
  );
}
