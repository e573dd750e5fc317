import { expect, test } from 'vitest';
import { prismField } from '../../src-compute/forward/prism';
import { describeShared, sharedColumns } from '../support/shared';

const prism = { west: -100, east: 150, south: -80, north: 60, bottom: -300, top: -50 };

describeShared("Harmonica's prism, seen from outside, a vertex, an edge, faces and inside", () => {
  test.each([
    ['potential', 'potential_j_kg', 1],
    ['g_e', 'g_east_mgal', 1e-5],
    ['g_n', 'g_north_mgal', 1e-5],
    ['g_z', 'g_down_mgal', 1e-5],
    ['g_zz', 'g_zz_eotvos', 1e-9],
  ])('%s agrees within 1e-8', (field, column, unit) => {
    const table = sharedColumns('reference/prism.csv');
    expect(table[column]).toHaveLength(11);
    table[column].forEach((expected, i) => {
      const at = {
        easting: table.easting_m[i],
        northing: table.northing_m[i],
        upward: table.upward_m[i],
      };
      const value = prismField(field, prism, 500, at) / unit;
      if (Number.isNaN(expected)) expect(value).toBeNaN();
      else
        expect(Math.abs(value - expected), `row ${i}`).toBeLessThanOrEqual(
          1e-8 * Math.abs(expected) || 1e-14,
        );
    });
  });
});

test('gravity and its gradient are the vertical derivatives of the potential', () => {
  const at = (field, upward) =>
    prismField(field, prism, 500, { easting: 30, northing: 90, upward });
  const downwardSlope = (field) => (at(field, 9.99) - at(field, 10.01)) / 0.02;
  expect(at('g_z', 10)).toBeGreaterThan(0);
  expect(downwardSlope('potential') / at('g_z', 10)).toBeCloseTo(1, 7);
  expect(downwardSlope('g_z') / at('g_zz', 10)).toBeCloseTo(1, 7);
});
