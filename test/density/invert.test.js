import { describe, expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { transformPositions } from '../../src-common/data/projection';
import { tableToGrid } from '../../src-common/data/reshape';
import { largestDifference, largestSize } from '../support/arrays.js';
import { runTool } from '../support/tools.js';
import { blockSurvey, bodyCentroid, cellsOf, series, tableOf } from './surveys.js';

const noise = 0.005 * MGAL;
const block = { west: 215, east: 405, top: -110, bottom: -250 };
const common = { contrast: 500, noise, spacing: 40 };
const profile = blockSurvey({ ...common, nx: 17, block });
const onMap = {
  ...common,
  nx: 11,
  ny: 9,
  spacing: 60,
  block: { ...block, south: 150, north: 350 },
};
const map = blockSurvey(onMap);
const settings = { noise, bounds: [0, 600], cell: 40, maxDepth: 400, padding: 80 };

const invert = (gravity, values) => runTool('invert-density', { gravity, ...settings, ...values });
const column = (table, name) => table.columns.find((each) => each.name === name).values;
const without = (table, name) => ({
  ...table,
  columns: table.columns.filter((c) => c.name !== name),
});
const densityAt = (mesh, ...place) =>
  cellsOf(mesh).find(
    ({ x, y, height }) => String(mesh.y ? [x, y, height] : [x, height]) === String(place),
  ).density;

function expectBlock({ outputs: { model }, figure }, within = 40) {
  const { x, y, height } = bodyCentroid(model);
  expect(Math.hypot(x - 310, model.y ? y - 250 : 0, height + 180)).toBeLessThan(within);
  expect(figure.misfit).toBeLessThan(1.25);
}

describe.each([
  ['a profile', profile],
  ['a map', map],
])('under %s', (_, gravity) => {
  test('each method finds the block, and they grow sharper from smooth to compact', async () => {
    const volumes = [];
    for (const method of ['smooth', 'focusing', 'compact']) {
      const result = await invert(gravity, { method });
      expectBlock(result, method === 'smooth' ? 80 : 40);
      expect(result.figure.minDensity).toBeGreaterThanOrEqual(0);
      expect(result.figure.maxDensity).toBeLessThanOrEqual(600);
      volumes.push(bodyCentroid(result.outputs.model, 30).volume);
    }
    expect(volumes).toEqual(volumes.toSorted((a, b) => b - a));
  });

  test('the predicted gravity is that of the model, and the residual is what is left', async () => {
    const { model, predicted, residual } = (await invert(gravity)).outputs;
    const { field } = (await runTool('forward-density', { model, stations: gravity })).outputs;
    const [data, exact, own, left] = [gravity, field, predicted, residual].map((t) =>
      column(t, 'gravity'),
    );
    expect(largestDifference(own, exact)).toBeLessThan(1e-4 * largestSize(exact));
    expect(
      largestDifference(
        left,
        data.map((g, i) => g - own[i]),
      ),
    ).toBeLessThan(1e-15);
  });

  test.each([0, 2])('a smooth model of order %i finds the block too', async (order) => {
    expectBlock(await invert(gravity, { method: 'smooth', order }), 80);
  });

  test('nothing but the data is needed, and the noise is estimated', async () => {
    const result = await runTool('invert-density', { gravity });
    expectBlock(result, 60);
    expect(Math.abs(Math.log(result.figure.noise / noise))).toBeLessThan(Math.log(2));
  });
});

test("focusing puts over 80% of a buried block's mass above a quarter of its contrast", async () => {
  const cells = cellsOf((await invert(map, { method: 'focusing' })).outputs.model);
  const mass = cells.reduce(
    (sum, { density, volume }) => sum + (density > 125 ? density * volume : 0),
    0,
  );
  expect(mass / (500 * 190 * 200 * 140)).toBeGreaterThan(0.8);
});

test('a higher derivative order gives a less curved section', async () => {
  const roughness = [];
  for (const order of [0, 1, 2]) {
    const { model } = (await invert(profile, { method: 'smooth', order, bounds: undefined }))
      .outputs;
    const [{ values }, nx] = [model, model.x.length - 1];
    const bends = values.map((v, i) =>
      (i + 1) % nx < 2 ? 0 : values[i - 1] - 2 * v + values[i + 1],
    );
    roughness.push(Math.hypot(...bends) / Math.hypot(...values));
  }
  expect(roughness[1]).toBeLessThan(roughness[0]);
  expect(roughness[2]).toBeLessThan(roughness[1]);
});

test.each(['chi2', 'upre', 'gcv', 'discrepancy', 'l-curve'])(
  'the rule %s works and is plotted',
  async (rule) => {
    const result = await invert(map, { method: 'focusing', rule });
    expectBlock(result);
    const { series } = result.charts[1];
    const chosen = series.find(({ label }) => label === 'Chosen');
    expect(chosen.x[0]).toBeGreaterThan(Math.min(...series[0].x));
    expect(chosen.x[0]).toBeLessThan(Math.max(...series[0].x));
    expect(series.flatMap(({ x, y }) => [...x, ...y]).every((value) => value > 0)).toBe(true);
  },
);

describe('stations', () => {
  test('on a grid with blanks give grids with the same blanks', async () => {
    const grid = tableToGrid(map, map.columns.at(-1));
    grid.values.fill(NaN, 0, 4);
    const result = await invert(grid);
    expectBlock(result);
    expect([...result.outputs.residual.values].map(Number.isNaN)).toEqual(
      [...grid.values].map(Number.isNaN),
    );
  });

  test('in degrees are projected to their UTM zone', async () => {
    const zone = { kind: 'epsg', code: 32735 };
    const metres = {
      x: column(map, 'easting').map((x) => x + 5e5),
      y: column(map, 'northing').map((y) => y + 7e6),
    };
    const { x, y } = await transformPositions(metres, zone, GEOGRAPHIC);
    const table = tableOf({ longitude: x, latitude: y, gravity: column(map, 'gravity') });
    const { outputs, notes } = await invert({ ...table, crs: GEOGRAPHIC });
    expect(outputs.model.crs).toEqual(zone);
    expect(outputs.residual.crs).toEqual(GEOGRAPHIC);
    expect(Math.abs(bodyCentroid(outputs.model).x - 500_310)).toBeLessThan(40);
    expect(notes.join()).toContain('projected to EPSG:32735');
  });
});

describe('topography', () => {
  const ground = (x, y) => 0.2 * x + 0.1 * y;
  const hilly = blockSurvey({ ...onMap, ground });
  const [easting, northing] = [(i) => i % 41, (i) => Math.floor(i / 41)].map((node) =>
    series(41 * 41, (i) => 20 * node(i) - 110),
  );
  const points = tableOf({
    easting,
    northing,
    height: easting.map((x, i) => ground(x, northing[i])),
  });

  test.each([
    ['points', points],
    ['a grid', tableToGrid(points, points.columns[2])],
  ])('as %s cuts the mesh, and carries stations without heights', async (_, topography) => {
    const result = await invert(without(hilly, 'height'), { topography });
    expectBlock(result);
    const clear = cellsOf(result.outputs.model).filter(
      ({ x, y, height }) => Math.abs(height - ground(x, y)) > 1,
    );
    expect(
      clear.every(({ x, y, height, density }) => Number.isNaN(density) === height > ground(x, y)),
    ).toBe(true);
    expect(
      largestDifference(column(result.outputs.observed, 'height'), column(hilly, 'height')),
    ).toBeLessThan(0.01);
  });

  test('above the stations is reported', async () => {
    const { warnings } = await invert(map, { topography: points, estimate: true });
    expect(warnings.join()).toMatch(/\d+ stations lie more than 20 m below the topography/);
  });

  test('somewhere else is refused', async () => {
    const topography = tableOf({ distance: [9000, 9500], height: [0, 10] });
    await expect(invert(profile, { topography })).rejects.toThrow(/no heights under the stations/);
  });
});

describe('what is known', () => {
  const drawn = (contrast, from, to, top, bottom) => ({
    kind: 'polygons',
    name: 'Drawn',
    vertices: Float64Array.of(from, top, to, top, to, bottom, from, bottom),
    bodies: [{ name: 'Body', outline: [0, 1, 2, 3], contrast }],
  });

  test.each(['compact', 'focusing', 'smooth'])(
    'from boreholes stays fixed in a %s model',
    async (method) => {
      const boreholes = tableOf({
        easting: [320, 325],
        northing: [240, 240],
        depth: [120, 40],
        depth2: [240, 80],
        density: [3170, 2670],
      });
      const result = await invert(map, { method, boreholes, hostDensity: 2670 });
      expect(
        [-60, -140, -180, -220].map((z) => densityAt(result.outputs.model, 320, 240, z)),
      ).toEqual([0, 500, 500, 500]);
      expect(result.figure.fixedCells).toBe(4);
      expect(result.figure.misfit).toBeLessThan(1.25);
      await expect(invert(map, { boreholes })).rejects.toThrow(/give the host density/);
    },
  );

  test('from drawn bodies fixes cells and sets bounds', async () => {
    const { model } = (
      await invert(profile, {
        fixed: drawn(123, 260, 300, 120, 160),
        upperBounds: drawn(300, 300, 999, 0, 999),
      })
    ).outputs;
    expect(densityAt(model, 280, -140)).toBe(123);
    const most = (side) =>
      Math.max(
        ...cellsOf(model)
          .filter(({ x }) => x > 300 === side)
          .map((c) => c.density),
      );
    expect([most(false), most(true)]).toEqual([600, 300]);
  });

  test('from polygons on the map applies between their depths, and not in their holes', async () => {
    const square = (low, high) => Float64Array.of(low, low, high, low, high, high, low, high);
    const shape = {
      type: 'polygon',
      parts: [square(-20, 100), square(20, 60)],
      properties: { CONTRAST: '-50', top: 200, bottom: 280 },
    };
    const fixed = { kind: 'overlay', name: 'Areas', crs: { kind: 'local' }, shapes: [shape] };
    const { outputs, figure } = await invert(map, { fixed });
    expect(figure.fixedCells).toBe(16);
    expect(densityAt(outputs.model, 0, 80, -260)).toBe(-50);
  });

  test('from a mesh applies wherever that is not blank', async () => {
    const lowerBounds = {
      ...{ kind: 'mesh', name: 'Floor', crs: { kind: 'local' }, quantity: 'density' },
      ...{
        x: Float64Array.of(-20, 60, 140),
        z: Float64Array.of(-400, -320),
        values: Float64Array.of(20, NaN),
      },
    };
    const { model } = (await invert(profile, { lowerBounds })).outputs;
    expect(densityAt(model, 40, -380)).toBeGreaterThanOrEqual(20);
    expect(densityAt(model, 80, -380)).toBeLessThan(20);
  });

  test('is refused where bounds cross or miss the mesh', async () => {
    await expect(invert(profile, { upperBounds: drawn(-5, 0, 99, 0, 99) })).rejects.toThrow(
      /0 kg\/m³, is above .* -5 kg/,
    );
    await expect(invert(profile, { fixed: drawn(5, 0, 99, -99, -1) })).rejects.toThrow(
      /reaches no cell/,
    );
    await expect(invert(map, { fixed: drawn(5, 0, 99, 0, 99) })).rejects.toThrow(/under a profile/);
  });
});

describe('doubtful requests', () => {
  test.each([
    [{ bounds: [1, -1] }, /lower bound, 1 kg\/m³, must be less than the upper bound, -1 kg\/m³/],
    [{ bounds: [600] }, /two densities/],
    [{ bounds: [2600, 3000] }, /contrasts, not densities/],
    [{ maxDepth: -100 }, /no room for cells/],
    [{ cell: 0.01 }, /would need \d+ GB/],
    [{ cell: 1 }, /of \d+ × \d+ × \d+ cells would need \d+ GB/],
  ])('%j is refused', async (values, message) => {
    await expect(invert(map, values)).rejects.toThrow(message);
  });

  test.each(['compact', 'focusing', 'smooth'])(
    'bounds of the wrong sign leave a finite %s model and a warning',
    async (method) => {
      const { outputs, warnings, figure } = await invert(profile, { method, bounds: [-600, 0] });
      expect(outputs.model.values.every((density) => density >= -600 && density <= 0)).toBe(true);
      expect(warnings.join()).toMatch(/times the stated noise/);
      expect(figure.stop).toMatch(/bounds/);
    },
  );

  test('bounds in g/cm³ draw a question, and noise above the anomaly a warning', async () => {
    expect((await invert(profile, { bounds: [0, 0.6] })).warnings.join()).toContain('g/cm³');
    const { warnings, figure } = await invert(profile, { noise: 10 * MGAL });
    expect(warnings.join()).toContain('barely stands above the noise');
    expect(figure.maxDensity).toBeLessThan(6);
  });

  test('an estimate for a million cells inverts nothing', async () => {
    const gravity = blockSurvey({ ...onMap, nx: 100, ny: 100, spacing: 40 });
    const { outputs, figure, notes } = await invert(gravity, {
      maxDepth: 2800,
      padding: undefined,
      estimate: true,
    });
    expect(outputs).toEqual({});
    expect(figure.cells).toBe(120 * 120 * 70);
    expect(figure.estimatedMegabytes).toBeLessThan(2000);
    expect(notes.join()).toContain('by FFT');
  });
});
