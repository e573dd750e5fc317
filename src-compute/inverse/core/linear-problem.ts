import type { LinearOperator } from '../../numerics/linear-operator';
import { minus, rms, times } from '../../numerics/vectors';
import type { DataProduct, Step } from './data-space';

/** Densities are in kg/m³. Data and sensitivities are divided by each datum's standard deviation. */
export interface DensityProblem {
  operator: LinearOperator;
  data: Float64Array;
  /** For each cell. They are equal in a fixed cell, and zero in the air. */
  lower: Float64Array;
  upper: Float64Array;
  /** How freely each cell may change, in any unit: it undoes the kernel's decay. Zero if fixed. */
  variance: Float64Array;
  /** Told of each new model. */
  watch?: (fit: Fit) => void;
}

export interface Fit {
  model: Float64Array;
  /** Data less prediction, and its RMS, in standard deviations. */
  residual: Float64Array;
  misfit: number;
}

export type Stop = 'converged' | 'stalled' | 'count';

export interface Solution extends Fit {
  iterations: number;
  stop: Stop;
  /** The steps whose damping was chosen by a rule. */
  steps: Step[];
}

/** A symmetric model covariance, by its product. It may overwrite the vector. */
export type Covariance = (vector: Float64Array) => Float64Array;

export function whitened(operator: LinearOperator, deviations: Float64Array): LinearOperator {
  const weights = deviations.map((deviation) => 1 / deviation);
  return {
    apply: (model) => times(operator.apply(model), weights),
    transpose: (data) => operator.transpose(times(data, weights)),
  };
}

export function diagonal(variance: Float64Array): Covariance {
  return (vector) => {
    for (let i = 0; i < vector.length; i++) vector[i] *= variance[i];
    return vector;
  };
}

export function inDataSpace(operator: LinearOperator, covariance: Covariance): DataProduct {
  return (vector) => operator.apply(covariance(operator.transpose(vector)));
}

/** Moves each density, in place, to the nearest one within its bounds. */
export function clip({ lower, upper }: DensityProblem, model: Float64Array): Float64Array {
  for (let i = 0; i < model.length; i++) {
    model[i] = Math.min(Math.max(model[i], lower[i]), upper[i]);
  }
  return model;
}

/** The model nearest to no contrast at all. */
export function emptyModel(problem: DensityProblem): Float64Array {
  return clip(problem, new Float64Array(problem.lower.length));
}

export function fitOf({ operator, data }: DensityProblem, model: Float64Array): Fit {
  const residual = minus(data, operator.apply(model));
  return { model, residual, misfit: rms(residual) };
}

/** The misfit that noise alone exceeds one time in six: χ² = m + √(2m). */
export function noiseLevel({ data }: DensityProblem): number {
  return Math.sqrt(1 + Math.sqrt(2 / data.length));
}

/** Whether a misfit is near enough to that level to call the data fitted. */
export function fitsNoise(problem: DensityProblem, misfit: number): boolean {
  return misfit <= 1.1 * noiseLevel(problem);
}

/**
 * The minimum-support weights of Last and Kubik (1983) on top of the depth weights: a cell is as
 * free as the square of its `change`, plus that of a `negligible` share of the greatest `contrast`.
 */
export function supportVariance(
  { variance }: DensityProblem,
  change: Float64Array,
  contrast: Float64Array,
  negligible: number,
): Float64Array {
  let peak = 0;
  for (let i = 0; i < contrast.length; i++) peak = Math.max(peak, Math.abs(contrast[i]));
  const out = new Float64Array(variance.length);
  for (let i = 0; i < out.length; i++) {
    const share = peak ? change[i] / peak : 1;
    out[i] = variance[i] * (share * share + negligible * negligible);
  }
  return out;
}
