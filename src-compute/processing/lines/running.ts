import { median, statisticsOf } from '../../../src-common/data/statistics';

function running(
  values: Float64Array,
  reach: number,
  summary: (window: Float64Array) => number,
): Float64Array {
  return values.map((_, i) => summary(values.subarray(Math.max(0, i - reach), i + reach + 1)));
}

/** Over `reach` values each side, passing over blanks. */
export function runningMean(values: Float64Array, reach: number): Float64Array {
  return running(values, reach, (window) => statisticsOf(window).mean);
}

export function runningMedian(values: Float64Array, reach: number): Float64Array {
  return running(values, reach, median);
}
