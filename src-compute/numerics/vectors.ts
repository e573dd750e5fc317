import { dot } from './dense';
import { withScratch } from './simd/arena';
import { grainFor, parallelKernel } from './simd/kernel';

/** a + scale × b, as a new vector. */
export function plus(a: Float64Array, b: Float64Array, scale = 1): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) out[i] = a[i] + scale * b[i];
  return out;
}

export function minus(a: Float64Array, b: Float64Array): Float64Array {
  return plus(a, b, -1);
}

/** sum += scale × b. */
export function addTo(sum: Float64Array, b: Float64Array, scale = 1): void {
  for (let i = 0; i < sum.length; i++) sum[i] += scale * b[i];
}

/** Element by element, or by one number. */
export function times(a: Float64Array, b: Float64Array | number): Float64Array {
  const out = new Float64Array(a.length);
  if (typeof b === 'number') for (let i = 0; i < a.length; i++) out[i] = a[i] * b;
  else for (let i = 0; i < a.length; i++) out[i] = a[i] * b[i];
  return out;
}

/** The vectors end to end. */
export function joined(parts: Float64Array[]): Float64Array {
  const out = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    out.set(part, at);
    at += part.length;
  }
  return out;
}

export function pickValues(all: Float64Array, indices: Int32Array): Float64Array {
  const out = new Float64Array(indices.length);
  for (let i = 0; i < out.length; i++) out[i] = all[indices[i]];
  return out;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

export function rms(a: Float64Array): number {
  return norm(a) / Math.sqrt(a.length);
}

const gramRows =
  parallelKernel<[matrix: Float64Array, rows: number, columns: number, out: Float64Array]>(
    'gramRows',
  );

/** Fewer vectors than this are not worth copying to the kernel. */
const LEAST_COPIED = 16;

function gramOfMany(vectors: Float64Array[]): Float64Array {
  const [n, { length }] = [vectors.length, vectors[0]];
  return withScratch((scratch) => {
    const [matrix, out] = [scratch.unsetF64(n * length), scratch.f64(n * n)];
    vectors.forEach((vector, i) => matrix.set(vector, i * length));
    gramRows({ count: n, grain: grainFor(n * length, 4), workspace: 32 }, matrix, n, length, out);
    return out.slice();
  });
}

/** The products of each vector with each, as the lower triangle of a matrix stored by rows. */
export function gram(vectors: Float64Array[]): Float64Array {
  const n = vectors.length;
  if (n >= LEAST_COPIED) return gramOfMany(vectors);
  const out = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) out[i * n + j] = dot(vectors[i], vectors[j]);
  }
  return out;
}

export function unitVector(size: number, index: number): Float64Array {
  return new Float64Array(size).fill(1, index, index + 1);
}
