import type { Lattice } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { seededRandom } from '../../numerics/random';
import { minus, plus, rms, times } from '../../numerics/vectors';
import { fitVariances } from '../core/noise';
import { Modes, contrastsAlong, modeGains } from './modes';
import type { Inversion, Iterate } from './problem';

/** The relief and the noise that would give the data their spectrum. */
export interface Signal {
  /** The variance of each mode of the relief, in m². */
  variances: Float64Array;
  /** The standard deviation of the data's errors: the problem's own, or else an estimate. */
  noise: number;
}

interface Band {
  count: number;
  wavenumber: number;
  /** The mean square gain, and the data's mean power. */
  gain: number;
  power: number;
}

/** The relief's spectrum is Matérn's, (1 + (k / corner)²) to the minus one of these powers. */
const POWERS = [1.5, 2, 2.5, 3, 4, 6, 10];
const FAINTEST = 1e-12;
const CORNER_STEP = 1.4;
const BANDS_PER_E_FOLD = 10;

/** No data are taken to be better than this share of their RMS. */
const MIN_NOISE = 1e-3;

/** The share of each side over which the data are tapered, lest the edges pass for short waves. */
const TAPER = 0.2;

function edgeTaper({ nx, ny }: Lattice): Float64Array {
  const along = (i: number, n: number): number =>
    Math.sin((Math.PI / 2) * Math.min(Math.min(i + 0.5, n - i - 0.5) / (TAPER * n), 1)) ** 2;
  const taper = new Float64Array(nx * ny).map(
    (_, i) => along(i % nx, nx) * along(Math.floor(i / nx), ny),
  );
  return times(taper, 1 / rms(taper));
}

/**
 * The data's modes. With a model they are taken as its own modes, as a flat interface would show
 * them, plus its residual: that is free of edges and of the harmonics that nonlinearity adds.
 */
function dataModes(
  problem: Inversion,
  modes: Modes,
  gains: Float64Array,
  model?: Iterate,
): Float64Array {
  if (model) {
    const sign = Math.sign(statisticsOf(contrastsAlong(problem, model.depths)).mean);
    const residual = modes.forward(problem.toCells(minus(problem.observed, model.predicted)));
    return plus(
      residual,
      times(modes.forward(minus(problem.reference, model.depths)), gains),
      sign,
    );
  }
  const cells = problem.toCells(problem.observed);
  const { mean } = statisticsOf(cells);
  const taper = edgeTaper(problem.frame.lattice);
  return modes.forward(cells.map((value, i) => (value - mean) * taper[i]));
}

function groupIntoBands(modes: Modes, gains: Float64Array, terms: Float64Array): Band[] {
  const bands = new Map<number, Band>();
  for (let i = 1; i < terms.length; i++) {
    const k = modes.wavenumbers[i];
    const key = Math.round(BANDS_PER_E_FOLD * Math.log(k / modes.lowest));
    const band = bands.get(key) ?? { count: 0, wavenumber: 0, gain: 0, power: 0 };
    bands.set(key, band);
    band.count++;
    band.wavenumber += (k - band.wavenumber) / band.count;
    band.gain += (gains[i] ** 2 - band.gain) / band.count;
    band.power += (terms[i] ** 2 - band.power) / band.count;
  }
  return [...bands.values()];
}

/** How much of the variance of the stations' errors is left when they are carried to the cells. */
function noiseShare({ observed, toCells }: Inversion): number {
  const random = seededRandom(1);
  return rms(toCells(observed.map(() => (random.uniform() < 0.5 ? -1 : 1)))) ** 2;
}

/**
 * Explains the data's spectrum as white noise and a random relief, at about the depths of `model`
 * or else of the first guess. The relief's spectrum falls no faster than the power `steepest`.
 */
export function fitSignal(
  problem: Inversion,
  modes: Modes,
  model?: Iterate,
  steepest = Infinity,
): Signal {
  const gains = modeGains(problem, modes, model?.depths ?? problem.guess);
  const bands = groupIntoBands(modes, gains, dataModes(problem, modes, gains, model));
  const share = noiseShare(problem);
  const least = share * (problem.noise ?? (MIN_NOISE * rms(problem.observed) || 1e-12)) ** 2;
  const highest = Math.max(...bands.map((band) => band.wavenumber));
  const known = problem.noise !== undefined;
  const powers = bands.map((band) => band.power);
  const counts = Float64Array.from(bands, (band) => band.count);
  const squares = counts.map((count, i) => count * powers[i]);
  let best = { signal: 0, noise: least, cost: Infinity, shape: (k: number) => k };
  for (const power of POWERS.filter((each) => each <= steepest)) {
    for (let corner = modes.lowest; corner <= highest; corner *= CORNER_STEP) {
      const shape = (k: number): number => Math.max((1 + (k / corner) ** 2) ** -power, FAINTEST);
      const values = Float64Array.from(bands, (band) => band.gain * shape(band.wavenumber));
      const fit = fitVariances(
        { data: { values, weights: squares }, trace: { values, weights: counts } },
        {
          signal: Math.max(...powers, least) / Math.max(...values),
          noise: known ? least : Math.max(least, Math.min(...powers)),
        },
        { min: least, max: known ? least : Infinity },
      );
      if (fit.cost < best.cost) best = { ...fit, shape };
    }
  }
  return {
    variances: modes.wavenumbers.map((k) => best.signal * best.shape(k)),
    noise: problem.noise ?? Math.sqrt(best.noise / share),
  };
}

/** The noise that the data's short wavelengths show, whatever the problem states. */
export function estimateNoise(problem: Inversion): number {
  return fitSignal({ ...problem, noise: undefined }, new Modes(problem.frame)).noise;
}
