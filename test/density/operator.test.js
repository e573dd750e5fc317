import { describe, expect, test } from 'vitest';
import { centresOf } from '../../src-common/data/mesh';
import { directSum } from '../../src-compute/forward/mesh/direct';
import { meshOperator, planMeshOperator } from '../../src-compute/forward/mesh/operator';
import { prismField } from '../../src-compute/forward/prism';
import { linear } from '../../src-compute/inverse/core/simulation';
import { seededRandom } from '../../src-compute/numerics/random';
import { largestDifference, largestSize } from '../support/arrays.js';
import { expectConsistent } from '../support/simulation';
import { series } from './surveys.js';

const edgesOf = (start, widths) => Float64Array.from([0, ...widths], (width) => (start += width));
const even = (count, width) => new Array(count).fill(width);

const x = edgesOf(-100, [60, 40, ...even(36, 20), 40, 60]);
const y = edgesOf(-30, [30, ...even(25, 30), 90]);
const z = edgesOf(-520, [70, 50, ...even(10, 25), ...even(15, 10)]);
const BODY = { west: 200, east: 420, south: 270, north: 480, bottom: -250, top: -70 };
const ENDLESS = { ...BODY, south: -1e7, north: 1e7 };

function bodyIn(mesh) {
  const within = (edges, low, high) => Array.from(centresOf(edges), (c) => +(c > low && c < high));
  const rows = mesh.y ? within(y, BODY.south, BODY.north) : [1];
  const columns = within(x, BODY.west, BODY.east);
  return Float64Array.from(
    within(z, BODY.bottom, BODY.top).flatMap((k) =>
      rows.flatMap((j) => columns.map((i) => 300 * i * j * k)),
    ),
  );
}

const gridded = {
  x: series(40, (i) => 7 + 70 * (i % 8)),
  y: series(40, (i) => 100 + 120 * Math.floor(i / 8)),
  height: series(40, () => 0),
};
const random = seededRandom(1);
const scattered = {
  x: series(41, () => 900 * random.uniform() - 100),
  y: series(41, () => 800 * random.uniform()),
  height: series(41, () => 200 * random.uniform() - 120),
};

function closedForm(mesh, stations, component) {
  return stations.x.map((easting, i) =>
    prismField(component, mesh.y ? BODY : ENDLESS, 300, {
      easting,
      northing: mesh.y ? stations.y[i] : 0,
      upward: stations.height[i],
    }),
  );
}

describe.each([
  ['3D', { x, y, z }, ['g_z', 'g_e', 'g_n', 'g_ee', 'g_zz', 'g_en', 'g_nz']],
  ['2D', { x, z }, ['g_z', 'g_e', 'g_ee', 'g_zz', 'g_ez']],
])('the operator of a %s mesh', (_, mesh, components) => {
  const body = bodyIn(mesh);

  describe.each([
    ['stored', scattered, 1e-8],
    ['convolution', gridded, 1e-5],
    ['compressed', scattered, 5e-4],
    ...(mesh.y ? [['interpolated', scattered, 5e-4]] : []),
  ])('%s', (form, stations, tolerance) => {
    test.each(components)('gives the %s field of a block, and has its transpose', (component) => {
      const operator = meshOperator(mesh, stations, { form, component });
      const exact = closedForm(mesh, stations, component);
      const error = largestDifference(operator.apply(body), exact);
      expect(error / largestSize(exact)).toBeLessThan(tolerance);
      expectConsistent(linear(operator), body);
    });
  });

  test('is matched by the direct sum, in which air is empty', () => {
    const values = body.map((_, cell) => (cell % 7 ? random.normal() : NaN));
    const stored = meshOperator(mesh, scattered, { form: 'stored' }).apply(
      values.map((v) => v || 0),
    );
    const direct = directSum({ ...mesh, values }, scattered).run();
    expect(largestDifference(direct, stored) / largestSize(stored)).toBeLessThan(1e-9);
  });
});

test('sets of readings stack, and cells marked blank do not spoil the others', () => {
  const mesh = { x, y, z };
  const body = bodyIn(mesh);
  const blank = body.map((_, cell) => (cell >= body.length - 5 * 40 * 27 ? NaN : 0));
  const flown = { ...scattered, height: scattered.height.map((height) => 60 + height / 4) };
  const readings = [
    { stations: scattered, field: { g_z: 1e-3 } },
    { stations: flown, field: { g_nn: 0.5, g_ee: -0.5, g_ez: 2 } },
  ];
  const [nn, ee, ez] = ['g_nn', 'g_ee', 'g_ez'].map((each) => closedForm(mesh, flown, each));
  const exact = Float64Array.of(
    ...closedForm(mesh, scattered, 'g_z').map((g) => 1e-3 * g),
    ...nn.map((value, i) => (value - ee[i]) / 2 + 2 * ez[i]),
  );
  for (const form of ['stored', 'compressed', 'interpolated']) {
    const found = planMeshOperator(mesh, readings, { form, blank }).build().apply(body);
    expect(largestDifference(found, exact) / largestSize(exact), form).toBeLessThan(5e-4);
  }
});

describe('120 x 120 x 60 cells', () => {
  const side = edgesOf(0, even(120, 50));
  const mesh = { x: side, y: side, z: edgesOf(-3000, even(60, 50)) };
  const gravityAt = (stations) => [{ stations, field: 'g_z' }];
  const scatter = (count) => {
    const [x, y] = [0, 1].map(() => series(count, () => 6000 * random.uniform()));
    return { x, y, height: series(count, () => 1) };
  };

  test('take little memory under 10,000 gridded stations', () => {
    const plan = planMeshOperator(
      mesh,
      gravityAt({
        x: series(10_000, (i) => 525 + 50 * (i % 100)),
        y: series(10_000, (i) => 525 + 50 * Math.floor(i / 100)),
        height: series(10_000, () => 1),
      }),
    );
    expect(plan.form).toBe('convolution');
    expect(plan.bytes).toBeLessThan(1e8);
  });

  test('are interpolated under 200,000 scattered stations, in under 1 GB', () => {
    const plan = planMeshOperator(mesh, gravityAt(scatter(200_000)));
    expect(plan.form).toBe('interpolated');
    expect(plan.bytes).toBeLessThan(1e9);
  });

  test('of unequal widths are compressed, and refused with the estimate under 50,000', () => {
    const uneven = { ...mesh, x: side.map((edge, i) => (i ? edge : -17)) };
    expect(planMeshOperator(uneven, gravityAt(scatter(10_000))).form).toBe('compressed');
    expect(() => meshOperator(uneven, scatter(50_000))).toThrow(/would need [\d.]+ GB of memory/);
  });
});
