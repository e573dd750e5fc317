import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { sampleGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { statisticsOf } from '../../src-common/data/statistics';
import { filterRows } from '../../src-common/data/table';
import { synthesise } from '../../src-compute/numerics/harmonics/synthesis';
import { analyse } from '../../src-compute/numerics/harmonics/analysis';
import { minus } from '../../src-compute/numerics/vectors';
import { closedLoop } from '../../src-compute/examples/global-moho/closed-loop';
import { inventedGeometry } from '../../src-compute/examples/global-moho/example';
import { writeDataset } from '../../src-main/formats';
import { isogal, tempFolder } from '../support/cli.js';
import { runTool } from '../support/tools.js';

const [ROWS, HEIGHT] = [36, 900_000];
let loop;
let plain;
const invert = (changes) =>
  runTool('invert-global-moho', {
    ...loop.inputs,
    crust1: loop.crustModel(1),
    spacing: 5,
    ...changes,
  });
const column = (table, name) => table.columns.find((each) => each.name === name).values;
const withColumn = (table, name, change) => ({
  ...table,
  columns: table.columns.map((c) => (c.name === name ? { ...c, values: c.values.map(change) } : c)),
});
const apart = (a, b) => statisticsOf(minus(a.outputs.depth.values, b.outputs.depth.values)).rms;

beforeAll(async () => {
  loop = closedLoop(inventedGeometry(ROWS), HEIGHT);
  plain = await invert();
});

describe('the fit to seismic depths', () => {
  test('finds a density that is wrong, which otherwise spoils the Moho', async () => {
    const crust1 = ['upper', 'middle', 'lower'].reduce(
      (table, layer) =>
        withColumn(table, `${layer}_crust_density`, (value, cell) =>
          loop.truth.values[cell] > 30_000 ? value - 60 : value,
        ),
      loop.crustModel(1),
    );
    const provinces = { ...loop.truth, quantity: 'number' };
    provinces.values = loop.truth.values.map((depth) => (depth > 30_000 ? 7 : 12));
    const fitted = await invert({ crust1, provinces });
    const held = await invert({ crust1, provinces, densityUncertainty: 0 });
    const table = fitted.outputs.provinces;
    expect(column(table, 'name')).toEqual(['7', '12']);
    const added = (column(table, 'scale')[0] - 1) * 2800 + column(table, 'bias')[0];
    expect(Math.abs(added - 60)).toBeLessThan(10);
    expect(loop.errorOf(fitted.outputs.depth.values)).toBeLessThan(600);
    expect(loop.errorOf(held.outputs.depth.values)).toBeGreaterThan(1500);
    expect(held.figure.meanError).toBeGreaterThan(fitted.figure.meanError);
  });

  test('finds the factor on a mantle whose variation is overstated', async () => {
    const crust1 = withColumn(loop.crustModel(1), 'mantle_density', (value) => 2 * value - 3350);
    expect((await invert({ crust1 })).figure.mantleScale).toBeCloseTo(0.5, 1);
  });

  test('takes the level from one depth, and weighs two by their uncertainties', async () => {
    const pair = filterRows(loop.inputs.seismic, (row) => row === 1300 || row === 1301);
    const placed = withColumn(pair, 'longitude', () => column(pair, 'longitude')[0] + 360);
    const depth = loop.truth.values[1300];
    const seismic = withColumn(
      withColumn(placed, 'depth', (_, i) => depth + 5000 * i),
      'uncertainty',
      (_, i) => 1000 * (1 + i),
    );
    const { outputs, notes } = await invert({ seismic, tolerance: 20 });
    expect(outputs.depth.values[1300] - depth).toBeCloseTo(1000, -1);
    expect(notes.join()).toMatch(/provinces hold no seismic depth/);
  });

  test('leaves control points out', async () => {
    const control = withColumn(loop.inputs.seismic, 'depth', (_, i) => loop.truth.values[i] + 4000);
    const result = await invert({ control });
    expect(apart(result, plain)).toBe(0);
    expect(Math.abs(result.figure.controlMean - 4000)).toBeLessThan(300);
  });
});

test('the verdict is good on sound data, and poor when control points are missed by far', async () => {
  expect(plain.verdict).toEqual({ grade: 'good', reasons: [] });
  const control = withColumn(loop.inputs.seismic, 'depth', (depth) => depth + 40_000);
  const { verdict } = await invert({ control });
  expect(verdict).toEqual({
    grade: 'poor',
    reasons: [expect.stringMatching(/misses the control/)],
  });
});

describe('the data', () => {
  test('may run from 0° to 360° with a meridian twice, at any level', async () => {
    const { gravity } = loop.inputs;
    const lattice = { ...gravity.lattice, nx: 73, x0: 2.5 };
    const { x, y } = cellCentres(lattice);
    const values = x.map((east, i) => sampleGrid(gravity, east, y[i]) + 2e-9);
    const result = await invert({ gravity: { ...gravity, lattice, values } });
    expect(apart(result, plain)).toBeLessThan(0.01);
    expect(result.outputs.residual.lattice).toEqual(lattice);
  });

  test("are filtered by each coefficient's error when asked", async () => {
    const { gravity, errors } = loop.inputs;
    const [term, wave] = [210, analyse(gravity.values, gravity.lattice)];
    wave.c.fill(0)[term] = 1e-10;
    wave.s.fill(0);
    const spoilt = { ...gravity, values: minus(gravity.values, synthesise(wave, gravity.lattice)) };
    const sigma = {
      ...errors.sigma,
      c: errors.sigma.c.map((each, i) => (i === term ? 1e-4 : each)),
    };
    const errorWith = async (filter) =>
      apart(await invert({ gravity: spoilt, errors: { ...errors, sigma }, filter }), plain);
    expect(await errorWith('coefficient')).toBeLessThan((await errorWith('degree')) / 2);
  });

  test('are smoothed more when they are said to be noisy', async () => {
    const noisy = await invert({ errors: undefined, noise: 2e-10 });
    // Many provinces are now finer than the filter, which must not stall the fit.
    expect(noisy.figure.iterations).toBeLessThan(10);
    expect(noisy.figure.rms).toBeGreaterThan(2 * plain.figure.rms);
    expect(noisy.figure.meanError).toBeGreaterThan(1.5 * plain.figure.meanError);
  });
});

test('polygons make provinces across the date line, with holes and round a pole', async () => {
  const polygon = (name, ...parts) => ({
    type: 'polygon',
    properties: { Name: name },
    parts: parts.map((run) => Float64Array.from(run)),
  });
  const shapes = [
    polygon(
      'Pacific',
      [150, -30, -150, -30, -150, 30, 150, 30],
      [170, -10, 190, -10, 190, 10, 170, 10],
    ),
    polygon('Arctic', [0, 70, 120, 70, -120, 70]),
    polygon('Antarctic', [-180, -60, 180, -60, 180, -90, -180, -90]),
  ];
  const { outputs } = await invert({
    provinces: { kind: 'overlay', name: 'Mine', crs: GEOGRAPHIC, shapes },
  });
  const names = column(outputs.provinces, 'name');
  const cells = (name) => outputs.provinceMap.values.filter((n) => names[n - 1] === name).length;
  expect(['Pacific', 'Arctic', 'Antarctic'].map(cells)).toEqual([144 - 16, 4 * 72, 6 * 72]);
  expect(names[sampleGrid(outputs.provinceMap, -152.5, 2.5) - 1]).toBe('Pacific');
});

test.each([
  [
    'a regional grid',
    ({ gravity: g }) => ({ gravity: { ...g, lattice: { ...g.lattice, dy: 4 } } }),
    /whole Earth/,
  ],
  ['blanks', ({ gravity: g }) => ({ gravity: { ...g, values: g.values.with(9, NaN) } }), /blanks/],
  [
    'a whole field',
    ({ gravity: g }) => ({ gravity: { ...g, values: g.values.map((v) => v + 2e-6) } }),
    /normal field/,
  ],
  ['no height', ({ gravity: g }) => ({ gravity: { ...g, height: undefined } }), /give the height/],
  ['cells that do not fit', () => ({ spacing: 7 }), /divide 180°/],
  ['cells finer than the crust', () => ({ spacing: 2.5 }), /no larger than that/],
  ['a shallow mantle', () => ({ mantleBase: 30_000 }), /below the deepest Moho/],
  ['two kinds of errors', () => ({ noise: 1e-12 }), /not both/],
  ['no errors to filter by', () => ({ errors: undefined, filter: 'coefficient' }), /states them/],
  [
    'kilometres as metres',
    ({ seismic }) => ({ seismic: withColumn(seismic, 'depth', (z) => z / 1000) }),
    /depth_km/,
  ],
  ['a table of other things', ({ seismic }) => ({ crust1: seismic }), /no column water_top/],
  [
    'depths for heights',
    () => ({ crust1: withColumn(loop.crustModel(1), 'ice_top', (z) => -z) }),
    /positive up/,
  ],
  ['a map that is not of provinces', () => ({ provinces: loop.truth }), /from 1 to 600/],
])('refuses %s', async (_, changes, message) => {
  await expect(invert(changes(loop.inputs))).rejects.toThrow(message);
});

test('runs on files from the command line', async () => {
  const folder = tempFolder();
  const file = (name) => join(folder, name);
  await writeDataset(loop.inputs.gravity, file('trr.csv'));
  await writeDataset(loop.inputs.seismic, file('seismic.csv'));
  await writeDataset(loop.crustModel(3), file('crust.csv'));
  const { json, stderr } = await isogal([
    ...['invert-global-moho', '--gravity', file('trr.csv'), '--crust1', file('crust.csv')],
    ...['--seismic', file('seismic.csv'), '--height', '900km', '--spacing', '5'],
    ...['--out', file('moho.csv'), '--json'],
  ]);
  expect(json?.provinces.length, stderr).toBeGreaterThan(20);
  const rows = readFileSync(file('moho.csv'), 'utf8').trim().split('\n').slice(1);
  const errors = rows.map((row) => {
    const [x, y, depth] = row.split(',').map(Number);
    return depth - sampleGrid(loop.truth, x, y);
  });
  expect(statisticsOf(errors).rms).toBeLessThan(1500);
});
