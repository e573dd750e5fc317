import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { addTo, gram } from '../../numerics/vectors';
import type { Centre, SourceMisfit, Sources } from './sources';

/** Sources whose amounts are all positive, and the best for their centres. */
export interface Fit extends Sources {
  responses: Float64Array[];
  residual: Float64Array;
  /** The sum of the squared residuals. */
  misfit: number;
}

/** Added to the diagonal, relatively, so that sources at one place share their amount. */
const JITTER = 1e-13;

/** The best amounts at these centres. Sources that would be negative are left out, worst first. */
export function fitAmounts(
  objective: SourceMisfit,
  centres: Centre[],
  responses = centres.map((centre) => objective.simulation.response(centre)),
): Fit {
  const n = centres.length;
  const factor = gram(responses);
  const sizes = centres.map((_, i) => Math.sqrt((factor[i * n + i] *= 1 + JITTER)));
  const amounts = Float64Array.from(responses, (response) => dot(response, objective.values));
  let worst = n - 1;
  if (cholesky(factor, n)) {
    solveCholesky(factor, n, amounts);
    const effects = sizes.map((size, i) => size * amounts[i]);
    worst = effects.every((effect) => effect > 0) ? -1 : effects.indexOf(Math.min(...effects));
  }
  if (worst >= 0) {
    return fitAmounts(objective, centres.toSpliced(worst, 1), responses.toSpliced(worst, 1));
  }
  const residual = objective.values.slice();
  responses.forEach((response, i) => addTo(residual, response, -amounts[i]));
  return { centres, amounts: [...amounts], responses, residual, misfit: dot(residual, residual) };
}
