import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { MODEL_CONSTANTS, termIndex } from '../../src-common/data/harmonics';
import { centreRegion } from '../../src-common/data/lattice';
import { gridToTable } from '../../src-common/data/reshape';
import { analyse } from '../../src-compute/numerics/harmonics/analysis';
import { scaleDegrees, zeroCoefficients } from '../../src-compute/numerics/harmonics/coefficients';
import { synthesise } from '../../src-compute/numerics/harmonics/synthesis';
import { minus } from '../../src-compute/numerics/vectors';
import { normalZonal } from '../../src-compute/processing/reduction/normal-gravity';
import { readDataset, writeDataset } from '../../src-main/formats';
import { largestDifference, largestSize } from '../support/arrays';
import { tempFolder } from '../support/cli';
import { describeShared, sharedPath } from '../support/shared';
import { runTool } from '../support/tools';
import { randomCoefficients, sph2grdTable } from './fields';

const MGAL = 1e-5;
const folder = tempFolder();
const degrees = (value) => ({ value, unit: 'deg' });
const modelOf = (series) => ({ kind: 'harmonics', name: 'model', ...MODEL_CONSTANTS, ...series });
const rough = modelOf(scaleDegrees(randomCoefficients(20), (n) => (n < 2 ? 0 : 1e-6 / n ** 2)));
const fieldOf = async (values) =>
  (await runTool('synthesise', { spacing: degrees(6), ...values })).outputs.field;
const relative = (a, b) => largestDifference(a, b) / largestSize(b);

describe('synthesise', () => {
  test("WGS84's own coefficients give the closed form of normal gravity", async () => {
    const wgs84 = { gm: 3.986004418e14, radius: 6378137 };
    // NIMA TR8350.2, table 5.1.
    expect(normalZonal(2, wgs84)).toBeCloseTo(-0.484166774985e-3, 14);
    expect(normalZonal(4, wgs84)).toBeCloseTo(0.790303733511e-6, 17);
    for (const height of [0, 250e3]) {
      const { values } = await fieldOf({ model: modelOf(zeroCoefficients(2)), height });
      expect(largestSize(values)).toBeLessThan(1e-5 * MGAL);
    }
  });

  test('on the sphere each field is the downward derivative of the last', async () => {
    const at = async (field, height) =>
      (await fieldOf({ model: rough, surface: 'sphere', field, height })).values;
    for (const [field, derivative] of [
      ['potential', 'disturbance'],
      ['disturbance', 'gradient'],
    ]) {
      const slope = minus(await at(field, 9950), await at(field, 10050)).map((step) => step / 100);
      expect(relative(slope, await at(derivative, 10000))).toBeLessThan(1e-7);
    }
  });

  test.each(['disturbance', 'anomaly', 'geoid'])(
    'the ellipsoid gives nearly the spherical %s',
    async (field) => {
      const [a, b] = await Promise.all(
        ['ellipsoid', 'sphere'].map((surface) => fieldOf({ model: rough, field, surface })),
      );
      expect(relative(a.values, b.values)).toBeLessThan(0.05);
      expect(relative(a.values, b.values)).toBeGreaterThan(0.001);
    },
  );

  test('stations get the values of the grid at their height, and a blank stays blank', async () => {
    const region = { west: 170, east: -170, south: 72, north: 90 };
    const grid = await fieldOf({ model: rough, field: 'anomaly', region, height: 50e3 });
    const stations = gridToTable(grid);
    stations.columns.find(({ name }) => name === 'height').values[0] = NaN;
    const { outputs, warnings } = await runTool('synthesise', {
      model: rough,
      field: 'anomaly',
      stations,
    });
    const { values } = outputs.field.columns.at(-1);
    expect([values[0], warnings.length]).toEqual([NaN, 1]);
    expect(relative(values.slice(1), grid.values.slice(1))).toBeLessThan(1e-9);
  });

  test('two bands add up to the whole', async () => {
    const band = async (limits) =>
      (await fieldOf({ model: rough, field: 'gradient', ...limits })).values;
    const rest = minus(await band({}), await band({ maxDegree: 7 }));
    expect(relative(await band({ minDegree: 8 }), rest)).toBeLessThan(1e-12);
  });

  test.each([
    [{ maxDegree: 21 }, /only degree 20/],
    [{ minDegree: 9, maxDegree: 8 }, /above the maximum/],
    [{ date: '2008-02-30' }, /not a date/],
  ])('refuses %o', (values, message) =>
    expect(fieldOf({ model: rough, ...values })).rejects.toThrow(message),
  );

  test('agrees with GMT sph2grd', async () => {
    const series = randomCoefficients(60);
    writeFileSync(join(folder, 'terms.txt'), sph2grdTable(series));
    execFileSync('gmt', ['sph2grd', 'terms.txt', '-Rg', '-I5', '-Ng', '-Ggmt.nc'], { cwd: folder });
    const { dataset } = await readDataset(join(folder, 'gmt.nc'));
    // GMT's grids are single precision.
    expect(relative(synthesise(series, dataset.lattice), dataset.values)).toBeLessThan(1e-6);
  });
});

describe('analyse', () => {
  test.each(['disturbance', 'anomaly', 'gradient', 'potential', 'geoid'])(
    'undoes the synthesis of %s',
    async (field) => {
      const height = field === 'geoid' ? 0 : 250e3;
      const grid = await fieldOf({ model: rough, field, height, surface: 'sphere' });
      const { model } = (await runTool('analyse', { grid, field, maxDegree: 20 })).outputs;
      expect(relative(model.c, rough.c) + relative(model.s, rough.s)).toBeLessThan(1e-11);
    },
  );

  test('a relief goes through .gfc and comes back as a relief', async () => {
    const lattice = { nx: 61, ny: 31, x0: -180, y0: -90, dx: 6, dy: 6 };
    const values = synthesise(randomCoefficients(12), lattice);
    const grid = makeGrid({ crs: GEOGRAPHIC, lattice }, 'Moho', 'depth', values);
    await writeDataset(
      (await runTool('analyse', { grid })).outputs.model,
      join(folder, 'moho.gfc'),
    );
    const { dataset: model } = await readDataset(join(folder, 'moho.gfc'));
    const again = await fieldOf({ model });
    expect(again.quantity).toBe('depth');
    expect(relative(again.values, values)).toBeLessThan(1e-12);
    await expect(runTool('mass-change', { months: model })).rejects.toThrow(/not a gravitational/);
  });

  test('refuses a region, blanks and full gravity', async () => {
    const refusal = async (grid, message) =>
      expect(runTool('analyse', { grid })).rejects.toThrow(message);
    const region = { west: -180, east: 180, south: -60, north: 90 };
    await refusal(await fieldOf({ model: rough, region }), /whole Earth/);
    const grid = await fieldOf({ model: rough, field: 'gravity' });
    await refusal(grid, /full gravity/);
    await refusal({ ...grid, values: grid.values.with(5, NaN) }, /1 blanks/);
  });
});

describeShared('published models', () => {
  const read = async (name) => (await readDataset(sharedPath(`data/${name}`))).dataset;
  const GOCE = 'gravity-models/GOCE_TIM_R6_nmCS.dat.gz';
  const like = ({ lattice }) => ({ region: centreRegion(lattice), spacing: degrees(lattice.dx) });

  test("GOCE's full gravity at 250 km is ICGEM's from GOCO05s", async () => {
    const icgem = await read('south-america-moho/south-america-goco05s-gravity-250km-0.5deg.gdf');
    const values = { model: await read(GOCE), field: 'gravity', height: 250e3, maxDegree: 280 };
    const ours = await fieldOf({ ...values, ...like(icgem) });
    expect(largestDifference(ours.values, icgem.values)).toBeLessThan(0.01 * MGAL);
  });

  test("GOCE's geoid is ICGEM's from EIGEN-6C4, less what lies above degree 300", async () => {
    const icgem = await read('global-grids/EIGEN-6C4-geoid-1deg.gdf.gz');
    const ours = await fieldOf({ model: await read(GOCE), field: 'geoid', ...like(icgem) });
    const { c, s } = analyse(minus(ours.values, icgem.values), icgem.lattice);
    expect(Math.hypot(...c, ...s)).toBeLessThan(0.5);
    expect(Math.abs(c[0])).toBeLessThan(0.1);
  });

  test("GGM05S's errors pass its signal above the degree that its header advises", async () => {
    const model = await read('gravity-models/GGM05S.gfc.gz');
    const { outputs, figure, charts } = await runTool('degree-variances', { model });
    const signal = outputs.variances.columns[1].values;
    const third = [model.c, model.s].flatMap((part) => [
      ...part.subarray(termIndex(3, 0), termIndex(4, 0)),
    ]);
    expect(Math.sqrt(signal[3]) / Math.hypot(...third)).toBeCloseTo(1, 12);
    expect(signal[2]).toBeLessThan(1e-11);
    expect(figure.noiseDegree).toBeGreaterThan(140);
    expect(charts[0].series).toHaveLength(3);
  });
});
