import { minus, norm } from '../../numerics/vectors';
import { boundedFit } from '../core/active-set';
import {
  type DensityProblem,
  type Solution,
  type Stop,
  diagonal,
  emptyModel,
  fitOf,
  fitsNoise,
  inDataSpace,
  supportVariance,
} from '../core/linear-problem';
import { ruledStep } from '../core/data-space';
import { type Rule, squaredMisfit } from '../core/weight-rules';

/** A contrast under this share of the greatest counts as none: the root of ε in eq. 11. */
const NEGLIGIBLE = 0.01;

/** The model has settled when it changes by less than this share of its norm. */
const SETTLED = 0.05;

/** While the weights still change the fit need only be near its target. */
const ON_THE_WAY = { tolerance: 0.2, mostSteps: 6 };
const FIRST = { ...ON_THE_WAY, mostSteps: 40 };
const LAST = { tolerance: 0.02, mostSteps: 30 };

/** Where the bounds forbid the target, this much above the least misfit leaves room to be compact. */
const ROOM = 1.1;

/**
 * Where they only just allow it, reweighting loses the fit and cannot win it back. A misfit that is
 * off target and then rises beyond this multiple of it shows that, and the target is raised as much.
 */
const LOST = 2;

/**
 * The model with the fewest cells that fits the data within the bounds, by reweighted least squares:
 * Gebre and Lewi (2022). They set the damping by trial and error and weigh the data by eq. 12; here
 * the data are weighed by their errors, and every step is damped to the misfit that `rule` asks of
 * the first, unfocused one.
 */
export function compact(problem: DensityProblem, rule: Rule, mostIterations: number): Solution {
  const reference = emptyModel(problem);
  const product = inDataSpace(problem.operator, diagonal(problem.variance));
  const ruled =
    rule === 'discrepancy' ? [] : [ruledStep(product, fitOf(problem, reference).residual, rule)];
  const [asked = 1] = ruled.map(({ spectrum, damping }) =>
    Math.sqrt(squaredMisfit(spectrum, damping) / spectrum.count),
  );
  let request = { reference, variance: problem.variance, target: asked };
  let fit = boundedFit(problem, { ...request, ...FIRST });
  problem.watch?.(fit);
  if (fit.misfit > asked * (1 + FIRST.tolerance)) request.target = ROOM * fit.misfit;
  let stop: Stop = 'count';
  let iterations = 1;
  let fitting = fit;
  for (; iterations < mostIterations && stop === 'count'; iterations++) {
    const contrast = minus(fit.model, reference);
    request = { ...request, variance: supportVariance(problem, contrast, contrast, NEGLIGIBLE) };
    const next = boundedFit(problem, { ...request, ...ON_THE_WAY, guess: fit });
    const onTarget = request.target * (1 + ON_THE_WAY.tolerance);
    if (next.misfit <= onTarget) fitting = next;
    if (fit.misfit > onTarget && next.misfit > Math.max(fit.misfit, LOST * request.target)) {
      request.target *= LOST;
      fit = fitting;
      continue;
    }
    if (norm(minus(next.model, fit.model)) <= SETTLED * norm(contrast)) stop = 'converged';
    fit = next;
    const last = stop === 'converged' || iterations + 1 === mostIterations;
    if (last && fit.misfit > request.target * (1 + LAST.tolerance)) {
      const closer = boundedFit(problem, { ...request, ...LAST, guess: fit });
      if (closer.misfit < fit.misfit) fit = closer;
    }
    problem.watch?.(fit);
  }
  const stalled = stop === 'converged' && !fitsNoise(problem, fit.misfit / Math.max(asked, 1));
  return { ...fit, iterations, stop: stalled ? 'stalled' : stop, steps: ruled };
}
