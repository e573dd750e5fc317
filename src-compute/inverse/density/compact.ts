import { minus, norm } from '../../numerics/vectors';
import { boundedFit } from '../core/active-set';
import { ruledStep } from '../core/data-space';
import {
  type LinearProblem,
  diagonal,
  emptyModel,
  evaluateFit,
  inDataSpace,
} from '../core/linear-problem';
import { type Rule, squaredMisfit } from '../core/weight-rules';
import { type DensitySolution, fitsNoise, supportVariance } from './solution';

/** A contrast under this share of the greatest counts as none: the root of ε in eq. 11. */
const SUPPORT_EPSILON = 0.01;

/** The model has settled when it changes by less than this share of its norm. */
const SETTLED_CHANGE = 0.05;

/** While the weights still change the fit need only be near its target. */
const ON_THE_WAY = { tolerance: 0.2, maxSteps: 6 };
const FIRST = { ...ON_THE_WAY, maxSteps: 40 };
const LAST = { tolerance: 0.02, maxSteps: 30 };

/** Where the bounds forbid the target, this much above the least misfit leaves room to be compact. */
const TARGET_ROOM = 1.1;

/**
 * Where they only just allow it, reweighting loses the fit and cannot win it back. A misfit that is
 * off target and then rises beyond this multiple of it shows that, and the target is raised as much.
 */
const LOST_FIT = 2;

/**
 * Minimises ‖d − A m‖² + α² Σ w m² / (m² + ε²) within the bounds, for depth weights w: the model
 * with the fewest cells, by reweighted least squares (Gebre and Lewi 2022).
 * They set the damping by trial and error and weigh the data by eq. 12; here
 * the data are weighed by their errors, and every step is damped to the misfit that `rule` asks of
 * the first, unfocused one.
 */
export function compact(
  problem: LinearProblem,
  rule: Rule,
  maxIterations: number,
): DensitySolution {
  const reference = emptyModel(problem);
  const product = inDataSpace(problem.operator, diagonal(problem.variance));
  const ruled =
    rule === 'discrepancy'
      ? []
      : [ruledStep(product, evaluateFit(problem, reference).residual, rule)];
  const [asked = 1] = ruled.map(({ spectrum, damping }) =>
    Math.sqrt(squaredMisfit(spectrum, damping) / spectrum.count),
  );
  let request = { reference, variance: problem.variance, target: asked };
  let fit = boundedFit(problem, { ...request, ...FIRST });
  problem.watch?.(fit);
  if (fit.misfit > asked * (1 + FIRST.tolerance)) request.target = TARGET_ROOM * fit.misfit;
  let stop: DensitySolution['stop'] = 'count';
  let iterations = 1;
  let fitting = fit;
  for (; iterations < maxIterations && stop === 'count'; iterations++) {
    const contrast = minus(fit.model, reference);
    request = {
      ...request,
      variance: supportVariance(problem, contrast, contrast, SUPPORT_EPSILON),
    };
    const next = boundedFit(problem, { ...request, ...ON_THE_WAY, guess: fit });
    const onTarget = request.target * (1 + ON_THE_WAY.tolerance);
    if (next.misfit <= onTarget) fitting = next;
    if (fit.misfit > onTarget && next.misfit > Math.max(fit.misfit, LOST_FIT * request.target)) {
      request.target *= LOST_FIT;
      fit = fitting;
      continue;
    }
    if (norm(minus(next.model, fit.model)) <= SETTLED_CHANGE * norm(contrast)) stop = 'converged';
    fit = next;
    const last = stop === 'converged' || iterations + 1 === maxIterations;
    if (last && fit.misfit > request.target * (1 + LAST.tolerance)) {
      const closer = boundedFit(problem, { ...request, ...LAST, guess: fit });
      if (closer.misfit < fit.misfit) fit = closer;
    }
    problem.watch?.(fit);
  }
  const stalled = stop === 'converged' && !fitsNoise(problem, fit.misfit / Math.max(asked, 1));
  return { ...fit, iterations, stop: stalled ? 'stalled' : stop, steps: ruled };
}
