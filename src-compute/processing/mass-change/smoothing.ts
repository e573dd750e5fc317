import { EARTH_RADIUS } from '../../../src-common/data/constants';

export type Smoothing =
  | { filter: 'gaussian'; /** Where the weight falls to half, in metres. */ radius: number }
  | { filter: 'cubic' | 'cubic-wavelet' | 'none' };

/**
 * Jekeli's averaging function exp(−b (1 − cos ψ)). Its usual upward recursion in the degree blows
 * up, so the ratio of each gain to the last is found downward instead.
 */
function gaussianGains(radius: number, maxDegree: number): Float64Array {
  const b = Math.LN2 / (2 * Math.sin(radius / EARTH_RADIUS / 2) ** 2);
  const gains = new Float64Array(maxDegree + 1).fill(1);
  for (let n = maxDegree + 30 + Math.ceil(7 * Math.sqrt(b)), ratio = 0; n > 0; n--) {
    ratio = 1 / ((2 * n + 1) / b + ratio);
    if (n <= maxDegree) gains[n] = ratio;
  }
  for (let n = 1; n <= maxDegree; n++) gains[n] *= gains[n - 1];
  return gains;
}

/** The cubic-polynomial scaling function, which falls smoothly from 1 at 0 to nothing at 1. */
const cubic = (x: number): number => (x < 1 ? (1 - x) ** 2 * (1 + 2 * x) : 0);

/** The gain of each degree. The wavelet is the detail that the cubic adds to one half as wide. */
export function smoothingGains(smoothing: Smoothing, maxDegree: number): Float64Array {
  if (smoothing.filter === 'gaussian') return gaussianGains(smoothing.radius, maxDegree);
  return Float64Array.from({ length: maxDegree + 1 }, (_, degree) => {
    const x = degree / (maxDegree + 1);
    if (smoothing.filter === 'none') return 1;
    return cubic(x) - (smoothing.filter === 'cubic' ? 0 : cubic(2 * x));
  });
}
