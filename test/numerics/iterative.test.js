import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { conjugateResiduals } from '../../src-compute/numerics/conjugate-residuals';
import { CosineTransform } from '../../src-compute/numerics/cosine';
import { matrixFunction } from '../../src-compute/numerics/lanczos';
import { seededRandom } from '../../src-compute/numerics/random';
import { rowMatrix } from '../../src-compute/numerics/row-matrix';
import { largestDifference } from '../support/arrays';

const { normal } = seededRandom(1);
const vector = (n) => Float64Array.from({ length: n }, normal);

test.each([
  [8, 6],
  [7, 5],
  [9, 1],
  [2, 11],
])('the cosine transform of %i × %i values is its defining sum, and inverts', (nx, ny) => {
  const values = vector(nx * ny);
  const wave = (k, i, n) => Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * k * (i + 0.5)) / n);
  const sums = values.map((_, k) =>
    values.reduce(
      (sum, value, i) =>
        sum + value * wave(k % nx, i % nx, nx) * wave(Math.floor(k / nx), Math.floor(i / nx), ny),
      0,
    ),
  );
  const transform = new CosineTransform(nx, ny);
  expect(largestDifference(transform.forward(values), sums)).toBeLessThan(1e-12);
  expect(largestDifference(transform.inverse(sums), values)).toBeLessThan(1e-12);
});

test('Lanczos applies a function with a jump, and stops early on a smooth one', () => {
  const [b, diagonal] = [vector(60), vector(60).map((_, i) => 0.9 ** i)];
  let products = 0;
  const product = (v) => (products++, v.map((value, i) => value * diagonal[i]));
  const errorOf = (f, done) =>
    largestDifference(
      matrixFunction(product, b, f, { maxSteps: 60, done }),
      b.map((value, i) => value * f(diagonal[i])),
    );
  expect(errorOf(Math.exp, (_, moved) => moved < 1e-9)).toBeLessThan(1e-9);
  expect(products).toBeLessThan(20);
  expect(
    errorOf(
      (s) => (s > 0.05 ? 1 / s : 0),
      () => false,
    ),
  ).toBeLessThan(1e-9);
});

test('a stored matrix, and conjugate residuals on it, agree with ml-matrix', () => {
  const matrix = Matrix.rand(13, 13, { random: normal }).add(Matrix.eye(13).mul(5));
  const { apply, transpose } = rowMatrix(Float64Array.from(matrix.to1DArray()), 13);
  const b = vector(13);
  const column = Matrix.columnVector([...b]);
  expect(largestDifference(transpose(b), matrix.transpose().mmul(column).to1DArray())).toBeLessThan(
    1e-12,
  );
  const { x } = conjugateResiduals(
    { apply, precondition: (r) => r.slice(), tolerance: 1e-12, maxIterations: 13 },
    b,
  );
  expect(largestDifference(x, solve(matrix, column).to1DArray())).toBeLessThan(1e-9);
});
