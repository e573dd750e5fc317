import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { headOf } from '../tables/text';

export function isGfc({ bytes, path }: Source): boolean {
  const marks = /^[ \t]*(gfct?\s+\d+\s+\d+\s|(earth_)?gravity_constant\s+[\d.])/im;
  return /\.gfc(\.gz)?$/i.test(path) || marks.test(headOf(bytes));
}

export const isTn13 = ({ bytes }: Source): boolean =>
  /^\s*GRACE Technical Note 13/i.test(headOf(bytes));

export const isTn14 = ({ bytes }: Source): boolean =>
  /^\s*Title:.*SLR C20 and C30/i.test(headOf(bytes));

export function isGsm({ bytes }: Source): boolean {
  const marks = /^[ \t]*(GRCOF2\s+\d|GRCOEF\s+\d|FIRST\s+G\w\w-2|product_id\s*:\s*G\w\w-2)/m;
  return marks.test(headOf(bytes));
}

/** A comment, or the names of the columns. */
export const TABLE_REMARK = /^\s*([#%!]|$|"?(n|l|degree)"?[\s,;]+"?(m|order)\b)/i;

export const wordsOf = (line: string): string[] => line.trim().split(/[\s,;]+/);

/** Rows of n m C S from degree 2 or less, each the next term by degree or by order. */
export function isCoefficientTable({ bytes }: Source, options: ReadOptions): boolean {
  const lines = headOf(bytes).split('\n').slice(0, -1);
  const rows = lines.filter((line) => !TABLE_REMARK.test(line)).map(wordsOf);
  if (options.columns || rows.length < 3) return false;
  const terms = rows.map((words) => words.map((word) => Number(word.replace(/d/i, 'e'))));
  const fits = terms.every(([n, m, c, s, ...sigmas], i) => {
    const [degree, order] = terms[i - 1] ?? [];
    const follows = i
      ? (n === degree + 1 && (m === order || m === 0)) || (m === order + 1 && n <= degree)
      : [0, 1, 2].includes(n) && m === 0;
    const sound = Math.abs(c) <= 1 && Math.abs(s) <= (m ? 1 : 0) && [0, 2].includes(sigmas.length);
    return follows && m <= n && sound;
  });
  // A line of stations can count up as the terms of order zero do, but has no C20 of the Earth's.
  return fits && terms.some(([n, m, c]) => m > 0 || (n === 2 && Math.abs(c + 4.84e-4) < 1e-5));
}
