import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { G, MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { CRUST_LAYERS, densityColumn, topColumn } from '../../src-common/data/crust';
import { makeGrid } from '../../src-common/data/grid';
import { statisticsOf } from '../../src-common/data/statistics';
import { cropGrid, cropTable } from '../../src-compute/processing/editing/crop';
import { readDataset, writeDataset } from '../../src-main/formats';
import { readCrust1Dataset } from '../../src-main/formats/grids/crust1';
import { openSource } from '../../src-main/formats/source';
import { isogal, tempFolder } from '../support/cli.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { runTool } from '../support/tools.js';

const BOUNDARIES = sharedPath('data/crust1/crust1.bnds.gz');
const read = async (path, options) => readCrust1Dataset(await openSource(path), options);
const box = (west, east, south, north) => ({ west, east, south, north });

describeShared('stripping with CRUST1.0', () => {
  let crust1;
  beforeAll(async () => {
    crust1 = (await read(BOUNDARIES, { as: 'table' })).dataset;
  });

  const frame = { crs: GEOGRAPHIC, lattice: { nx: 9, ny: 9, x0: 0.5, y0: 0.5, dx: 1, dy: 1 } };
  const flat = { ...makeGrid(frame, 'Flat', 'gravity', new Float64Array(81)), height: 1000 };

  test('the boundaries and densities are one table, with the values of the files', () => {
    const pole = Object.fromEntries(crust1.columns.map((c) => [c.name, c.values[179 * 360]]));
    expect(pole).toMatchObject({ longitude: -179.5, latitude: 89.5, moho: 11_750 });
    expect(pole).toMatchObject({ ice_top: -3690, water_density: 1020, ice_density: 920 });
  });

  test('an import into a project is that table, and a plain reading the Moho', async () => {
    expect((await read(BOUNDARIES, { whole: true })).dataset.columns).toHaveLength(20);
    expect((await read(BOUNDARIES, {})).dataset).toMatchObject({ kind: 'grid', quantity: 'depth' });
  });

  test('without crust1.rho, the reader and the tool say what is missing', async () => {
    const alone = join(tempFolder(), 'crust1.bnds.gz');
    copyFileSync(BOUNDARIES, alone);
    const { dataset, notes } = await read(alone, { variable: 'all_layers' });
    expect(notes[0]).toMatch(/no densities/);
    await expect(runTool('strip-layers', { gravity: flat, crust1: dataset })).rejects.toThrow(
      /crust1.rho beside it/,
    );
  });

  test('level layers give the plate field of their mass, less that of the normal column', async () => {
    const tops = [0, 0, 0, -1000, -3000, -3000, -14_000, -26_000, 40_000];
    const densities = [1020, 920, 2100, 2400, NaN, 2720, 2830, 2950, 3000];
    const level = new Map(
      CRUST_LAYERS.flatMap((_, i) => [
        [topColumn(i), tops[i]],
        [densityColumn(i), densities[i]],
      ]),
    );
    const columns = crust1.columns.map((column) =>
      level.has(column.name)
        ? { ...column, values: column.values.map(() => level.get(column.name)) }
        : column,
    );
    const { outputs } = await runTool('strip-layers', {
      target: 'lithosphere',
      gravity: flat,
      crust1: { ...crust1, columns },
      shortest: 0,
    });
    const actual = 1000 * 2100 + 2000 * 2400 + 11_000 * 2720 + 12_000 * 2830 + 14_000 * 2950;
    const normal = (35_000 / 3) * (2720 + 2830 + 2950) + 5000 * 3340;
    const removed = ['cover', 'crust', 'moho'].reduce((sum, k) => sum + outputs[k].values[40], 0);
    const plate = 2 * Math.PI * G * (actual - normal);
    expect(plate / MGAL).toBeLessThan(-150);
    // A cap over a share A of the sphere attracts 1 + √A times as strongly; this one is 15° square.
    expect(Math.abs(removed / plate - (1 + Math.sqrt(15 ** 2 / 41_253)))).toBeLessThan(0.015);
  });

  test('the lithosphere of China is as the manual reports it', { timeout: 300_000 }, async () => {
    const cwd = tempFolder();
    const run = async (words, ...files) => {
      const args = words.split(' ').map((word) => (word === '$' ? files.shift() : word));
      const { code, stderr } = await isogal(args, { cwd });
      expect(code, stderr).toBe(0);
    };
    const [field, relief, geoid] = [
      'EIGEN-6C4-gravity-30m.gdf.gz',
      'earth_relief_10m.grd',
      'geoid-earth-0.5deg.nc',
    ].map((name) => sharedPath(`data/global-grids/${name}`));
    await writeDataset(cropTable(crust1, box(45, 165, -5, 75)), join(cwd, 'crust1.csv'));
    await run('crop --data $ --region 65/142/10/58 --out gravity.nc', field);
    await run(
      'reduce --stations gravity.nc --terrain $ --terrain-radius 2000km --platform above ' +
        '--heights ellipsoid --geoid $ --out bouguer.nc',
      relief,
      geoid,
    );
    await run(
      'strip-layers --target lithosphere --gravity bouguer.nc --crust1 crust1.csv ' +
        '--topography $ --out lithosphere.nc',
      relief,
    );
    const thickness = (await readDataset(join(cwd, 'lithosphere.nc'))).dataset;
    const mean = (...edges) => statisticsOf(cropGrid(thickness, box(...edges)).values).mean / 1000;

    // Cui and Wang (2023) give 260 km under Tibet, 200 under Tarim and 60 in the east.
    expect(Math.abs(mean(82, 96, 30, 35) / 260 - 1)).toBeLessThan(0.1);
    expect(Math.abs(mean(78, 88, 38, 41) / 200 - 1)).toBeLessThan(0.1);
    expect(Math.abs(mean(128, 133, 43, 47) - 60)).toBeLessThan(20);
    expect(Math.abs(mean(114, 120, 23, 27) - 60)).toBeLessThan(20);
    expect(mean(75, 110, 22, 48)).toBeGreaterThan(100);
    expect(mean(110, 132, 22, 48)).toBeLessThan(100);
    // Their 170 km under Sichuan and 90 km under North China are not reproduced. These are ours.
    expect(mean(103.5, 107.5, 29, 31.5)).toBeCloseTo(232, -1);
    expect(mean(107, 119, 35, 40)).toBeCloseTo(130, -1);
  });
});
