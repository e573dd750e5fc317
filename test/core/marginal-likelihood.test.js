import { Matrix, inverse } from 'ml-matrix';
import { expect, test } from 'vitest';
import {
  DataCovariance,
  componentWeight,
  packSymmetric,
} from '../../src-compute/inverse/core/marginal-likelihood';
import { inverseMillsRatio } from '../../src-compute/numerics/normal';
import { seededRandom } from '../../src-compute/numerics/random';

const smooth = (i, j) => Math.exp(-(((i - j) / 4) ** 2));

const components = (n) => [
  { matrix: packSymmetric(n, smooth), loadings: { signal: 3 } },
  { matrix: packSymmetric(n, (i, j) => +(i === j)), loadings: { noise: 3 } },
];

test('leaving one out agrees with predicting it from the rest', () => {
  const [n, out] = [43, 17];
  const random = seededRandom(1);
  const data = new Float64Array(n).map(() => random.normal());
  const left = new DataCovariance(components(n), {}, new Float64Array(n)).leaveOneOut(data);
  const rest = [...data.keys()].filter((i) => i !== out);
  const between = Matrix.rowVector(rest.map((j) => smooth(out, j)));
  const weights = between.mmul(
    inverse(new Matrix(rest.map((i) => rest.map((j) => smooth(i, j) + +(i === j))))),
  );
  expect(left.residuals[out]).toBeCloseTo(data[out] - weights.dot(rest.map((i) => data[i])), 9);
  expect(left.variances[out]).toBeCloseTo(2 - weights.dot(between), 9);
});

test('the marginal likelihood finds the sizes of signal and noise', () => {
  const n = 300;
  const [parts, none] = [components(n), new Float64Array(n)];
  const truth = { signal: Math.log(25) / 3, noise: Math.log(0.04) / 3 };
  const data = new DataCovariance(parts, truth, none).sample(seededRandom(4));
  let covariance = new DataCovariance(parts, {}, none);
  for (let step = 0; step < 8; step++) covariance = covariance.learn(data, 2);
  const [signal, noise] = parts.map(({ loadings }) =>
    Math.sqrt(componentWeight(loadings, covariance.hyperparameters)),
  );
  expect(Math.abs(signal / 5 - 1)).toBeLessThan(0.2);
  expect(Math.abs(noise / 0.2 - 1)).toBeLessThan(0.2);
});

// φ(z) and Φ(z) from tables of the normal distribution.
test.each([
  [-5, 1.486719515e-6, 2.866515719e-7],
  [-1.5, 0.1295175957, 0.0668072013],
  [0, 0.3989422804, 0.5],
  [3, 0.004431848412, 0.998650102],
])('the inverse Mills ratio at %d', (z, density, cumulative) => {
  expect(inverseMillsRatio(z) / (density / cumulative)).toBeCloseTo(1, 7);
});
