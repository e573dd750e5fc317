import type { LinearOperator } from './linear-operator';
import { withScratch } from './simd/arena';
import { grainFor, parallelKernel } from './simd/kernel';
import { Residence } from './simd/resident';

type Vector = Float64Array;

const rowProducts =
  parallelKernel<[matrix: Vector, columns: number, vector: Vector, out: Vector]>('rowProducts');
const addMatrixProduct =
  parallelKernel<
    [factors: Vector, rows: number, inner: number, matrix: Vector, columns: number, out: Vector]
  >('addMatrixProduct');

/** Narrower strips of columns than this would defeat the processor's reading ahead. */
const LEAST_STRIP = 448;

/** A matrix by rows times a vector. The matrix must be in an arena. */
export function timesRows(matrix: Float64Array, vector: Float64Array): Float64Array {
  const [rows, columns] = [matrix.length / vector.length, vector.length];
  return withScratch((scratch) => {
    const out = scratch.unsetF64(rows);
    const loop = { count: rows, grain: grainFor(columns, 4), workspace: 32 };
    rowProducts(loop, matrix, columns, scratch.f64(vector), out);
    return out.slice();
  });
}

/**
 * Adds to `out` the product of `factors`, which has `inner` columns, and `matrix`, which has as many
 * rows. All three are stored by rows, in an arena.
 */
export function addProductTo(out: Vector, factors: Vector, matrix: Vector, inner: number): void {
  const [rows, columns] = [factors.length / inner, matrix.length / inner];
  const loop = { count: columns, grain: grainFor(factors.length, LEAST_STRIP) };
  addMatrixProduct(loop, factors, rows, inner, matrix, columns, out);
}

/** The sum of a matrix's rows, each times its factor. The matrix must be in an arena. */
export function combineRows(matrix: Float64Array, factors: Float64Array): Float64Array {
  return withScratch((scratch) => {
    const sum = scratch.f64(matrix.length / factors.length);
    addProductTo(sum, scratch.f64(factors), matrix, factors.length);
    return sum.slice();
  });
}

const residence = new Residence();

/** A matrix of `columns` columns, stored by rows, as an operator. Its entries must not change. */
export function rowMatrix(entries: Float64Array, columns: number): LinearOperator {
  const withCopy = residence.lend((arena) => arena.f64(entries));
  return {
    apply: (vector) => withCopy((copy) => timesRows(copy, vector.subarray(0, columns))),
    transpose: (vector) => withCopy((copy) => combineRows(copy, vector)),
  };
}
