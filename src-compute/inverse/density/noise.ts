import {
  type LinearProblem,
  diagonal,
  emptyModel,
  evaluateFit,
  inDataSpace,
} from '../core/linear-problem';
import { ruledStep } from '../core/data-space';
import {
  type Spectrum,
  leastWhere,
  residualFreedom,
  squaredMisfit,
  unfittedVariance,
} from '../core/weight-rules';

/** The residual keeps this share of the degrees of freedom, or too few would be left to judge by. */
const LEAST_FREEDOM = 0.3;

/** A residual of this share of the errors that were assumed is small enough to stop at. */
const LEAST_MISFIT = 0.5;

function leastDamping(spectrum: Spectrum): number {
  const { count } = spectrum;
  return leastWhere(
    spectrum,
    (damping) =>
      residualFreedom(spectrum, damping) >= LEAST_FREEDOM * count &&
      squaredMisfit(spectrum, damping) >= LEAST_MISFIT ** 2 * count,
  );
}

/**
 * By what factor the data's errors exceed those they were whitened with, from the residual of the
 * smooth model that generalised cross-validation picks. It is never less than 1, and errs on the
 * high side where the stations are too few to follow the anomaly.
 */
export function noiseFactor(problem: LinearProblem): number {
  const product = inDataSpace(problem.operator, diagonal(problem.variance));
  const { residual } = evaluateFit(problem, emptyModel(problem));
  const { spectrum, damping } = ruledStep(product, residual, 'gcv', leastDamping);
  return Math.sqrt(Math.max(1, unfittedVariance(spectrum, damping)));
}
