import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { gram } from '../../numerics/vectors';
import { type Fit, type SourceProblem, fitAmounts } from './fit';

/** The step of the numerical derivatives, as a share of a source's reach. */
const NUDGE = 1e-6;

/** No source moves further in one step than this share of its reach. */
const LONGEST_MOVE = 0.7;

const DAMPING = { first: 1e-3, least: 1e-12, most: 1e6, factor: 6 };

/** Refinement ends when a step takes less than this share off the misfit. */
const SETTLED = 1e-6;

/** A misfit this far below the data's own is rounding error. */
const EXACT = 1e-22;

/** The prediction's derivatives: by every amount, and then by each coordinate of each centre. */
function derivatives(problem: SourceProblem, { centres, amounts, responses }: Fit): Float64Array[] {
  const slopes = centres.flatMap((centre, source) => {
    const nudge = NUDGE * problem.reach(centre);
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
    const share = Math.min(1, (LONGEST_MOVE * problem.reach(centre)) / Math.hypot(...move));
    const to = centre.map((at, axis) => at + share * move[axis]);
    return problem.confine(to, centre);
  });
  return fitAmounts(problem, next);
}

/**
 * Moves all centres together to the nearest minimum, by Levenberg-Marquardt steps. The amounts
 * are solved for anew at each trial (variable projection), so a source may drop out.
 */
export function refine(problem: SourceProblem, start: Fit, steps = 200): Fit {
  const exact = EXACT * dot(problem.data, problem.data);
  let [fit, damping] = [start, DAMPING.first];
  for (let taken = 0; taken < steps && fit.centres.length && fit.misfit > exact; taken++) {
    const before = fit;
    const columns = derivatives(problem, before);
    const n = columns.length;
    const normal = gram(columns);
    const descent = Float64Array.from(columns, (column) => dot(column, before.residual));
    while (fit === before && damping < DAMPING.most) {
      const [factor, step] = [normal.slice(), descent.slice()];
      for (let i = 0; i < n; i++) {
        factor[i * n + i] *= 1 + (i < before.centres.length ? DAMPING.least : damping);
      }
      if (cholesky(factor, n)) {
        solveCholesky(factor, n, step);
        const trial = moved(problem, before, step);
        if (trial.misfit < before.misfit) fit = trial;
      }
      damping *= fit === before ? DAMPING.factor : 1 / DAMPING.factor;
    }
    damping = Math.max(damping, DAMPING.least);
    if (fit.misfit > (1 - SETTLED) * before.misfit) break;
  }
  return fit;
}
