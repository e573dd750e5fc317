import type { Spectrum } from './weight-rules';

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
