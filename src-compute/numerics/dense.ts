import { withScratch } from './simd/arena';
import { grainFor, parallelKernel } from './simd/kernel';

const choleskyPanel =
  parallelKernel<[matrix: Float64Array, n: number, top: number, first: number, last: number]>(
    'choleskyPanel',
  );

const invertFactor =
  parallelKernel<[factor: Float64Array, n: number, out: Float64Array]>('invertFactor');
const triangleGramRows =
  parallelKernel<[upper: Float64Array, n: number, out: Float64Array]>('triangleGramRows');

/** Columns factorised together. A matrix no wider is not worth copying to the kernel. */
const PANEL = 32;

function choleskyInPanels(matrix: Float64Array, n: number): boolean {
  return withScratch((scratch) => {
    const factor = scratch.f64(matrix);
    for (let first = 0; first < n; first += PANEL) {
      const last = Math.min(first + PANEL, n);
      choleskyPanel(
        { count: last - first, grain: PANEL, workspace: 32 },
        factor,
        n,
        first,
        first,
        last,
      );
      for (let i = first; i < last; i++) if (!(factor[i * n + i] > 0)) return false;
      const below = { count: n - last, grain: grainFor(PANEL * last, 4), workspace: 32 };
      choleskyPanel(below, factor, n, last, first, last);
    }
    matrix.set(factor);
    return true;
  });
}

/**
 * Replaces the lower triangle of a symmetric `n` × `n` matrix, stored by rows, with its Cholesky
 * factor. The upper triangle is never read. False when the matrix is not positive definite.
 */
export function cholesky(matrix: Float64Array, n: number): boolean {
  if (n > PANEL) return choleskyInPanels(matrix, n);
  for (let i = 0; i < n; i++) {
    const row = i * n;
    for (let j = 0; j <= i; j++) {
      const other = j * n;
      let sum = matrix[row + j];
      for (let k = 0; k < j; k++) sum -= matrix[row + k] * matrix[other + k];
      if (j < i) matrix[row + j] = sum / matrix[other + j];
      else if (sum > 0) matrix[row + i] = Math.sqrt(sum);
      else return false;
    }
  }
  return true;
}

/** Solves L Lᵀ x = b in place, given the factor L from `cholesky`. */
export function solveCholesky(factor: Float64Array, n: number, b: Float64Array): void {
  for (let i = 0; i < n; i++) {
    let sum = b[i];
    for (let k = 0; k < i; k++) sum -= factor[i * n + k] * b[k];
    b[i] = sum / factor[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    const value = (b[i] /= factor[i * n + i]);
    for (let k = 0; k < i; k++) b[k] -= factor[i * n + k] * value;
  }
}

/** The lower triangle of (L Lᵀ)⁻¹, given the factor L from `cholesky`. */
export function invertCholesky(factor: Float64Array, n: number): Float64Array {
  return withScratch((scratch) => {
    const [upper, inverse] = [scratch.f64(n * n), scratch.f64(n * n)];
    const loop = { count: n, grain: grainFor((n * n) / 3, 4), workspace: 32 };
    invertFactor(loop, scratch.f64(factor), n, upper);
    triangleGramRows(loop, upper, n, inverse);
    return inverse.slice();
  });
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
