import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { cellSize, columnsAround } from '../../../src-common/data/lattice';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { dot } from '../../numerics/dense';
import { Fft, fastLength, wavenumbers } from '../../numerics/fft';
import { polarPlane } from '../editing/polar';
import type { Band } from './band-pass';
import { checkFilterable, extend } from './extend';
import { rowWidth } from './radial-filter';
import { orderCount, rowSpectra } from '../../numerics/row-spectra';

/** Rings of equal width, from the longest wavelength that fits to the shortest that the cells hold. */
export interface Spectrum {
  /** Radians a metre. */
  wavenumbers: Float64Array;
  /** Natural logarithm of the power density, in (the values' unit × m)². */
  logPower: Float64Array;
}

/** A geographic grid is cut into strips across which the cell width changes by about this share. */
const STRIP_CHANGE = 0.35;
const MAX_STRIPS = 7;

/** What is left of a plane after its trend is no more than these shares of the values. */
const ROUNDING = { ofSpread: 1e-5, ofSize: 1e-12 };

const hann = (share: number): number =>
  share > 0 && share < 1 ? Math.sin(Math.PI * share) ** 2 : 0;

/** The radially averaged power spectrum, by Welch's method over half-overlapping strips of rows. */
export function radialSpectrum(given: Grid): Spectrum {
  checkFilterable(given);
  const grid = polarPlane(given)?.flatten(given) ?? given;
  const { values, lattice } = extend(grid, { west: 0, east: 0, south: 0, north: 0 });
  const { rms, standardDeviation } = statisticsOf(grid.values);
  if (statisticsOf(values).rms <= ROUNDING.ofSpread * standardDeviation + ROUNDING.ofSize * rms) {
    throw new InputError(`"${grid.name}" is flat or a plane, so it has no spectrum.`, 'grid');
  }
  const { nx, ny } = lattice;
  const around = columnsAround(grid);
  const [wide, high] = [around ?? fastLength(nx), fastLength(ny)];
  const widths = statisticsOf(new Float64Array(ny).map((_, row) => rowWidth(grid, row)));
  const strips = Math.min(
    MAX_STRIPS,
    1 + Math.floor(Math.log(widths.max / widths.min) / STRIP_CHANGE),
  );
  const stripRows = (2 * ny) / (strips + 1);
  const { height } = cellSize(grid);
  const ring = (2 * Math.PI) / Math.min(nx * widths.mean, stripRows * height);
  const count = Math.floor(Math.PI / Math.max(widths.max, height) / ring);
  const [power, moment, terms] = [0, 1, 2].map(() => new Float64Array(count));
  const across = new Float64Array(nx).map((_, column) => (around ? 1 : hann((column + 0.5) / nx)));
  const [ky, orders] = [wavenumbers(high, height), orderCount(wide)];

  for (let strip = 0; strip < strips; strip++) {
    const up = new Float64Array(ny).map((_, row) => hann((row + 0.5) / stripRows - strip / 2));
    const { tapered, weight } = taper(values, across, up, wide, high);
    const spectra = rowSpectra(tapered, wide);
    new Fft(high).forward(spectra, orders);
    const width = rowWidth(grid, centreOfDetail(tapered, wide));
    const kx = wavenumbers(wide, width);
    for (let term = 0; term < orders * high; term++) {
      const order = term % orders;
      const k = Math.sqrt(kx[order] ** 2 + ky[(term - order) / orders] ** 2);
      const bin = Math.round(k / ring) - 1;
      if (bin < 0 || bin >= count) continue;
      // Each term of a positive order stands for its mirror image too.
      const share = order ? 2 : 1;
      const density =
        ((spectra[2 * term] ** 2 + spectra[2 * term + 1] ** 2) * width * height) / weight;
      power[bin] += share * density;
      moment[bin] += share * k;
      terms[bin] += share;
    }
  }
  const filled = (_: number, bin: number): boolean => power[bin] > 0;
  return {
    wavenumbers: moment.map((sum, bin) => sum / terms[bin]).filter(filled),
    logPower: power.map((sum, bin) => Math.log(sum / terms[bin])).filter(filled),
  };
}

/** The mean row of the variation along rows, which is where the cell width matters. */
function centreOfDetail(values: Float64Array, nx: number): number {
  let [moment, total] = [0, 0];
  for (let i = 1; i < values.length; i++) {
    const detail = (values[i] - values[i - 1]) ** 2;
    moment += detail * Math.floor(i / nx);
    total += detail;
  }
  return total ? moment / total : 0;
}

/** The values less their mean under the window, times the window, in a corner of a larger array. */
function taper(
  values: Float64Array,
  across: Float64Array,
  up: Float64Array,
  wide: number,
  high: number,
): { tapered: Float64Array; weight: number } {
  const nx = across.length;
  const window = values.map((_, i) => across[i % nx] * up[Math.floor(i / nx)]);
  const mean = dot(window, values) / window.reduce((sum, w) => sum + w);
  const tapered = new Float64Array(wide * high);
  window.forEach(
    (w, i) => (tapered[Math.floor(i / nx) * wide + (i % nx)] = w * (values[i] - mean)),
  );
  return { tapered, weight: dot(window, window) };
}

/** A straight stretch of the spectrum: log power = intercept - 2 × depth × wavenumber. */
export interface Slope {
  /** The first ring, and the one after the last. */
  from: number;
  to: number;
  /** Metres below the grid (Spector and Grant 1970), with its standard error. */
  depth: number;
  error: number;
  intercept: number;
  squares: number;
}

export const MIN_RINGS = 3;

function fitSlope(spectrum: Spectrum, from: number, to: number): Slope {
  const [k, p] = [spectrum.wavenumbers.subarray(from, to), spectrum.logPower.subarray(from, to)];
  const [meanK, meanP] = [statisticsOf(k).mean, statisticsOf(p).mean];
  const offsets = k.map((each) => each - meanK);
  const spread = dot(offsets, offsets);
  const slope = dot(offsets, p) / spread;
  const misses = p.map((each, i) => each - meanP - slope * offsets[i]);
  const squares = dot(misses, misses);
  const error = Math.sqrt(squares / (k.length - 2) / spread) / 2;
  return { from, to, depth: -slope / 2, error, intercept: meanP - slope * meanK, squares };
}

/** Power within this many factors of e of the shortest wavelengths' counts as noise. */
const ABOVE_NOISE = 2;

/** Power this many factors of e below the peak may be no more than leakage through the window. */
const DYNAMIC_RANGE = 16;

/** A second stretch is reported when it is less steep than this share of the first. */
const DISTINCT = 0.6;

/** The one or two straight stretches between the longest wavelengths and the noise, deep first. */
export function findSlopes(spectrum: Spectrum): Slope[] {
  const { logPower } = spectrum;
  const count = logPower.length;
  // The first ring is shaped by the window and the trend more than by the sources.
  const from = count > 2 * MIN_RINGS ? 1 : 0;
  const [noise] = quantilesOf(logPower.subarray(Math.floor(0.75 * count)), [0.5]);
  const floor = Math.max(noise + ABOVE_NOISE, statisticsOf(logPower).max - DYNAMIC_RANGE);
  const end = logPower.findIndex((power, ring) => ring >= from + MIN_RINGS && power < floor);
  const to = end < 0 ? count : end;
  let best = [fitSlope(spectrum, from, to)];
  let least = best[0].squares / 2;
  for (let bend = from + MIN_RINGS + 1; bend < to - MIN_RINGS; bend++) {
    const [deep, shallow] = [fitSlope(spectrum, from, bend), fitSlope(spectrum, bend, to)];
    const distinct = shallow.depth > 0 && shallow.depth < DISTINCT * deep.depth;
    if (distinct && deep.squares + shallow.squares < least) {
      [best, least] = [[deep, shallow], deep.squares + shallow.squares];
    }
  }
  return best;
}

export const wavelengthOf = (wavenumber: number): number => (2 * Math.PI) / wavenumber;

export function slopeOver(spectrum: Spectrum, { shortest = 0, longest = Infinity }: Band): Slope {
  const wavelengths = spectrum.wavenumbers.map(wavelengthOf);
  const from = wavelengths.filter((wavelength) => wavelength > longest).length;
  const to = wavelengths.filter((wavelength) => wavelength >= shortest).length;
  if (to - from >= MIN_RINGS) return fitSlope(spectrum, from, to);
  const ends = [wavelengths[wavelengths.length - 1], wavelengths[0]].map((end) =>
    formatMeasure(end, 'length', 3),
  );
  throw new InputError(
    `The band holds fewer than ${MIN_RINGS} points of the spectrum, which runs from ${ends.join(' to ')}; widen it.`,
    'shortest',
  );
}
