import { DAY } from '../../../src-common/data/clock';

/** Where a reduction says what it assumed and what may be wrong. A tool's context is one. */
export interface Messages {
  warn(message: string): void;
  note(message: string): void;
}

export function countWhere(
  values: Float64Array,
  test: (value: number, i: number) => boolean,
): number {
  return values.reduce((count, value, i) => count + Number(test(value, i)), 0);
}

/** Times that came without a date are held as if in the first days of 1970. */
export function isUndated(time: number): boolean {
  return time >= 0 && time < 100 * DAY;
}

/** `2024-03-05 14:20 UTC`, from seconds since 1970; `14:20` or `14:20 on day 2` with no date. */
export function timeText(time: number): string {
  const text = new Date(time * 1000).toISOString();
  const day = time < DAY ? '' : ` on day ${Math.floor(time / DAY) + 1}`;
  return isUndated(time) ? text.slice(11, 16) + day : `${text.slice(0, 16).replace('T', ' ')} UTC`;
}
