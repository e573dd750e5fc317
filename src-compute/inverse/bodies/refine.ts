import { dot } from '../../numerics/dense';
import { DenseJacobian } from '../core/dense-jacobian';
import { type DampedStep, levenbergMarquardt } from '../core/levenberg-marquardt';
import { type Fit, type SourceProblem, fitAmounts } from './fit';

/** The step of the numerical derivatives, as a share of a source's reach. */
const DIFFERENCE_STEP = 1e-6;

/** No source moves further in one step than this share of its reach. */
const MAX_MOVE = 0.7;

const DAMPING = { first: 1e-3, min: 1e-12, max: 1e6, up: 6, down: 6 };

/** Refinement ends when a step takes less than this share off the misfit. */
const STALL = { share: 1e-6, steps: 1 };

/** A misfit this far below the data's own is rounding error. */
const ROUNDING_MISFIT = 1e-22;

/** The prediction's derivatives: by every amount, and then by each coordinate of each centre. */
export function derivatives(
  problem: SourceProblem,
  { centres, amounts, responses }: Fit,
): Float64Array[] {
  const slopes = centres.flatMap((centre, source) => {
    const nudge = DIFFERENCE_STEP * problem.reach(centre);
    return centre.map((at, axis) => {
      const slope = problem.response(centre.with(axis, at + nudge));
      const [here, scale] = [responses[source], amounts[source] / nudge];
      for (let i = 0; i < slope.length; i++) slope[i] = (slope[i] - here[i]) * scale;
      return slope;
    });
  });
  return [...responses, ...slopes];
}

function moved(problem: SourceProblem, { centres }: Fit, step: Float64Array): Fit {
  const next = centres.map((centre, source) => {
    const move = centre.map((_, axis) => step[centres.length + source * centre.length + axis]);
    const share = Math.min(1, (MAX_MOVE * problem.reach(centre)) / Math.hypot(...move));
    const to = centre.map((at, axis) => at + share * move[axis]);
    return problem.confine(to, centre);
  });
  return fitAmounts(problem, next);
}

/**
 * Minimises the problem's misfit over all centres together, from `start` to the nearest minimum.
 * The amounts are solved for anew at each trial (variable projection), so a source may drop out.
 */
export function refine(problem: SourceProblem, start: Fit, maxIterations = 200): Fit {
  const linearise = (fit: Fit): DampedStep<Fit> => {
    const jacobian = new DenseJacobian(derivatives(problem, fit), fit.residual.length);
    return (damping) => {
      const step = jacobian
        .damped((i) => jacobian.diagonal[i] * (i < fit.centres.length ? DAMPING.min : damping))
        ?.solve(fit.residual);
      return step && moved(problem, fit, step);
    };
  };
  const target = ROUNDING_MISFIT * dot(problem.data, problem.data);
  const settings = { damping: DAMPING, stall: STALL, maxIterations, target };
  return levenbergMarquardt(start, linearise, settings).model;
}
