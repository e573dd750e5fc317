import { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import { countLines, decodeText } from '../tables/text';
import { damaged, truncated } from './checks';

/** A guess at the code page can only affect a title, so it goes unreported. */
export function textOf(bytes: Uint8Array, options: ReadOptions = {}): Promise<string> {
  return decodeText(bytes, [], options.encoding);
}

const BLANK = /^([+-]?nan(\(ind\))?|-?1\.#(qnan|ind)0*|\*)$/i;
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?$/i;

/** Also reads decimal commas, Fortran's `1D3` and the spellings of NaN. Undefined for other text. */
export function parseNumber(word: string): number | undefined {
  const plain = Number(word);
  if (Number.isFinite(plain) && word !== '' && !/^0[box]/i.test(word)) return plain;
  if (word.length > 64) return undefined;
  const mended = word.replace(/,$/, '').replace('−', '-');
  if (NUMBER.test(mended)) return Number(mended.replace(',', '.').replace(/d/i, 'e'));
  return BLANK.test(mended) ? NaN : undefined;
}

/** The number that a header must give for `key`. */
export function headerNumber(word: string | undefined, key: string): number {
  const value = parseNumber(word?.trim() ?? '');
  if (value !== undefined && Number.isFinite(value)) return value;
  throw damaged(`its header has no number for ${key}`);
}

function isSpace(code: number): boolean {
  return code <= 32 || code === 0xa0;
}

/** Reads numbers one after another, whatever the breaks between lines. */
export class NumberStream {
  constructor(
    private readonly text: string,
    private at: number,
    private readonly parse: (word: string) => number | undefined = parseNumber,
  ) {}

  /** Moves to the next word, and tells whether there is one. */
  private skip(): boolean {
    while (this.at < this.text.length && isSpace(this.text.charCodeAt(this.at))) this.at++;
    return this.at < this.text.length;
  }

  private line(): number {
    return countLines(this.text, this.at);
  }

  /** The next `count` numbers. A text too short to hold them is refused before allocating. */
  take(count: number): Float64Array {
    const { text } = this;
    if (text.length - this.at < 2 * count - 1) {
      throw truncated(`it is too short for the ${count} numbers that should follow`);
    }
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      if (!this.skip()) throw truncated(`it ends after ${i} of ${count} numbers`);
      const start = this.at;
      while (this.at < text.length && !isSpace(text.charCodeAt(this.at))) this.at++;
      const word = text.slice(start, this.at);
      values[i] = this.parse(word) ?? this.refuse(word);
    }
    return values;
  }

  /** Like `take`, for numbers that must end the file. */
  takeLast(count: number): Float64Array {
    const values = this.take(count);
    if (!this.skip()) return values;
    throw new InputError(
      `Line ${this.line()} goes on past the ${count} numbers that the header promises; correct the header or remove the excess.`,
    );
  }

  private refuse(word: string): never {
    if (this.at === this.text.length) throw truncated('it ends in the middle of a number');
    throw new InputError(
      `Line ${this.line()} has "${word.slice(0, 30)}" where a number should be; correct it or export the file again.`,
    );
  }
}

/** The shortest digits that give the value back, less the noise that a change of unit leaves. */
export function printNumber(value: number, blank = 'NaN'): string {
  if (Number.isNaN(value)) return blank;
  const full = String(value);
  return full.length < 17 ? full : String(Number(value.toPrecision(15)));
}
