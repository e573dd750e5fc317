import { expect, test } from 'vitest';
import { termIndex } from '../../src-common/data/harmonics';
import { dot } from '../../src-compute/numerics/dense';
import { spreadFromRings, sumOnRings } from '../../src-compute/numerics/harmonics/legendre';
import { largestDifference } from '../support/arrays';
import { randomCoefficients } from './fields';

const DEGREE = 301;
const series = randomCoefficients(DEGREE);

/** Near the poles the high orders start below 2⁻³⁰⁰, so the kernel lifts them. */
const rings = [0, 89.99, -31, 72, -90, 55, 66].map((latitude, circle) => ({
  circle,
  latitude,
  ratio: circle % 2 ? 0.99 : 1,
}));

/** One order's parts on one ring, by the usual recurrence in degree. */
function plainParts({ c, s }, m, { latitude, ratio }) {
  const [sin, cos] = [Math.sin, Math.cos].map((f) => f((latitude * Math.PI) / 180));
  const factor = (n) => Math.sqrt((4 * n * n - 1) / (n * n - m * m));
  const parts = [0, 0, 0, 0];
  let [before, value] = [0, 1];
  for (let k = 1; k <= m; k++) value *= cos * Math.sqrt((2 * k + 1) / (k === 1 ? 1 : 2 * k));
  for (let n = m; n <= DEGREE; n++) {
    parts[2 * ((n - m) % 2)] += value * ratio ** n * c[termIndex(n, m)];
    parts[2 * ((n - m) % 2) + 1] += value * ratio ** n * s[termIndex(n, m)];
    [before, value] = [value, factor(n + 1) * (sin * value - (n > m ? before / factor(n) : 0))];
  }
  return parts;
}

test('the sums of every order are those of the plain recurrence', () => {
  const errors = [];
  sumOnRings(series, rings, (m, parts) => {
    const plain = rings.flatMap((ring) => plainParts(series, m, ring));
    errors.push(largestDifference(parts, plain));
  });
  expect(errors).toHaveLength(DEGREE + 1);
  expect(Math.max(...errors)).toBeLessThan(1e-9);
});

test('spreading is the transpose of summing', () => {
  const given = (m) =>
    Float64Array.from({ length: 4 * rings.length }, (_, i) => Math.sin(m + i * i));
  let product = 0;
  sumOnRings(series, rings, (m, parts) => (product += dot(parts, given(m))));
  const { c, s } = spreadFromRings(DEGREE, rings, (m, parts) => parts.set(given(m)));
  expect((dot(c, series.c) + dot(s, series.s)) / product).toBeCloseTo(1, 11);
});
