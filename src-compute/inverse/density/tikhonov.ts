import { minus, norm, plus } from '../../numerics/vectors';
import { boundedFit } from '../core/active-set';
import { clip } from '../core/bounds';
import { type Step, projectedStep, ruledStep } from '../core/data-space';
import {
  type Covariance,
  type LinearFit,
  type LinearProblem,
  diagonal,
  emptyModel,
  evaluateFit,
  inDataSpace,
} from '../core/linear-problem';
import { type Rule, dampingFor } from '../core/weight-rules';
import { type DensitySolution, fitsNoise, noiseLevel, supportVariance } from './solution';

/** The focusing parameter ε as a share of the greatest contrast: the paper's 0.02 of 1 g/cm³. */
const SUPPORT_EPSILON = 0.02;

/**
 * The starting model is damped as if cells scattered by this share of the greatest bound. That is
 * what the paper's α⁽⁰⁾ comes to on its own model, but its formula holds only in g/cm³ and metres.
 */
const START_SCATTER = 0.25;

/** Nor is it fitted closer than this, in standard deviations, however wide the bounds. */
const MIN_START_MISFIT = 0.5;

/** A model is sharp once this share of it lies beyond this share of a bound. */
const SHARP_SHARE = 0.2;
const NEAR_BOUND = 0.6;

/** Steps go on while each takes this share off the misfit. */
const MIN_GAIN = 0.1;

/** The covariance of a step, and the variances to finish with. */
interface Weights {
  covariance: Covariance;
  variance: Float64Array;
}

function advance(
  problem: LinearProblem,
  from: LinearFit,
  covariance: Covariance,
  step: Step,
): LinearFit {
  const change = covariance(problem.operator.transpose(step.multipliers));
  return evaluateFit(problem, clip(problem, plus(from.model, change)));
}

/**
 * Damped steps on what is left of the data, each cut back to the bounds, until they fit or stop
 * gaining. Cutting back cannot fit data that press hard on the bounds; `boundedFit` then finishes.
 */
function iterate(
  problem: LinearProblem,
  rule: Rule,
  start: LinearFit,
  maxSteps: number,
  weightsAfter: (fit: LinearFit) => Weights,
): DensitySolution {
  const steps: Step[] = [];
  const level = noiseLevel(problem);
  let [fit, gaining] = [start, true];
  while (gaining && steps.length < maxSteps && (fit === start || fit.misfit > level)) {
    const { covariance } = weightsAfter(fit);
    const step = ruledStep(inDataSpace(problem.operator, covariance), fit.residual, rule);
    const next = advance(problem, fit, covariance, step);
    gaining = fit === start || next.misfit < (1 - MIN_GAIN) * fit.misfit;
    steps.push(step);
    fit = next;
    problem.watch?.(fit);
  }
  const iterations = steps.length;
  if (fit.misfit <= level) return { ...fit, iterations, steps, stop: 'converged' };
  if (gaining) return { ...fit, iterations, steps, stop: 'count' };
  const { variance } = weightsAfter(fit);
  const request = { reference: fit.model, variance, target: level, tolerance: 0.02, maxSteps: 30 };
  const last = boundedFit(problem, request);
  if (last.misfit < fit.misfit) fit = last;
  problem.watch?.(fit);
  return {
    ...fit,
    iterations: iterations + 1,
    steps,
    stop: fitsNoise(problem, fit.misfit) ? 'converged' : 'stalled',
  };
}

/** A smooth model that leaves some of the anomaly for the focusing steps to place. */
function startingFit(problem: LinearProblem, empty: LinearFit): LinearFit {
  const { lower, upper, variance, data } = problem;
  let [sum, count, bound] = [0, 0, 0];
  for (let i = 0; i < variance.length; i++) {
    if (variance[i] === 0) continue;
    sum += variance[i];
    count++;
    bound = Math.max(bound, upper[i], -lower[i]);
  }
  const usual = sum / count / (START_SCATTER * bound) ** 2;
  const even = diagonal(variance);
  const step = projectedStep(inDataSpace(problem.operator, even), empty.residual, (spectrum) =>
    Math.max(usual, dampingFor(spectrum, MIN_START_MISFIT ** 2 * data.length)),
  );
  return advance(problem, empty, even, step);
}

/** The share of a model's squared contrast that lies in cells near a bound other than zero. */
function sharpness({ lower, upper, variance }: LinearProblem, model: Float64Array): number {
  let [near, all] = [0, 0];
  for (let i = 0; i < model.length; i++) {
    const square = variance[i] && model[i] * model[i];
    all += square;
    if (model[i] > NEAR_BOUND * upper[i] || model[i] < NEAR_BOUND * lower[i]) near += square;
  }
  return near / all;
}

/**
 * Minimises ‖r − A δ‖² + α² Σ w δ² / (c² + ε²) at each step δ, for the residual r, depth weights w
 * and last change c. This is minimum support with a rule at every step: Vatankhah, Renaut and Ardestani (2014). Their steps
 * (eq. 18) add to the last model, with a stabiliser built from the last two, and so cannot gather
 * mass that is already spread. A start that is far from its bounds is therefore first solved for
 * afresh with the stabiliser of eq. 17, until it nears them. Their own model needs none of that.
 */
export function focusing(
  problem: LinearProblem,
  rule: Rule,
  maxIterations: number,
): DensitySolution {
  const empty = evaluateFit(problem, emptyModel(problem));
  const weights = (model: Float64Array, before: Float64Array): Weights => {
    const [change, contrast] = [minus(model, before), minus(model, empty.model)];
    const variance = supportVariance(problem, change, contrast, SUPPORT_EPSILON);
    return { covariance: diagonal(variance), variance };
  };
  let fit = startingFit(problem, empty);
  problem.watch?.(fit);
  const steps: Step[] = [];
  let moving = true;
  while (
    moving &&
    steps.length + 1 < maxIterations / 2 &&
    sharpness(problem, fit.model) < SHARP_SHARE
  ) {
    const { covariance } = weights(fit.model, empty.model);
    const step = ruledStep(inDataSpace(problem.operator, covariance), empty.residual, rule);
    const next = advance(problem, empty, covariance, step);
    moving = norm(minus(next.model, fit.model)) > MIN_GAIN * norm(next.model);
    steps.push(step);
    fit = next;
    problem.watch?.(fit);
  }
  let before = empty.model;
  const rest = iterate(problem, rule, fit, maxIterations - steps.length - 1, ({ model }) => {
    const next = weights(model, before);
    before = model;
    return next;
  });
  return {
    ...rest,
    iterations: 1 + steps.length + rest.iterations,
    steps: [...steps, ...rest.steps],
  };
}

/** Minimises ‖d − A m‖² + α² mᵀC⁻¹m: the smallest, flattest or smoothest model, as C has it. */
export function smooth(
  problem: LinearProblem,
  rule: Rule,
  maxIterations: number,
  covariance: Covariance,
): DensitySolution {
  const start = evaluateFit(problem, emptyModel(problem));
  const { variance } = problem;
  return iterate(problem, rule, start, maxIterations, () => ({ covariance, variance }));
}
