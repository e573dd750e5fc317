import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { DEGREE, EARTH_RADIUS, MGAL } from '../../src-common/data/constants';
import { sampleGrid } from '../../src-common/data/grid';
import { transformBetween } from '../../src-common/data/projection';
import { largestDifference } from '../support/arrays';
import { runTool } from '../support/tools';
import { GEOGRAPHIC, LOCAL, column, errorOf, gridOf, tableOf } from './fields';

const first = async (tool, values) => Object.values((await runTool(tool, values)).outputs)[0];
const box = (west, east, south, north) => ({ west, east, south, north });
const metres = (value) => ({ value, unit: 'm' });
const wavy = (x, y) => 2 + Math.sin(x * DEGREE) + y / 100;

describe('grid arithmetic', () => {
  const flat = (value, quantity) => gridOf(LOCAL, [0, 2, 0, 1], 1, () => value, quantity);
  const math = (expression, a, b, rest) => first('grid-math', { expression, a, b, ...rest });

  test.each([
    ['a + 1', 4],
    ['-a^2 + 2**3^2', 503],
    ['a - 1 - 1 + 12 / 2 / 3', 3],
    ['IF(a >= 3, max(A, 1e1), 0) * sin(30)', 5],
    ['isblank(1 / 0 * blank) + (a != 3) + .5', 1.5],
    ['a / 0', NaN],
    ['if(blank > 0, 1, 2)', NaN],
  ])('%s is evaluated', async (expression, expected) => {
    const { values } = await math(expression, flat(3, 'number'), undefined, { result: 'gravity' });
    expect((values[0] / MGAL).toFixed(9)).toBe(expected.toFixed(9));
  });

  test.each([
    ['a - b', 'depth', 'depth', 'thickness'],
    ['a + b', 'depth', 'height', 'thickness'],
    ['(a + b) / 2', 'depth', 'depth', 'depth'],
    ['-a', 'height', 'height', 'depth'],
    ['a * -1', 'height', 'height', 'depth'],
    ['a * (b > 0)', 'gravity', 'height', 'gravity'],
    ['a / b', 'gravity', 'gravity', 'number'],
    ['a - 0.1119 * b', 'gravity', 'height', 'number'],
  ])('%s of %s and %s is %s', async (expression, p, q, quantity) => {
    expect((await math(expression, flat(1, p), flat(2, q))).quantity).toBe(quantity);
  });

  test('a bare number is in the standard unit', async () => {
    expect((await math('a + 1', flat(3 * MGAL))).values[0] / MGAL).toBeCloseTo(4, 12);
  });

  test.each([
    ['a +', /ends where a number/],
    ['(a', /"\)" should be/],
    ['2 a', /"a" where an operator/],
    ['a - b', /no grid b/],
    ['constructor(a)', /unknown function/],
    ['process', /unknown name/],
    ['min(a)', /2 values, not 1/],
    ['', /ends where/],
  ])('"%s" is refused', (expression, message) =>
    expect(math(expression, flat(1))).rejects.toThrow(message),
  );

  test('a grid on other cells is resampled, with a note', async () => {
    const [a, b] = [
      gridOf(GEOGRAPHIC, [280, 290, 0, 5], 0.5, wavy),
      gridOf(GEOGRAPHIC, [-90, -60, -5, 9], 1, wavy),
    ];
    const { outputs, notes } = await runTool('grid-math', { a, b, expression: 'b' });
    expect(errorOf(outputs.grid, wavy).max).toBeLessThan(1e-4);
    expect(notes.join()).toMatch(/resampled/);
  });
});

describe('crop', () => {
  test.each([
    [[0, 359], [350, 10], -10, 21],
    [[0, 360], [350, 10], -10, 21],
    [[-180, 180], [170, -170], 170, 21],
    [[270, 330], [-90, -30], -90, 61],
    [[270, 330], [-100, -80], -90, 11],
    [[0, 360], [-180, 180], -180, 360],
  ])('a grid over %j to %j', async (span, [west, east], x0, nx) => {
    const data = gridOf(GEOGRAPHIC, [...span, -5, 5], 1, wavy);
    const cropped = await first('crop', { data, region: box(west, east, -2, 9) });
    expect(cropped.lattice).toMatchObject({ x0, nx, y0: -2, ny: 8 });
    expect(cropped.values.includes(NaN)).toBe(false);
    expect(errorOf(cropped, wavy).max).toBeLessThan(1e-12);
  });

  test('stations across the seam', async () => {
    const data = tableOf(
      GEOGRAPHIC,
      [349, 350, -5, 10, 11].map((x) => [x, 0]),
      wavy,
    );
    expect([
      ...column(await first('crop', { data, region: box(350, 10, -1, 1) }), 'longitude'),
    ]).toEqual([350, -5, 10]);
  });

  test('an empty or swapped region is refused', async () => {
    const data = gridOf(LOCAL, [0, 9, 0, 9], 1, wavy);
    await expect(runTool('crop', { data, region: box(20, 30, 0, 5) })).rejects.toThrow(
      /covers -0.5\/9.5/,
    );
    await expect(runTool('crop', { data, region: box(5, 2, 0, 5) })).rejects.toThrow(
      /west edge \(5\).*\(2\)/,
    );
  });
});

describe('resample', () => {
  const SQUARE = [0, 20_000, 0, 20_000];
  const broad = (x, y) => Math.sin(x / 3000) * Math.cos(y / 2500);

  test.each([1050, 1500, 1900])('a wave of %i m does not alias onto 1 km cells', async (length) => {
    const grid = gridOf(
      LOCAL,
      SQUARE,
      100,
      (x, y) => broad(x, y) + Math.cos((2 * Math.PI * x) / length),
    );
    const coarse = await first('resample', {
      grid,
      spacing: metres(1000),
      region: box(5000, 15_000, 5000, 15_000),
    });
    expect(errorOf(coarse, broad).max).toBeLessThan(0.02);
  });

  test('a ramp is exact to the edges, and blanks stay blank', async () => {
    const ramp = (x, y) => x + 2 * y;
    const grid = gridOf(LOCAL, SQUARE, 100, (x, y) =>
      Math.hypot(x - 5000, y - 5000) < 700 ? NaN : ramp(x, y),
    );
    const coarse = await first('resample', { grid, spacing: metres(500) });
    expect(errorOf(coarse, ramp).max).toBeLessThan(1e-6);
    expect(coarse.values.filter(Number.isNaN).length).toBe(5);
  });

  test('refines smoothly through the seam of a global grid', async () => {
    const grid = gridOf(GEOGRAPHIC, [0, 350, -40, 40], 10, wavy);
    const fine = await first('resample', {
      grid,
      spacing: { value: 2, unit: 'deg' },
      region: box(340, 20, -20, 20),
    });
    expect(fine.values.includes(NaN)).toBe(false);
    expect(errorOf(fine, wavy).max).toBeLessThan(1e-4);
  });
});

describe('reproject', () => {
  test('stations go to their UTM zone as GDAL takes them', async () => {
    const data = tableOf(
      GEOGRAPHIC,
      [
        [28.2, -25.7],
        [26, -24],
      ],
      wavy,
    );
    const moved = await first('reproject', { data });
    const args = ['-s_srs', 'EPSG:4326', '-t_srs', 'EPSG:32735', '-output_xy'];
    const expected = execFileSync('gdaltransform', args, {
      input: '28.2 -25.7\n',
      encoding: 'utf8',
    })
      .trim()
      .split(' ');
    expect(moved.crs).toEqual({ kind: 'epsg', code: 32735 });
    expect(
      largestDifference([column(moved, 'easting')[0], column(moved, 'northing')[0]], expected),
    ).toBeLessThan(1e-3);
  });

  test('a grid across the date line goes there and back', async () => {
    const field = (x, y) => Math.sin(x * 90 * DEGREE) * Math.cos(y);
    const data = gridOf(GEOGRAPHIC, [178, 181, -20, -17], 0.05, field);
    const moved = await first('reproject', { data });
    const back = await transformBetween(moved.crs, GEOGRAPHIC);
    expect(errorOf(moved, (x, y) => field(...back(x, y))).rms).toBeLessThan(0.005);
    const returned = await first('reproject', { data: moved });
    expect(returned.lattice.nx).toBeLessThan(80);
    expect(sampleGrid(returned, -179.7, -18)).toBeCloseTo(field(180.3, -18), 2);
  });

  test('an overlay moves, and a zone far too narrow draws a warning', async () => {
    const shapes = [
      { type: 'line', parts: [Float64Array.of(-10, 0, 27, 0, 60, 5)], properties: {} },
    ];
    const { outputs, warnings } = await runTool('reproject', {
      data: { kind: 'overlay', name: 'fault', crs: GEOGRAPHIC, shapes },
    });
    expect(outputs.reprojected.shapes[0].parts[0][2]).toBeCloseTo(500_000, 3);
    expect(warnings.join()).toMatch(/changes lengths/);
  });

  test('local metres are refused', () =>
    expect(runTool('reproject', { data: gridOf(LOCAL, [0, 9, 0, 9], 1, wavy) })).rejects.toThrow(
      /EPSG code/,
    ));
});

describe('sampling', () => {
  test('a bent line is sampled at even distances to its end', async () => {
    const grid = gridOf(LOCAL, [0, 1000, 0, 1000], 100, (x, y) => x + y);
    const profile = await first('sample-line', {
      grid,
      line: [0, 0, 300, 400, 300, 400, 300, 650],
      step: metres(200),
    });
    expect([...column(profile, 'distance')]).toEqual([0, 200, 400, 600, 750]);
    expect(largestDifference(column(profile, 'gravity'), [0, 280, 560, 800, 950])).toBeLessThan(
      1e-9,
    );
  });

  test('a geographic line follows the great circle over the date line', async () => {
    const grid = gridOf(GEOGRAPHIC, [-180, 180, 0, 80], 1, (x, y) => y);
    const { figure } = await runTool('sample-line', {
      grid,
      line: [135, 45, -135, 45],
      step: metres(1000),
    });
    expect(figure.length).toBeCloseTo((EARTH_RADIUS * Math.PI) / 3, 5);
    expect(figure.max).toBeCloseTo(Math.atan(Math.SQRT2) / DEGREE, 5);
    await expect(runTool('sample-line', { grid, line: [0, -30, 9, -40] })).rejects.toThrow(
      /crosses no value/,
    );
  });

  test('stations in -90..-30 are matched with a grid in 270..330', async () => {
    const grid = gridOf(GEOGRAPHIC, [270, 330, -10, 10], 1, wavy);
    const stations = tableOf(
      GEOGRAPHIC,
      [
        [-90, 0],
        [-31, 5],
        [20, 0],
      ],
      (x, y) => wavy(x, y) + 1,
    );
    const { figure, warnings } = await runTool('sample-stations', { stations, grid });
    expect(figure.samples).toBe(2);
    expect(figure.differenceMean).toBeCloseTo(1, 12);
    expect(warnings.join()).toMatch(/1 of 3/);
  });
});
