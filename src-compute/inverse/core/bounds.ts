import { dot } from '../../numerics/dense';
import { conjugateGradients } from '../../numerics/krylov';
import { times } from '../../numerics/vectors';

/** The least and the greatest value of each unknown. They are equal where it is fixed. */
export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

/** Moves each unknown, in place, to the nearest value within its bounds. */
export function clip({ lower, upper }: Bounds, model: Float64Array): Float64Array {
  for (let i = 0; i < model.length; i++) {
    model[i] = Math.min(Math.max(model[i], lower[i]), upper[i]);
  }
  return model;
}

/**
 * Active set: 0 for each unknown that is at a bound and that `descent` pushes past it, and 1 for
 * the others. Undefined when all may move.
 */
export function freeUnknowns(
  { lower, upper }: Bounds,
  model: Float64Array,
  descent: Float64Array,
): Float64Array | undefined {
  const free = model.map((value, i) =>
    (descent[i] < 0 ? value <= lower[i] : value >= upper[i]) ? 0 : 1,
  );
  return free.includes(0) ? free : undefined;
}

/** A symmetric positive definite matrix A by its product, and an approximation to its inverse. */
export interface NormalEquations {
  apply(vector: Float64Array): Float64Array;
  precondition(residual: Float64Array): Float64Array;
}

export interface Accuracy {
  /** The share of the right-hand side that may be left, in the preconditioner's norm. */
  tolerance: number;
  maxIterations: number;
  /** The tolerance applies to this squared size, if the right-hand side's is greater. */
  scale?: number;
}

/** Minimises ½ xᵀA x − bᵀx over the `free` unknowns, by preconditioned conjugate gradients. */
export function boundedConjugateGradients(
  matrix: NormalEquations,
  b: Float64Array,
  { tolerance, maxIterations, scale = Infinity }: Accuracy,
  free?: Float64Array,
): Float64Array {
  const masked = (values: Float64Array): Float64Array => (free ? times(values, free) : values);
  let enough: number | undefined;
  const precondition = (residual: Float64Array, z: Float64Array, az: Float64Array): void => {
    z.set(masked(matrix.precondition(residual)));
    const size = dot(residual, z);
    enough ??= tolerance ** 2 * Math.min(size, scale);
    // No direction at all ends the iteration, and saves the products.
    if (size <= enough) z.fill(0);
    else az.set(masked(matrix.apply(z)));
  };
  return conjugateGradients({ precondition, done: () => false, maxIterations }, masked(b)).x;
}
