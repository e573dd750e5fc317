import { formatMeasure, formatNumber } from '../../../src-common/data/units';
import { type Band, checkBand } from '../../processing/filters/band-pass';
import { rounded, wavelengthRange } from '../kit/grids';
import type { RunContext } from '../kit/tool';
import type { StrippingValues } from './parameters';

/** By default the band ends where depth has weakened the interface's field this many times. */
const USUAL_GAIN = 10;

/** Beyond this, the errors of the known layers outweigh the interface. */
const RISKY_GAIN = 100;

const shown = (wavelength: number): string => formatMeasure(wavelength, 'length', 3);

/**
 * The band to keep, for an interface `distance` metres under the data. Relief of wavelength λ
 * gives a field weaker by exp(2π distance / λ), and an inversion multiplies errors by as much.
 */
export function chooseBand(values: StrippingValues, distance: number, context: RunContext): Band {
  const { gravity, longest } = values;
  const range = wavelengthRange(gravity);
  const safe = rounded((2 * Math.PI * distance) / Math.log(USUAL_GAIN));
  const shortest = values.shortest ?? (safe > range.shortest ? safe : 0);
  checkBand({ shortest, longest });
  context.used('shortest', shortest);
  if (shortest && values.shortest === undefined) {
    context.note(
      `Wavelengths under ${shown(safe)} were removed, for at that depth they are ${USUAL_GAIN} times weaker.`,
    );
  }
  for (const cut of [values.shortest, longest]) {
    if (!cut || cut >= range.shortest / 2) continue;
    context.warn(`The cut-off of ${shown(cut)} is less than a cell; a bare number is metres.`);
  }
  const finest = Math.max(shortest, range.shortest);
  const gain = Math.exp((2 * Math.PI * distance) / finest);
  if (gain > RISKY_GAIN) {
    context.warn(
      `At a wavelength of ${shown(finest)} the interface's field is weakened ${formatNumber(rounded(gain), 2)} times, so such detail comes from shallower rocks; cut at about ${shown(safe)}.`,
    );
  }
  if (longest) {
    context.note(
      `The map lacks wavelengths over ${shown(longest)}: its mean and its regional slope are assumed, not measured.`,
    );
  }
  return { shortest, longest };
}
