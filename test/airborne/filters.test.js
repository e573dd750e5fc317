import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { METRES_PER_DEGREE } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { statisticsOf } from '../../src-common/data/statistics';
import { seededRandom } from '../../src-compute/numerics/random';
import { readDataset, writeDataset } from '../../src-main/formats';
import { scratch } from '../formats/files.js';
import { runTool } from '../support/tools.js';
import { NT, anomalyOf, correlation, gravityOf, gridOf, relativeError } from './support.js';

const BLOCK = { west: -500, east: 300, south: -200, north: 400, top: -300, bottom: -700 };
const AT_POLE = anomalyOf(BLOCK, [90, 0]);

const toPole = (grid, direction, more) =>
  runTool('reduce-to-pole', { grid, field: [40_000, ...direction], ...more });

describe('reduce-to-pole', () => {
  test.each([
    [65, 10],
    [-35, -70],
  ])('gives the field at the pole from inclination %i', async (...direction) => {
    const { outputs, warnings } = await toPole(gridOf(anomalyOf(BLOCK, direction)), direction);
    expect(relativeError(outputs.reduced, AT_POLE)).toBeLessThan(0.005);
    expect(warnings).toEqual([]);
    const again = await runTool('reduce-to-pole', { grid: outputs.reduced });
    expect(relativeError(again.outputs.reduced, AT_POLE)).toBeLessThan(0.005);
  });

  test('allows for remanence', async () => {
    const grid = gridOf(anomalyOf(BLOCK, [60, 0], [-40, 130]));
    const { outputs } = await toPole(grid, [60, 0], { magnetisationDirection: [-40, 130] });
    expect(relativeError(outputs.reduced, AT_POLE)).toBeLessThan(0.005);
  });

  test.each([0, 5, -10])('is stable on noisy data at inclination %i, and warns', async (dip) => {
    const [random, field] = [seededRandom(2), anomalyOf(BLOCK, [dip, 20])];
    const grid = gridOf((x, y) => field(x, y) + NT * random.normal());
    const { outputs, warnings } = await toPole(grid, [dip, 20]);
    expect(correlation(outputs.reduced.values, gridOf(AT_POLE).values)).toBeGreaterThan(0.88);
    expect(warnings[0]).toMatch(/low inclination/);
  });

  test('takes a geographic grid, and the IGRF on its date', async () => {
    const { figure } = await runTool('igrf', { longitude: 20, latitude: -60, date: '2010' });
    const flat = gridOf(anomalyOf(BLOCK, [figure.inclination, figure.declination]));
    const dy = 100 / METRES_PER_DEGREE;
    const lattice = { ...flat.lattice, x0: 20 - 63 * dy, y0: -60 - 27.5 * dy, dx: 2 * dy, dy };
    const grid = { ...flat, crs: GEOGRAPHIC, lattice };
    const { outputs } = await runTool('reduce-to-pole', { grid, date: '2010' });
    expect(relativeError(outputs.reduced, AT_POLE)).toBeLessThan(0.005);
    await expect(runTool('reduce-to-pole', { grid })).rejects.toThrow(/has no date/);
  });

  test.each(['nc', 'tif'])('a .%s file keeps the date, and that it is reduced', async (ending) => {
    const again = async (grid) => {
      const path = join(scratch(), `grid.${ending}`);
      await writeDataset(grid, path);
      return (await readDataset(path)).dataset;
    };
    const grid = { ...gridOf(anomalyOf(BLOCK, [-35, 12])), date: Date.UTC(2024, 0, 10) / 1000 };
    expect((await again(grid)).date).toBe(grid.date);
    const reduced = await again((await toPole(grid, [-35, 12])).outputs.reduced);
    const { figure } = await runTool('reduce-to-pole', { grid: reduced, date: '2024' });
    expect(figure.inclination).toBe(90);
    expect((await toPole(reduced, [-35, 12])).warnings[0]).toMatch(/is reduced to the pole/);
  });

  test('refuses a total field', async () => {
    const grid = gridOf(() => 48_000 * NT);
    await expect(toPole(grid, [60, 0])).rejects.toThrow(/total field and no anomaly/);
  });
});

test('pseudo-gravity is the gravity of the same body', async () => {
  const grid = gridOf(anomalyOf(BLOCK, [-50, 15]));
  const { outputs } = await runTool('pseudo-gravity', { grid, field: [50_000, -50, 15] });
  expect(relativeError(outputs.gravity, gravityOf(BLOCK))).toBeLessThan(0.01);
});

test('the total gradient over a long body does not depend on the field’s inclination', async () => {
  const dyke = { ...BLOCK, west: -1e6, east: 1e6 };
  const [steep, flat] = await Promise.all(
    [80, 0].map(async (dip) => {
      const grid = gridOf(anomalyOf(dyke, [dip, 0]));
      return (await runTool('derivative', { grid, kind: 'total-gradient' })).outputs.derivative;
    }),
  );
  expect(steep.unit).toBe('nT/km');
  expect(statisticsOf(flat.values).max / statisticsOf(steep.values).max).toBeCloseTo(1, 1);
  expect(correlation(steep.values, flat.values)).toBeGreaterThan(0.99);
});

describe('convert-gradients', () => {
  const fieldOf = (component) =>
    component === 'g_uv'
      ? (x, y) => (gravityOf(BLOCK, 'g_nn')(x, y) - gravityOf(BLOCK, 'g_ee')(x, y)) / 2
      : gravityOf(BLOCK, component);
  const given = (names) =>
    Object.fromEntries(
      names.map((name, i) => [`gradients.${i}`, gridOf(fieldOf(name), 'gradient', name)]),
    );

  test.each([
    [['g_en', 'g_uv'], 'g_z'],
    [['g_ez', 'g_nz'], 'g_en'],
    [['g_ee', 'g_nn', 'g_zz'], 'g_nz'],
  ])('turns %j into %s', async (names, to) => {
    const { outputs } = await runTool('convert-gradients', { ...given(names), to });
    expect(relativeError(outputs.converted, fieldOf(to))).toBeLessThan(0.01);
  });

  test('gives gravity’s slope to its gradients, and not its level', async () => {
    const gravity = gridOf((x, y) => fieldOf('g_z')(x, y) - 2e-3 + 2e-10 * x, 'gravity');
    const { outputs } = await runTool('convert-gradients', { gravity, to: 'g_ez' });
    const truth = gridOf((x, y) => fieldOf('g_ez')(x, y) + 2e-10).values;
    const errors = outputs.converted.values.map((value, i) => value - truth[i]);
    expect(statisticsOf(errors).rms).toBeLessThan(2e-11);
  });

  test('refuses components that are blind to a strike', async () => {
    await expect(runTool('convert-gradients', given(['g_en']))).rejects.toThrow(/g_en with g_uv/);
  });
});
