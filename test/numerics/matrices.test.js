import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { cholesky } from '../../src-compute/numerics/dense';
import { symmetricEigen, symmetricEigenvalues } from '../../src-compute/numerics/eigen';
import { seededRandom } from '../../src-compute/numerics/random';
import { addProductTo, rowMatrix } from '../../src-compute/numerics/row-matrix';
import { withScratch } from '../../src-compute/numerics/simd/arena';
import { heap } from '../../src-compute/numerics/simd/heap';
import { gram } from '../../src-compute/numerics/vectors';
import { largestDifference } from '../support/arrays';

const random = seededRandom(1);
const any = (rows, columns) => Matrix.rand(rows, columns, { random: random.normal });
const flat = (matrix) => Float64Array.from(matrix.to1DArray());
const lower = (matrix) => flat(matrix).map((v, i) => (i % matrix.rows > i / matrix.rows ? 0 : v));

test.each([
  [1, 1, 1],
  [3, 7, 131],
  [2, 4, 1000],
])('%i × %i times a matrix of %i columns', (rows, inner, columns) => {
  const [a, b, c] = [any(rows, inner), any(inner, columns), any(rows, columns)];
  withScratch((scratch) => {
    const [factors, matrix, out] = [a, b, c].map((each) => scratch.f64(flat(each)));
    addProductTo(out, factors, matrix, inner);
    expect(largestDifference(out, flat(a.mmul(b).add(c)))).toBeLessThan(1e-13);
  });
});

test.each([33, 64, 71])('the Gram matrix of %i vectors, and its Cholesky factor', (n) => {
  const half = any(n, 2 * n + 1);
  const whole = half.mmul(half.transpose());
  const found = gram(half.to2DArray().map((row) => Float64Array.from(row)));
  expect(largestDifference(found, lower(whole))).toBeLessThan(1e-12);
  const indefinite = found.with(n * n - 1, -1);
  expect(cholesky(found, n)).toBe(true);
  const expected = new CholeskyDecomposition(whole).lowerTriangularMatrix;
  expect(largestDifference(found, lower(expected))).toBeLessThan(1e-12);
  expect(cholesky(indefinite, n)).toBe(false);
});

test('an eigensystem of odd size, whose sweeps fill the log more than once', () => {
  const half = any(101, 101);
  const matrix = Matrix.add(half, half.transpose());
  const { values, vectors } = symmetricEigen(flat(matrix), 101);
  const rows = Matrix.from1DArray(101, 101, vectors);
  const diagonal = rows.mmul(matrix).mmul(rows.transpose());
  expect(diagonal.sub(Matrix.diag([...values])).norm()).toBeLessThan(1e-11);
  expect(symmetricEigenvalues(flat(matrix), 101)).toEqual(values);
});

test('stored matrices can be used by turns, and those left behind hold no shared memory', () => {
  const matrices = Array.from({ length: 5 }, () => any(9, 5));
  const operators = matrices.map((matrix) => rowMatrix(flat(matrix), 5));
  const vector = any(5, 1);
  const held = [0, 1, 0, 2, 3, 4, 1].map((i) => {
    const found = operators[i].apply(flat(vector));
    expect(largestDifference(found, flat(matrices[i].mmul(vector)))).toBeLessThan(1e-14);
    return heap().bytesInUse;
  });
  expect(new Set(held).size).toBe(1);
});
