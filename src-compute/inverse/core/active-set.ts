import { dot } from '../../numerics/dense';
import { minus, plus, rms } from '../../numerics/vectors';
import {
  type DensityProblem,
  type Fit,
  clip,
  diagonal,
  fitOf,
  inDataSpace,
} from './linear-problem';
import { projectedStep } from './data-space';
import { dampingFor } from './weight-rules';

/** The first step from nothing leaves this share of the data, so that few cells overshoot a bound. */
const LEFT_AT_FIRST = 0.05;

/** The damping falls by no more than this factor in a step, lest a few free cells be asked to fit all. */
const STEEPEST_COOLING = 12;

/** The frozen cells have settled, and the damping may fall, once the misfit is within this factor of the step's own forecast. */
const SETTLED = 1.6;

/** The bounds forbid a closer fit when the steepest cooling gains under this share of the misfit. */
const LEAST_GAIN = 0.04;

const LINE_SEARCHES = 10;

export interface BoundedRequest {
  /** The model to stay near, and how freely each cell may leave it. */
  reference: Float64Array;
  variance: Float64Array;
  /** The misfit to reach, and the share by which it may be missed. */
  target: number;
  tolerance: number;
  mostSteps: number;
  /** A model like the answer: its cells at a bound start frozen. Without one, none does. */
  guess?: BoundedFit;
}

export interface BoundedFit extends Fit {
  damping: number;
}

/** The multipliers λ, and Aᵀ λ. The model is the reference plus variance × pull, within bounds. */
interface Dual {
  multipliers: Float64Array;
  pull: Float64Array;
}

/** Freezes the cells at a bound, and solves for the others: Gebre and Lewi (2022), eq. 9 and 16-18. */
function newtonStep(
  problem: DensityProblem,
  { reference, variance, target }: BoundedRequest,
  from: Fit | undefined,
  leastDamping: number,
): Dual & { damping: number } {
  const { operator, lower, upper } = problem;
  const [free, frozen] = [variance.slice(), reference.slice()];
  for (let i = 0; from && i < free.length; i++) {
    const density = from.model[i];
    if (density > lower[i] && density < upper[i]) continue;
    free[i] = 0;
    frozen[i] = density;
  }
  const { residual, misfit } = fitOf(problem, frozen);
  const aim = Math.max(target, from ? 0 : LEFT_AT_FIRST * misfit);
  const { multipliers, damping } = projectedStep(
    inDataSpace(operator, diagonal(free)),
    residual,
    (spectrum) => Math.max(leastDamping, dampingFor(spectrum, aim ** 2 * residual.length)),
  );
  return { multipliers, pull: operator.transpose(multipliers), damping };
}

/** How far along `step` the dual function, which is convex and piecewise quadratic, is least; at most 1. */
function stepLength(
  { data, lower, upper }: DensityProblem,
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
  return second - third < Math.min(LEAST_GAIN * third, Math.max(first - second, 1e-3 * third));
}

/**
 * The model within the bounds that is nearest to the reference and fits to the target, or
 * as nearly as they allow. It is
 * Newton's method on the dual problem, so a frozen cell thaws when the data stop pushing it outwards.
 */
export function boundedFit(problem: DensityProblem, request: BoundedRequest): BoundedFit {
  const { reference, variance, target, tolerance, mostSteps } = request;
  let dual: Dual = {
    multipliers: new Float64Array(problem.data.length),
    pull: new Float64Array(reference.length),
  };
  let fit = request.guess;
  let best: BoundedFit | undefined;
  const settled: number[] = [];
  let leastDamping = (fit?.damping ?? 0) / STEEPEST_COOLING;
  for (let steps = 1; ; steps++) {
    const { multipliers, pull, damping } = newtonStep(problem, request, fit, leastDamping);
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
    fit = { ...fitOf(problem, model), damping };
    if (!best || fit.misfit < best.misfit) best = fit;
    if (fit.misfit <= target * (1 + tolerance) || steps === mostSteps) return best;
    const overshoot = fit.misfit / (damping * rms(multipliers));
    leastDamping = overshoot < SETTLED ? damping / STEEPEST_COOLING : damping;
    if (overshoot < 1 + LEAST_GAIN) settled.push(fit.misfit);
    if (hasStalled(settled)) return best;
  }
}
