import { describe, expect, test } from 'vitest';
import { DEGREE, METRES_PER_DEGREE } from '../../src-common/data/constants';
import { seededRandom } from '../../src-compute/numerics/random';
import { fillBlanks } from '../../src-compute/processing/filters/fill';
import { largestDifference } from '../support/arrays';
import { runTool } from '../support/tools';
import {
  GEOGRAPHIC,
  LOCAL,
  blanksOf,
  column,
  errorOf,
  gridOf,
  planarMass,
  sphericalMass,
  sumOf,
  tableOf,
} from './fields';

const first = async (tool, values) => Object.values((await runTool(tool, values)).outputs)[0];

const SQUARE = [0, 40_000, 0, 32_000];
const mass = planarMass(17_000, 14_000, 2000);
const ramp = (x, y) => -4e-4 + 1e-8 * x - 5e-9 * y;
const ragged = (field) => (x, y) => {
  const outside =
    Math.hypot(x - 19_000, y - 15_000) >
    14_000 + 2000 * Math.sin(5 * Math.atan2(y - 15_000, x - 19_000));
  return outside || Math.hypot(x - 24_000, y - 18_000) < 1000 ? NaN : field(x, y);
};
const masses = (...places) => sumOf(...places.map(([x, y, depth]) => sphericalMass(x, y, depth)));
const continent = masses([300, -50, 150e3], [290, -20, 150e3], [310, 10, 150e3]);
const world = masses([179, -40, 600e3], [20, 88, 600e3], [0, 5, 600e3]);
const belt = masses([359, -20, 300e3], [100, 15, 300e3]);

// Each case has a field, its grid, a continuation height, and the largest errors allowed (% of the
// peak) in upward continuation, the vertical derivative, the second one, and horizontal ones.
const CASES = {
  plane: [sumOf(mass, ramp), (f) => gridOf(LOCAL, SQUARE, 250, f), 1000, [0.03, 0.1, 0.2, 0.01]],
  ragged: [
    sumOf(mass, ramp),
    (f) => gridOf(LOCAL, SQUARE, 250, ragged(f)),
    1000,
    [0.06, 0.2, 0.3, 0.01],
  ],
  '60 S to 20 N': [
    continent,
    (f) => gridOf(GEOGRAPHIC, [270, 330, -60, 20], 0.4, f),
    50e3,
    [0.03, 0.04, 0.1, 1],
  ],
  'globe, nodes on the poles': [
    world,
    (f) => gridOf(GEOGRAPHIC, [-180, 180, -90, 90], 1, f),
    250e3,
    [1e-5, 1e-3, 1e-3, 0.2],
  ],
  'globe, cell centres': [
    world,
    (f) => gridOf(GEOGRAPHIC, [0.5, 359.5, -89.5, 89.5], 1, f),
    250e3,
    [1e-5, 1e-3, 1e-3, 0.1],
  ],
  'belt round the Earth': [
    belt,
    (f) => gridOf(GEOGRAPHIC, [0, 359.25, -60, 60], 0.75, f),
    100e3,
    [0.002, 0.01, 0.06, 1],
  ],
};

describe.each(Object.entries(CASES))('point masses: %s', (_, [field, make, rise, limits]) => {
  const grid = { ...make((x, y) => field(x, y, 0)), height: 0 };
  const h = rise / 1000;
  const within = (result, truth, limit) => {
    expect(blanksOf(result).join()).toBe(blanksOf(grid).join());
    expect(100 * errorOf(result, truth).max).toBeLessThan(limit);
  };

  test('upward continuation', async () => {
    const result = await first('continue', { grid, by: rise });
    expect(result.height).toBe(rise);
    within(result, (x, y) => field(x, y, rise), limits[0]);
  });

  test('the vertical derivative is downward', async () => {
    const result = await first('derivative', { grid });
    expect(result.quantity).toBe('gradient');
    within(result, (x, y) => (field(x, y, -h) - field(x, y, h)) / (2 * h), limits[1]);
  });

  test('second vertical derivative, in mGal/km²', async () => {
    const result = await first('derivative', { grid, kind: 'second-vertical' });
    expect(result.unit).toBe('mGal/km²');
    const truth = (x, y) =>
      (1e11 * (field(x, y, -h) - 2 * field(x, y, 0) + field(x, y, h))) / h ** 2;
    within(result, truth, limits[2]);
  });

  test('east and north derivatives', async () => {
    const sphere = grid.crs.kind === 'geographic';
    const [d, metres] = [grid.lattice.dx / 1000, sphere ? METRES_PER_DEGREE : 1];
    const east = (x, row) => {
      const y = sphere ? Math.min(Math.max(row, -89.99), 89.99) : row;
      return (
        (field(x + d, y) - field(x - d, y)) / (2 * d * metres * (sphere ? Math.cos(y * DEGREE) : 1))
      );
    };
    const north = (x, y) => (field(x, y + d) - field(x, y - d)) / (2 * d * metres);
    within(await first('derivative', { grid, kind: 'east' }), east, limits[3]);
    within(await first('derivative', { grid, kind: 'north' }), north, limits[3]);
  });
});

describe('derivatives', () => {
  const grid = gridOf(LOCAL, SQUARE, 250, mass);

  test('the tilt is 90° over a point mass and zero at √2 depths from it', async () => {
    const tilt = await first('derivative', { grid, kind: 'tilt' });
    const at = (x, y) => tilt.values[(y / 250) * tilt.lattice.nx + x / 250];
    expect(tilt.quantity).toBe('angle');
    expect(at(17_000, 14_000)).toBeCloseTo(90, 2);
    expect(Math.abs(at(19_000, 16_000))).toBeLessThan(1);
  });

  test('the total gradient matches its closed form', async () => {
    const truth = (x, y) => {
      const s = Math.hypot(x - 17_000, y - 14_000);
      return (1000 * Math.hypot(6000 * s, 8e6 - s * s)) / Math.hypot(s, 2000) ** 5;
    };
    expect(
      errorOf(await first('derivative', { grid, kind: 'total-gradient' }), truth).max,
    ).toBeLessThan(0.002);
  });

  test('the slope of a depth grid is in m/km, also in a cell with no neighbours', async () => {
    const lonely = (x, y) => (y === 500 && (x === 400 || x === 600) ? NaN : 0.03 * x + 0.04 * y);
    const depth = gridOf(LOCAL, [0, 2000, 0, 2000], 100, lonely, 'depth');
    const slope = await first('derivative', { grid: depth, kind: 'horizontal-gradient' });
    expect(slope.unit).toBe('m/km');
    expect(blanksOf(slope)).toEqual(blanksOf(depth));
    expect(errorOf(slope, () => 50).max).toBeLessThan(0.01);
  });
});

describe('downward continuation', () => {
  test('recovers a lower field', async () => {
    const grid = gridOf(LOCAL, SQUARE, 250, mass);
    const lower = await first('continue', { grid, by: -500 });
    expect(errorOf(lower, (x, y) => mass(x, y, -500)).max).toBeLessThan(0.005);
  });

  test('keeps noise within the greatest gain', async () => {
    const random = seededRandom(1);
    const grid = gridOf(LOCAL, [0, 6300, 0, 6300], 100, () => random.normal());
    const { figure, notes } = await runTool('continue', { grid, by: -50_000, maxGain: 5 });
    expect(Math.max(figure.max, -figure.min)).toBeLessThan(5);
    expect(notes.join()).toMatch(/suppressed/);
  });
});

describe('wavelength filter', () => {
  const wave = (length) => (x, y) => Math.sin((2 * Math.PI * (0.6 * x + 0.8 * y)) / length);
  const middle = async (data) =>
    first('crop', { data, region: { west: 12e3, east: 28e3, south: 10e3, north: 22e3 } });
  const grid = gridOf(LOCAL, SQUARE, 250, sumOf(wave(800), wave(3000), wave(15_000)));

  test.each([
    [{ shortest: 7000 }, wave(15_000)],
    [{ longest: 1500 }, wave(800)],
    [{ shortest: 1500, longest: 7000 }, wave(3000)],
    [{ longest: 3000 }, (x, y) => wave(800)(x, y) + wave(3000)(x, y) / 2],
  ])('%o keeps its band, and half at a cut-off', async (band, truth) => {
    expect(errorOf(await middle(await first('filter', { grid, ...band })), truth).max).toBeLessThan(
      0.015,
    );
  });

  test('a ramp with one blank passes a low-pass whole, and the blank stays', async () => {
    const holed = gridOf(LOCAL, [0, 900, 0, 700], 100, (x, y) =>
      x === 300 && y === 200 ? NaN : ramp(x, y),
    );
    const result = await first('filter', { grid: holed, shortest: 500 });
    expect(blanksOf(result)).toEqual(blanksOf(holed));
    expect(errorOf(result, ramp).max).toBeLessThan(1e-10);
  });

  test('a bump mirrored north to south gives the mirrored result', async () => {
    const bump = planarMass(1500, 900, 400);
    const [up, down] = await Promise.all(
      [bump, (x, y) => bump(x, 3100 - y)].map((f) =>
        first('filter', { grid: gridOf(LOCAL, [0, 3900, 0, 3100], 100, f), shortest: 900 }),
      ),
    );
    expect(errorOf(down, (x, y) => up.values[(31 - y / 100) * 40 + x / 100]).max).toBeLessThan(
      1e-5,
    );
  });

  test('bad requests name their fault', async () => {
    await expect(runTool('filter', { grid })).rejects.toThrow(/Give the shortest/);
    await expect(runTool('filter', { grid, shortest: 9000, longest: 2000 })).rejects.toThrow(
      /9000 m.*2000 m/,
    );
    const blank = gridOf(LOCAL, [0, 9, 0, 9], 1, () => NaN);
    await expect(runTool('filter', { grid: blank, shortest: 5 })).rejects.toThrow(/blank/);
    expect((await runTool('filter', { grid, shortest: 20 })).warnings.join()).toMatch(
      /bare number is metres/,
    );
  });
});

describe('spectrum', () => {
  test.each([
    ['the plane', gridOf(LOCAL, SQUARE, 250, sumOf(mass, ramp)), 2000],
    ['a ragged outline', gridOf(LOCAL, SQUARE, 250, ragged(mass)), 2000],
    [
      '50° S on a continental grid',
      gridOf(GEOGRAPHIC, [270, 330, -60, 20], 0.4, sphericalMass(300, -48, 100e3)),
      100e3,
    ],
  ])('finds the depth of a point mass on %s', async (_, grid, depth) => {
    const { figure } = await runTool('spectrum', { grid });
    expect(Math.abs(figure.depth / depth - 1)).toBeLessThan(0.05);
  });

  test('tells deep sources from shallow ones, and fits a given band', async () => {
    const shallow = planarMass(22_000, 17_000, 500);
    const grid = gridOf(
      LOCAL,
      SQUARE,
      250,
      (x, y) => planarMass(18e3, 15e3, 3000)(x, y) + shallow(x, y) / 100,
    );
    const { figure } = await runTool('spectrum', { grid });
    expect(Math.abs(figure.depth / 3000 - 1)).toBeLessThan(0.15);
    expect(Math.abs(figure.shallowDepth / 500 - 1)).toBeLessThan(0.1);
    const band = await runTool('spectrum', { grid, shortest: 800, longest: 1800 });
    expect(Math.abs(band.figure.depth / 500 - 1)).toBeLessThan(0.02);
    await expect(runTool('spectrum', { grid, longest: 300 })).rejects.toThrow(/widen it/);
  });
});

describe('trend removal', () => {
  const bowl = (x, y) => 1e-12 * ((x - 5e5) ** 2 + (x - 5e5) * (y - 7e6)) + 3e-4;
  const utm = [5e5, 5.2e5, 7e6, 7.02e6];

  test('removes a polynomial exactly, far from the origin', async () => {
    const { outputs } = await runTool('remove-trend', {
      data: gridOf(LOCAL, utm, 500, bowl),
      degree: 2,
    });
    expect(errorOf(outputs.regional, bowl).max).toBeLessThan(1e-10);
  });

  test('a robust fit ignores an anomaly that bends a plain one', async () => {
    const data = gridOf(
      LOCAL,
      utm,
      500,
      (x, y) => bowl(x, y) + (x < 5.05e5 && y < 7.01e6 && y > 7.005e6 ? 5e-4 : 0),
    );
    const error = async (robust) =>
      errorOf((await runTool('remove-trend', { data, degree: 2, robust })).outputs.regional, bowl)
        .max;
    expect(await error(false)).toBeGreaterThan(0.05);
    expect(await error(true)).toBeLessThan(1e-6);
  });

  test('works on stations across the date line, and along one line', async () => {
    const rows = [178, 179, -179, -177.5, -176].map((x) => [x, 10]);
    const data = tableOf(GEOGRAPHIC, rows, (x) => (x + 360) % 360);
    const residual = await first('remove-trend', { data });
    expect(largestDifference(column(residual, 'residual'), [0, 0, 0, 0, 0])).toBeLessThan(1e-9);
    await expect(runTool('remove-trend', { data, degree: 2 })).rejects.toThrow(/at least 6 values/);
  });
});

test.each([
  [60, 1e-5],
  [400, 2e-3],
])('blanks in a harmonic field %i cells wide are filled with it', (side, limit) => {
  const saddle = (x, y) => x * x - y * y;
  const grid = gridOf(LOCAL, [0, side, 0, side], 1, (x, y) =>
    Math.hypot(x - side / 2, y - side / 2) < side / 4 ? NaN : saddle(x, y),
  );
  const values = fillBlanks(grid.values, grid.lattice);
  expect(
    values.every(
      (value, i) =>
        value === grid.values[i] || (Number.isNaN(grid.values[i]) && Number.isFinite(value)),
    ),
  ).toBe(true);
  expect(errorOf({ ...grid, values }, saddle).max).toBeLessThan(limit);
});
