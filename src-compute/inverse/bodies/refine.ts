import { dot } from '../../numerics/dense';
import { type DampedStep, levenbergMarquardt } from '../core/levenberg-marquardt';
import { type Fit, fitAmounts } from './fit';
import { type SourceMisfit, modelOf } from './sources';

/** No source moves further in one step than this share of its reach. */
const MAX_MOVE = 0.7;

const DAMPING = { first: 1e-3, min: 1e-12, max: 1e6, up: 6, down: 6 };

/** Refinement ends when a step takes less than this share off the misfit. */
const STALL = { share: 1e-6, steps: 1 };

/** A misfit this far below the data's own is rounding error. */
const ROUNDING_MISFIT = 1e-22;

function moved(objective: SourceMisfit, { centres }: Fit, step: Float64Array): Fit {
  const { space } = objective.simulation;
  const moves = objective.simulation.sourcesOf(step).centres;
  const next = centres.map((centre, source) => {
    const share = Math.min(1, (MAX_MOVE * space.reach(centre)) / Math.hypot(...moves[source]));
    return space.confine(
      centre.map((at, axis) => at + share * moves[source][axis]),
      centre,
    );
  });
  return fitAmounts(objective, next);
}

/**
 * Minimises the misfit over all centres together, from `start` to the nearest minimum.
 * The amounts are solved for anew at each trial (variable projection), so a source may drop out.
 */
export function refine(objective: SourceMisfit, start: Fit, maxIterations = 200): Fit {
  const linearise = (fit: Fit): DampedStep<Fit> => {
    const jacobian = objective.simulation.linearise(modelOf(fit), fit.responses);
    return (damping) => {
      const step = jacobian
        .damped((i) => jacobian.diagonal[i] * (i < fit.centres.length ? DAMPING.min : damping))
        ?.solve(fit.residual);
      return step && moved(objective, fit, step);
    };
  };
  const target = ROUNDING_MISFIT * dot(objective.values, objective.values);
  const settings = { damping: DAMPING, stall: STALL, maxIterations, target };
  return levenbergMarquardt(start, linearise, settings).model;
}
