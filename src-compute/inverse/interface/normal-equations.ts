import { conjugateResiduals } from '../../numerics/conjugate-residuals';
import type { LinearOperator } from '../../numerics/linear-operator';
import { plus, times } from '../../numerics/vectors';
import { type Accuracy, type NormalEquations, boundedConjugateGradients } from '../core/bounds';
import type { Modes } from './modes';

/** The matrix JᵀJ + TᵀT of a regularised step, in the units of the data squared. */
export interface NormalMatrix {
  jacobian: LinearOperator;
  modes: Modes;
  /** TᵀT in each mode. */
  penalties: Float64Array;
  /** Roughly JᵀJ in each mode, for the preconditioner. */
  strengths: Float64Array;
}

/** JᵀJ in each mode, from the gains of `modeGains`. */
export function modeStrengths(gains: Float64Array, stations: number): Float64Array {
  return times(times(gains, gains), stations / gains.length);
}

/** Solves by conjugate gradients, moving only the `free` cells if they are given. */
export function solveNormal(
  { jacobian, modes, penalties, strengths }: NormalMatrix,
  b: Float64Array,
  accuracy: Accuracy,
  free?: Float64Array,
): Float64Array {
  const inverses = strengths.map((strength, i) => 1 / (strength + penalties[i]));
  const matrix: NormalEquations = {
    apply: (change) =>
      plus(jacobian.transpose(jacobian.apply(change)), modes.filter(change, penalties)),
    precondition: (residual) => modes.filter(residual, inverses),
  };
  return boundedConjugateGradients(matrix, b, accuracy, free);
}

/** The share of the right-hand side that an exact solution leaves. */
const EXACT = 1e-9;

/**
 * Solves with no limit on the steps and every direction kept, so that it ends within as many
 * steps as there are unknowns however weak the penalty. It may hold two vectors for each unknown.
 */
export function solveNormalExactly(
  { jacobian, modes, penalties }: NormalMatrix,
  b: Float64Array,
  free: Float64Array | number = 1,
): Float64Array {
  const uniform = penalties.every((penalty) => penalty === penalties[0]);
  const apply = (change: Float64Array): Float64Array => {
    const penalty = uniform ? times(change, penalties[0]) : modes.filter(change, penalties);
    return times(plus(jacobian.transpose(jacobian.apply(change)), penalty), free);
  };
  return conjugateResiduals(
    {
      apply,
      precondition: (residual) => residual.slice(),
      tolerance: EXACT,
      maxIterations: b.length,
    },
    times(b, free),
  ).x;
}
