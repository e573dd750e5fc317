import { describe, expect, test } from 'vitest';
import { DEGREE, METRES_PER_DEGREE, MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { cellCentres, columnsAround } from '../../src-common/data/lattice';
import { statisticsOf } from '../../src-common/data/statistics';
import { seededRandom } from '../../src-compute/numerics/random';
import { dataOf, tableOf } from '../reduction/tables';
import { runTool } from '../support/tools';

function gridOf(frame, quantity, at) {
  const { x, y } = cellCentres(frame.lattice);
  return makeGrid(
    frame,
    'grid',
    quantity,
    x.map((east, i) => at(east, y[i])),
  );
}

const worst = (a, b) => statisticsOf(a.values.map((value, i) => Math.abs(value - b.values[i]))).max;

/** In mGal, 30 over a point mass that lies `depth` metres down and half as far from a pole. */
function besidePole(depth, height = 0) {
  return (longitude, latitude) => {
    const radius = (90 - Math.abs(latitude)) * METRES_PER_DEGREE;
    const [x, y] = [Math.cos, Math.sin].map((part) => radius * part(longitude * DEGREE));
    const z = depth + height;
    return (30 * depth ** 2 * z) / Math.hypot(x - depth / 2, y, z) ** 3;
  };
}

describe('round a pole', () => {
  test.each([
    [-1, 4],
    [1, 0.1],
  ])('stations at pole %d, out to %d°, give a whole cap', async (pole, reach) => {
    const random = seededRandom(3);
    const longitude = Array.from({ length: 900 }, () => 360 * random.uniform() - 180);
    const latitude = longitude.map(() => pole * (90 - reach * Math.sqrt(random.uniform())));
    const field = besidePole(0.4 * reach * METRES_PER_DEGREE);
    const gravity = longitude.map((east, i) => field(east, latitude[i]));
    const stations = tableOf({ longitude, latitude, gravity });
    const { grid } = (await runTool('grid-stations', { stations })).outputs;
    const { nx, ny, y0, dy } = grid.lattice;
    const row = pole < 0 ? 0 : ny - 1;
    const onPole = statisticsOf(grid.values.subarray(row * nx, (row + 1) * nx));
    expect(columnsAround(grid)).toBeDefined();
    expect(y0 + row * dy).toBeCloseTo(90 * pole, 9);
    expect(onPole.count).toBe(nx);
    expect(onPole.max - onPole.min).toBeLessThan(1e-6 * MGAL);
    expect(
      worst(
        grid,
        gridOf(grid, 'gravity', (x, y) => field(x, y) * MGAL),
      ),
    ).toBeLessThan(0.5 * MGAL);
  });

  test.each([0.05, 0.25])('a cap in rows of %d° is continued upward', async (dy) => {
    const lattice = { nx: 181, ny: 60, x0: -180, y0: -90, dx: 2, dy };
    const depth = 8 * dy * METRES_PER_DEGREE;
    const at = (height) =>
      gridOf(
        { crs: GEOGRAPHIC, lattice },
        'gravity',
        (x, y) => besidePole(depth, height)(x, y) * MGAL,
      );
    const { outputs, warnings } = await runTool('continue', { grid: at(0), by: depth / 8 });
    expect(worst(outputs.continued, at(depth / 8))).toBeLessThan(0.3 * MGAL);
    expect(warnings).toEqual([]);
  });
});

describe('grid-stations', () => {
  const random = seededRandom(5);
  const spread = (from) => Array.from({ length: 200 }, () => from + 10_000 * random.uniform());
  const [easting, northing] = [spread(400_000), spread(5_200_000)];
  const gravity = easting.map((east) => Math.sin(east / 2000));
  const gridded = (data, more) => runTool('grid-stations', { stations: tableOf(data), ...more });

  test('names a station far from the rest, and grids as without it', async () => {
    const clean = await gridded({ easting, northing, gravity });
    const stray = await gridded({
      station: [...easting.map(String), 'K7'],
      easting: [...easting, 405_000],
      northing: [...northing, 5_025_000],
      gravity: [...gravity, 1],
    });
    expect(clean.warnings).toEqual([]);
    expect(stray.warnings).toEqual([expect.stringMatching(/K7 at 405000, 5025000/)]);
    expect(stray.outputs.grid.values).toEqual(clean.outputs.grid.values);
  });

  test('keeps a second survey far from the first', async () => {
    const moved = easting.map((east, i) => east + (i % 4 ? 0 : 200_000));
    expect((await gridded({ easting: moved, northing, gravity })).figure.stations).toBe(200);
  });

  test('warns of stations along one line, in any direction', async () => {
    const line = { easting, northing: easting.map((east, i) => 0.7 * east + (i % 3)), gravity };
    expect((await gridded(line)).warnings.join()).toMatch(/along one line/);
  });
});

const SQUARE = { crs: LOCAL, lattice: { nx: 24, ny: 24, x0: 0, y0: 0, dx: 20_000, dy: 20_000 } };

test.each([() => 0.7 * MGAL, (x, y) => (0.3 + 1e-5 * x - 3e-6 * y) * MGAL])(
  'a level or a plane has no spectrum (%#)',
  async (at) => {
    const grid = gridOf(SQUARE, 'gravity', at);
    await expect(runTool('spectrum', { grid })).rejects.toThrow(/flat or a plane/);
  },
);

test('dry land below sea level has the root of all its missing rock', async () => {
  const given = {
    gravity: gridOf(SQUARE, 'gravity', () => 0),
    topography: gridOf(SQUARE, 'height', () => -200),
    height: 0,
  };
  const [wet, dry] = await Promise.all(
    [{}, { waterDensity: 0 }].map((more) => runTool('isostatic-residual', { ...given, ...more })),
  );
  expect(dry.outputs.moho.values[0]).toBeCloseTo(30_000 - (200 * 2670) / 400, 6);
  expect(wet.outputs.moho.values[0]).toBeCloseTo(30_000 - (200 * 1640) / 400, 6);
  expect(wet.notes.join()).toMatch(/for dry land/);
});

test.each(['a * b', 'max(a, b)', 'a - b', 'if(b > 0, a, b)'])(
  'a thickness stays one through %s with a grid that states no quantity',
  async (expression) => {
    const [a, b] = [
      gridOf(SQUARE, 'thickness', (x) => x),
      gridOf(SQUARE, 'number', (x) => +(x > 1e5)),
    ];
    expect((await runTool('grid-math', { a, b, expression })).outputs.grid.quantity).toBe(
      'thickness',
    );
  },
);

test('grid-math keeps a stage through a mask, drops it in a difference, and can set it', async () => {
  const a = { ...gridOf(SQUARE, 'gravity', (x) => 1e-9 * x), stage: 'free-air' };
  const stage = async (more) => (await runTool('grid-math', { a, ...more })).outputs.grid.stage;
  expect(await stage({ b: gridOf(SQUARE, 'number', () => 1), expression: 'a * b' })).toBe(
    'free-air',
  );
  expect(await stage({ b: { ...a }, expression: 'a - b' })).toBeUndefined();
  expect(await stage({ expression: 'a', stage: 'bouguer' })).toBe('bouguer');
});

test('sample-stations writes the difference that it reports', async () => {
  const stations = tableOf({ easting: [1e4, 5e4], northing: [1e4, 1e4], depth: [130, 480] });
  const grid = gridOf(SQUARE, 'depth', (x) => x / 100);
  const { outputs, figure } = await runTool('sample-stations', { stations, grid });
  expect(dataOf(outputs.sampled).difference).toEqual([30, -20]);
  expect([figure.differenceMean, outputs.sampled.main]).toEqual([5, 'grid_depth']);
});
