/** Posterior covariances, each from a few hundred readings: all those near, and ever fewer farther off. */
import { groupBy } from '../../numerics/groups';
import { cholesky, dot, invertCholesky } from '../../numerics/dense';
import { addProductTo } from '../../numerics/row-matrix';
import { withScratch } from '../../numerics/simd/arena';
import type { ReadingCovariance } from './covariance';
import { Quadtree, distanceTo, lowest } from './ordering';
import type { Reading } from './reading';

/** A tile's errors come from this many stations and depths. Leaving the rest out only widens a band. */
const NEIGHBOURS = { stations: 220, depths: 110 };

/** Readings whose prior covariance is made together. */
const BATCH = 24;

/** K⁻¹ as a whole matrix. */
function wholeInverse(matrix: Float64Array, n: number): Float64Array {
  if (!cholesky(matrix, n)) throw new RangeError('The covariance is not positive definite.');
  const inverse = invertCholesky(matrix, n);
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) inverse[j * n + i] = inverse[i * n + j];
  return inverse;
}

/**
 * For each target, which is a few readings at one place, the covariance of their errors as rows.
 * Targets are taken in tiles whose side is `side`.
 */
export function errorCovariances(
  covariance: ReadingCovariance,
  data: Reading[],
  targets: Reading[][],
  side: number,
): number[][][] {
  const tree = new Quadtree(data, covariance.prior.plane.extent);
  const spacings = Float64Array.from(tree.levels, (level) => tree.spacing(level));
  const kinds = groupBy([...data.keys()], (i) => data[i].set.startsWith('survey'));
  const middle = (at: number): number => (Math.floor(at / side) + 0.5) * side;
  const out: number[][][] = [];
  for (const tile of groupBy([...targets.keys()], (i) =>
    [targets[i][0].x, targets[i][0].y].map(middle).join(),
  ).values()) {
    const [{ x, y }] = targets[tile[0]];
    const square = { x: middle(x), y: middle(y), half: side / 2 };
    const score = (i: number): number => (distanceTo(square, data[i]) + side / 4) / spacings[i];
    const near = [
      ...lowest(kinds.get(true) ?? [], NEIGHBOURS.stations, score),
      ...lowest(kinds.get(false) ?? [], NEIGHBOURS.depths, score),
    ].map((i) => data[i]);
    const [n, size] = [near.length, targets[0].length];
    const wanted = tile.flatMap((i) => targets[i]);
    const cross = covariance.between(wanted, near);
    const weights = withScratch((scratch) => {
      const product = scratch.f64(cross.length);
      const inverse = wholeInverse(covariance.among(near), n);
      addProductTo(product, scratch.f64(cross), scratch.f64(inverse), n);
      return product.slice();
    });
    const row = (matrix: Float64Array, i: number): Float64Array =>
      matrix.subarray(i * n, (i + 1) * n);
    for (let from = 0; from < tile.length; from += BATCH) {
      const batch = wanted.slice(from * size, (from + BATCH) * size);
      const prior = covariance.between(batch, [...batch]);
      const entry = (i: number, j: number): number =>
        prior[i * batch.length + j] -
        dot(row(weights, from * size + i), row(cross, from * size + j));
      tile.slice(from, from + BATCH).forEach((target, k) => {
        out[target] = targets[target].map((_, i, all) =>
          all.map((_, j) => entry(k * size + i, k * size + j)),
        );
      });
    }
  }
  return out;
}
