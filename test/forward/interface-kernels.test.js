// Each kernel of the fast operator against a plain sum.
import { describe, expect, test } from 'vitest';
import { DERIVATIVES } from '../../src-compute/forward/derivative';
import { contrastIn, contrastOf } from '../../src-compute/forward/interface/contrast';
import { DepthBasis } from '../../src-compute/forward/interface/depth-basis';
import { siteAt } from '../../src-compute/forward/interface/geometry';
import { Moments, Sheets } from '../../src-compute/forward/interface/moments';
import { PlaneGeometry } from '../../src-compute/forward/interface/plane';
import { Response } from '../../src-compute/forward/interface/response';
import { sheetsRoom, shellsFor } from '../../src-compute/forward/interface/shells';
import { SphereGeometry } from '../../src-compute/forward/interface/sphere';
import { G } from '../../src-common/data/constants';
import { chebyshevValues } from '../../src-compute/numerics/chebyshev';
import { dot } from '../../src-compute/numerics/dense';
import { extentOf } from '../../src-compute/numerics/extent';
import { gaussLegendre } from '../../src-compute/numerics/quadrature';
import { seededRandom } from '../../src-compute/numerics/random';
import { withScratch } from '../../src-compute/numerics/simd/arena';
import { parallelKernel } from '../../src-compute/numerics/simd/kernel';
import { largestDifference, largestSize } from '../support/arrays';
import { plane, sphere } from '../support/models';

const RANGE = { top: 8e3, bottom: 50e3 };
const BASIS = new DepthBasis(RANGE, { top: 0, bottom: 0 }, 5000);

const flat = (nx, ny, field = 'g_z') => new PlaneGeometry(plane(nx, ny, 9e3, 11e3).lattice, field);
const round = (frame, field = 'g_z') => new SphereGeometry(frame.lattice, field);

function drawer(seed) {
  const random = seededRandom(seed);
  return (from, to, length) =>
    Float64Array.from({ length }, () => from + (to - from) * random.uniform());
}

function expectClose(found, plain, share) {
  expect(largestDifference(found, plain)).toBeLessThan(share * largestSize(plain));
}

/** Each polynomial's value at a depth, which is found in the basis by bisection. */
function polynomialsAt(basis, depth) {
  let x = 0;
  for (let step = 0.5; step > 1e-15; step /= 2) x += basis.depthAt(x) < depth ? step : -step;
  const values = new Float64Array(basis.count);
  chebyshevValues(values, x);
  return values;
}

describe.each(Object.keys(DERIVATIVES))('the sheets of the %s', (field) => {
  test.each([
    ['on the plane', flat(9, 7, field), 1e-12],
    ['on the sphere', round(sphere(30, 7, 0, 40, 0.3), field), 1e-6],
    ['beside a pole and round the globe', round(sphere(24, 7, 0, 0, 15), field), 2e-6],
  ])('%s', (_, geometry, share) => {
    const { nx, ny } = geometry.lattice;
    // With one depth at a time, both lay the same points on the sphere.
    const heights = [-12e3, 8e3, 50e3];
    const basis = { count: 4, depths: new Float64Array(4), transform: [] };
    const found = withScratch((scratch) => {
      const table = scratch.f64(heights.length * ny * nx * 4);
      const loop = { count: heights.length * ny, grain: 3, workspace: sheetsRoom(basis, nx, 0) };
      const shells = shellsFor(scratch, geometry, basis);
      parallelKernel('nodeSheets')(loop, shells, 5, scratch.f64(heights), 0, ny, nx, table);
      return table.filter((_, i) => i % 4 === 3).map((value) => G * value);
    });
    const plain = found.map((_, cell) => {
      const at = { u: 0, v: 5, height: heights[Math.floor(cell / (nx * ny))] };
      return geometry.sheet(at, cell % nx, Math.floor(cell / nx) % ny, 0);
    });
    plain.forEach((_, cell) => {
      if (cell % nx === 0 || cell % (nx * ny) < nx) return;
      // Four cells at a time, for a kernel may vanish along a row or a column.
      const block = (values) => [0, 1, nx, nx + 1].map((back) => values[cell - back]);
      expectClose(block(found), block(plain), share);
    });
  });
});

describe('moments', () => {
  const between = drawer(2);
  const [tops, bottoms] = [0, 1].map(() => between(RANGE.top, RANGE.bottom, 5));
  const written = (write) =>
    withScratch((scratch) => {
      const out = scratch.f64(tops.length * BASIS.count).fill(NaN);
      write(out);
      return out.slice();
    });

  test('of columns are the integrals of the contrast times each polynomial', () => {
    const law = { type: 'exponential', surface: between(300, 600, 5), deep: 80, scale: 9000 };
    const contrast = contrastOf(law);
    const { nodes, weights } = gaussLegendre(40);
    const plain = new Float64Array(tops.length * BASIS.count);
    tops.forEach((top, cell) => {
      const half = (bottoms[cell] - top) / 2;
      nodes.forEach((node, i) => {
        const depth = top + half * (1 + node);
        const mass = half * weights[i] * contrastIn(contrast, cell, depth);
        polynomialsAt(BASIS, depth).forEach(
          (value, k) => (plain[cell * BASIS.count + k] += mass * value),
        );
      });
    });
    expectClose(
      written((out) => new Moments(BASIS, contrast).between(out, tops, bottoms)),
      plain,
      1e-8,
    );
  });

  test('of sheets are the polynomials at their depths', () => {
    const densities = between(-1, 1, 5);
    const plain = [...tops].flatMap((depth, cell) => [
      ...polynomialsAt(BASIS, depth).map((value) => value * densities[cell]),
    ]);
    expectClose(
      written((out) => new Sheets(BASIS, tops).moments(out, densities)),
      plain,
      1e-12,
    );
  });
});

function nodesOf({ lattice: { nx } }, rows) {
  const cells = Float64Array.from({ length: nx * rows.length }, (_, i) => i);
  return {
    u: cells.map((i) => i % nx),
    v: cells.map((i) => rows[Math.floor(i / nx)]),
    height: cells.map(() => 0),
  };
}

function anywhere({ lattice: { nx, ny } }, count) {
  const between = drawer(5);
  const sites = {
    u: between(-2, nx + 1, count),
    v: between(-0.4, ny - 0.6, count),
    height: between(0, 3000, count),
  };
  sites.v[0] = nx > 40 ? sites.v[0] : -3 * ny - 10;
  return sites;
}

const upTo = (count) => Array.from({ length: count }, (_, i) => i);

test.each([
  ['nodes of the plane', flat(13, 9), (geometry) => nodesOf(geometry, upTo(9))],
  [
    'the middle row of the plane, whose ends are equally far',
    flat(13, 9),
    (geometry) => nodesOf(geometry, [4]),
  ],
  ['scattered stations of the plane', flat(20, 18), (geometry) => anywhere(geometry, 50)],
  [
    'nodes of the sphere',
    round(sphere(31, 9, 0, 30, 0.2)),
    (geometry) => nodesOf(geometry, upTo(9)),
  ],
  [
    'scattered stations of the sphere',
    round(sphere(30, 20, 0, 30, 0.2)),
    (geometry) => anywhere(geometry, 400),
  ],
  [
    'scattered stations of a belt with an odd period',
    round(sphere(225, 4, 0, 60, 1.6)),
    (geometry) => anywhere(geometry, 40),
  ],
])('the response at %s is the sum of every sheet', (_, geometry, place) => {
  const sites = place(geometry);
  const response = new Response(geometry, sites, RANGE, () => undefined);
  const { basis, nodes, touching } = response.plan;
  expect([Boolean(nodes), touching]).toEqual([true, -1]);
  const { nx, ny } = geometry.lattice;
  const between = drawer(7);
  const [depths, densities] = [between(RANGE.top, RANGE.bottom, nx * ny), between(0, 1, nx * ny)];
  const sheets = new Sheets(basis, depths);
  const field = response.apply((out) => sheets.moments(out, densities));
  const weights = between(0, 1, field.length);
  const back = response.transpose(weights, (moments) => sheets.transpose(moments));
  response.release();

  const checked = upTo(12).map((i) => Math.floor((i * field.length) / 12));
  const plain = checked.map((station) =>
    densities.reduce((sum, density, cell) => {
      const at = siteAt(sites, station);
      return sum + density * geometry.sheet(at, cell % nx, Math.floor(cell / nx), depths[cell]);
    }, 0),
  );
  expectClose(
    checked.map((station) => field[station]),
    plain,
    2e-6,
  );
  expect(dot(back, densities) / dot(field, weights)).toBeCloseTo(1, 12);
});

test('an extent leaves out blanks', () => {
  expect(extentOf([NaN, 3, -2.25, 7.875, NaN])).toEqual({ min: -2.25, max: 7.875, fraction: 0.25 });
});
