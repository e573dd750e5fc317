import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { addTo } from '../../numerics/vectors';

export type Product = (vector: Float64Array) => Float64Array;

/** Some data, after the earlier ones that they are conditioned on. */
export interface ConditionedBlock {
  given: number[];
  own: number[];
}

/** The last rows of the inverse of a lower triangular matrix, from row `first` on. */
function inverseRows(factor: Float64Array, n: number, first: number): Float32Array {
  const rows = new Float32Array((n - first) * n);
  const row = new Float64Array(n);
  for (let own = first; own < n; own++) {
    row.fill(0)[own] = 1;
    for (let i = own; i >= 0; i--) {
      const value = (row[i] /= factor[i * n + i]);
      for (let k = 0, at = i * n; k < i; k++) row[k] -= factor[at + k] * value;
    }
    rows.set(row, (own - first) * n);
  }
  return rows;
}

/**
 * A sparse approximation to the inverse of a covariance, in which each block of data depends on
 * only a few earlier ones (Vecchia, 1988). It is symmetric and positive definite.
 */
export class VecchiaInverse {
  private readonly blocks: { members: Int32Array; rows: Float32Array }[];

  /** `covariance` gives the lower triangle for some of the data, in a square matrix. */
  constructor(
    private readonly size: number,
    blocks: ConditionedBlock[],
    covariance: (members: number[]) => Float64Array,
  ) {
    this.blocks = blocks.map(({ given, own }) => {
      const members = [...given, ...own];
      const factor = covariance(members);
      if (!cholesky(factor, members.length))
        throw new RangeError('The covariance is not positive definite.');
      const rows = inverseRows(factor, members.length, given.length);
      return { members: Int32Array.from(members), rows };
    });
  }

  apply(vector: Float64Array): Float64Array {
    const out = new Float64Array(this.size);
    for (const { members, rows } of this.blocks) {
      const n = members.length;
      const [from, to] = [new Float64Array(n), new Float64Array(n)];
      for (let k = 0; k < n; k++) from[k] = vector[members[k]];
      for (let at = 0; at < rows.length; at += n) {
        let white = 0;
        for (let k = 0; k < n; k++) white += rows[at + k] * from[k];
        for (let k = 0; k < n; k++) to[k] += rows[at + k] * white;
      }
      for (let k = 0; k < n; k++) out[members[k]] += to[k];
    }
    return out;
  }

  /** One over the variance of each datum, given all the others. */
  diagonal(): Float64Array {
    const out = new Float64Array(this.size);
    for (const { members, rows } of this.blocks)
      rows.forEach((entry, at) => (out[members[at % members.length]] += entry * entry));
    return out;
  }
}

/**
 * (K + B Bᵀ)⁻¹ from K⁻¹, by Woodbury's identity. A term that all data share stays out of the blocks,
 * each of which would otherwise have to learn it anew.
 */
export function withLowRank(inverse: Product, columns: Float64Array[]): Product {
  const n = columns.length;
  const images = columns.map(inverse);
  const factor = new Float64Array(n * n).map((_, at) => {
    const [i, j] = [Math.floor(at / n), at % n];
    return j > i ? 0 : dot(columns[i], images[j]) + +(i === j);
  });
  cholesky(factor, n);
  return (vector) => {
    const out = inverse(vector);
    const shares = Float64Array.from(images, (image) => dot(image, vector));
    solveCholesky(factor, n, shares);
    images.forEach((image, k) => addTo(out, image, -shares[k]));
    return out;
  };
}
