import { dot } from '../../numerics/dense';
import { minus, plus, rms } from '../../numerics/vectors';
import { clip } from './bounds';
import { projectedStep } from './data-space';
import {
  type LinearFit,
  type LinearProblem,
  diagonal,
  evaluateFit,
  inDataSpace,
} from './linear-problem';
import { dampingFor } from './weight-rules';

/** The first step from nothing leaves this share of the data, so that few cells overshoot a bound. */
const LEFT_AT_FIRST = 0.05;

/** The damping falls by no more than this factor in a step, lest a few free cells be asked to fit all. */
const MAX_COOLING = 12;

/** The active set has settled, and the damping may fall, once the misfit is within this factor of the step's own forecast. */
const SETTLED_OVERSHOOT = 1.6;

/** The bounds forbid a closer fit when the steepest cooling gains under this share of the misfit. */
const MIN_GAIN = 0.04;

const LINE_SEARCHES = 10;

export interface BoundedRequest {
  /** The model to stay near, and how freely each cell may leave it. */
  reference: Float64Array;
  variance: Float64Array;
  /** The misfit to reach, and the share by which it may be missed. */
  target: number;
  tolerance: number;
  maxSteps: number;
  /** A model like the answer: its cells at a bound start in the active set. */
  guess?: BoundedFit;
}

export interface BoundedFit extends LinearFit {
  damping: number;
}

/** The multipliers λ, and Aᵀ λ. The model is the reference plus variance × pull, within bounds. */
interface Dual {
  multipliers: Float64Array;
  pull: Float64Array;
}

/** Holds the cells at a bound, and solves for the others: Gebre and Lewi (2022), eq. 9 and 16-18. */
function newtonStep(
  problem: LinearProblem,
  { reference, variance, target }: BoundedRequest,
  from: LinearFit | undefined,
  minDamping: number,
): Dual & { damping: number } {
  const { operator, lower, upper } = problem;
  const [free, held] = [variance.slice(), reference.slice()];
  for (let i = 0; from && i < free.length; i++) {
    const density = from.model[i];
    if (density > lower[i] && density < upper[i]) continue;
    free[i] = 0;
    held[i] = density;
  }
  const { residual, misfit } = evaluateFit(problem, held);
  const aim = Math.max(target, from ? 0 : LEFT_AT_FIRST * misfit);
  const { multipliers, damping } = projectedStep(
    inDataSpace(operator, diagonal(free)),
    residual,
    (spectrum) => Math.max(minDamping, dampingFor(spectrum, aim ** 2 * residual.length)),
  );
  return { multipliers, pull: operator.transpose(multipliers), damping };
}

/** How far along `step` the dual function, which is convex and piecewise quadratic, is least; at most 1. */
function stepLength(
  { data, lower, upper }: LinearProblem,
  { reference, variance }: BoundedRequest,
  { multipliers, pull }: Dual,
  step: Dual,
  damping: number,
): number {
  const along = step.pull;
  const slope = (t: number): number => {
    let sum = 0;
    for (let i = 0; i < pull.length; i++) {
      const density = reference[i] + variance[i] * (pull[i] + t * along[i]);
      sum += along[i] * (density < lower[i] ? lower[i] : density > upper[i] ? upper[i] : density);
    }
    const residual = plus(data, plus(multipliers, step.multipliers, t), -damping);
    return sum - dot(residual, step.multipliers);
  };
  if (slope(1) <= 0) return 1;
  let [low, high] = [0, 1];
  for (let search = 0; search < LINE_SEARCHES; search++) {
    const middle = (low + high) / 2;
    if (slope(middle) < 0) low = middle;
    else high = middle;
  }
  return high;
}

/** Gains are small at first too, while the damping is far too high; but then they grow. */
function hasStalled(misfits: number[]): boolean {
  const [first, second, third] = misfits.slice(-3);
  return second - third < Math.min(MIN_GAIN * third, Math.max(first - second, 1e-3 * third));
}

/**
 * Minimises ‖d − A m‖² + α² Σ (m − reference)² / variance within the bounds, with α lowered until
 * the misfit meets the target or the bounds forbid that. It is an active-set Newton method on the
 * dual problem: a cell at a bound is released when its gradient points inwards.
 */
export function boundedFit(problem: LinearProblem, request: BoundedRequest): BoundedFit {
  const { reference, variance, target, tolerance, maxSteps } = request;
  let dual: Dual = {
    multipliers: new Float64Array(problem.data.length),
    pull: new Float64Array(reference.length),
  };
  let fit = request.guess;
  let best: BoundedFit | undefined;
  const settled: number[] = [];
  let minDamping = (fit?.damping ?? 0) / MAX_COOLING;
  for (let steps = 1; ; steps++) {
    const { multipliers, pull, damping } = newtonStep(problem, request, fit, minDamping);
    const step = {
      multipliers: minus(multipliers, dual.multipliers),
      pull: minus(pull, dual.pull),
    };
    const length = stepLength(problem, request, dual, step, damping);
    dual = {
      multipliers: plus(dual.multipliers, step.multipliers, length),
      pull: plus(dual.pull, step.pull, length),
    };
    const model = clip(problem, plus(reference, diagonal(variance)(dual.pull.slice())));
    fit = { ...evaluateFit(problem, model), damping };
    if (!best || fit.misfit < best.misfit) best = fit;
    if (fit.misfit <= target * (1 + tolerance) || steps === maxSteps) return best;
    const overshoot = fit.misfit / (damping * rms(multipliers));
    minDamping = overshoot < SETTLED_OVERSHOOT ? damping / MAX_COOLING : damping;
    if (overshoot < 1 + MIN_GAIN) settled.push(fit.misfit);
    if (hasStalled(settled)) return best;
  }
}
