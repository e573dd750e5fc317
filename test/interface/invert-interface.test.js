import { describe, expect, test } from 'vitest';
import { movingAverage } from '../../src-compute/numerics/moving-average';
import { sampleGrid } from '../../src-common/data/grid';
import { cellCentres } from '../../src-common/data/lattice';
import { seededRandom } from '../../src-compute/numerics/random';
import { largestDifference } from '../support/arrays';
import { gridFrom, plane, rmsBetween, sphere, tableFrom } from '../support/models';
import { describeShared, sharedColumns } from '../support/shared';
import { runTool } from '../support/tools';
import { profileOf } from './cases';

const MOHO = { referenceDepth: 35e3, contrast: 400 };
const invert = (values) => runTool('invert-interface', { ...MOHO, ...values });
const gravityOf = async (depth, values) =>
  (await runTool('forward-interface', { ...MOHO, depth, ...values })).outputs.field;

function withNoise(grid, mgal) {
  const random = seededRandom(5);
  return { ...grid, values: grid.values.map((value) => value + mgal * 1e-5 * random.normal()) };
}

describeShared('closed loop on the reference Moho, with laterally varying linear density', () => {
  test.each([35e3, 30e3, 45e3])('from a flat start at %i m', async (startDepth) => {
    const frame = sphere(125, 73, 73, 18, 0.5);
    const { depth_m } = sharedColumns('reference/moho-depth.csv');
    const depth = gridFrom(frame, 'depth', (x, y, i) => depth_m[i]);
    const surface = gridFrom(
      frame,
      'density',
      (x, y) => 520 + 60 * Math.sin(x / 8) * Math.cos(y / 6),
    );
    const gradient = gridFrom(
      frame,
      'densityGradient',
      (x, y) => -0.003 + 0.001 * Math.cos((x - y) / 10),
    );
    const law = {
      contrast: undefined,
      densityModel: { kind: 'density', name: 'law', law: { type: 'linear', surface, gradient } },
    };
    const gravity = await gravityOf(depth, law);

    // The data must not owe their fit to the fast operator's own errors.
    const { x, y } = cellCentres(frame.lattice);
    const some = (values) => values.filter((_, i) => i % 701 === 0);
    const exact = await gravityOf(depth, {
      ...law,
      direct: true,
      stations: tableFrom(frame.crs, some(x), some(y)),
    });
    expect(largestDifference(some(gravity.values), exact.columns.at(-1).values)).toBeLessThan(
      0.001e-5,
    );

    const { figure, outputs } = await invert({
      ...law,
      gravity,
      startDepth,
      iterations: 10,
      padding: 0,
    });
    expect(figure.iterations).toBe(10);
    expect(figure.rms).toBeLessThan(0.015e-5);
    expect(rmsBetween(outputs.depth.values, depth_m)).toBeLessThan(100);
  });
});

describe('on a synthetic Moho', () => {
  const frame = sphere(40, 32, 170, -40, 0.5);
  const moho = (x, y) =>
    35e3 +
    14e3 * Math.exp(-((x - 178) ** 2 + (y + 33) ** 2) / 6) -
    6e3 * Math.exp(-((x - 184) ** 2 + (y + 29) ** 2) / 3);
  const truth = gridFrom(frame, 'depth', moho);
  const errorOf = ({ outputs }) => rmsBetween(outputs.depth.values, truth.values);
  // From cells a third of the size, so that the inversion cannot match them exactly.
  const fine = gridFrom(sphere(120, 96, 170 - 1 / 6, -40 - 1 / 6, 1 / 6), 'depth', moho);
  let cached;
  const clean = async () => (cached ??= await gravityOf(fine, { stations: truth, height: 0 }));

  test('clean data are fitted closely with the defaults', async () => {
    const result = await invert({ gravity: await clean() });
    expect(errorOf(result)).toBeLessThan(50);
    expect(result.warnings).toEqual([]);
    const { observed, predicted, residual } = result.outputs;
    expect(residual.values).toEqual(observed.values.map((value, i) => value - predicted.values[i]));
  });

  test('noisy data are not overfitted when the noise is not given', async () => {
    const gravity = withNoise(await clean(), 2);
    const [byRule, long] = [await invert({ gravity }), await invert({ gravity, iterations: 30 })];
    expect(byRule.figure.stop).toMatch(/roughness/);
    expect(errorOf(byRule)).toBeLessThan(500);
    expect(errorOf(long)).toBeGreaterThan(2 * errorOf(byRule));
  });

  test('a given noise level stops the run at the first fit within it', async () => {
    const { charts, figure } = await invert({ gravity: withNoise(await clean(), 1), noise: 1e-5 });
    expect(figure.rms).toBeLessThanOrEqual(1e-5);
    expect(charts[0].series[0].y.at(-2)).toBeGreaterThan(1e-5);
  });

  test('smoothing keeps a long run from overfitting', async () => {
    const gravity = withNoise(await clean(), 3);
    const smooth = await invert({ gravity, iterations: 30, smoothing: 110e3 });
    expect(errorOf(smooth)).toBeLessThan(errorOf(await invert({ gravity, iterations: 30 })) / 3);
  });

  test('depth limits hold, and are reported', async () => {
    const { figure, warnings } = await invert({
      gravity: await clean(),
      minDepth: 32e3,
      maxDepth: 44e3,
    });
    expect([figure.minDepth, figure.maxDepth]).toEqual([32e3, 44e3]);
    expect(warnings.join()).toMatch(/held at a depth limit/);
  });

  test('blanks and a ragged outline stay blank and spoil nothing', async () => {
    const full = await clean();
    const blank = (i) => i === 500 || (i % 40) + Math.floor(i / 40) < 9;
    const { outputs } = await invert({
      gravity: { ...full, values: full.values.map((g, i) => (blank(i) ? NaN : g)) },
    });
    expect([...outputs.depth.values].map(Number.isNaN)).toEqual(
      [...full.values].map((_, i) => blank(i)),
    );
    const kept = (values) => values.filter((_, i) => !blank(i));
    expect(rmsBetween(kept(outputs.depth.values), kept(truth.values))).toBeLessThan(60);
  });

  test('scattered stations at uneven heights across the date line are fitted where they are', async () => {
    const random = seededRandom(2);
    const x = Array.from({ length: 500 }, () => 171 + 18 * random.uniform()).map((east) =>
      east > 180 ? east - 360 : east,
    );
    const y = x.map(() => -39 + 14 * random.uniform());
    const stations = tableFrom(frame.crs, x, y, { height: x.map(() => 3000 * random.uniform()) });
    const { outputs } = await invert({ gravity: await gravityOf(truth, { stations }) });
    expect(outputs.residual.columns[0].values).toEqual(stations.columns[0].values);
    const found = x.map((east, i) => sampleGrid(outputs.depth, east, y[i]));
    expect(
      rmsBetween(
        found,
        x.map((east, i) => moho((east + 360) % 360, y[i])),
      ),
    ).toBeLessThan(300);
  });

  test('control points are compared as known minus model, those outside left out', async () => {
    const [x, y] = [
      [178, -176, 172, 20],
      [-33, -29, -38, 0],
    ];
    const control = tableFrom(frame.crs, x, y, {
      depth: x.map((east, i) => moho((east + 360) % 360, y[i]) + 2000),
    });
    const { figure, notes, charts } = await invert({ gravity: await clean(), control });
    expect(figure.controlPoints).toBe(3);
    expect(Math.abs(figure.controlMean - 2000)).toBeLessThan(200);
    expect(notes.join()).toContain('1 of the 4');
    expect(charts[1].series[0].x).toHaveLength(3);
  });

  test.each([
    [{ minDepth: 50e3, maxDepth: 20e3 }, /50 km.*20 km/],
    [{ contrast: 0.4 }, /g\/cm³\?/],
    [{ contrast: 0 }, /contrast of zero/],
    [{ contrast: undefined }, /contrast or a density model/],
  ])('%o is refused', async (values, message) => {
    await expect(invert({ gravity: await clean(), ...values })).rejects.toThrow(message);
  });

  test('absolute gravity is refused', async () => {
    await expect(invert({ gravity: gridFrom(frame, 'gravity', () => 9.8) })).rejects.toThrow(
      /no anomaly/,
    );
  });
});

test('a negative contrast, as at the base of the lithosphere, is recovered', async () => {
  const depth = gridFrom(
    sphere(24, 20, 0, 0, 2),
    'depth',
    (x, y) => 120e3 + 50e3 * Math.exp(-((x - 24) ** 2 + (y - 20) ** 2) / 90),
  );
  const settings = { referenceDepth: 120e3, contrast: -50 };
  const { outputs } = await invert({
    ...settings,
    gravity: await gravityOf(depth, settings),
    padding: 0,
  });
  expect(rmsBetween(outputs.depth.values, depth.values)).toBeLessThan(100);
});

test('over the whole globe the mean depth converges too', async () => {
  const depth = gridFrom(
    sphere(37, 19, -180, -90, 10),
    'depth',
    (x, y) => 25e3 + 8e3 * Math.cos(y / 57.3) * Math.sin(x / 57.29578),
  );
  const { outputs } = await invert({ gravity: await gravityOf(depth) });
  expect(rmsBetween(outputs.depth.values, depth.values)).toBeLessThan(50);
});

test('a basin under high ground is measured from a reference surface', async () => {
  const frame = plane(30, 24, 400);
  const surface = gridFrom(frame, 'height', (x) => 1200 + x / 200);
  const depth = gridFrom(
    frame,
    'depth',
    (x, y, i) => 700 * Math.exp(-((x - 6e3) ** 2 + (y - 5e3) ** 2) / 4e6) - surface.values[i],
  );
  const { x, y } = cellCentres(frame.lattice);
  const settings = { referenceDepth: 0, surface };
  const gravity = await gravityOf(depth, {
    ...settings,
    stations: tableFrom(frame.crs, x, y, { height: surface.values }),
  });
  const { outputs } = await invert({ ...settings, gravity });
  expect(rmsBetween(outputs.depth.values, depth.values)).toBeLessThan(2);
});

test('the moving average counts part of a cell, and wraps round the globe', () => {
  const spike = Float64Array.of(0, 0, 8, 0, 0);
  expect([...movingAverage(spike, plane(5, 1, 100), 200)]).toEqual([0, 2, 4, 2, 0]);
  const ring = movingAverage(
    Float64Array.of(9, 0, 0, 0),
    sphere(4, 1, 0, 0, 90),
    3 * 90 * 111194.92664,
  );
  expect(largestDifference(ring, [3, 3, 0, 3])).toBeLessThan(1e-6);
});

test('stations round a pole give the Moho that they give on the equator', async () => {
  const random = seededRandom(4);
  const arcs = Float64Array.from({ length: 400 }, (_, i) => 4 * Math.sqrt(i / 400));
  const turns = arcs.map(() => 2 * Math.PI * random.uniform());
  const gravity = arcs.map((arc) => 40e-5 * Math.exp(-((arc / 2.2) ** 2)));
  const minDepth = async (longitude, latitude) => {
    const table = { ...profileOf({ longitude, latitude, gravity }), crs: { kind: 'geographic' } };
    const model = { referenceDepth: 30e3, contrast: 400 };
    const { figure, warnings } = await runTool('invert-interface', { ...model, gravity: table });
    expect(warnings).toEqual([]);
    return figure.minDepth;
  };
  const polar = await minDepth(
    turns.map((turn) => (turn * 180) / Math.PI - 180),
    arcs.map((arc) => 90 - arc),
  );
  const [east, north] = [Math.cos, Math.sin].map((part) =>
    arcs.map((arc, i) => arc * part(turns[i])),
  );
  expect(Math.abs(polar - (await minDepth(east, north)))).toBeLessThan(100);
});

test('one row of cells is refused, for it is a profile and no map', async () => {
  const gravity = gridFrom(plane(30, 1, 1000), 'gravity', (x) => -1e-4 * Math.sin(x / 1e4));
  await expect(
    runTool('invert-interface', { gravity, referenceDepth: 0, contrast: 400 }),
  ).rejects.toThrow(/one line of cells.*profile/);
});
