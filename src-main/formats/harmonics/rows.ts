/** What the text formats of coefficients share: rows of words, and the terms that they fill. */
import { InputError } from '../../../src-common/data/errors';
import {
  type Harmonics,
  isWholeEarth,
  termCount,
  termIndex,
} from '../../../src-common/data/harmonics';
import { LIMITS } from '../../../src-common/data/limits';
import { truncated } from '../grids/checks';
import { parseNumber } from '../grids/text';
import { parseDate } from '../tables/dates';
import { countLines } from '../tables/text';
import { wordsOf } from './signatures';

/** Below this degree a model takes little memory, and may list as few of its terms as it likes. */
const SPARSE_DEGREE = 1000;

const digitsOf = (words: string[]): number => (words.at(-1) ?? '').replace(/^[+-]/, '').length;

/** A number cut short still reads as one, so the last row must end as the two before it do. */
function checkEnding(text: string): void {
  const rows = text.slice(-2000).split('\n').slice(-3).map(wordsOf);
  const [first, second, last] = rows;
  if (rows.length < 3 || last[0] === '' || first.length !== second.length) return;
  const narrower = digitsOf(first) === digitsOf(second) && digitsOf(last) < digitsOf(second);
  const remark = /^[#%!]/.test(last[0]);
  if (!remark && (last.length < second.length || (narrower && digitsOf(second) > 8))) {
    throw truncated('its last row stops part of the way');
  }
}

/** Visits each line from `start` on that is not blank. An error in one is given its line number. */
export function eachRow(text: string, start: number, visit: (line: string) => void): void {
  checkEnding(text);
  for (let at = start, end; at < text.length; at = end + 1) {
    end = text.indexOf('\n', at);
    if (end < 0) end = text.length;
    const line = text.slice(at, end).trim();
    try {
      if (line && !/^[#%!]/.test(line)) visit(line);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const number = countLines(text, at);
      throw new InputError(`Line ${number} ${error.message}; correct it or copy the file again.`);
    }
  }
}

/** For use within `eachRow`, as is `timeIn`. */
export function numberIn(word: string | undefined): number {
  if (word === undefined) throw new InputError('has too few columns');
  const value = parseNumber(word) ?? NaN;
  if (Number.isFinite(value)) return value;
  throw new InputError(`has "${word.slice(0, 30)}" where a number should be`);
}

/** Reads yyyymmdd or yyyymmdd.hhmm. */
export function timeIn(word = ''): number {
  const [, year, month, day, clock = ''] = /^(\d{4})(\d\d)(\d\d)(?:\.(\d{0,4}))?$/.exec(word) ?? [];
  const time = parseDate(`${year}-${month}-${day}`);
  if (Number.isNaN(time)) throw new InputError(`has "${word.slice(0, 30)}" where a date should be`);
  const digits = clock.padEnd(4, '0');
  return time + 3600 * Number(digits.slice(0, 2)) + 60 * Number(digits.slice(2));
}

type Filled = Pick<Harmonics, 'maxDegree' | 'c' | 's' | 'sigma'>;

/** Gathers the terms of a file, in any order, and tells what is missing. */
export class Terms {
  private readonly maxDegree: number;
  /** C, S and their standard deviations. */
  private readonly columns: Float64Array[];
  private readonly seen: Uint8Array;
  private highestOrder = 0;

  /** `text` is the whole file, which must be long enough for the degree. */
  constructor(maxDegree: number, text: string) {
    if (!Number.isInteger(maxDegree) || maxDegree < 0 || maxDegree > LIMITS.harmonicDegree) {
      throw new InputError(
        `Its highest degree is ${maxDegree}; 0 to ${LIMITS.harmonicDegree} can be read.`,
      );
    }
    const least = termCount(maxDegree) / 10;
    if (maxDegree > SPARSE_DEGREE && countLines(text, text.length, least) < least) {
      throw truncated(`it has under a tenth of the rows of a model of degree ${maxDegree}`);
    }
    this.maxDegree = maxDegree;
    this.columns = [0, 1, 2, 3].map(() => new Float64Array(termCount(maxDegree)));
    this.seen = new Uint8Array(termCount(maxDegree));
  }

  indexOf(degree: number, order: number): number {
    const whole = Number.isInteger(degree) && Number.isInteger(order);
    if (whole && order >= 0 && order <= degree && degree <= this.maxDegree) {
      return termIndex(degree, order);
    }
    throw new InputError(
      `has degree ${degree} and order ${order}, which a model of degree ${this.maxDegree} lacks`,
    );
  }

  /** `words` are n, m, C, S and perhaps two standard deviations. */
  set(words: string[], mayRepeat = false): void {
    const [degree, order] = [numberIn(words[0]), numberIn(words[1])];
    const index = this.indexOf(degree, order);
    if (this.seen[index] && !mayRepeat) {
      throw new InputError(`repeats degree ${degree} and order ${order}`);
    }
    this.seen[index] = 1;
    this.highestOrder = Math.max(this.highestOrder, order);
    for (let i = 0; i < (words.length > 4 ? 4 : 2); i++) {
      this.columns[i][index] = numberIn(words[2 + i]);
    }
  }

  /** Some models stop at an order below their degree; `maxOrder` is that, if the header says. */
  finish(notes: string[], maxOrder?: number): Filled {
    const { maxDegree, seen, highestOrder } = this;
    const [c, s, sigmaC, sigmaS] = this.columns;
    const last = maxOrder ?? (highestOrder === maxDegree - 1 ? maxDegree : highestOrder);
    if (!seen[termIndex(maxDegree, Math.min(last, maxDegree))]) {
      throw truncated(`it ends before degree ${maxDegree} is complete`);
    }
    const missing = seen.subarray(termCount(1)).reduce((sum, found) => sum + 1 - found, 0);
    if (missing) {
      const short = maxOrder === undefined && last < maxDegree;
      notes.push(
        `${missing} terms from degree 2 on have no row and are taken as zero.` +
          (short ? ` The orders stop at ${last}; if they should not, the file is truncated.` : ''),
      );
    }
    if (!seen[0] && isWholeEarth({ c })) {
      c[0] = 1;
      notes.push('There is no row of degree 0, so C00 is taken as 1.');
    }
    const sigma = sigmaC.some(Boolean) ? { c: sigmaC, s: sigmaS } : undefined;
    return { maxDegree, c, s, ...(sigma && { sigma }) };
  }
}

export function refuseUnnormalised(): never {
  throw new InputError(
    'Its coefficients are not fully normalised; get the fully normalised version of the model.',
  );
}
