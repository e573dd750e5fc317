import { describe, expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { widthsOf } from '../../src-common/data/mesh-cells';
import { prismField } from '../../src-compute/forward/prism';
import { linear, sumOverBlocks } from '../../src-compute/inverse/core/simulation';
import { Unknowns } from '../../src-compute/inverse/core/unknowns';
import { regionalOperator, regionalTerms } from '../../src-compute/inverse/density/regional';
import { seededRandom } from '../../src-compute/numerics/random';
import { rowMatrix } from '../../src-compute/numerics/row-matrix';
import { largestDifference } from '../support/arrays.js';
import { expectConsistent } from '../support/simulation';
import { runTool } from '../support/tools.js';
import { bodyCentroid, cellsOf, series, tableOf } from './surveys.js';

const [EOTVOS, NT] = [1e-9, 1e-9];
const block = { west: 215, east: 405, south: 150, north: 350, top: -70, bottom: -210 };
const random = seededRandom(5);
const easting = series(110, (i) => 60 * (i % 11) + 5 * random.normal());
const northing = series(110, (i) => 55 * Math.floor(i / 11));
const places = { easting, northing, height: easting.map((x) => 20 + x / 30) };

const fieldOf = (component, density = 500) =>
  easting.map((x, i) =>
    prismField(component, block, density, {
      easting: x,
      northing: northing[i],
      upward: places.height[i],
    }),
  );
const noisy = (values, noise) => values.map((value) => value + noise * random.normal());

const gravity = tableOf({ ...places, gravity: noisy(fieldOf('g_z'), 0.005 * MGAL) });
const [ee, nn, zz, en, nz] = ['g_ee', 'g_nn', 'g_zz', 'g_en', 'g_nz'].map((each) => fieldOf(each));

/** Falcon's two components, each with a false level. */
const gradients = tableOf(places);
gradients.columns.push(
  {
    name: 'GNE',
    quantity: 'gradient',
    values: noisy(
      en.map((value) => value + 4 * EOTVOS),
      0.3 * EOTVOS,
    ),
  },
  {
    name: 'GUV',
    quantity: 'gradient',
    values: noisy(
      nn.map((value, i) => (value - ee[i]) / 2 - 7 * EOTVOS),
      0.3 * EOTVOS,
    ),
  },
);

/** Poisson's relation for 0.05 SI in 50,000 nT at an inclination of 45°, on a tilted level. */
const perGradient = (0.05 * 50_000 * NT) / (4 * Math.PI * 6.6743e-11 * 500);
const tilt = easting.map((x) => (30 + x / 20) * NT);
const anomaly = nn.map((value, i) => perGradient * ((value + zz[i]) / 2 + nz[i]) + tilt[i]);
const magnetic = tableOf({ ...places, magnetic: noisy(anomaly, NT) });

const topography = tableOf({
  easting: [-200, 900, 900],
  northing: [-200, -200, 900],
  height: [0, 0, 0],
});
const mesh = { topography, cell: 40, maxDepth: 400, padding: 80 };
const dense = { ...mesh, bounds: [0, 500] };
const field = [50_000, 45, 0];

function expectBlock(model) {
  const { x, y, height, volume } = bodyCentroid(model);
  expect(Math.hypot(x - 310, y - 250, height + 140)).toBeLessThan(mesh.cell);
  expect(Math.abs(Math.log(volume / (190 * 200 * 140)))).toBeLessThan(0.4);
}

const last = ({ columns }) => columns.at(-1).values;

test("Falcon's components alone give the block, their levels and their noise", async () => {
  const { outputs, figure, verdict } = await runTool('invert-density', { ...dense, gradients });
  expectBlock(outputs.model);
  expect(outputs.residual.columns.slice(-2).map(({ name }) => name)).toEqual(['g_en', 'g_uv']);
  expect(last(outputs.regional)[0] / EOTVOS).toBeCloseTo(-7, 0);
  expect(Math.abs(Math.log(figure.noise / (0.3 * EOTVOS)))).toBeLessThan(0.4);
  expect(verdict.grade).toBe('good');
});

test('gravity and gradients are each fitted to their own noise', async () => {
  const { outputs, figure } = await runTool('invert-density', {
    ...dense,
    gravity,
    noise: 0.005 * MGAL,
    gradients,
    gradientNoise: 0.3 * EOTVOS,
  });
  expectBlock(outputs.model);
  for (const set of ['', 'Gradients'])
    expect(Math.abs(figure[`rms${set}`] / figure[`noise${set}`] - 1)).toBeLessThan(0.25);
});

test('a magnetic anomaly gives the block and its regional plane', async () => {
  const { outputs, verdict } = await runTool('invert-susceptibility', {
    ...mesh,
    magnetic,
    field,
    noise: NT,
    bounds: [0, 0.05],
  });
  expect(outputs.model.quantity).toBe('susceptibility');
  expectBlock(outputs.model);
  expect(largestDifference(last(outputs.regional), tilt)).toBeLessThan(4 * NT);
  expect(verdict.grade).toBe('good');
});

test('a field from the wrong hemisphere is not called good', async () => {
  const values = { ...mesh, magnetic, field: [50_000, -45, 0], noise: NT, bounds: [0, 0.05] };
  expect((await runTool('invert-susceptibility', values)).verdict.grade).not.toBe('good');
});

test('magnetics lend their shape to gravity that is too noisy to give one', async () => {
  const weak = {
    ...dense,
    noise: 0.1 * MGAL,
    gravity: tableOf({ ...places, gravity: noisy(fieldOf('g_z'), 0.1 * MGAL) }),
  };
  const error = ({ outputs: { model } }) =>
    Math.hypot(
      ...cellsOf(model).map(({ x, y, height, density }) => {
        const inside = x > block.west && x < block.east && y > block.south && y < block.north;
        return (density || 0) - (inside && height < block.top && height > block.bottom ? 500 : 0);
      }),
    );
  const joint = await runTool('invert-joint', {
    ...weak,
    magnetic,
    field,
    magneticNoise: NT,
    susceptibilityBounds: [0, 0.05],
  });
  expectBlock(joint.outputs.susceptibility);
  expect(error(joint)).toBeLessThan(error(await runTool('invert-density', weak)));
});

describe('from gravity', () => {
  const invert = (values) =>
    runTool('invert-density', { ...dense, gravity, noise: 0.005 * MGAL, ...values });

  test.each(['compact', 'focusing', 'smooth'])(
    'a regional plane is solved for beside a %s model',
    async (method) => {
      const plane = easting.map((x, i) => (x / 200 - northing[i] / 300 - 8) * MGAL);
      const tilted = tableOf({
        ...places,
        gravity: last(gravity).map((value, i) => value + plane[i]),
      });
      const { outputs, figure } = await invert({ gravity: tilted, regional: 'plane', method });
      expect(figure.misfit).toBeLessThan(1.3);
      expect(largestDifference(last(outputs.regional), plane)).toBeLessThan(0.15 * MGAL);
    },
  );

  test('cells grow below and around the cubes, and the block is still found', async () => {
    const { model } = (await invert({ growth: 1.3, padding: 400, maxDepth: 700 })).outputs;
    const [across, up] = [model.x, model.z].map(widthsOf);
    expect([...across.subarray(0, 7)].map(Math.round)).toEqual([160, 120, 80, 80, 40, 40, 40]);
    expect(up.every((height, k) => k === 0 || height < up[k - 1] || height === 40)).toBe(true);
    expect(up[0]).toBeGreaterThan(100);
    expectBlock(model);
  });

  test('a reference model stays where the data have nothing against it', async () => {
    const reference = {
      ...{ kind: 'mesh', name: 'Guess', crs: { kind: 'local' }, quantity: 'density' },
      ...{
        x: Float64Array.of(-200, -40),
        y: Float64Array.of(-200, -40),
        z: Float64Array.of(-400, -360),
      },
      values: Float64Array.of(200),
    };
    const { model } = (await invert({ reference })).outputs;
    expect(model.values[0]).toBeCloseTo(200, -1);
    expectBlock(model);
    await expect(
      invert({ reference: { ...reference, quantity: 'susceptibility' } }),
    ).rejects.toThrow(/not density/);
  });
});

test.each([
  ['invert-density', {}, /or else gravity gradients/],
  ['invert-density', { gradients, noise: 1 }, /that of gravity/],
  ['invert-susceptibility', { magnetic, field, bounds: [0, 60] }, /give 0.06/],
  [
    'invert-susceptibility',
    { magnetic, field, remanenceRatio: 2 },
    /both its Königsberger ratio and/,
  ],
])('%s refuses a faulty request, %#', async (tool, values, message) => {
  await expect(runTool(tool, { ...mesh, ...values })).rejects.toThrow(message);
});

test('a matrix and a regional field add up over their blocks', () => {
  const terms = regionalTerms([{ stations: { x: easting, y: northing }, degree: 2 }]);
  const unknowns = new Unknowns({ cells: { size: 3 }, regional: { size: terms.length } });
  const cells = linear(
    rowMatrix(
      series(330, () => random.normal()),
      3,
    ),
  );
  const simulation = sumOverBlocks(unknowns, {
    cells,
    regional: linear(regionalOperator(terms, 110)),
  });
  expect(terms).toHaveLength(6);
  expectConsistent(
    simulation,
    series(9, () => random.normal()),
  );
});
