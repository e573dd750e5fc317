import { expect, test } from 'vitest';
import { directSum, fastOperator } from '../../src-compute/forward/interface/model';
import { dot } from '../../src-compute/numerics/dense';
import { seededRandom } from '../../src-compute/numerics/random';
import { heap } from '../../src-compute/numerics/simd/heap';
import { largestDifference, largestSize } from '../support/arrays';
import { sphere } from '../support/models';

test('stations whose weights are too many to keep are as right as the rest', () => {
  const random = seededRandom(1);
  const between = (from, span, length) =>
    Float64Array.from({ length }, () => from + span * random.uniform());
  const count = 70_000;
  const law = { type: 'constant', contrast: 400 };
  const model = {
    frame: sphere(60, 60, 0, 10, 0.5),
    law,
    reference: 35e3,
    padding: 0,
    component: 'g_z',
  };
  const stations = {
    x: between(0, 30, count),
    y: between(10, 30, count),
    height: between(0, 0, count),
  };
  const depths = between(15e3, 50e3, 3600);
  const operator = fastOperator(model, stations);
  const field = operator.forward(depths);
  // 15 × 15 cells of 12 singles each would take half as much again.
  expect(heap().bytesInUse / 2 ** 29).toBeCloseTo(1, 1);

  const some = (values) => values.filter((_, i) => i % 2000 === 0);
  const sample = { x: some(stations.x), y: some(stations.y), height: some(stations.height) };
  expect(largestDifference(some(field), directSum(model, sample, depths))).toBeLessThan(
    2e-6 * largestSize(field),
  );
  const jacobian = operator.linearise(depths);
  const weights = between(0, 1, count);
  expect(
    dot(depths, jacobian.transpose(weights)) / dot(jacobian.apply(depths), weights),
  ).toBeCloseTo(1, 10);
});
