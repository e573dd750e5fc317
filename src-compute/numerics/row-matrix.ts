import type { LinearOperator } from './linear-operator';
import { Arena, withScratch } from './simd/arena';
import { grainFor, parallelKernel } from './simd/kernel';

type Vector = Float64Array;

const rowProducts =
  parallelKernel<[matrix: Vector, columns: number, vector: Vector, out: Vector]>('rowProducts');
const addRows =
  parallelKernel<[matrix: Vector, rows: number, columns: number, factors: Vector, sum: Vector]>(
    'addRows',
  );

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

/** The sum of a matrix's rows, each times its factor. The matrix must be in an arena. */
export function combineRows(matrix: Float64Array, factors: Float64Array): Float64Array {
  const [rows, columns] = [factors.length, matrix.length / factors.length];
  return withScratch((scratch) => {
    const sum = scratch.f64(columns);
    const loop = { count: columns, grain: grainFor(rows, LEAST_STRIP) };
    addRows(loop, matrix, rows, columns, scratch.f64(factors), sum);
    return sum.slice();
  });
}

/**
 * Solvers make a Jacobian at every step and never say when they are done with it, so only the
 * matrix last used has a copy where kernels reach it.
 */
const resident = { arena: new Arena(), owner: {}, copy: new Float64Array() as Float64Array };

/** A matrix of `columns` columns, stored by rows, as an operator. Its entries must not change. */
export function rowMatrix(entries: Float64Array, columns: number): LinearOperator {
  const owner = {};
  const shared = (): Float64Array => {
    if (resident.owner !== owner) {
      resident.owner = {};
      resident.arena.release();
      Object.assign(resident, { copy: resident.arena.f64(entries), owner });
    }
    return resident.copy;
  };
  return {
    apply: (vector) => timesRows(shared(), vector.subarray(0, columns)),
    transpose: (vector) => combineRows(shared(), vector),
  };
}
