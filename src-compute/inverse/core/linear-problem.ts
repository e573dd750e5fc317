import type { LinearOperator } from '../../numerics/linear-operator';
import { minus, rms } from '../../numerics/vectors';
import { type Bounds, clip } from './bounds';
import type { DataProduct } from './data-space';

/** Data d = A m + noise, with bounds on m. Each row of A and d is divided by its standard deviation. */
export interface LinearProblem extends Bounds {
  operator: LinearOperator;
  data: Float64Array;
  /** The prior variance of each unknown, in any unit. Zero where it is fixed. */
  variance: Float64Array;
  /** Told of each new model. */
  watch?: (fit: LinearFit) => void;
}

export interface LinearFit {
  model: Float64Array;
  /** Data less prediction, and its RMS, in standard deviations. */
  residual: Float64Array;
  misfit: number;
}

/** A symmetric model covariance, by its product. It may overwrite the vector. */
export type Covariance = (vector: Float64Array) => Float64Array;

export function diagonal(variance: Float64Array): Covariance {
  return (vector) => {
    for (let i = 0; i < vector.length; i++) vector[i] *= variance[i];
    return vector;
  };
}

export function inDataSpace(operator: LinearOperator, covariance: Covariance): DataProduct {
  return (vector) => operator.apply(covariance(operator.transpose(vector)));
}

/** The model nearest to zero. */
export function emptyModel(problem: LinearProblem): Float64Array {
  return clip(problem, new Float64Array(problem.lower.length));
}

export function evaluateFit({ operator, data }: LinearProblem, model: Float64Array): LinearFit {
  const residual = minus(data, operator.apply(model));
  return { model, residual, misfit: rms(residual) };
}
