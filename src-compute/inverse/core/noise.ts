import { type DataProduct, searchedStep } from './data-space';
import type { Spectrum, Weighted } from './weight-rules';

/** The data's variance along a singular vector, as `signal` times its squared value plus `noise`. */
export interface Variances {
  signal: number;
  noise: number;
}

const UPDATES = 60;

/** The signal keeps this share of the least noise, or multiplying could never raise it again. */
const MIN_SIGNAL = 1e-3;

/**
 * Minimises minus twice the log marginal likelihood, Σ ln v + d² / v with v = signal × s² + noise,
 * by multiplicative updates. The noise stays between `min` and `max`; make them equal if it is known.
 */
export function fitVariances(
  { data, trace }: Pick<Spectrum, 'data' | 'trace'>,
  start: Variances,
  { min, max = Infinity }: { min: number; max?: number },
): Variances & { cost: number } {
  const faintest = (MIN_SIGNAL * min) / Math.max(...trace.values);
  let { signal, noise } = start;
  let cost = 0;
  for (let update = 0; update < UPDATES; update++) {
    let [signalUp, signalDown, noiseUp, noiseDown] = [0, 0, 0, 0];
    cost = 0;
    for (let i = 0; i < data.values.length; i++) {
      const variance = signal * data.values[i] + noise;
      const ratio = data.weights[i] / variance;
      signalUp += (ratio * data.values[i]) / variance;
      noiseUp += ratio / variance;
      cost += ratio;
    }
    for (let i = 0; i < trace.values.length; i++) {
      const variance = signal * trace.values[i] + noise;
      signalDown += (trace.weights[i] * trace.values[i]) / variance;
      noiseDown += trace.weights[i] / variance;
      if (update === UPDATES - 1) cost += trace.weights[i] * Math.log(variance);
    }
    signal = Math.max((signal * signalUp) / signalDown, faintest);
    noise = Math.min(Math.max((noise * noiseUp) / noiseDown, min), max);
  }
  return { signal, noise, cost };
}

/**
 * Powers of s² that the signal may follow. A prior that lets every cell vary alone expects more
 * short waves than buried bodies give, and with a power of 1 alone takes all the noise for them.
 */
const SIGNAL_POWERS = [1, 1.5, 2, 3];

/** The projection must follow the spectrum down to this share of where the noise takes over. */
const BELOW_CROSSING = 0.3;

/** The likeliest noise variance, of at least 1, and the eigenvalue at which the signal equals it. */
function likeliestNoise({ data, trace, count }: Spectrum): { noise: number; crossing: number } {
  const [largest] = data.values;
  const fits = SIGNAL_POWERS.map((power) => {
    const raised = ({ values, weights }: Weighted): Weighted => ({
      values: values.map((value) => (value / largest) ** power),
      weights,
    });
    const total = data.weights.reduce((sum, weight) => sum + weight);
    const start = { signal: total, noise: total / count };
    const { signal, noise, cost } = fitVariances(
      { data: raised(data), trace: raised(trace) },
      start,
      { min: 1 },
    );
    return { noise, cost, crossing: largest * (noise / signal) ** (1 / power) };
  });
  return fits.reduce((best, fit) => (fit.cost < best.cost ? fit : best));
}

/** By what factor, of at least 1, the errors of whitened data `r` exceed those they were whitened with. */
export function noiseFactor(product: DataProduct, r: Float64Array): number {
  const { spectrum } = searchedStep(
    product,
    r,
    (each) => BELOW_CROSSING * likeliestNoise(each).crossing,
  );
  return Math.sqrt(likeliestNoise(spectrum).noise);
}
