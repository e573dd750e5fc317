import type { LayerStyle } from '../data/layer-style';
import { quantilesOf } from '../data/statistics';
import { type Quantity, type Unit, displayUnit, findUnit } from '../data/units';
import { COLOUR_STEPS, colourTable, paletteNamed, tableColour } from './palettes';

/** The least and greatest value, and the same without far outliers. In SI. */
export interface Spread {
  least: number;
  greatest: number;
  low: number;
  high: number;
  /** Nearly all the values that are not zero have one sign, as in a continent's Bouguer map. */
  lopsided?: boolean;
}

export interface ColourScale {
  palette: string;
  reversed: boolean;
  min: number;
  max: number;
  quantity: Quantity;
  /** What its numbers are printed in. */
  unit: Unit;
  /** Whether some values lie beyond each end, and so share its colour. */
  clipped: [below: boolean, above: boolean];
  /** See `colourTable`. */
  table: Uint8Array;
}

const SAMPLE_SIZE = 20_000;

/** The share of values in each tail, which is cut when longer than `LONG_TAIL` of the rest. */
const TAIL = 0.005;
const LONG_TAIL = 0.25;

/** The few deepest places, such as the roots of Tibet, are what a depth map is made to show. */
const LONG_TAIL_OF_DEPTHS = 1;

export const isDeep = (quantity?: Quantity): boolean =>
  quantity === 'depth' || quantity === 'thickness';

/** A field is an anomaly about zero when its weaker sign reaches this share of its stronger. */
const BALANCE = 0.3;

/** A sign held by less than this share of the values does not earn half of the colours. */
const MINORITY = 0.12;

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Blanks and rows marked in `excluded` do not count. Undefined when nothing is left. */
export function measureSpread(
  values: Float64Array,
  excluded?: Uint8Array,
  quantity?: Quantity,
): Spread | undefined {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if ((value >= least && value <= greatest) || excluded?.[i] || !Number.isFinite(value)) continue;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  if (least > greatest) return undefined;
  // An even stride could fall on the same few columns of a grid; golden steps cannot.
  const sample = new Float64Array(Math.min(values.length, SAMPLE_SIZE)).map((_, k) => {
    const i =
      values.length > SAMPLE_SIZE ? Math.floor(((k * GOLDEN_RATIO) % 1) * values.length) : k;
    return excluded?.[i] ? NaN : values[i];
  });
  const [low, high] = quantilesOf(sample, [TAIL, 1 - TAIL]);
  const longTail = isDeep(quantity) ? LONG_TAIL_OF_DEPTHS : LONG_TAIL;
  const reach = high > low ? longTail * (high - low) : Infinity;
  const [below, above] = [-1, 1].map((sign) => sample.filter((value) => sign * value > 0).length);
  return {
    least,
    greatest,
    lopsided: Math.min(below, above) < MINORITY * (below + above),
    low: low - least > reach ? low : least,
    high: greatest - high > reach ? high : greatest,
  };
}

function defaultPalette(
  quantity: Quantity,
  { low, high, lopsided }: Spread,
  diverging?: boolean,
): string {
  if (diverging) return 'blue-red';
  const balanced = diverging !== false && Math.min(-low, high) > BALANCE * Math.max(-low, high);
  if (quantity === 'height') return balanced ? 'sea-land' : high > 0 ? 'land' : 'blue-yellow';
  if (isDeep(quantity)) return 'viridis';
  return balanced && !lopsided ? 'blue-red' : 'spectrum';
}

function defaultRange({ low, high }: Spread, centred: boolean): [number, number] {
  const size = Math.max(-low, high);
  if (size === 0 && low === high) return [-1e-5, 1e-5];
  if (centred) return [-size, size];
  return high > low ? [low, high] : [low - 0.01 * size, high + 0.01 * size];
}

export function colourScale(
  quantity: Quantity,
  spread: Spread,
  choice: LayerStyle = {},
): ColourScale {
  const palette = paletteNamed(
    choice.palette ?? defaultPalette(quantity, spread, choice.diverging),
  );
  // Deep and thick are dark.
  const reversed = choice.reversed ?? (!palette.centred && isDeep(quantity));
  const centred = choice.diverging ?? (!!palette.centred && spread.low < 0 && spread.high > 0);
  const [min, max] =
    choice.range && choice.range[0] < choice.range[1]
      ? choice.range
      : defaultRange(spread, centred);
  const clipped: ColourScale['clipped'] = [spread.least < min, spread.greatest > max];
  const table = colourTable(palette, reversed);
  const chosen = choice.unit ? findUnit(quantity, choice.unit) : undefined;
  const unit = chosen ?? displayUnit(quantity, Math.max(-min, max));
  return { palette: palette.name, reversed, min, max, quantity, unit, clipped, table };
}

/** Which entry of the scale's table colours a value. */
export function colourStep({ min, max }: ColourScale, value: number): number {
  const step = Math.floor(((value - min) / (max - min)) * COLOUR_STEPS);
  return step < 0 ? 0 : step < COLOUR_STEPS ? step : COLOUR_STEPS - 1;
}

export function valueColour(scale: ColourScale, value: number): string {
  return tableColour(scale.table, colourStep(scale, value));
}
