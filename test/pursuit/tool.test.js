import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { imageOf, kernelAt, stationsAt } from '../../src-compute/inverse/pursuit/functions';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { sampleGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findExample } from '../../src-compute/examples/list';
import { findTool } from '../../src-compute/tools/list';
import { readDataset, writeDataset } from '../../src-main/formats';
import { largestDifference } from '../support/arrays';
import { isogal, tempFolder } from '../support/cli';
import { gridFrom, plane, sphere, tableFrom } from '../support/models';
import { describeShared, sharedPath } from '../support/shared';
import { runTool } from '../support/tools';

const PAPER = [0.95, 0.97, 0.99];

const pursuit = (values) => runTool('invert-pursuit', { regularisation: 0, steps: 20, ...values });
const column = (table, name) => table.columns.find((each) => each.name === name).values;

/** The field of some functions, each with a coefficient of 1 kg/m³. */
function fieldOf(frame, atoms, quantity = 'gravity') {
  const places = cellCentres(frame.lattice);
  const derivative = ['potential', 'gravity', 'gradient'].indexOf(quantity);
  const heights = places.x.map(() => 7000);
  const images = atoms.map((atom) => imageOf(atom, stationsAt(places, heights, derivative)));
  const at = (x, y, i) => images.reduce((sum, image) => sum + image[i], 0);
  return { ...gridFrom(frame, quantity, at), height: 7000 };
}

test.each(['potential', 'gravity', 'gradient'])(
  'one kernel is found at once from its %s, across the date line and with blanks',
  async (quantity) => {
    const data = fieldOf(sphere(13, 13, 174, -6, 1), [kernelAt(0.97, -178, 2)], quantity);
    data.values[40] = NaN;
    const { outputs, figure, notes } = await pursuit({ data, widths: PAPER });
    expect(figure.steps).toBe(1);
    const found = outputs.functions.columns.map(({ values }) => values[0]);
    expect(found).toEqual([182, 2, 0.97, NaN, NaN, expect.closeTo(1, 9)]);
    expect(sampleGrid(outputs.density, -178, 2)).toBeCloseTo(figure.max, 6);
    expect(column(outputs.centres, 'density')[0]).toBeCloseTo(figure.max, 6);
    expect(outputs.residual.values[40]).toBeNaN();
    expect(notes.join()).toMatch(/harmonic part/);
  },
);

test('a bad station is named and set aside', async () => {
  const data = fieldOf(sphere(13, 13, 10, -6, 1), [kernelAt(0.95, 16, 0)]);
  const clean = await pursuit({ data, widths: PAPER });
  expect(clean.verdict).toEqual({ grade: 'good', reasons: [] });
  const values = data.values.with(30, 5 * Math.max(...data.values));
  const { verdict, figure } = await pursuit({ data: { ...data, values }, widths: PAPER });
  expect(verdict.reasons).toEqual([expect.stringMatching(/set aside: the node at \(14, -4\)/)]);
  expect(figure.max / clean.figure.max).toBeCloseTo(1, 6);
});

test('a global grid with both poles and a doubled meridian is fitted with the defaults', async () => {
  const atoms = [kernelAt(0.7, 3, 86), kernelAt(0.75, 358, -20), { degree: 4, order: -3 }];
  const data = fieldOf(sphere(19, 10, 0, -90, 20), atoms);
  const { outputs, figure, charts } = await runTool('invert-pursuit', { data, steps: 100 });
  expect(figure.relativeResidual).toBeLessThan(0.002);
  expect(charts[1].series[0].x.length).toBeGreaterThan(1);
  const { nx } = outputs.density.lattice;
  const [west, east] = [0, nx - 1].map((at) =>
    outputs.density.values.filter((_, i) => i % nx === at),
  );
  expect(largestDifference(west, east)).toBeLessThan(1e-9);
});

test('an earlier run survives CSV, and is refined only inside the region', async () => {
  const atoms = [kernelAt(0.98, 303.3, -3.4), kernelAt(0.96, 310, 4), { degree: 5, order: -2 }];
  const data = fieldOf(sphere(15, 15, 300, -7, 1), atoms);
  const file = (name) => join(folder, name);
  const folder = tempFolder();
  await writeDataset(data, file('data.csv'));
  const flags = ['--data', file('data.csv'), '--steps', '12', '--regularisation', '0', '--json'];
  const { json, stderr } = await isogal([
    'invert-pursuit',
    ...flags,
    ...['--refit', 'pre-fitting', '--out-functions', file('first.csv')],
  ]);
  expect(json, stderr).toBeDefined();
  const first = json.figures;
  const refine = (await readDataset(file('first.csv'))).dataset;
  expect(column(refine, 'degree').some((degree) => degree >= 3)).toBe(true);

  const region = { west: -59, east: -54, south: -6, north: -1 };
  const spacing = { value: 0.25, unit: 'deg' };
  const { outputs, charts, figure } = await pursuit({
    data,
    refine,
    region,
    widths: PAPER,
    spacing,
    steps: 40,
  });
  expect(charts[0].series[0].y[0] / first.relativeResidual).toBeCloseTo(1, 6);
  expect(figure.relativeResidual).toBeLessThan(0.75 * first.relativeResidual);
  const added = column(outputs.functions, 'centreLongitude').slice(first.chosen);
  expect(added.every((longitude) => longitude >= -59 && longitude <= -54)).toBe(true);
});

describe('refusals', () => {
  const data = fieldOf(sphere(6, 6, 0, 0, 1), [kernelAt(0.97, 2, 2)]);
  const filled = (frame, value) => gridFrom(frame, 'gravity', () => value);
  const line = tableFrom(GEOGRAPHIC, [1, 2, 3], [0, 0, 0], { gravity: [1e-5, 2e-5, 0] });
  const coefficient = { name: 'coefficient', quantity: 'density', values: Float64Array.of(1) };
  test.each([
    [{ data: filled(plane(4, 4, 100), 1e-4) }, /not in longitude and latitude/],
    [{ data: filled(data, 9.8) }, /remove the normal field/],
    [{ data: filled(data, 0) }, /zero throughout/],
    [{ data: line }, /in one line/],
    [{ widths: [1] }, /h must be above 0/],
    [{ height: -100_000 }, /too deep/],
    [{ minDegree: 9 }, /above the maximum/],
    [{ region: { west: 50, east: 60, south: 0, north: 5 } }, /No station lies/],
    [{ refit: 'pre-fitting', steps: 50_000 }, /has memory for/],
    [{ refine: line }, /no column of coefficients/],
    [{ refine: { ...line, columns: [coefficient] } }, /Row 1 /],
  ])('case %#', (values, message) => expect(pursuit({ data, ...values })).rejects.toThrow(message));
});

test('the example finds the harmonic part of its sources', async () => {
  const run = (tool, parameters, inputs) => executeTool(findTool(tool), parameters, inputs);
  const figures = await findExample('mountain-range').run({ keep: (data) => data, run });
  for (const { value, truth } of figures) expect(Math.abs(value / truth - 1)).toBeLessThan(0.25);
});

describeShared('South America from GGM05S', () => {
  let data;
  beforeAll(async () => {
    const { dataset: model } = await readDataset(sharedPath('data/gravity-models/GGM05S.gfc.gz'));
    const { outputs } = await runTool('synthesise', {
      model,
      field: 'potential',
      minDegree: 3,
      maxDegree: 150,
      height: 7000,
      region: { west: -90, east: -30, south: -60, north: 20 },
      spacing: { value: 1, unit: 'deg' },
    });
    [data] = Object.values(outputs);
  }, 120_000);

  test('the squared relative residual is under 1% after 100 steps', async () => {
    const { figure } = await pursuit({ data, widths: PAPER, steps: 100, regularisation: 0.03 });
    expect(figure.relativeResidual).toBeLessThan(0.01);
  });

  test('the Andes are plain', async () => {
    const { density } = (await pursuit({ data, steps: 800, regularisation: 0.03 })).outputs;
    const longitudes = Array.from({ length: 41 }, (_, i) => -83 + i);
    const NEAR = [-1, 0, 1].flatMap((east) => [-2, -1, 0, 1, 2].map((north) => [east, north]));
    const CREST = [
      [-78, 0],
      [-76, -11],
      [-71, -15],
      [-67, -20],
      [-68, -25],
      [-70, -31],
    ];
    // From the Pacific to Brazil, the densest place of each latitude is the cordillera.
    for (const [crest, y] of CREST) {
      const sums = longitudes.map((x) =>
        NEAR.reduce((sum, [east, north]) => sum + sampleGrid(density, x + east, y + north), 0),
      );
      const densest = longitudes[sums.indexOf(Math.max(...sums))];
      expect(Math.abs(densest - crest), `at latitude ${y}`).toBeLessThanOrEqual(3);
    }
  });
});
