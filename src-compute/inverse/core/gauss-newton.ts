import { dot } from '../../numerics/dense';
import type { LinearOperator } from '../../numerics/linear-operator';
import { addTo, minus, plus, times } from '../../numerics/vectors';
import {
  type Accuracy,
  type Bounds,
  type NormalEquations,
  boundedConjugateGradients,
  clip,
  freeUnknowns,
} from './bounds';
import {
  type DampedStep,
  type Descent,
  type DescentSettings,
  levenbergMarquardt,
} from './levenberg-marquardt';
import { type DataMisfit, misfitValue, misfitWeights } from './misfit';

/** What is expected of a model: the penalty (m − mean)ᵀ C⁻¹ (m − mean). */
export interface Prior {
  mean: Float64Array;
  /** C⁻¹ v. */
  precision(vector: Float64Array): Float64Array;
  /** C v, or an approximation to it: it only preconditions. */
  covariance(vector: Float64Array): Float64Array;
}

export interface Objective {
  misfits: DataMisfit[];
  prior: Prior;
  bounds: Bounds;
  /** Roughly the inverse of the Hessian. By default it is the prior's covariance. */
  precondition?(residual: Float64Array): Float64Array;
}

export interface Estimate {
  model: Float64Array;
  /** For each of the misfits. */
  predicted: Float64Array[];
  /** The whole objective, with the prior's penalty. */
  misfit: number;
}

export function evaluateObjective({ misfits, prior }: Objective, model: Float64Array): Estimate {
  const predicted = misfits.map(({ simulation }) => simulation.forward(model));
  const offset = minus(model, prior.mean);
  const penalty = dot(offset, prior.precision(offset));
  const misfit = misfits.reduce((sum, each, k) => sum + misfitValue(each, predicted[k]), penalty);
  return { model, predicted, misfit };
}

/** One misfit's Jacobian, and the weight of each of its data. */
export interface Term {
  jacobian: LinearOperator;
  weights: Float64Array;
}

export function termsAt({ misfits }: Objective, { model, predicted }: Estimate): Term[] {
  return misfits.map((misfit, k) => ({
    jacobian: misfit.simulation.linearise(model),
    weights: misfitWeights(misfit, predicted[k]),
  }));
}

/** Half the Gauss-Newton Hessian, Σ JᵀW J + C⁻¹, and minus half the gradient, at an estimate. */
export function normalEquations(
  objective: Objective,
  estimate: Estimate,
  terms = termsAt(objective, estimate),
): NormalEquations & { descent: Float64Array } {
  const { misfits, prior, precondition } = objective;
  const descent = prior.precision(minus(prior.mean, estimate.model));
  terms.forEach(({ jacobian, weights }, k) => {
    const residual = minus(misfits[k].values, estimate.predicted[k]);
    addTo(descent, jacobian.transpose(times(residual, weights)));
  });
  return {
    descent,
    precondition: precondition ?? ((residual) => prior.covariance(residual)),
    apply(change) {
      const image = prior.precision(change);
      for (const { jacobian, weights } of terms) {
        addTo(image, jacobian.transpose(times(jacobian.apply(change), weights)));
      }
      return image;
    },
  };
}

/** A step is solved for at most this many times, with the limits that the last one would break. */
const MAX_SOLVES = 4;

/** The Gauss-Newton step. A one-sided datum that is met has no weight until a step would break it. */
function newtonStep(objective: Objective, estimate: Estimate, accuracy: Accuracy): Float64Array {
  const terms = termsAt(objective, estimate);
  for (let solves = 1; ; solves++) {
    const equations = normalEquations(objective, estimate, terms);
    const free = freeUnknowns(objective.bounds, estimate.model, equations.descent);
    const step = boundedConjugateGradients(equations, equations.descent, accuracy, free);
    let broken = false;
    terms.forEach(({ jacobian, weights }, k) => {
      if (!weights.includes(0)) return;
      const ahead = plus(estimate.predicted[k], jacobian.apply(step));
      misfitWeights(objective.misfits[k], ahead).forEach((weight, i) => {
        if (weight > 0 && weights[i] === 0) [weights[i], broken] = [weight, true];
      });
    });
    if (!broken || solves === MAX_SOLVES) return step;
  }
}

export type GaussNewtonSettings = Partial<DescentSettings<Estimate>> & { accuracy?: Accuracy };

const DEFAULTS = {
  // The prior already regularises a step, so damping only shortens it: by 1 / (1 + damping).
  damping: { first: 0.01, min: 0.01, max: 100, up: 10, down: 10 },
  maxIterations: 30,
  // A step that only releases a one-sided datum gains little, and the next may gain much.
  stall: { share: 1e-3, steps: 2 },
  accuracy: { tolerance: 0.01, maxIterations: 200 },
};

/**
 * Minimises Σ ρ((d − F(m)) / σ) + (m − m₀)ᵀ C⁻¹ (m − m₀) within bounds, by projected Gauss-Newton
 * steps with the losses reweighted at each.
 */
export function gaussNewton(
  objective: Objective,
  start: Float64Array,
  given: GaussNewtonSettings = {},
): Descent<Estimate> {
  const { bounds } = objective;
  const settings = { ...DEFAULTS, ...given };
  const linearise = (estimate: Estimate): DampedStep<Estimate> => {
    const step = newtonStep(objective, estimate, settings.accuracy);
    return (damping) => {
      const length = (1 + settings.damping.min) / (1 + damping);
      return evaluateObjective(objective, clip(bounds, plus(estimate.model, step, length)));
    };
  };
  return levenbergMarquardt(
    evaluateObjective(objective, clip(bounds, start.slice())),
    linearise,
    settings,
  );
}
