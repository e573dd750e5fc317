import { dot } from './dense';
import { type Arena, withScratch } from './simd/arena';
import { grainFor, parallelKernel, serialKernel } from './simd/kernel';
import { type Tridiagonal, diagonalise, largestFirst } from './tridiagonal';

export interface Eigensystem {
  /** Largest first. */
  values: Float64Array;
  /** Orthonormal, one to a row, in the order of `values`. */
  vectors: Float64Array;
}

const reflectBlock =
  serialKernel<[a: Float64Array, stride: number, size: number, p: Float64Array]>('reflectBlock');
const reflectedBasis =
  parallelKernel<[a: Float64Array, n: number, stride: number, basis: Float64Array]>(
    'reflectedBasis',
  );
const rotateStrips =
  parallelKernel<
    [basis: Float64Array, n: number, stride: number, log: Float64Array, length: number]
  >('rotateStrips');

/** The kernels take columns eight at a time. */
const STRIP = 8;

/** Sweeps are applied to the basis this many at a time, while each strip of it is in the cache. */
const LOGGED_SWEEPS = 48;

interface Reduction extends Tridiagonal {
  /** Row i holds the vector u of its reflection I - u uᵀ. */
  reflections: Float64Array;
  stride: number;
}

/** Householder's reduction, from the last row up, using the lower triangle alone. */
function tridiagonalise(matrix: Float64Array, n: number, scratch: Arena): Reduction {
  const stride = STRIP * Math.ceil(n / STRIP);
  const [a, p] = [scratch.f64(n * stride), scratch.f64(stride)];
  for (let i = 0; i < n; i++) a.set(matrix.subarray(i * n, i * n + i + 1), i * stride);
  const [diagonal, beside] = [new Float64Array(n), new Float64Array(n)];
  for (let i = n - 1; i >= 0; i--) {
    diagonal[i] = a[i * stride + i];
    a[i * stride + i] = 0;
    const u = a.subarray(i * stride, i * stride + i);
    const squares = dot(u, u);
    if (squares < 1e-290) {
      u.fill(0);
      continue;
    }
    beside[i - 1] = (u[i - 1] > 0 ? -1 : 1) * Math.sqrt(squares);
    const scale = 1 / Math.sqrt(squares - u[i - 1] * beside[i - 1]);
    u[i - 1] -= beside[i - 1];
    for (let k = 0; k < i; k++) u[k] *= scale;
    reflectBlock(a, stride, i, p);
  }
  return { diagonal, beside, reflections: a, stride };
}

/** The eigenvalues in no order. The rows of `basis` are turned into their eigenvectors. */
function rotateBasis(reduced: Reduction, basis: Float64Array, scratch: Arena): Float64Array {
  const [n, { stride }] = [reduced.diagonal.length, reduced];
  const log = scratch.unsetF64(2 * n * LOGGED_SWEEPS);
  let length = 0;
  const flush = (): void => {
    const grain = grainFor(3 * STRIP * length);
    rotateStrips(
      { count: stride / STRIP, grain, workspace: 8 * STRIP * n },
      basis,
      n,
      stride,
      log,
      length,
    );
    length = 0;
  };
  const values = diagonalise(reduced, ({ last, turns }) => {
    if (length + 2 + turns.length > log.length) flush();
    log[length++] = last;
    log[length++] = turns.length;
    log.set(turns, length);
    length += turns.length;
  });
  flush();
  return values;
}

/**
 * The eigensystem of a symmetric `n` × `n` matrix stored by rows, of which only the lower triangle
 * is read. Each eigenvalue is good to rounding in the largest.
 */
export function symmetricEigen(matrix: Float64Array, n: number): Eigensystem {
  return withScratch((scratch) => {
    const reduced = tridiagonalise(matrix, n, scratch);
    const { reflections, stride } = reduced;
    const basis = scratch.f64(stride * stride);
    const fours = { count: Math.ceil(n / 4), grain: grainFor(4 * n * n), workspace: 32 };
    reflectedBasis(fours, reflections, n, stride, basis);
    const values = rotateBasis(reduced, basis, scratch);
    const [order, vectors] = [largestFirst(values), new Float64Array(n * n)];
    order.forEach((from, to) =>
      vectors.set(basis.subarray(from * stride, from * stride + n), to * n),
    );
    return { values: Float64Array.from(order, (i) => values[i]), vectors };
  });
}

/** The `values` of `symmetricEigen` alone, which cost far less. */
export function symmetricEigenvalues(matrix: Float64Array, n: number): Float64Array {
  return withScratch((scratch) => diagonalise(tridiagonalise(matrix, n, scratch)))
    .sort()
    .reverse();
}
