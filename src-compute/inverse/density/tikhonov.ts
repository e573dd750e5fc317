import { minus, norm, plus } from '../../numerics/vectors';
import { boundedFit } from '../core/active-set';
import { clip } from '../core/bounds';
import { type DataProduct, type Step, projectedStep, ruledStep } from '../core/data-space';
import {
  type Covariance,
  type LinearFit,
  diagonal,
  evaluateFit,
  inDataSpace,
  whitened,
} from '../core/linear-fit';
import { dampingFor } from '../core/weight-rules';
import type { MeshObjective } from './objective';
import {
  type MeshSolution,
  type SolverSettings,
  fitsNoise,
  noiseLevel,
  supportOf,
  supportVariance,
} from './solution';

/** The focusing parameter ε as a share of the greatest contrast: the paper's 0.02 of 1 g/cm³. */
const SUPPORT_EPSILON = 0.02;

/**
 * The starting model is damped as if cells scattered by this share of the greatest bound. That is
 * what the paper's α⁽⁰⁾ comes to on its own model, but its formula holds only in g/cm³ and metres.
 */
const START_SCATTER = 0.25;

/** Nor is it fitted closer than this, in standard deviations, however wide the bounds. */
const MIN_START_MISFIT = 0.5;

/** A start is sharp enough if the first share of it lies near a bound. Otherwise it is gathered until the second does. */
const SHARP_SHARES = { start: 0.2, gathered: 0.5 };
const NEAR_BOUND = 0.6;

/** Steps go on while each takes this share off the misfit. */
const MIN_GAIN = 0.1;

/** The covariance of a step, and the variances to finish with. */
interface Weights {
  covariance: Covariance;
  variance: Float64Array;
}

function productFor({ misfit, prior }: MeshObjective, covariance: Covariance): DataProduct {
  return inDataSpace(whitened(misfit, prior.mean), covariance);
}

function advance(
  objective: MeshObjective,
  from: LinearFit,
  covariance: Covariance,
  step: Step,
): LinearFit {
  const change = covariance(whitened(objective.misfit, from.model).transpose(step.multipliers));
  return evaluateFit(objective.misfit, clip(objective.unknowns, plus(from.model, change)));
}

/**
 * Damped steps on what is left of the data, each cut back to the bounds, until they fit or stop
 * gaining. Cutting back cannot fit data that press hard on the bounds; `boundedFit` then finishes.
 */
function iterate(
  objective: MeshObjective,
  { rule, maxIterations, watch }: SolverSettings,
  start: LinearFit,
  weightsAfter: (fit: LinearFit) => Weights,
): MeshSolution {
  const steps: Step[] = [];
  const level = noiseLevel(objective);
  let [fit, gaining] = [start, true];
  while (gaining && steps.length < maxIterations && (fit === start || fit.misfit > level)) {
    const { covariance } = weightsAfter(fit);
    const step = ruledStep(productFor(objective, covariance), fit.residual, rule);
    const next = advance(objective, fit, covariance, step);
    gaining = fit === start || next.misfit < (1 - MIN_GAIN) * fit.misfit;
    steps.push(step);
    fit = next;
    watch?.(fit);
  }
  const iterations = steps.length;
  if (fit.misfit <= level) return { ...fit, iterations, steps, stop: 'converged' };
  if (gaining) return { ...fit, iterations, steps, stop: 'count' };
  const { variance } = weightsAfter(fit);
  const last = boundedFit(
    { misfit: objective.misfit, prior: { mean: fit.model, variance }, bounds: objective.unknowns },
    { target: level, tolerance: 0.02, maxSteps: 30 },
  );
  if (last.misfit < fit.misfit) fit = last;
  watch?.(fit);
  return {
    ...fit,
    iterations: iterations + 1,
    steps,
    stop: fitsNoise(objective, fit.misfit) ? 'converged' : 'stalled',
  };
}

/** A smooth model that leaves some of the anomaly for the focusing steps to place. */
function startingFit(objective: MeshObjective, empty: LinearFit): LinearFit {
  const {
    unknowns,
    prior: { variance },
  } = objective;
  const { lower, upper } = unknowns;
  let [sum, count, bound] = [0, 0, 0];
  for (let i = 0; i < unknowns.part(variance, 'cells').length; i++) {
    if (variance[i] === 0) continue;
    sum += variance[i];
    count++;
    bound = Math.max(bound, upper[i], -lower[i]);
  }
  const usual = sum / count / (START_SCATTER * bound) ** 2;
  const even = diagonal(variance);
  const step = projectedStep(productFor(objective, even), empty.residual, (spectrum) =>
    Math.max(usual, dampingFor(spectrum, MIN_START_MISFIT ** 2 * empty.residual.length)),
  );
  return advance(objective, empty, even, step);
}

/** The share of a model's squared contrast that lies in cells near a bound other than zero. */
function sharpness({ unknowns, prior: { variance } }: MeshObjective, all: Float64Array): number {
  const { lower, upper } = unknowns;
  const model = unknowns.part(all, 'cells');
  let [near, total] = [0, 0];
  for (let i = 0; i < model.length; i++) {
    const square = variance[i] && model[i] * model[i];
    total += square;
    if (model[i] > NEAR_BOUND * upper[i] || model[i] < NEAR_BOUND * lower[i]) near += square;
  }
  return near / total;
}

/**
 * Minimises ‖r − A δ‖² + α² Σ w δ² / (c² + ε²) at each step δ, for the residual r, depth weights w
 * and last change c. This is minimum support with a rule at every step: Vatankhah, Renaut and Ardestani (2014). Their steps
 * (eq. 18) add to the last model, with a stabiliser built from the last two, and so cannot gather
 * mass that is already spread. A start that is far from its bounds is therefore first solved for
 * afresh with the stabiliser of eq. 17, until it nears them. Their own model needs none of that.
 */
export function focusing(objective: MeshObjective, settings: SolverSettings): MeshSolution {
  const { rule, maxIterations, watch } = settings;
  const empty = evaluateFit(objective.misfit, objective.prior.mean);
  const weights = (model: Float64Array, before: Float64Array): Weights => {
    const variance = supportVariance(
      objective,
      supportOf(objective, model, before),
      SUPPORT_EPSILON,
    );
    return { covariance: diagonal(variance), variance };
  };
  let fit = startingFit(objective, empty);
  watch?.(fit);
  const steps: Step[] = [];
  let moving = sharpness(objective, fit.model) < SHARP_SHARES.start;
  while (
    moving &&
    steps.length + 1 < maxIterations / 2 &&
    sharpness(objective, fit.model) < SHARP_SHARES.gathered
  ) {
    const { covariance } = weights(fit.model, empty.model);
    const step = ruledStep(productFor(objective, covariance), empty.residual, rule);
    const next = advance(objective, empty, covariance, step);
    moving = norm(minus(next.model, fit.model)) > MIN_GAIN * norm(next.model);
    steps.push(step);
    fit = next;
    watch?.(fit);
  }
  let before = empty.model;
  const left = { ...settings, maxIterations: maxIterations - steps.length - 1 };
  const rest = iterate(objective, left, fit, ({ model }) => {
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
  objective: MeshObjective,
  settings: SolverSettings,
  covariance: Covariance,
): MeshSolution {
  const start = evaluateFit(objective.misfit, objective.prior.mean);
  const { variance } = objective.prior;
  return iterate(objective, settings, start, () => ({ covariance, variance }));
}
