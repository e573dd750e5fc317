import { tickStep } from 'd3-array';
import { type Quantity, type Unit, displayUnit } from '../data/units';

export interface Tick {
  value: number;
  label: string;
}

/** The multiples of `step` from `low` to `high`. */
export function multiplesBetween(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(14)) + 0);
}

/** A number with a true minus sign, and as many decimals as multiples of `step` need. */
export function formatToStep(value: number, step: number): string {
  const [digits, exponent] = Number(step.toPrecision(6)).toExponential().split('e');
  const decimals = Math.max((digits.split('.')[1]?.length ?? 0) - Number(exponent), 0);
  const size = Math.abs(value);
  const text = decimals > 6 ? Number(size.toPrecision(6)).toExponential() : size.toFixed(decimals);
  if (Number(text) === 0) return decimals > 6 ? '0' : text;
  return value < 0 ? `−${text}` : text;
}

/** About `count` round values from `low` to `high` (SI), labelled in the unit that is returned. */
export function measureTicks(
  quantity: Quantity,
  [low, high]: readonly [number, number],
  count: number,
  { symbol, factor }: Pick<Unit, 'symbol' | 'factor'> = displayUnit(quantity, Math.max(-low, high)),
): { unit: string; ticks: Tick[] } {
  const step = tickStep(low / factor, high / factor, count);
  const ticks = multiplesBetween(step, low / factor, high / factor).map((value) => ({
    value: value * factor,
    label: formatToStep(value, step),
  }));
  return { unit: symbol, ticks };
}

/** The greatest of 1, 2 or 5 times a power of ten that does not pass `limit`. */
export function roundDown(limit: number): number {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((digit) => digit * power <= limit) ?? 1);
}
