import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { addTo, gram } from '../../numerics/vectors';

/** A source's position in metres: two or three coordinates. */
export type Centre = number[];

/**
 * A misfit that is exactly quadratic in the amounts of point sources:
 * |data − Σ amount × response(centre)|². Only the centres have to be searched for.
 */
export interface SourceProblem {
  data: Float64Array;
  response(centre: Centre): Float64Array;
  /** The distance from a centre to the measurements, over which its response changes shape. */
  reach(centre: Centre): number;
  /** An allowed centre for a source that moves from one towards another. */
  confine(to: Centre, from: Centre): Centre;
}

export interface Fit {
  centres: Centre[];
  /** All positive. */
  amounts: number[];
  responses: Float64Array[];
  residual: Float64Array;
  /** The sum of the squared residuals. */
  misfit: number;
}

/** Added to the diagonal, relatively, so that sources at one place share their amount. */
const JITTER = 1e-13;

/** The best amounts at these centres. Sources that would be negative are left out, worst first. */
export function fitAmounts(
  problem: SourceProblem,
  centres: Centre[],
  responses = centres.map((centre) => problem.response(centre)),
): Fit {
  const n = centres.length;
  const factor = gram(responses);
  const sizes = centres.map((_, i) => Math.sqrt((factor[i * n + i] *= 1 + JITTER)));
  const amounts = Float64Array.from(responses, (response) => dot(response, problem.data));
  let worst = n - 1;
  if (cholesky(factor, n)) {
    solveCholesky(factor, n, amounts);
    const effects = sizes.map((size, i) => size * amounts[i]);
    worst = effects.every((effect) => effect > 0) ? -1 : effects.indexOf(Math.min(...effects));
  }
  if (worst >= 0) {
    return fitAmounts(problem, centres.toSpliced(worst, 1), responses.toSpliced(worst, 1));
  }
  const residual = problem.data.slice();
  responses.forEach((response, i) => addTo(residual, response, -amounts[i]));
  return { centres, amounts: [...amounts], responses, residual, misfit: dot(residual, residual) };
}
