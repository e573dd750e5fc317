import { matrixFunction } from '../../../numerics/lanczos';
import { minus, norm, plus, times } from '../../../numerics/vectors';
import { freeUnknowns } from '../../core/bounds';
import { type Method, type MethodContext, NEWTON_DEFAULTS, USUAL_ACCURACY } from './method';
import type { FilterName } from './settings';

type SpectralFilter = Exclude<FilterName, 'tikhonov'>;

/** Landweber's step, which must be under 2 over the largest eigenvalue; on a sphere that nears 4. */
const LANDWEBER_STEP = 0.25;

/** An eigenvalue below this is rounding error. */
const NEGLIGIBLE = 1e-12;

/**
 * The generating functions θ of Liu (2015), section 2.1, for an eigenvalue s of JᵀJ. Landweber
 * takes 1 / (step × α) inner steps, so that α cuts at about the same place in all three.
 */
export const FILTERS: Record<SpectralFilter, (s: number, alpha: number) => number> = {
  landweber: (s, alpha) =>
    -Math.expm1(Math.log1p(-Math.min(LANDWEBER_STEP * s, 1)) / (LANDWEBER_STEP * alpha)) / s,
  truncation: (s, alpha) => (s >= alpha ? 1 / s : 0),
  'modified-truncation': (s, alpha) => 1 / Math.sqrt(s * Math.max(s, alpha)),
};

/** The Lanczos vectors of one step are kept within this many bytes, and this number. */
const BASIS_BYTES = 2 ** 28;
const MAX_STEPS = 300;

/**
 * Minimises ‖r − J δ‖² at each step, over the singular vectors that a filter passes: this is
 * Gauss-Newton with a filter on the Jacobian's spectrum (Liu 2015, eq. 2.21). Truncated Newton
 * (eq. 3.2) is its truncation filter, with α as the threshold on singular values, not their squares.
 */
export function spectralMethod(
  { problem, settings, unit }: MethodContext,
  filter: SpectralFilter,
): Method {
  const cells = problem.start.length;
  const scale = cells / problem.observed.length / unit ** 2;
  const truncated = settings.method === 'truncated-newton';
  const theta = (s: number, alpha: number): number =>
    FILTERS[filter](Math.max(s, NEGLIGIBLE), truncated ? alpha ** 2 : alpha);
  const maxSteps = Math.min(MAX_STEPS, Math.max(20, Math.floor(BASIS_BYTES / (8 * cells))));
  const accuracy = settings.accuracy ?? 4 * USUAL_ACCURACY;
  return {
    ...NEWTON_DEFAULTS,
    ...(truncated && { schedule: 'power', lowering: 1.4 }),
    ceiling: truncated ? 0.5 : 0.25,
    leaves: (_, gain, alpha) => 1 - gain ** 2 * theta(gain ** 2, alpha),
    at({ depths, predicted }, alpha) {
      const jacobian = problem.operator.linearise(depths);
      /** θ(JᵀJ) Jᵀ data - offset, to within a share of itself. */
      const solve = (
        data: Float64Array,
        offset: Float64Array,
        free: Float64Array | number,
      ): Float64Array => {
        const back = (field: Float64Array): Float64Array =>
          times(times(jacobian.transpose(field), scale), free);
        const done = (estimate: Float64Array, moved: number): boolean =>
          moved <= accuracy * norm(minus(estimate, offset));
        const product = (change: Float64Array): Float64Array => back(jacobian.apply(change));
        return minus(
          matrixFunction(product, back(data), (s) => theta(s, alpha), { maxSteps, done }),
          offset,
        );
      };
      return {
        response: (residual) => solve(residual, new Float64Array(cells), 1),
        step(reference) {
          const residual = minus(problem.observed, predicted);
          const free = freeUnknowns(problem, depths, jacobian.transpose(residual)) ?? 1;
          const offset = times(minus(depths, reference), free);
          return solve(plus(residual, jacobian.apply(offset)), offset, free);
        },
      };
    },
  };
}
