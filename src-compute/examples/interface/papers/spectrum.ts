import { symmetricEigenvalues } from '../../../numerics/eigen';
import { gram } from '../../../numerics/vectors';

/** The singular values of a square matrix known by its products, largest first. */
export function singularValues(
  apply: (vector: Float64Array) => Float64Array,
  n: number,
): Float64Array {
  const columns = Array.from({ length: n }, (_, j) => apply(new Float64Array(n).fill(1, j, j + 1)));
  return symmetricEigenvalues(gram(columns), n).map((value) => Math.sqrt(Math.max(value, 0)));
}
