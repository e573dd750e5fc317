import { termIndex } from '../../../src-common/data/harmonics';
import {
  type Coefficients,
  degreeVariances,
  zeroCoefficients,
} from '../../numerics/harmonics/coefficients';

/** Spectra are averaged over the degrees within this share of each degree. */
const WINDOW = 0.1;

/** Degree variances of the load δω, in kg²/m⁴. */
export interface Spectra {
  /** Of the reduced data, continued down without a filter. */
  observed: Float64Array;
  signal: Float64Array;
  noise: Float64Array;
}

/** Visits the 2n + 1 coefficients of each degree from 1. */
function eachTerm(maxDegree: number, visit: (n: number, part: 'c' | 's', i: number) => void): void {
  for (let n = 1; n <= maxDegree; n++) {
    for (let m = -n; m <= n; m++) visit(n, m < 0 ? 's' : 'c', termIndex(n, Math.abs(m)));
  }
}

function gainOf(power: number, error: number): number {
  return power && power / (power + error * error);
}

function smoothed(variances: Float64Array): Float64Array {
  return variances.map((_, n) => {
    const reach = Math.floor(WINDOW * n);
    const near = variances.subarray(n - reach, n + reach + 1);
    return near.reduce((sum, value) => sum + value, 0) / near.length;
  });
}

/** Errors with each degree's variance shared equally among its coefficients. */
export function isotropic(variances: Float64Array): Coefficients {
  const errors = zeroCoefficients(variances.length - 1);
  variances.forEach((variance, n) => {
    const [each, first] = [Math.sqrt(variance / (2 * n + 1)), termIndex(n, 0)];
    errors.c.fill(each, first, first + n + 1);
    errors.s.fill(each, first + 1, first + n + 1);
  });
  return errors;
}

/**
 * The signal is the load of the Moho known beforehand, but no more than the data hold above their
 * noise: a seismic model's own errors would otherwise pass for signal at high degrees.
 */
export function spectraOf(load: Coefficients, errors: Coefficients, prior: Coefficients): Spectra {
  const expected = smoothed(degreeVariances(prior));
  const [sums, weights] = [0, 0].map(() => new Float64Array(expected.length));
  eachTerm(load.maxDegree, (n, part, i) => {
    // A few poor coefficients, such as a polar gap leaves, must not speak for the rest.
    const weight = gainOf(expected[n] / (2 * n + 1), errors[part][i]) ** 2;
    sums[n] += weight * (load[part][i] ** 2 - errors[part][i] ** 2);
    weights[n] += weight / (2 * n + 1);
  });
  const [above, total] = [smoothed(sums), smoothed(weights)];
  const signal = expected.map((variance, n) =>
    above[n] > 0 ? Math.min(variance, above[n] / total[n]) : 0,
  );
  return { observed: degreeVariances(load), signal, noise: degreeVariances(errors) };
}

/**
 * Rossi et al. (2022), eq. 17, with a standard deviation for each coefficient, and the mean square
 * error of the result. Degree 0 passes, for the seismic depths set it.
 */
export function wienerFilter(
  load: Coefficients,
  errors: Coefficients,
  signal: Float64Array,
): { filtered: Coefficients; losses: Coefficients; variance: number } {
  const [filtered, losses] = [0, 0].map(() => zeroCoefficients(load.maxDegree));
  filtered.c[0] = load.c[0];
  let variance = 0;
  eachTerm(load.maxDegree, (n, part, i) => {
    const power = signal[n] / (2 * n + 1);
    const gain = gainOf(power, errors[part][i]);
    filtered[part][i] = gain * load[part][i];
    losses[part][i] = 1 - gain;
    variance += (1 - gain) * power;
  });
  return { filtered, losses, variance };
}
