import type { Lattice } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { seededRandom } from '../../numerics/random';
import { minus, plus, rms, times } from '../../numerics/vectors';
import { type Modes, contrastsAlong, gainsOf } from './modes';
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
const UPDATES = 60;

/** No data are taken to be better than this share of their RMS. */
const LEAST_NOISE = 1e-3;

/** The share of each side over which the data are tapered, lest the edges pass for short waves. */
const TAPER = 0.2;

function taperOf({ nx, ny }: Lattice): Float64Array {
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
function termsOf(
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
  const taper = taperOf(problem.frame.lattice);
  return modes.forward(cells.map((value, i) => (value - mean) * taper[i]));
}

function bandsOf(modes: Modes, gains: Float64Array, terms: Float64Array): Band[] {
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

/** Fits power = size × shape + floor by Whittle's likelihood; the floor moves only if it is `free`. */
function fitLevels(
  bands: Band[],
  shapes: number[],
  least: number,
  free: boolean,
): { size: number; floor: number; cost: number } {
  const peak = shapes.indexOf(Math.max(...shapes));
  let size = Math.max(...bands.map((band) => band.power), least) / shapes[peak];
  let floor = free ? Math.max(least, Math.min(...bands.map((band) => band.power))) : least;
  let cost = 0;
  for (let update = 0; update < UPDATES; update++) {
    let [sizeUp, sizeDown, floorUp, floorDown] = [0, 0, 0, 0];
    cost = 0;
    bands.forEach(({ count, power }, i) => {
      const expected = size * shapes[i] + floor;
      const [weight, ratio] = [count / expected, power / expected];
      sizeUp += weight * shapes[i] * ratio;
      sizeDown += weight * shapes[i];
      floorUp += weight * ratio;
      floorDown += weight;
      cost += count * (Math.log(expected) + ratio);
    });
    size = Math.max((size * sizeUp) / sizeDown, (1e-3 * least) / shapes[peak]);
    if (free) floor = Math.max(least, (floor * floorUp) / floorDown);
  }
  return { size, floor, cost };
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
  const gains = gainsOf(problem, modes, model?.depths ?? problem.guess);
  const bands = bandsOf(modes, gains, termsOf(problem, modes, gains, model));
  const share = noiseShare(problem);
  const least = share * (problem.noise ?? (LEAST_NOISE * rms(problem.observed) || 1e-12)) ** 2;
  const highest = Math.max(...bands.map((band) => band.wavenumber));
  let best = { size: 0, floor: least, cost: Infinity, shape: (k: number) => k };
  for (const power of POWERS.filter((each) => each <= steepest)) {
    for (let corner = modes.lowest; corner <= highest; corner *= CORNER_STEP) {
      const shape = (k: number): number => Math.max((1 + (k / corner) ** 2) ** -power, FAINTEST);
      const shapes = bands.map((band) => band.gain * shape(band.wavenumber));
      const fit = fitLevels(bands, shapes, least, problem.noise === undefined);
      if (fit.cost < best.cost) best = { ...fit, shape };
    }
  }
  return {
    variances: modes.wavenumbers.map((k) => best.size * best.shape(k)),
    noise: problem.noise ?? Math.sqrt(best.floor / share),
  };
}
