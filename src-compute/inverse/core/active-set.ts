import { dot } from '../../numerics/dense';
import { minus, norm, plus, rms } from '../../numerics/vectors';
import { type Bounds, clip } from './bounds';
import { projectedStep } from './data-space';
import {
  type IndependentPrior,
  type LinearFit,
  diagonal,
  evaluateFit,
  inDataSpace,
  whitened,
} from './linear-fit';
import type { DataMisfit } from './misfit';
import { dampingFor } from './weight-rules';

/** The first step from nothing leaves this share of the data, so that few cells overshoot a bound. */
const LEFT_AT_FIRST = 0.05;

/**
 * The damping falls by no more than the first factor in a step, lest a few free cells be asked to
 * fit all. A fall that loses the fit is taken back, and the next factor is used; after the last
 * the bounds allow no more.
 */
const COOLINGS = [12, 3];

/** The fit is lost when its misfit is this many times that of the last settled one. */
const LOST = 3;

/** The active set has settled, and the damping may fall, once the misfit is within this factor of the step's own forecast. */
const SETTLED_OVERSHOOT = 1.6;

/** The bounds forbid a closer fit when the steepest cooling gains under this share of the misfit. */
const MIN_GAIN = 0.04;

const LINE_SEARCHES = 10;

/**
 * The penalty is about what χ² gains as the damping falls by a factor of e, and is kept above this
 * share of χ², or of the signal's part of it if that is less. No noise is known closely enough for a smaller gain to be told from fitting it.
 */
const MIN_PENALTY_SHARE = 0.02;

/** The damping has reached that floor when it is within this factor of it. */
const NEAR_FLOOR = 1.5;

/** A model is near the minimum when the duality gap is under this share of its penalty. */
const GAP_SHARE = 0.3;

/** A step's own equations may leave this share of the penalty unsolved. */
const UNSOLVED_SHARE = 0.1;

/** The simulation is linear. */
export interface BoundedObjective {
  misfit: DataMisfit;
  prior: IndependentPrior;
  bounds: Bounds;
}

export interface BoundedRequest {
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

/** The multipliers λ, and Aᵀ λ. The model is the prior's mean plus variance × pull, within bounds. */
interface Dual {
  multipliers: Float64Array;
  pull: Float64Array;
}

/** Σ (m − mean)² / variance. */
function squaredOffset({ mean, variance }: IndependentPrior, model: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < model.length; i++)
    if (variance[i] > 0) sum += (model[i] - mean[i]) ** 2 / variance[i];
  return sum;
}

/** Holds the cells at a bound, and solves for the others: Gebre and Lewi (2022), eq. 9 and 16-18. */
function newtonStep(
  { misfit: data, prior: { mean, variance }, bounds: { lower, upper } }: BoundedObjective,
  target: number,
  from: LinearFit | undefined,
  minDamping: number,
  maxUnsolved: number,
): Dual & { damping: number } {
  const operator = whitened(data, mean);
  const [free, held] = [variance.slice(), mean.slice()];
  for (let i = 0; from && i < free.length; i++) {
    const value = from.model[i];
    if (value > lower[i] && value < upper[i]) continue;
    free[i] = 0;
    held[i] = value;
  }
  const { residual, misfit } = evaluateFit(data, held);
  const aim = Math.max(target, from ? 0 : LEFT_AT_FIRST * misfit);
  const { multipliers, damping } = projectedStep(
    inDataSpace(operator, diagonal(free)),
    residual,
    (spectrum) => Math.max(minDamping, dampingFor(spectrum, aim ** 2 * residual.length)),
    { maxUnsolved },
  );
  return { multipliers, pull: operator.transpose(multipliers), damping };
}

/** How far along `step` the dual function, which is convex and piecewise quadratic, is least; at most 1. */
function stepLength(
  {
    misfit: { values, errors },
    prior: { mean, variance },
    bounds: { lower, upper },
  }: BoundedObjective,
  { multipliers, pull }: Dual,
  step: Dual,
  damping: number,
): number {
  const along = step.pull;
  const data = values.map((value, i) => value / errors[i]);
  const slope = (t: number): number => {
    let sum = 0;
    for (let i = 0; i < pull.length; i++) {
      const value = mean[i] + variance[i] * (pull[i] + t * along[i]);
      sum += along[i] * (value < lower[i] ? lower[i] : value > upper[i] ? upper[i] : value);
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
 * Minimises ‖d − A m‖² + α² Σ (m − mean)² / variance within the bounds, with α lowered until
 * the misfit meets the target, or gains too little by it. It is an active-set Newton method on the
 * dual problem: a cell at a bound is released when its gradient points inwards.
 */
export function boundedFit(objective: BoundedObjective, request: BoundedRequest): BoundedFit {
  const { mean, variance } = objective.prior;
  const { target, tolerance, maxSteps } = request;
  let dual: Dual = {
    multipliers: new Float64Array(objective.misfit.values.length),
    pull: new Float64Array(mean.length),
  };
  let fit = request.guess;
  let best: BoundedFit | undefined;
  const settled: number[] = [];
  const coolings = [...COOLINGS];
  let beforeCooling: { fit: BoundedFit; dual: Dual } | undefined;
  let minDamping = (fit?.damping ?? 0) / coolings[0];
  const { residual } = evaluateFit(objective.misfit, mean);
  const signal = Math.max(dot(residual, residual) - target ** 2 * residual.length, 0);
  const floorFor = (from: LinearFit, size: number): number =>
    size && (MIN_PENALTY_SHARE * Math.min(dot(from.residual, from.residual), signal)) / size;
  let size = fit ? squaredOffset(objective.prior, fit.model) : 0;
  let floor = fit ? floorFor(fit, size) : 0;
  for (let steps = 1; ; steps++) {
    const maxUnsolved =
      fit && size ? UNSOLVED_SHARE * Math.max(fit.damping, floor) * size : Infinity;
    const { multipliers, pull, damping } = newtonStep(
      objective,
      target,
      fit,
      Math.max(minDamping, floor),
      maxUnsolved,
    );
    const step = {
      multipliers: minus(multipliers, dual.multipliers),
      pull: minus(pull, dual.pull),
    };
    const length = stepLength(objective, dual, step, damping);
    dual = {
      multipliers: plus(dual.multipliers, step.multipliers, length),
      pull: plus(dual.pull, step.pull, length),
    };
    const model = clip(objective.bounds, plus(mean, diagonal(variance)(dual.pull.slice())));
    fit = { ...evaluateFit(objective.misfit, model), damping };
    if (!best || fit.misfit < best.misfit) best = fit;
    if (
      beforeCooling &&
      damping < beforeCooling.fit.damping &&
      fit.misfit > LOST * beforeCooling.fit.misfit
    ) {
      coolings.shift();
      if (coolings.length === 0 || steps >= maxSteps) return best;
      ({ fit, dual } = beforeCooling);
      minDamping = fit.damping / coolings[0];
      continue;
    }
    size = squaredOffset(objective.prior, model);
    floor = floorFor(fit, size);
    const gap = norm(plus(fit.residual, dual.multipliers, -damping)) ** 2;
    const done = fit.misfit <= target * (1 + tolerance) || damping <= NEAR_FLOOR * floor;
    if (done && gap <= GAP_SHARE * damping * size) return fit;
    if (steps === maxSteps) return best;
    const overshoot = fit.misfit / (damping * rms(multipliers));
    beforeCooling = overshoot < SETTLED_OVERSHOOT ? { fit, dual } : undefined;
    minDamping = beforeCooling ? damping / coolings[0] : damping;
    if (overshoot < 1 + MIN_GAIN) settled.push(fit.misfit);
    if (hasStalled(settled)) return best;
  }
}
