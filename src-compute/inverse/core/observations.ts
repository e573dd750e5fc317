import type { Component } from '../../../src-common/data/component';
import { quantilesOf } from '../../../src-common/data/statistics';
import { rms, times } from '../../numerics/vectors';

/** Places on a map or, without `y`, along a profile. Heights are in metres above sea level. */
export interface Places {
  x: Float64Array;
  y?: Float64Array;
  height: Float64Array;
}

/** Measured values in SI, with no blanks. */
export interface Observations<Where extends Places = Places> {
  stations: Where;
  component: Component;
  values: Float64Array;
  /** One positive standard deviation for each value, if the data state them. */
  errors?: Float64Array;
}

/**
 * Standard deviations fit to divide by. No measurement is exact, so an error that is zero, negative
 * or blank counts as not stated, and takes the median of the others. Undefined if none is stated.
 */
export function usableErrors(stated: Float64Array): Float64Array | undefined {
  const known = stated.filter((error) => error > 0);
  if (known.length === 0) return undefined;
  const [median] = quantilesOf(known, [0.5]);
  return stated.map((error) => (error > 0 ? error : median));
}

/**
 * Errors as weights whose mean square is 1, and the standard deviation of a datum times its weight.
 * A weighted misfit so keeps the data's unit, and equal errors leave it as it was.
 */
export function relativeWeights(errors: Float64Array): { weights: Float64Array; noise: number } {
  const inverses = errors.map((error) => 1 / error);
  const noise = 1 / rms(inverses);
  return { weights: times(inverses, noise), noise };
}
