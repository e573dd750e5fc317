import { beforeEach, describe, expect, test } from 'vitest';
import { directSum, fastOperator } from '../../src-compute/forward/interface/model';
import { forgetResponses } from '../../src-compute/forward/interface/response-cache';
import { prismField } from '../../src-compute/forward/prism';
import { EARTH_RADIUS as R, G } from '../../src-common/data/constants';
import { cellCentres } from '../../src-common/data/lattice';
import { seededRandom } from '../../src-compute/numerics/random';
import { largestDifference, largestSize } from '../support/arrays';
import { plane, sphere } from '../support/models';
import { expectConsistent } from '../support/simulation';

const LINEAR = { type: 'linear', surface: 500, gradient: -0.003 };
const EXPONENTIAL = { type: 'exponential', surface: 500, deep: 80, scale: 1900 };
const TABULATED = {
  type: 'tabulated',
  depths: [0, 500, 700, 2000],
  contrasts: [600, 500, 200, 100],
  offset: 0,
};

const MOHO = { law: LINEAR, reference: 35e3, depths: [12e3, 70e3] };
const BASIN = { law: EXPONENTIAL, reference: 0, depths: [1, 2000] };

/** A model of white-noise relief, which is the hardest case, with its stations. */
function build({
  frame,
  depths: [top, bottom],
  heights: [low, high],
  scattered,
  lateral,
  ...rest
}) {
  const random = seededRandom(11);
  const between = (from, to, length) =>
    Float64Array.from({ length }, () => from + (to - from) * random.uniform());
  const { nx, ny, x0, y0, dx, dy } = frame.lattice;
  const north = frame.crs.kind === 'geographic' ? 90 : Infinity;
  const positions = scattered
    ? {
        x: between(x0 - 3 * dx, x0 + (nx + 2) * dx, scattered),
        y: between(y0 - 3 * dy, y0 + (ny + 2) * dy, scattered).map((y) =>
          Math.max(-north, Math.min(y, north)),
        ),
      }
    : cellCentres(frame.lattice);
  const model = { frame, padding: 0, component: 'g_z', ...rest };
  if (lateral)
    model.law = {
      ...LINEAR,
      surface: between(400, 600, nx * ny),
      gradient: between(-0.004, 0, nx * ny),
    };
  const stations = { ...positions, height: between(low, high, positions.x.length) };
  return { model, stations, depths: between(top, bottom, nx * ny), between };
}

const REGION = sphere(30, 24, 170, 20, 0.5);
const FLAT = plane(24, 20, 100, 120);

const CASES = {
  'sphere, nodes': { ...MOHO, frame: REGION, heights: [0, 0], lateral: true },
  'sphere, nodes, padded': { ...MOHO, frame: REGION, heights: [50e3, 50e3], padding: 200e3 },
  'sphere, nodes on topography': { ...MOHO, frame: REGION, heights: [0, 5000] },
  'sphere, scattered': { ...MOHO, frame: REGION, heights: [0, 5000], scattered: 400 },
  'sphere, a few stations up to orbit': {
    ...MOHO,
    frame: REGION,
    heights: [0, 250e3],
    scattered: 12,
  },
  'sphere, gradient': { ...MOHO, frame: REGION, heights: [250e3, 250e3], component: 'g_zz' },
  'sphere, potential': { ...MOHO, frame: REGION, heights: [0, 0], component: 'potential' },
  'sphere, basin at the surface': {
    ...BASIN,
    law: LINEAR,
    frame: sphere(16, 12, 20, -30, 0.01),
    heights: [0, 0],
  },
  'sphere, basin under scattered stations': {
    ...BASIN,
    law: LINEAR,
    frame: sphere(10, 8, 20, -30, 0.01),
    heights: [0, 0],
    scattered: 20,
  },
  'sphere, stations inside the relief': {
    ...BASIN,
    law: LINEAR,
    reference: 300,
    frame: sphere(10, 8, 20, -30, 0.01),
    heights: [-900, 100],
    scattered: 16,
  },
  'globe with both poles and a doubled meridian': {
    ...MOHO,
    frame: sphere(37, 19, 0, -90, 10),
    heights: [0, 0],
  },
  'globe, scattered': {
    ...MOHO,
    frame: sphere(45, 22, -176, -84, 8),
    heights: [0, 0],
    scattered: 150,
  },
  'polar cap, scattered': {
    ...MOHO,
    frame: sphere(60, 10, 3, 71, 2),
    heights: [0, 0],
    scattered: 150,
  },
  'plane, Moho': { ...MOHO, frame: plane(24, 20, 5000), heights: [0, 0], lateral: true },
  'plane, Moho, scattered': {
    ...MOHO,
    frame: plane(24, 20, 2000),
    heights: [0, 900],
    scattered: 100,
  },
  'plane, basin at the surface': { ...BASIN, frame: FLAT, heights: [0, 0] },
  'plane, basin, gradient': { ...BASIN, frame: FLAT, heights: [1, 1], component: 'g_zz' },
  'plane, basin, potential': { ...BASIN, frame: FLAT, heights: [0, 0], component: 'potential' },
  'plane, basin under topography': { ...BASIN, frame: FLAT, heights: [0, 300] },
  'plane, basin under scattered stations': {
    ...BASIN,
    frame: FLAT,
    heights: [0, 0],
    scattered: 100,
  },
  'plane, stations inside the relief': {
    ...BASIN,
    law: TABULATED,
    frame: FLAT,
    heights: [-400, 200],
    scattered: 60,
  },
};

beforeEach(forgetResponses);

function expectExact(settings, tolerance) {
  const { model, stations, depths } = build(settings);
  const operator = fastOperator(model, stations, { slack: 0.01 });
  const field = operator.forward(depths);
  const stride = Math.ceil(field.length / 16);
  const some = (values) => values.filter((_, i) => i % stride === 0 || i === values.length - 1);
  const direct = directSum(
    model,
    { x: some(stations.x), y: some(stations.y), height: some(stations.height) },
    depths,
  );
  expect(largestDifference(some(field), direct)).toBeLessThan(tolerance * largestSize(field));
  expectConsistent(operator, depths, { step: 0.01, difference: 2e-4 });
}

test.each(Object.entries(CASES))('%s equals the direct sum, with its Jacobian', (_, settings) =>
  expectExact(settings, 2e-6),
);

describe.each(['g_e', 'g_n', 'g_ee', 'g_en', 'g_ez', 'g_nn', 'g_nz'])('%s', (component) => {
  test.each([
    'sphere, nodes',
    'sphere, scattered',
    'globe with both poles and a doubled meridian',
    'polar cap, scattered',
    'plane, Moho',
    'plane, Moho, scattered',
    'plane, basin, gradient',
    'plane, basin under scattered stations',
  ])('on the case "%s" equals the direct sum, with its Jacobian', (name) =>
    expectExact({ ...CASES[name], component }, 5e-6),
  );
});

test('a whole shell gives its closed form at every node, the poles among them', () => {
  const frame = sphere(181, 91, -180, -90, 2);
  const nodes = cellCentres(frame.lattice);
  const flat = nodes.x.map(() => 0);
  const law = { type: 'linear', surface: 6151 - 0.001 * R, gradient: 0.001 };
  const model = { frame, law, reference: 40e3, padding: 0, component: 'g_z' };
  const field = fastOperator(model, { ...nodes, height: flat }).forward(flat);
  const mass = (r) => 4 * Math.PI * ((6151 * r ** 3) / 3 - (0.001 * r ** 4) / 4);
  const truth = (G * (mass(R) - mass(R - 40e3))) / R ** 2;
  expect(largestSize(field.map((value) => value / truth - 1))).toBeLessThan(1e-6);
});

test.each([EXPONENTIAL, TABULATED])(
  'a $type column equals a stack of thin uniform prisms',
  (law) => {
    const table = (z) =>
      z < 500 ? 600 - z / 5 : z < 700 ? 500 - 1.5 * (z - 500) : 200 - (z - 700) / 13;
    const density = law === TABULATED ? table : (z) => 80 + 420 * Math.exp(-z / 1900);
    const at = { easting: 31, northing: -20, upward: 0 };
    let stack = 0;
    for (let z = 0; z < 1500; z += 0.25) {
      const prism = { west: -50, east: 50, south: -50, north: 50, bottom: -z - 0.25, top: -z };
      stack -= prismField('g_z', prism, density(z + 0.125), at);
    }
    const model = { frame: plane(1, 1, 100), law, reference: 0, padding: 0, component: 'g_z' };
    const stations = {
      x: Float64Array.of(31),
      y: Float64Array.of(-20),
      height: Float64Array.of(0),
    };
    expect(directSum(model, stations, Float64Array.of(1500))[0] / stack).toBeCloseTo(1, 6);
  },
);

test('a curved law on the sphere tends to the plane for a small basin', () => {
  const metres = (R * Math.PI) / 180;
  const field = (frame) => {
    const model = { frame, law: EXPONENTIAL, reference: 0, padding: 0, component: 'g_z' };
    const zero = Float64Array.of(0);
    return directSum(model, { x: zero, y: zero, height: zero }, Float64Array.of(800))[0];
  };
  expect(field(sphere(1, 1, 0, 0, 0.001)) / field(plane(1, 1, 0.001 * metres))).toBeCloseTo(1, 4);
});

test('the operator widens its range when the interface leaves it', () => {
  const { model, stations, depths } = build(CASES['plane, Moho']);
  const operator = fastOperator(model, stations);
  operator.forward(depths.map(() => 36e3));
  const grown = operator.forward(depths);
  forgetResponses();
  const fresh = fastOperator(model, stations).forward(depths);
  expect(largestDifference(grown, fresh)).toBeLessThan(1e-6 * largestSize(fresh));
});

test('a second job on the same stations needs no set-up', () => {
  const { model, stations, depths } = build(CASES['sphere, nodes']);
  const steps = [0, 0];
  steps.forEach((_, job) => {
    const changed = { ...model, law: { type: 'constant', contrast: 300 + job } };
    fastOperator(changed, stations, { progress: () => steps[job]++ }).forward(depths);
  });
  expect(steps[0]).toBeGreaterThan(0);
  expect(steps[1]).toBe(0);
});
