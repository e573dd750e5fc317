import type { Simulation } from './simulation';

/** How a residual r counts. It is observed minus predicted, in standard deviations. */
export interface Loss {
  /** ρ(r), which is r² for a small residual. */
  value(residual: number): number;
  /** ρ′(r) / 2r: its weight in iteratively reweighted least squares. */
  weight(residual: number): number;
}

export const SQUARED: Loss = { value: (r) => r * r, weight: () => 1 };

/** Huber's loss, which grows only linearly beyond `threshold`. */
export function huber(threshold: number): Loss {
  return {
    value: (r) => (Math.abs(r) < threshold ? r * r : threshold * (2 * Math.abs(r) - threshold)),
    weight: (r) => Math.min(1, threshold / Math.abs(r)),
  };
}

/** For data that are lower limits: only a prediction that falls short of its datum counts. */
export const ONE_SIDED: Loss = { value: (r) => Math.max(r, 0) ** 2, weight: (r) => +(r > 0) };

/** Σ ρ((d − F(m)) / σ) over one data set. Misfits add, so a joint inversion is a list of them. */
export interface DataMisfit {
  simulation: Simulation;
  values: Float64Array;
  errors: Float64Array;
  /** Least squares by default. */
  loss?: Loss;
}

export function misfitValue(
  { values, errors, loss = SQUARED }: DataMisfit,
  predicted: Float64Array,
): number {
  return values.reduce((sum, value, i) => sum + loss.value((value - predicted[i]) / errors[i]), 0);
}

/** Each datum's weight in the normal equations: the loss's own over the variance. */
export function misfitWeights(
  { values, errors, loss = SQUARED }: DataMisfit,
  predicted: Float64Array,
): Float64Array {
  return errors.map((error, i) => loss.weight((values[i] - predicted[i]) / error) / error ** 2);
}
