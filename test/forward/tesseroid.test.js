import { describe, expect, test } from 'vitest';
import { prismField } from '../../src-compute/forward/prism';
import { tesseroidField } from '../../src-compute/forward/tesseroid';
import { EARTH_RADIUS as R, G, METRES_PER_DEGREE, MGAL } from '../../src-common/data/constants';

const FIELDS = ['potential', 'g_z', 'g_zz'];
const relative = (value, truth) => Math.abs(value / truth - 1);

describe("Cui and Wang's shell, 0 to 40 km deep, with density 6151 - 0.001 r", () => {
  const densityAt = (r) => 6151 - 0.001 * r;
  const massWithin = (r, r1 = R - 40e3) =>
    4 * Math.PI * ((6151 * (r ** 3 - r1 ** 3)) / 3 - (0.001 * (r ** 4 - r1 ** 4)) / 4);

  function shell(field, at, step) {
    const density = { bottom: densityAt(R - 40e3), top: densityAt(R) };
    let sum = 0;
    for (let south = -90; south < 90; south += step) {
      for (let west = -180; west < 180; west += step) {
        const cell = { west, east: west + step, south, north: south + step, bottom: -40e3, top: 0 };
        sum += tesseroidField(field, cell, density, at);
      }
    }
    return sum;
  }

  test('has the published gravity', () => {
    expect((G * massWithin(R)) / R ** 2 / MGAL).toBeCloseTo(-666.91, 2);
  });

  test.each([
    [0, 0],
    [12.5, 45.5],
    [-179.99, -63.2],
    [0, 90],
    [77, -90],
    [10.3, 89.9],
  ])('is met within 0.0001% on the surface at %f, %f', (longitude, latitude) => {
    const at = { longitude, latitude, height: 0 };
    const gm = G * massWithin(R);
    expect(relative(shell('g_z', at, 1), gm / R ** 2)).toBeLessThan(1e-6);
    expect(relative(shell('potential', at, 5), gm / R)).toBeLessThan(1e-6);
    expect(relative(shell('g_zz', at, 5), (2 * gm) / R ** 3)).toBeLessThan(1e-5);
  });

  test('is met inside the mass, where the gradient gains the density term', () => {
    const r = R - 15e3;
    const at = { longitude: 3, latitude: 33, height: -15e3 };
    const gravity = (G * massWithin(r)) / r ** 2;
    expect(relative(shell('g_z', at, 10), gravity)).toBeLessThan(1e-6);
    const gradient = (2 * gravity) / r - 4 * Math.PI * G * densityAt(r);
    expect(relative(shell('g_zz', at, 10), gradient)).toBeLessThan(1e-6);
  });
});

test.each(FIELDS)('a band 360° wide has the %s of its 18 parts', (field) => {
  const band = { west: 0, east: 360, south: 10, north: 40, bottom: -20e3, top: 0 };
  const at = { longitude: -3, latitude: 25, height: 100 };
  let parts = 0;
  for (let west = 0; west < 360; west += 20) {
    parts += tesseroidField(field, { ...band, west, east: west + 20 }, 300, at);
  }
  expect(relative(tesseroidField(field, band, 300, at), parts)).toBeLessThan(1e-6);
});

test.each(FIELDS)('a tiny tesseroid has the %s of a prism', (field) => {
  const half = 5 / METRES_PER_DEGREE;
  const cell = { west: -half, east: half, south: -half, north: half, bottom: -10, top: 0 };
  const prism = { west: -5, east: 5, south: -5, north: 5, bottom: -10, top: 0 };
  const at = { longitude: half / 5, latitude: 0, height: 1 };
  const flat = prismField(field, prism, 500, { easting: 1, northing: 0, upward: 1 });
  expect(relative(tesseroidField(field, cell, 500, at), flat)).toBeLessThan(1e-5);
});

test('gravity is finite and continuous through the top of a cell', () => {
  const cell = { west: 20, east: 20.1, south: -25.1, north: -25, bottom: 0, top: 1000 };
  const at = (height) =>
    tesseroidField('g_z', cell, 2670, { longitude: 20.05, latitude: -25.05, height }) / MGAL;
  expect(Math.abs(at(1000.001) - at(1000))).toBeLessThan(1e-4);
  expect(at(1000) - at(985)).toBeCloseTo((4 * Math.PI * G * 2670 * 15 * 0.92) / MGAL, 0);
});

test('no thickness gives zero', () => {
  const cell = { west: 0, east: 1, south: 0, north: 1, bottom: 0, top: 0 };
  const at = { longitude: 0.5, latitude: 0.5, height: 0 };
  expect(FIELDS.map((field) => tesseroidField(field, cell, { bottom: 1, top: 2 }, at))).toEqual([
    0, 0, 0,
  ]);
});
