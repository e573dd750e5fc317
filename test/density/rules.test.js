import { Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { meshOperator } from '../../src-compute/forward/mesh/operator';
import { boundedFit } from '../../src-compute/inverse/core/active-set';
import { projectedStep, wholeSpectrum } from '../../src-compute/inverse/core/data-space';
import { diagonal, inDataSpace } from '../../src-compute/inverse/core/linear-fit';
import { linear, weightedRows } from '../../src-compute/inverse/core/simulation';
import { smoothCovariance } from '../../src-compute/inverse/core/smoothness';
import {
  CRITERIA,
  chooseDamping,
  functional,
  squaredMisfit,
  squaredSize,
} from '../../src-compute/inverse/core/weight-rules';
import {
  fittedWeight,
  kernelDecay,
  liOldenburgWeight,
} from '../../src-compute/inverse/density/depth-weight';
import { dot } from '../../src-compute/numerics/dense';
import { seededRandom } from '../../src-compute/numerics/random';
import { minus, norm, unitVector } from '../../src-compute/numerics/vectors';
import { largestDifference, largestSize } from '../support/arrays.js';
import { blockSurvey, series } from './surveys.js';

const [NX, NZ, NOISE] = [120, 8, 2e-7];
const block = { west: 950, east: 1350, top: -45, bottom: -130 };
const [x, height, gravity] = blockSurvey({
  nx: NX,
  spacing: 20,
  block,
  contrast: 500,
  noise: NOISE,
}).columns.map(({ values }) => values);
const mesh = { x: series(NX + 1, (i) => 20 * i - 10), z: series(NZ + 1, (k) => 20 * (k - NZ)) };
const operator = weightedRows(meshOperator(mesh, { x, height }), 1 / NOISE);
const data = gravity.map((g) => g / NOISE);
const variance = series(NX * NZ, (cell) => NZ - 0.5 - Math.floor(cell / NX));
const product = inDataSpace(operator, diagonal(variance));
const exact = wholeSpectrum(product, NX);

function modelOf({ multipliers }) {
  const model = diagonal(variance)(operator.transpose(multipliers));
  const residual = minus(data, operator.apply(model));
  const size = model.reduce((sum, value, cell) => sum + (value * value) / variance[cell], 0);
  return { model, size, misfit: dot(residual, residual) };
}

describe('the rules', () => {
  test('see the norms of the model that the step gives', () => {
    const step = exact(data, () => 1e-3);
    const { size, misfit } = modelOf(step);
    expect(squaredMisfit(step.spectrum, 1e-3) / misfit).toBeCloseTo(1, 6);
    expect(squaredSize(step.spectrum, 1e-3) / size).toBeCloseTo(1, 6);
    expect(functional(step.spectrum, 1e-3) / (misfit + 1e-3 * size)).toBeCloseTo(1, 6);
  });

  test("measure the L-curve's curvature as finite differences do", () => {
    const { spectrum } = exact(data, () => 1);
    const [x, y] = [squaredMisfit, squaredSize].map((square) => {
      const [a, b, c] = [-1e-3, 0, 1e-3].map((step) =>
        Math.log(square(spectrum, 1e-5 * Math.exp(step))),
      );
      return { slope: (c - a) / 2e-3, bend: (a - 2 * b + c) / 1e-6 };
    });
    const curvature = (x.slope * y.bend - y.slope * x.bend) / Math.hypot(x.slope, y.slope) ** 3;
    expect(-CRITERIA['l-curve'](spectrum, 1e-5) / curvature).toBeCloseTo(1, 3);
  });

  test.each(Object.keys(CRITERIA))(
    'give by %s on a Krylov projection the model of the whole spectrum',
    (rule) => {
      const choose = (spectrum) => chooseDamping(rule, spectrum);
      const trace = rule === 'upre' || rule === 'gcv';
      const projected = projectedStep(product, data, choose, {
        trace,
        search: trace || rule === 'l-curve',
      });
      const [near, whole] = [projected, exact(data, choose)].map(modelOf);
      expect(projected.spectrum.data.values.length).toBeLessThan(NX);
      expect(norm(minus(near.model, whole.model)) / norm(whole.model)).toBeLessThan(0.05);
    },
  );

  test('do not chase noise that is above its mean with components that the data hardly hold', () => {
    const values = series(100, (i) => 10 ** (-2 * i));
    const weights = values.map((value) => 1e4 * value + 1.2);
    const spectrum = {
      data: { values, weights },
      trace: { values, weights: values.map(() => 1) },
      count: 100,
      nullity: 0,
    };
    expect(chooseDamping('discrepancy', spectrum)).toBeGreaterThan(1e-6);
  });
});

test('the bounded fit is the least of its functional within the bounds', () => {
  const [lower, upper] = [0, 400].map((bound) => variance.map(() => bound));
  const fit = boundedFit(
    {
      misfit: { simulation: linear(operator), values: data, errors: data.map(() => 1) },
      prior: { mean: lower, variance },
      bounds: { lower, upper },
    },
    { target: 1.2, tolerance: 0.02, maxSteps: 40 },
  );
  expect(fit.misfit).toBeLessThan(1.23);
  expect(fit.model.filter((density) => density === 400).length).toBeGreaterThan(5);
  expect(fit.model.filter((density) => density === 0).length).toBeGreaterThan(100);
  // Coordinate descent is slow, but shares nothing with the dual method.
  const columns = Array.from(variance, (_, cell) => operator.apply(unitVector(NX * NZ, cell)));
  const [model, residual] = [fit.model.slice(), fit.residual.slice()];
  const cost = () =>
    dot(residual, residual) +
    model.reduce((sum, m, j) => sum + (fit.damping * m * m) / variance[j], 0);
  const before = cost();
  for (let sweep = 0; sweep < 100; sweep++) {
    columns.forEach((column, j) => {
      const penalty = fit.damping / variance[j];
      const free =
        model[j] + (dot(column, residual) - penalty * model[j]) / (dot(column, column) + penalty);
      const change = Math.min(Math.max(free, 0), 400) - model[j];
      model[j] += change;
      for (let i = 0; change && i < NX; i++) residual[i] -= change * column[i];
    });
  }
  expect(cost() / before).toBeGreaterThan(0.99);
});

describe('the smooth covariance', () => {
  const random = seededRandom(2);

  test.each([
    [1, [-1, 1]],
    [2, [1, -2, 1]],
  ])('of order %i inverts size plus differences', (order, stencil) => {
    const rows = Array.from({ length: 9 - order }, (_, i) =>
      Array.from({ length: 9 }, (_, j) => stencil[j - i] ?? 0),
    );
    const differences = new Matrix(rows).mul(3 ** order);
    const stabiliser = differences.transpose().mmul(differences).add(Matrix.eye(9));
    const vector = series(9, () => random.normal());
    const expected = solve(stabiliser, Matrix.columnVector([...vector])).to1DArray();
    const covariance = smoothCovariance(
      [series(10, (i) => i)],
      order,
      3,
      series(9, () => 1),
    );
    expect(largestDifference(covariance(vector), expected)).toBeLessThan(1e-12);
  });

  test('of order 2 leaves a ramp free on unequal cells in 3D', () => {
    const axes = [
      [0, 3, 4, 5, 9],
      [0, 1, 3, 4],
      [0, 5, 7, 8, 9, 11],
    ].map((edges) => Float64Array.from(edges));
    const indices = (cell) => [cell % 4, Math.floor(cell / 4) % 3, Math.floor(cell / 12)];
    const ramp = series(60, (cell) =>
      indices(cell).reduce((sum, i, a) => sum + (a + 1) * (axes[a][i] + axes[a][i + 1]), 0),
    );
    const masses = ramp.map((value, cell) =>
      indices(cell).reduce((mass, i, a) => mass * (axes[a][i + 1] - axes[a][i]), value),
    );
    const smoothed = smoothCovariance(
      axes,
      2,
      10,
      ramp.map(() => 1),
    )(masses);
    expect(largestDifference(smoothed, ramp) / largestSize(ramp)).toBeLessThan(1e-10);
  });
});

test.each([
  ['a profile', { width: 100 }, 1],
  ['a map', { width: 100, length: 100 }, 2],
])(
  "the fitted weight under %s follows the kernel better than Li and Oldenburg's",
  (_, cell, exponent) => {
    const decay = kernelDecay(
      cell,
      series(21, (k) => 100 * (k - 20)),
      0,
    );
    const worst = ({ at }) =>
      largestSize(decay.depths.map((z, k) => Math.log(at(z) / decay.kernel[k])));
    const fitted = fittedWeight(decay);
    expect(Math.abs(fitted.exponent - exponent)).toBeLessThan(0.1);
    expect(worst(fitted)).toBeLessThan(0.1);
    for (const beta of [1, 1.5, 2, 3]) {
      expect(worst(liOldenburgWeight(decay, beta))).toBeGreaterThan(worst(fitted));
    }
  },
);
