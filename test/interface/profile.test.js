import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fastOperator } from '../../src-compute/forward/interface/model';
import { dot } from '../../src-compute/numerics/dense';
import { largestDifference } from '../support/arrays';
import { isogal, tempFolder } from '../support/cli';
import { gridFrom, plane } from '../support/models';
import { describeShared, sharedPath } from '../support/shared';
import { runTool } from '../support/tools';
import { directSum } from '../../src-compute/forward/interface/model';
import { errorOf, profileOf, surveyOf, valuesOf } from './cases';

const { crs, lattice } = plane(9, 1, 300);
const depths = Float64Array.of(20, 200, 900, 1500, 2600, 1200, 400, 100, 40);
// Beside, above, on an edge of and within the masses.
const x = Float64Array.of(-900, 333, 450, 1210, 2000);
const stations = { x, y: x.map(() => 0), height: Float64Array.of(0, 50, 10, -700, 300) };
const LAWS = [
  { type: 'constant', contrast: 400 },
  { type: 'linear', surface: 500, gradient: -0.1 },
  { type: 'exponential', surface: 500, deep: 80, scale: 900 },
  { type: 'tabulated', depths: [0, 500, 2000], contrasts: [500, 300, 250], offset: 0 },
];

test.each(LAWS.flatMap((law) => ['g_z', 'g_zz'].map((component) => [law.type, component, law])))(
  'a profile with a %s law has the %s of very long prisms, and its Jacobian',
  (_, component, law) => {
    const model = { law, reference: 100, padding: 0, component };
    const operator = fastOperator({ ...model, frame: { crs, lattice, profile: {} } }, stations);
    const prisms = directSum({ ...model, frame: plane(9, 1, 300, 4e6) }, stations, depths);
    const size = Math.max(...prisms.map(Math.abs));
    expect(largestDifference(operator.forward(depths), prisms) / size).toBeLessThan(
      component === 'g_z' ? 1e-5 : 1e-3,
    );

    const change = depths.map((_, i) => Math.sin(i + 1));
    const [deeper, shallower] = [0.01, -0.01].map((step) =>
      operator.forward(depths.map((depth, i) => depth + step * change[i])),
    );
    const { apply, transpose } = operator.linearise(depths);
    const slope = apply(change);
    expect(
      largestDifference(
        slope,
        deeper.map((value, i) => (value - shallower[i]) / 0.02),
      ) / Math.max(...slope.map(Math.abs)),
    ).toBeLessThan(2e-3);
    expect(dot(slope, prisms) / dot(change, transpose(prisms))).toBeCloseTo(1, 12);
  },
);

test('rows in any order give the same section, with charts and control points by distance', async () => {
  const { gravity, invert, truth } = await surveyOf('profile');
  const backwards = {
    ...gravity,
    columns: gravity.columns.map((column) => ({ ...column, values: column.values.toReversed() })),
  };
  const control = profileOf({
    distance: [6000, 9500, 99_000],
    depth: [truth(6000), truth(9500), 0],
  });
  const { outputs, figure, charts } = await invert({
    gravity: backwards,
    control,
    method: 'gauss-newton',
  });
  expect(
    largestDifference(
      valuesOf(outputs.depth),
      valuesOf((await invert({ method: 'gauss-newton' })).outputs.depth),
    ),
  ).toBeLessThan(1);
  expect(outputs.residual.columns[0].values).toEqual(backwards.columns[0].values);
  expect(figure.controlPoints).toBe(2);
  expect(figure.controlRms).toBeLessThan(60);
  expect(charts.slice(0, 2).map((chart) => chart.title)).toEqual([
    'Section',
    'Fit along the profile',
  ]);
});

test('a basin under high ground is measured from a profile of the surface', async () => {
  const { gravity, invert, truth } = await surveyOf('profile');
  const raise = (column) =>
    column.name === 'height' ? { ...column, values: column.values.map((h) => h + 700) } : column;
  const law = {
    type: 'exponential',
    surface: 80 + 420 * Math.exp(-700 / 1900),
    deep: 80,
    scale: 1900,
  };
  const result = await invert({
    method: 'gauss-newton',
    gravity: { ...gravity, columns: gravity.columns.map(raise) },
    surface: profileOf({ distance: [0, 14e3], height: [700, 700] }),
    densityModel: { kind: 'density', name: 'law', law },
  });
  expect(errorOf(result, (at) => truth(at) - 700)).toBeLessThan(30);
});

test('a line sampled from a grid is a profile that keeps its place on the map', async () => {
  const { gravity, invert } = await surveyOf('plane');
  const { profile } = (await runTool('sample-line', { grid: gravity, line: [0, 12e3, 29e3, 10e3] }))
    .outputs;
  const { columns } = (
    await invert({ gravity: profile, surface: gridFrom(gravity, 'height', () => 0) })
  ).outputs.depth;
  expect(columns.map((column) => column.name)).toEqual([
    'distance',
    'easting',
    'northing',
    'depth',
  ]);
});

test('what cannot be placed on a profile is refused', async () => {
  const { invert, model } = await surveyOf('profile');
  await expect(invert({ surface: gridFrom(plane(3, 3, 1), 'height', () => 0) })).rejects.toThrow(
    /no map coordinates/,
  );
  await expect(
    invert({ control: profileOf({ easting: [1], northing: [1], depth: [1] }) }),
  ).rejects.toThrow(/no distance column/);
  await expect(
    invert({ gravity: profileOf({ distance: [5, 5, 5, 5], gravity: [0, 0, 0, 0] }) }),
  ).rejects.toThrow(/one distance/);
  const depth = profileOf({ distance: [0, 100], depth: [50, 60] });
  await expect(
    runTool('forward-interface', { ...model, depth, field: 'potential' }),
  ).rejects.toThrow(/no finite potential/);
});

describeShared('the San Jacinto graben', () => {
  test('reaches within 15% of 2,479 m from the command line', async () => {
    const cwd = tempFolder();
    const [distance, gravity] = ['x_obs', 'gravity_anomaly'].map((name) =>
      readFileSync(sharedPath(`data/basin-profiles/san-jacinto/${name}_Chai1988_2a.dat`), 'utf8')
        .trim()
        .split(/\s+/),
    );
    writeFileSync(
      join(cwd, 'line.csv'),
      ['distance,gravity', ...distance.map((at, i) => `${at},${gravity[i]}`)].join('\n'),
    );
    for (const command of [
      'density-model --law exponential --contrast 500 --deep-contrast 80 --decay-depth 1916 --out law.json',
      'invert-interface --gravity line.csv --reference-depth 0 --density-model law.json --out basement.csv',
    ]) {
      const { code, stderr } = await isogal(command.split(' '), { cwd });
      expect(code, stderr).toBe(0);
    }
    const [header, ...rows] = readFileSync(join(cwd, 'basement.csv'), 'utf8').trim().split(/\r?\n/);
    expect([header, rows.length]).toEqual(['distance_m,depth_m', 101]);
    expect(Math.abs(Math.max(...rows.map((row) => row.split(',')[1])) / 2479 - 1)).toBeLessThan(
      0.15,
    );
  });
});
