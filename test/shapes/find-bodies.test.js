import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exhaustiveSearch } from '../../src-compute/inverse/bodies/exhaustive';
import { fitAmounts } from '../../src-compute/inverse/bodies/fit';
import { MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { transformPositions } from '../../src-common/data/projection';
import { seededRandom } from '../../src-compute/numerics/random';
import { foundBodies, worstErrors } from '../../src-compute/examples/bodies/compare';
import { isogal, tempFolder } from '../support/cli';
import { runTool } from '../support/tools';
import {
  changed,
  cylinderProfile,
  runExample,
  sphereMap,
  steps,
  tableOf,
  valuesOf,
} from './surveys';

// prettier-ignore
const CYLINDERS = [[1510, 420, 200], [2890, 610, 260], [4470, 230, 90]];
// prettier-ignore
const SPHERES = [[1130, 2710, 480, 240], [2840, 1390, 730, 330]];

const find = (gravity, more) => runTool('find-bodies', { gravity, contrast: 500, ...more });

function expectBodies(result, truth, tolerance) {
  const found = foundBodies(result);
  expect(found).toHaveLength(truth.length);
  const { centre, radius } = worstErrors(found, truth);
  expect(Math.max(centre, radius)).toBeLessThan(tolerance);
}

test('the exhaustive search agrees with fitting every combination on its own', () => {
  const random = seededRandom(2);
  for (let trial = 0; trial < 6; trial++) {
    const vector = () => Float64Array.from({ length: 9 }, random.normal);
    const responses = steps(10, 0, 1).map(vector);
    const problem = { values: vector(), simulation: { response: ([index]) => responses[index] } };
    const search = exhaustiveSearch(
      problem,
      steps(10, 0, 1).map((i) => [i]),
    );
    const subsets = steps(1024, 0, 1).map((bits) => steps(10, 0, 1).filter((i) => (bits >> i) & 1));
    for (const count of [1, 2, 3, 4]) {
      const fits = subsets
        .filter(({ length }) => length === count)
        .map((subset) =>
          fitAmounts(
            problem,
            subset.map((i) => [i]),
          ),
        )
        .filter(({ centres }) => centres.length === count);
      const least = Math.min(fitAmounts(problem, []).misfit, ...fits.map((fit) => fit.misfit));
      expect(search(count).misfit).toBeCloseTo(least, 9);
    }
  }
});

describe('find-bodies', () => {
  test('finds exact cylinders under hills, and no more of them', async () => {
    const result = await find(cylinderProfile(CYLINDERS, { hills: 80 }));
    expectBodies(result, CYLINDERS, 1e-3);
    const mass = result.outputs.bodies.columns.at(-1);
    expect(mass.quantity).toBe('massPerLength');
    expect(mass.values[0] / (500 * Math.PI * 260 ** 2)).toBeCloseTo(1, 6);
    expect(result.warnings).toEqual([]);
  });

  test('gives light spheres a negative mass', async () => {
    const result = await find(sphereMap(SPHERES, { contrast: -300 }), { contrast: -300 });
    expectBodies(result, SPHERES, 1e-3);
    expect(result.figure.mass / (-400 * Math.PI * (240 ** 3 + 330 ** 3))).toBeCloseTo(1, 6);
  });

  test.each([1, 2, 3])('counts in noise, given or not (seed %i)', async (seed) => {
    const noise = 0.01 * MGAL;
    for (const stated of [undefined, noise, noise / 5]) {
      expectBodies(
        await find(cylinderProfile(CYLINDERS, { noise, seed }), { noise: stated }),
        CYLINDERS,
        20,
      );
    }
    expectBodies(await find(sphereMap(SPHERES, { noise, seed })), SPHERES, 25);
    expect((await find(cylinderProfile([], { noise, seed }))).figure.count).toBe(0);
  });

  test('makes no body of rounding, of a spike, or of errors that grow with the anomaly', async () => {
    const random = seededRandom(1);
    const rounded = (value) => Math.round(value / 1e-8) * 1e-8;
    expectBodies(await find(changed(sphereMap(SPHERES), 'gravity', rounded)), SPHERES, 1);
    const spiked = (value, i) => value + (i === 70 ? 0.1 * MGAL : 0);
    const noisy = sphereMap(SPHERES, { noise: 0.005 * MGAL });
    expectBodies(await find(changed(noisy, 'gravity', spiked)), SPHERES, 15);
    const relative = (value) => value * (1 + 0.03 * random.normal());
    expectBodies(await find(changed(sphereMap(SPHERES), 'gravity', relative)), SPHERES, 25);
  });

  test('finds ten cylinders, and the ten spheres of the example', async () => {
    const ten = steps(10, 0, 1).map((i) => [420 + 570 * i, 180 + 50 * (i % 4), 60 + 15 * (i % 3)]);
    expectBodies(await find(cylinderProfile(ten)), ten, 0.01);
    const figures = await runExample('ten-bodies');
    expect(figures.count).toBe(10);
    expect(figures.centreError).toBeLessThan(5);
    expect(figures.regional / MGAL).toBeCloseTo(1.5, 2);
  });

  test('the exhaustive search confirms the fast one', async () => {
    const gravity = cylinderProfile(CYLINDERS, { noise: 0.02 * MGAL });
    const fast = foundBodies(await find(gravity));
    expectBodies(await find(gravity, { search: 'exhaustive', count: 3 }), fast, 0.1);
    expectBodies(await find(sphereMap(SPHERES), { search: 'exhaustive', count: 2 }), SPHERES, 1e-3);
  });

  test('finds a regional plane with the bodies, and includes it in the prediction', async () => {
    const tilted = changed(
      cylinderProfile(CYLINDERS),
      'gravity',
      (g, i) => g + (i / 60 - 9) * MGAL,
    );
    const result = await find(tilted, { regional: 'plane' });
    expectBodies(result, CYLINDERS, 1e-3);
    expect(result.figure.regional / MGAL).toBeCloseTo(-8, 5);
    expect(valuesOf(result.outputs.predicted, 'gravity')[0]).toBeCloseTo(
      valuesOf(tilted, 'gravity')[0],
      10,
    );
  });

  test('trusts each station by its own uncertainty, and keeps blanks blank', async () => {
    const bad = (i) => i >= 20 && i < 30;
    const table = changed(cylinderProfile(CYLINDERS), 'gravity', (g, i) =>
      i === 5 ? NaN : g + bad(i) * MGAL,
    );
    const values = Float64Array.from({ length: 121 }, (_, i) => (bad(i) ? 10 : 0.001) * MGAL);
    table.columns.push({ name: 'sd', quantity: 'gravity', uncertainty: true, values });
    const result = await find(table);
    expectBodies(result, CYLINDERS, 0.1);
    const residual = valuesOf(result.outputs.residual, 'gravity');
    expect(residual[5]).toBeNaN();
    expect(residual[25] / MGAL).toBeCloseTo(1, 3);
  });

  test('projects geographic stations, and searches a large survey on a part of it', async () => {
    const map = sphereMap(SPHERES, { side: 65 });
    const utm = { kind: 'epsg', code: 32735 };
    const [x, y] = [
      valuesOf(map, 'easting').map((v) => v + 5e5),
      valuesOf(map, 'northing').map((v) => v + 7e6),
    ];
    const at = await transformPositions({ x, y }, utm, GEOGRAPHIC);
    const columns = { longitude: at.x, latitude: at.y, gravity: valuesOf(map, 'gravity') };
    const result = await find(tableOf(columns, GEOGRAPHIC));
    expect(result.outputs.bodies.crs).toEqual(utm);
    expect(result.notes.join()).toMatch(/projected to EPSG:32735/);
    expectBodies(
      result,
      SPHERES.map(([e, n, ...rest]) => [e + 5e5, n + 7e6, ...rest]),
      0.01,
    );
  });

  test('questions a contrast of the wrong sign or unit', async () => {
    const gravity = cylinderProfile(CYLINDERS);
    expect((await find(gravity, { contrast: -500 })).warnings.join()).toMatch(/check the sign/);
    const { warnings } = await find(gravity, { contrast: 0.5 });
    expect(warnings.join()).toMatch(/reach above the stations.*Did you mean 0.5 g\/cm³/);
  });

  test('refuses what it cannot answer', async () => {
    const gravity = cylinderProfile(CYLINDERS);
    const ten = steps(10, 0, 100);
    await expect(find(gravity, { contrast: 0 })).rejects.toThrow(/not be zero/);
    await expect(find(gravity, { count: 45 })).rejects.toThrow(/40 bodies at most/);
    await expect(find(gravity, { count: 6, search: 'exhaustive' })).rejects.toThrow(/fast search/);
    await expect(find(tableOf({ distance: [0, 1], gravity: [1, 1] }))).rejects.toThrow(
      /at least 6/,
    );
    await expect(find(tableOf({ easting: ten, northing: ten, gravity: ten }))).rejects.toThrow(
      /one line/,
    );
  });

  test('lists bodies in SI from a CSV file, and their file starts a level set', async () => {
    const [map, folder] = [sphereMap(SPHERES), tempFolder()];
    const [x, y, g] = map.columns.map(({ values }) => values);
    const rows = Array.from(x, (east, i) => `${east},${y[i]},${(g[i] / MGAL).toFixed(6)}`);
    const [file, out] = [join(folder, 'survey.csv'), join(folder, 'bodies.csv')];
    writeFileSync(file, ['easting,northing,gravity_mgal', ...rows].join('\n'));
    const common = ['--gravity', file, '--contrast', '500', '--json'];
    const { json } = await isogal(['find-bodies', ...common, '--out', out]);
    expect(json.bodies.map(Object.keys)).toEqual(
      Array(2).fill(['easting', 'northing', 'depth', 'radius', 'mass']),
    );
    expect(json.bodies[0].depth).toBeCloseTo(730, 1);
    expect(json.bodies[0].mass / ((2000 / 3) * Math.PI * 330 ** 3)).toBeCloseTo(1, 4);

    const surface = join(folder, 'body.obj');
    const shape = await isogal([
      'invert-shape',
      ...common,
      '--start',
      out,
      '--iterations',
      '2',
      '--out',
      surface,
    ]);
    expect(shape.json.figures.mass / json.figures.mass).toBeCloseTo(1, 1);
    expect(readFileSync(surface, 'utf8')).toMatch(/^f \d+/m);
  });
});
