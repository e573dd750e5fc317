import { rms } from '../../numerics/vectors';
import type { DampedJacobian } from './dense-jacobian';

/** A norm of the whole residual, observed minus predicted, for a misfit that is no sum over stations. */
export interface ResidualNorm {
  /** Its mean over the stations, in the unit of the data. */
  value(residual: Float64Array): number;
  /** The unknowns a that minimise the norm of residual − J a, plus a multiple of |a|². */
  step(residual: Float64Array, jacobian: DampedJacobian): Float64Array;
}

export const L2_NORM: ResidualNorm = {
  value: rms,
  step: (residual, jacobian) => jacobian.solve(residual),
};
