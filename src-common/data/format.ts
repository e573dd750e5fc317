/** Values in words, the same in the window and on paper. */
import { type Quantity, type Unit, displayUnit, formatNumber } from './units';

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

const MAX_NAMES = 12;

/** The first few names, and how many more there are. */
export function listed(names: string[]): string {
  const more = names.length - MAX_NAMES;
  return names.slice(0, MAX_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function formatDate(iso: string): string {
  return new Date(iso).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
}

export function withUnit(label: string, symbol: string | undefined): string {
  return symbol ? `${label} (${symbol})` : label;
}

/** The unit in which to show SI values that run from `min` to `max`. */
export function unitForRange(quantity: Quantity, min: number, max: number): Unit {
  return displayUnit(quantity, Math.max(Math.abs(min), Math.abs(max)));
}

export function formatIn(value: number, { symbol, factor }: Unit, digits?: number): string {
  return `${formatNumber(value / factor, digits)}${symbol === '°' ? '' : ' '}${symbol}`.trim();
}

/** The significant digits that tell the ends of a range apart: more for absolute gravity. */
export function digitsForRange(min: number, max: number): number {
  const alike = Math.log10(Math.abs(max) / (max - min));
  return 4 + (alike > 0 && alike < 8 ? Math.floor(alike) : 0);
}

/** Such as `7.2 to 72.1 km`. `own` is the unit of a plain number, as its file gave it. */
export function formatRange(min: number, max: number, quantity: Quantity, own?: string): string {
  const { symbol, factor } = unitForRange(quantity, min, max);
  const digits = digitsForRange(min, max);
  const ends = (min === max ? [min] : [min, max]).map((end) => formatNumber(end / factor, digits));
  return symbol === '°' ? `${ends.join('° to ')}°` : `${ends.join(' to ')} ${own ?? symbol}`.trim();
}

/** A number for a field: all its digits, less the noise that a change of unit leaves. */
export function editable(value: number, digits = 12): string {
  return String(Number(value.toPrecision(digits)));
}
