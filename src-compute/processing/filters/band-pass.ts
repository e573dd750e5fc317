import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { formatMeasure } from '../../../src-common/data/units';
import { radialFilter } from './radial-filter';

/** The wavelengths to keep, in metres. An end that is left out is open. */
export interface Band {
  shortest?: number;
  longest?: number;
}

/** Refuses a band whose ends are swapped. */
export function checkBand({ shortest, longest }: Band): void {
  if (shortest && longest && shortest >= longest) {
    const [low, high] = [shortest, longest].map((end) => formatMeasure(end, 'length'));
    throw new InputError(
      `The shortest wavelength (${low}) must be below the longest (${high}).`,
      'shortest',
    );
  }
}

/** The gain is 1 / (1 + (k / k₀)⁸): a Butterworth filter of order 4, run forward and back. */
function lowPass(wavenumber: number, wavelength: number): number {
  const square = ((wavenumber * wavelength) / (2 * Math.PI)) ** 2;
  return 1 / (1 + square * square * square * square);
}

/** Keeps a band of wavelengths. Bands that meet at a cut-off add up to the band that spans them. */
export function bandPass(grid: Grid, { shortest, longest }: Band): Grid {
  const values = radialFilter(
    grid,
    (k) => (shortest ? lowPass(k, shortest) : 1) - (longest ? lowPass(k, longest) : 0),
  );
  return { ...grid, values };
}
