import { dot } from '../../numerics/dense';

export type MisfitKind = 'kr' | 'l1' | 'l2';

/** How the data change with a few unknowns: a matrix J, and its damped least squares. */
export interface Linearised {
  apply(unknowns: Float64Array): Float64Array;
  /** (JᵀJ + damping)⁻¹ Jᵀ data. */
  solve(data: Float64Array): Float64Array;
}

/** A norm of the residual, observed minus predicted. */
export interface Misfit {
  /** Its mean over the stations, in the unit of the data. */
  value(residual: Float64Array): number;
  /** The unknowns a that minimise the norm of residual − J a, plus a multiple of |a|². */
  step(residual: Float64Array, linearised: Linearised): Float64Array;
}

export const LEAST_SQUARES: Misfit = {
  value: (residual) => Math.sqrt(dot(residual, residual) / residual.length),
  step: (residual, linearised) => linearised.solve(residual),
};
