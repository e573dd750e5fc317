/** What solvers in the space of the data need of a misfit whose simulation is linear. */
import type { LinearOperator } from '../../numerics/linear-operator';
import { rms } from '../../numerics/vectors';
import type { DataProduct } from './data-space';
import type { Prior } from './gauss-newton';
import type { DataMisfit } from './misfit';
import { weightedRows } from './simulation';

/** Unknowns that vary on their own. The variances are in any one unit, and zero where they are fixed. */
export interface IndependentPrior extends Pick<Prior, 'mean'> {
  variance: Float64Array;
}

export interface LinearFit {
  model: Float64Array;
  /** Data less prediction, and its RMS, in standard deviations. */
  residual: Float64Array;
  misfit: number;
}

/** A symmetric model covariance, by its product. It may overwrite the vector. */
export type Covariance = Prior['covariance'];

export function diagonal(variance: Float64Array): Covariance {
  return (vector) => {
    for (let i = 0; i < vector.length; i++) vector[i] *= variance[i];
    return vector;
  };
}

/** The Jacobian with each row over its datum's standard deviation. It is the same at any model. */
export function whitened({ simulation, errors }: DataMisfit, model: Float64Array): LinearOperator {
  return weightedRows(
    simulation.linearise(model),
    errors.map((error) => 1 / error),
  );
}

export function inDataSpace(operator: LinearOperator, covariance: Covariance): DataProduct {
  return (vector) => operator.apply(covariance(operator.transpose(vector)));
}

export function evaluateFit(
  { simulation, values, errors }: DataMisfit,
  model: Float64Array,
): LinearFit {
  const residual = simulation.forward(model);
  for (let i = 0; i < residual.length; i++) residual[i] = (values[i] - residual[i]) / errors[i];
  return { model, residual, misfit: rms(residual) };
}
