/** Laplace's equation as a check on measured gradients: g_ee + g_nn + g_zz = 0 outside the rocks. */
import { statisticsOf } from '../../../src-common/data/statistics';
import { dot } from '../../numerics/dense';
import { minus, plus, rms } from '../../numerics/vectors';

export type TraceFault =
  /** One of the three, times `factor`, would make the trace small. */
  | { cause: 'factor'; trace: number; index: number; factor: number }
  | { cause: 'level' | 'unknown'; trace: number };

/** Fewer readings cannot tell a fault from noise. */
const MIN_READINGS = 30;

/** A trace under this share of the components' size harms no result. */
const NEGLIGIBLE = 0.1;

/**
 * Shares of the trace's mean square that a change of sign, or any other factor, must not exceed to
 * be its cause. For pure noise of one size they are 1 and 2/3, and a sound signal raises both.
 */
const LEFT_BY_SIGN = 0.6;
const LEFT_BY_FACTOR = 0.1;

/** A trace this many times its own noise is not noise. */
const BEYOND_NOISE = 2;

/** What is wrong with the three diagonal components, if anything. `noise` is that of each. */
export function findTraceFault(diagonal: Float64Array[], noise?: number): TraceFault | undefined {
  const sum = diagonal.reduce((a, b) => plus(a, b));
  const trace = rms(sum);
  const size = Math.hypot(...diagonal.map(rms));
  if (sum.length < MIN_READINGS || trace <= NEGLIGIBLE * size) return undefined;
  const mends = diagonal.map((values, index) => {
    const others = minus(sum, values);
    const left = (factor: number): number => (rms(plus(others, values, factor)) / trace) ** 2;
    const factor = -dot(values, others) / dot(values, values);
    return { index, factor, bySign: left(-1), byFactor: left(factor) };
  });
  const { mean, standardDeviation } = statisticsOf(sum);
  const level = Math.abs(mean) > standardDeviation;
  const scaled = mends.find(({ factor, byFactor }) => factor > 0 && byFactor < LEFT_BY_FACTOR);
  if (scaled && !level)
    return { cause: 'factor', trace, index: scaled.index, factor: scaled.factor };
  const [{ index, bySign }] = mends.toSorted((a, b) => a.bySign - b.bySign);
  if (bySign < LEFT_BY_SIGN) return { cause: 'factor', trace, index, factor: -1 };
  if (level) return { cause: 'level', trace };
  // Noise alone changes from one reading to the next by √2 times its size.
  const scatter = rms(minus(sum.subarray(1), sum.subarray(0, -1))) / Math.SQRT2;
  const expected = noise === undefined ? scatter : Math.sqrt(3) * noise;
  return trace > BEYOND_NOISE * expected ? { cause: 'unknown', trace } : undefined;
}
