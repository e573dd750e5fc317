import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { stageOf, stageOfName } from '../../src-common/data/stage';
import { statisticsOf } from '../../src-common/data/statistics';
import { prismField } from '../../src-compute/forward/prism';
import { normalGravity } from '../../src-compute/processing/reduction/normal-gravity';
import { readDataset, writeDataset } from '../../src-main/formats';
import { isogal, tempFolder } from '../support/cli';
import { runTool } from '../support/tools';
import { dataOf, tableOf } from './tables';

/** 2πG in mGal for each kg/m². */
const PLATE = 4.193586e-5;
const DEGREES = { crs: GEOGRAPHIC, lattice: { nx: 9, ny: 9, x0: 10, y0: 40, dx: 0.5, dy: 0.5 } };

function gridOf(frame, quantity, at, more = {}) {
  const { x, y } = cellCentres(frame.lattice);
  const values = x.map((east, i) => at(east, y[i]));
  return { ...makeGrid(frame, 'field', quantity, values), ...more };
}

const field = (more) => gridOf(DEGREES, 'gravity', (x, y) => Math.sin(x + y) * 20 * MGAL, more);
const sea = gridOf(DEGREES, 'height', () => -3000);

describe('a stage', () => {
  test.each([
    ['CBA_267', 'bouguer'],
    ['FreeAirAnomaly', 'free-air'],
    ['gravity_disturbance_sa', 'disturbance'],
    ['gravity_anomaly_bg', 'bouguer'],
    ['Bouguer disturbance', 'bouguer'],
    ['isostatic_residual', 'residual'],
    ['free_air_correction', undefined],
    ['disturbance minus topography', undefined],
    ['basin anomaly', undefined],
  ])('is told from the name %s', (name, stage) => expect(stageOfName(name)).toBe(stage));

  test.each(['tif', 'nc', 'asc'])('survives a .%s file, whatever its name says', async (end) => {
    const path = join(tempFolder(), `bouguer.${end}`);
    for (const stage of ['free-air', undefined]) {
      await writeDataset(field({ stage, height: 2000 }), path);
      const { dataset } = await readDataset(path);
      expect([stageOf(dataset), dataset.height]).toEqual([stage, 2000]);
    }
  });

  test('follows a column through gridding, filters and a trend', async () => {
    const { x, y } = cellCentres(DEGREES.lattice);
    const stations = tableOf({ longitude: x, latitude: y, gravity: x.map(Math.sin) });
    stations.columns[2].name = 'FAA';
    const { grid } = (await runTool('grid-stations', { stations })).outputs;
    const { continued } = (await runTool('continue', { grid, by: 1000 })).outputs;
    const { filtered } = (await runTool('filter', { grid: continued, shortest: 2e5 })).outputs;
    const { residual } = (await runTool('remove-trend', { data: filtered })).outputs;
    expect(stageOf(residual)).toBe('free-air');
  });

  test('that is wrong for a tool is refused, or draws a warning', async () => {
    const gravity = field({ stage: 'disturbance' });
    await expect(runTool('strip-layers', { gravity })).rejects.toThrow(/is a gravity disturbance/);
    const whole = gridOf(DEGREES, 'gravity', () => 9.8);
    await expect(
      runTool('isostatic-residual', { gravity: whole, topography: sea }),
    ).rejects.toThrow(/is absolute gravity/);
    const moho = { gravity, referenceDepth: 30_000, contrast: 400 };
    expect((await runTool('invert-interface', moho)).warnings.join()).toMatch(/still holds/);
  });
});

describe('reduce', () => {
  const place = { longitude: [9, 9.5], latitude: [45, 46], height: [100, 900] };
  const anomalies = async (values) => dataOf((await runTool('reduce', values)).outputs.anomalies);

  test.each(['disturbance', 'free_air'])(
    'gives one anomaly from gravity or its %s',
    async (name) => {
      const observed = tableOf({ ...place, gravity: [980_600, 980_480] });
      const full = await anomalies({ stations: observed, geoidHeight: 45 });
      const stations = tableOf({ ...place, gravity: full[name] });
      stations.columns[3].name = name;
      const { bouguer } = await anomalies({ stations, geoidHeight: 45 });
      bouguer.forEach((value, i) => expect(value).toBeCloseTo(full.bouguer[i], 6));
    },
  );

  test('refuses a Bouguer anomaly, and an anomaly that does not say what it is', async () => {
    await expect(anomalies({ stations: field({ stage: 'bouguer', height: 0 }) })).rejects.toThrow(
      /Bouguer anomaly already/,
    );
    const stations = tableOf({ ...place, latitude: [45, 42], gravity: [12, -7] });
    await expect(anomalies({ stations })).rejects.toThrow(/--stage/);
    const { bouguer } = await anomalies({ stations, stage: 'free-air' });
    expect(bouguer[1]).toBeCloseTo(-7 - PLATE * 2670 * 900, 4);
  });

  test('a free-air grid with no height lies on the land and the sea', async () => {
    const frame = { crs: LOCAL, lattice: { nx: 3, ny: 3, x0: 0, y0: 0, dx: 1000, dy: 1000 } };
    const stations = gridOf(frame, 'gravity', () => 0, { stage: 'free-air' });
    for (const [ground, density] of [
      [800, 2670],
      [-3000, 1640],
    ]) {
      const terrain = gridOf(frame, 'height', () => ground);
      const { outputs, warnings } = await runTool('reduce', { stations, terrain });
      expect(outputs.grid).toMatchObject({ kind: 'grid', stage: 'bouguer' });
      expect(outputs.grid.values[4] / MGAL).toBeCloseTo(-PLATE * density * ground, 3);
      expect(warnings).toEqual([]);
    }
  });

  test('from 40 km up, a wide plateau is removed whole', async () => {
    const plateau = { west: -4e5, east: 4e5, south: -4e5, north: 4e5, bottom: 0, top: 3000 };
    const cells = { nx: 24, ny: 24, x0: -575e3, y0: -575e3, dx: 5e4, dy: 5e4 };
    const inside = (x, y) => Math.max(Math.abs(x), Math.abs(y)) < 4e5;
    const terrain = gridOf({ crs: LOCAL, lattice: cells }, 'height', (x, y) => 3000 * inside(x, y));
    const pull = (easting, northing) =>
      prismField('g_z', plateau, 2670, { easting, northing, upward: 4e4 });
    const stations = gridOf(terrain, 'gravity', pull, { stage: 'disturbance', height: 4e4 });
    const { outputs, used } = await runTool('reduce', { stations, terrain });
    expect(statisticsOf(stations.values).max / MGAL).toBeGreaterThan(300);
    expect(statisticsOf(outputs.grid.values).rms / MGAL).toBeLessThan(0.1);
    expect(used).toMatchObject({ platform: 'above', terrainRadius: 1.6e6 });
  });

  test('full gravity at 50 km is absolute, and without terrain gives the disturbance', async () => {
    const at = (_, latitude) => normalGravity(latitude, 5e4) + 10 * MGAL;
    const stations = gridOf(DEGREES, 'gravity', at, { height: 5e4 });
    const { outputs, warnings } = await runTool('reduce', { stations });
    expect(outputs.grid).toMatchObject({ stage: 'disturbance', height: 5e4 });
    expect(outputs.grid.values[7] / MGAL).toBeCloseTo(10, 6);
    expect(warnings).toEqual([expect.stringContaining('needs the terrain')]);
  });

  test('heights that say they are ellipsoidal are taken so', async () => {
    const gravity = [980_600, 980_480];
    const levelled = await anomalies({ stations: tableOf({ ...place, gravity }), geoidHeight: 40 });
    const stations = tableOf({ ...place, height: [140, 940], gravity });
    stations.columns[2].reference = 'ellipsoid';
    const { bouguer } = await anomalies({ stations, geoidHeight: 40 });
    expect(bouguer[1]).toBeCloseTo(levelled.bouguer[1], 8);
    expect((await runTool('reduce', { stations })).warnings.join()).toMatch(/no geoid is given/);
  });

  test('the command writes a grid to a grid file, and all its terms to a table', async () => {
    const cwd = tempFolder();
    await writeDataset(field({ stage: 'free-air' }), join(cwd, 'in.nc'));
    await writeDataset(sea, join(cwd, 'sea.nc'));
    const args = 'reduce --stations in.nc --terrain sea.nc --out out.csv --json'.split(' ');
    const { json } = await isogal(args, { cwd });
    expect(Object.values(json.outputs)[0]).toMatchObject({ kind: 'grid', stage: 'bouguer' });
    expect(readFileSync(join(cwd, 'out.csv'), 'utf8')).toMatch(/free_air.*complete_bouguer/);
  });
});
