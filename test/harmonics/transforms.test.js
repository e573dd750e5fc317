import { describe, expect, test } from 'vitest';
import { termIndex } from '../../src-common/data/harmonics';
import { cellCentres } from '../../src-common/data/lattice';
import { analyse, resolvedDegree } from '../../src-compute/numerics/harmonics/analysis';
import { zeroCoefficients } from '../../src-compute/numerics/harmonics/coefficients';
import { synthesise, synthesisePoints } from '../../src-compute/numerics/harmonics/synthesis';
import { largestDifference as gap } from '../support/arrays';
import { randomCoefficients } from './fields';

const at = (x, y) => ({ x: Float64Array.from(x), y: Float64Array.from(y) });

describe('synthesis', () => {
  test('C20 = 1 is the square root of 5 at the poles', () => {
    const field = zeroCoefficients(2);
    field.c[termIndex(2, 0)] = 1;
    const values = synthesisePoints(field, at([0, 10, 20], [90, -90, 0]));
    expect(
      gap(
        values,
        [1, 1, -0.5].map((p) => p * Math.sqrt(5)),
      ),
    ).toBeLessThan(1e-14);
  });

  test('has no Condon-Shortley phase, and scales degree n by the ratio to the n', () => {
    const field = zeroCoefficients(2);
    field.s[termIndex(2, 1)] = 1;
    const [value] = synthesisePoints(field, at([90], [45]), Float64Array.of(0.5));
    expect(value).toBeCloseTo(Math.sqrt(15) / 2 / 4, 14);
  });

  test('degree 2190 obeys the addition theorem where cosᵐφ underflows', () => {
    // With equal C and S the row's mean square is the sum of Pnm² over the orders: 2n + 1.
    const field = zeroCoefficients(2190);
    field.c.fill(1, termIndex(2190, 0));
    field.s.fill(1, termIndex(2190, 1));
    const lattice = { nx: 4500, ny: 9, x0: 0, y0: 1.9, dx: 0.08, dy: 11 };
    const values = synthesise(field, lattice);
    for (let row = 0; row < 9; row++) {
      const squares = values.subarray(row * 4500, (row + 1) * 4500).reduce((a, v) => a + v * v, 0);
      expect(squares / 4500 / 4381).toBeCloseTo(1, 9);
    }
  });

  test.each([
    ['across the date line', { nx: 41, ny: 9, x0: 170.25, y0: -3, dx: 1, dy: 1 }],
    [
      'with columns that do not divide the circle',
      { nx: 9, ny: 5, x0: -7, y0: 60, dx: 0.7, dy: 7 },
    ],
    ['coarser than the field', { nx: 13, ny: 7, x0: -180, y0: -90, dx: 30, dy: 30 }],
  ])('a lattice %s has the values of its points', (_, lattice) => {
    const field = randomCoefficients(90);
    const points = synthesisePoints(field, cellCentres(lattice));
    expect(gap(synthesise(field, lattice), points)).toBeLessThan(1e-10);
  });
});

test.each([
  ['nodes, with the seam twice', { nx: 121, ny: 61, x0: -180, y0: -90, dx: 3, dy: 3 }, 59],
  ['cells', { nx: 120, ny: 60, x0: 1.5, y0: -88.5, dx: 3, dy: 3 }, 59],
  ['oblong cells', { nx: 45, ny: 45, x0: -176, y0: -88, dx: 8, dy: 4 }, 22],
  ['half-degree cells', { nx: 720, ny: 360, x0: 0.25, y0: -89.75, dx: 0.5, dy: 0.5 }, 359],
])('analysis undoes synthesis on %s', (_, lattice, degree) => {
  expect(resolvedDegree(lattice)).toBe(degree);
  const field = randomCoefficients(degree);
  const found = analyse(synthesise(field, lattice), lattice);
  expect(Math.max(gap(found.c, field.c), gap(found.s, field.s))).toBeLessThan(1e-11);
});
