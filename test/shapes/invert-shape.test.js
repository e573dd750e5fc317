import { describe, expect, test } from 'vitest';
import { G, MGAL } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { circleRing } from '../../src-common/data/ring';
import { joinOutlines } from '../../src-common/data/section/outline';
import { statisticsOf } from '../../src-common/data/statistics';
import { CIRCLES, SALT, noisyData } from '../../src-compute/examples/shape/bodies';
import { overlapInSection, overlapOfRings } from '../../src-compute/examples/shape/overlap';
import { experiment, meanOverlap, profileOf } from '../../src-compute/examples/shape/sections';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { invertShape } from '../../src-compute/tools/shape/invert-shape';
import { runTool } from '../support/tools';
import {
  changed,
  cylinderProfile,
  runExample,
  sphereMap,
  steps,
  tableOf,
  valuesOf,
} from './surveys';

const CYLINDER = [2900, 600, 300];
const invert = (gravity, more) => runTool('invert-shape', { gravity, contrast: 500, ...more });
const vertical = (model, noise = 0) =>
  profileOf(model, 'profile', noisyData(model, noise, 1).vertical);
const box = (left, right, top, base) =>
  joinOutlines('box', [
    {
      name: 'Box',
      contrast: 1,
      places: [
        [left, top],
        [right, top],
        [right, base],
        [left, base],
      ],
    },
  ]);

describe('the experiments of Li and Qian', () => {
  test('one ellipse splits into two circles, and its outline is shown as it moves', async () => {
    const { parameters, inputs } = experiment(CIRCLES, 0, 1);
    const charts = [];
    const result = await executeTool(
      invertShape,
      { ...parameters, noise: 1e-4 * MGAL },
      inputs,
      ({ chart }) => chart && charts.push(chart),
    );
    expect(result.outputs.outline.bodies.map(({ contrast }) => contrast)).toEqual([1000, 1000]);
    expect(overlapInSection(result, CIRCLES.rings)).toBeGreaterThan(0.8);
    const pieces = ({ series }) => series[0].x.filter(Number.isNaN).length;
    expect([pieces(charts[0]), pieces(charts.at(-1))]).toEqual([1, 2]);
    expect(charts[0].y).toMatchObject({ quantity: 'depth', reversed: true });
    expect(statisticsOf(charts[0].series[0].y).min).toBeCloseTo(150, -1);
  });

  test('on four draws of 80% noise, Kantorovich-Rubinstein overlaps by over 0.4, and by more than L1', async () => {
    const transport = await meanOverlap(CIRCLES, 80, 'kr', { draws: 4 });
    expect(transport).toBeGreaterThan(0.4);
    expect(transport).toBeGreaterThan(await meanOverlap(CIRCLES, 80, 'l1', { draws: 4 }));
  });

  test('at 60% noise, going on without the stopping rule loses the circles', async () => {
    const overlap = (iterations) => meanOverlap(CIRCLES, 60, 'l2', { draws: 1, iterations });
    expect(await overlap(50)).toBeLessThan((await overlap()) / 2);
  });

  /** The overlap of least squares on two circles of known contrast, started from the truth. */
  function twoCircleFit(noise, seed) {
    const { modulus } = noisyData(CIRCLES, noise, seed);
    const [xs, scale] = [CIRCLES.stations.x, 2000 * Math.PI * G];
    const misfit = ([x1, z1, r1, x2, z2, r2]) => {
      let sum = 0;
      for (let i = 0; i < xs.length; i++) {
        const a = (scale * r1 * r1) / ((x1 - xs[i]) ** 2 + (z1 + 50) ** 2);
        const b = (scale * r2 * r2) / ((x2 - xs[i]) ** 2 + (z2 + 50) ** 2);
        const along = a * (x1 - xs[i]) + b * (x2 - xs[i]);
        const down = a * (z1 + 50) + b * (z2 + 50);
        sum += (Math.sqrt(along * along + down * down) - modulus[i]) ** 2;
      }
      return sum;
    };
    let best = [300, 250, 100, 700, 250, 100];
    for (let step = 16, least = misfit(best); step > 0.2;) {
      const trials = best.flatMap((at, k) => [best.with(k, at + step), best.with(k, at - step)]);
      const values = trials.map(misfit);
      if (Math.min(...values) >= least) step /= 2;
      else best = trials[values.indexOf((least = Math.min(...values)))];
    }
    return overlapOfRings(
      [circleRing(...best.slice(0, 3)), circleRing(...best.slice(3))],
      CIRCLES.rings,
    );
  }

  test('the noise limits even a fit that knows there are two circles', () => {
    const mean = (noise) =>
      statisticsOf(steps(10, 1, 1).map((seed) => twoCircleFit(noise, seed))).mean;
    expect(twoCircleFit(0, 1)).toBeGreaterThan(0.99);
    expect(mean(0.2)).toBeCloseTo(0.65, 2);
    expect(mean(0.8)).toBeCloseTo(0.27, 2);
  });

  test('salt whose contrast grows with depth is recovered', async () => {
    expect(await meanOverlap(SALT, 0, 'kr', { draws: 1 })).toBeGreaterThan(0.9);
  });
});

describe('under a profile', () => {
  test('the defaults fit the vertical component to its noise, with a density model', async () => {
    const densityModel = {
      kind: 'density',
      name: 'salt',
      law: { type: 'linear', surface: 72, gradient: -0.12 },
    };
    const result = await runTool('invert-shape', { gravity: vertical(SALT, 0.01), densityModel });
    expect(overlapInSection(result, SALT.rings)).toBeGreaterThan(0.8);
    expect(result.figure.stop).toMatch(/noise/);
    expect(Object.keys(result.outputs)).toEqual([
      'outline',
      'model',
      'observed',
      'predicted',
      'residual',
    ]);
    expect(result.notes.join()).toMatch(/transport length is 2000 m, so c is 1 per km/);
    expect(result.warnings).toEqual([]);
  });

  test('it does not go on to grow lumps that fit the noise', async () => {
    // prettier-ignore
    const pair = [[2200, 600, 300], [3600, 500, 250]];
    const result = await invert(cylinderProfile(pair, { noise: 0.004 * MGAL }));
    expect(
      overlapInSection(
        result,
        pair.map((body) => circleRing(...body)),
      ),
    ).toBeGreaterThan(0.88);
  });

  test('a stated noise stops it sooner', async () => {
    const gravity = vertical(CIRCLES);
    const [exact, rough] = [0.001 * MGAL, 0.02 * MGAL].map((noise) =>
      invert(gravity, { contrast: 1000, noise, misfit: 'l2' }),
    );
    expect((await rough).figure.iterations).toBeLessThan((await exact).figure.iterations);
    expect((await rough).figure.rms).toBeLessThan(0.02 * MGAL);
  });

  test('L1 ignores outliers that mislead L2', async () => {
    const gravity = changed(
      cylinderProfile([CYLINDER]),
      'gravity',
      (g, i) => g + (i % 9 === 0) * MGAL,
    );
    const overlap = async (misfit) =>
      overlapInSection(await invert(gravity, { misfit, start: box(2300, 3000, 300, 700) }), [
        circleRing(...CYLINDER),
      ]);
    expect(await overlap('l1')).toBeGreaterThan(Math.max(0.85, await overlap('l2')));
  });

  test('every kind of start leads to the body, under hills', async () => {
    const gravity = cylinderProfile([CYLINDER], { hills: 60 });
    const [x, z] = [steps(5, 2200, 300), steps(4, -1100, 300)].map((edges) =>
      Float64Array.from(edges),
    );
    const values = Float64Array.of(0, 0, 0, 0, 0, 200, 300, 90, 0, 0, NaN, 0);
    const mesh = { kind: 'mesh', name: 'smooth', crs: LOCAL, x, z, quantity: 'density', values };
    const bodies = tableOf({ distance: [2600], depth: [450], radius: [250] });
    for (const start of [undefined, box(2500, 3500, 300, 600), bodies, mesh]) {
      const result = await invert(gravity, { start, noise: 0.001 * MGAL });
      expect(overlapInSection(result, [circleRing(...CYLINDER)])).toBeGreaterThan(0.9);
      expect(result.figure.massPerLength / (500 * Math.PI * 300 ** 2)).toBeCloseTo(1, 1);
    }
  });

  test('a basin that reaches the ground stays below it', async () => {
    const basin = {
      ...SALT,
      contrast: -400,
      gradient: 0,
      rings: [[3000, 0, 10_000, 0, 8500, 1200, 5500, 1500]],
    };
    const result = await invert(vertical(basin), {
      contrast: -400,
      minDepth: 0,
      noise: 0.02 * MGAL,
    });
    expect(overlapInSection(result, basin.rings)).toBeGreaterThan(0.9);
    const depths = result.outputs.outline.vertices.filter((_, i) => i % 2);
    expect(Math.min(...depths)).toBeGreaterThanOrEqual(0);
    expect(Math.min(...depths)).toBeLessThan(5);
  });

  test('the outline has the gravity that was predicted', async () => {
    const gravity = cylinderProfile([CYLINDER]);
    const { outputs } = await invert(gravity, { iterations: 3 });
    const forward = await runTool('forward-polygons', {
      model: outputs.outline,
      stations: gravity,
    });
    const [ours, theirs] = [outputs.predicted, forward.outputs.predicted].map(
      (t) => t.columns.at(-1).values,
    );
    expect(theirs[58] / ours[58]).toBeCloseTo(1, 2);
  });

  test('warns when the body meets the limits of the mesh', async () => {
    const { warnings } = await invert(cylinderProfile([CYLINDER]), {
      maxDepth: 600,
      iterations: 10,
    });
    expect(warnings.join()).toMatch(/reaches the maximum depth/);
  });

  test.each([
    [{ contrast: -500 }, /anomaly is positive but/],
    [{ contrast: undefined }, /Give a density contrast/],
    [{ minDepth: 900, maxDepth: 100 }, /100 m leaves no room below 900 m/],
    [{ cell: 0.01 }, /use larger ones/],
    [{ start: box(1e5, 2e5, 0, 100) }, /far from the stations/],
    [{ start: box(2000, 3000, -900, -500) }, /fills no cell/],
    [{ start: tableOf({ distance: [1], depth: [1] }) }, /neither the radii/],
    [{ start: { kind: 'overlay', name: 'map', crs: LOCAL, shapes: [] } }, /lies on a map/],
  ])('refuses bad input %#', async (more, message) => {
    await expect(invert(cylinderProfile([CYLINDER]), more)).rejects.toThrow(message);
  });

  test('refuses a negative modulus', async () => {
    const gravity = cylinderProfile([CYLINDER], { contrast: -500 });
    await expect(invert(gravity, { component: 'modulus' })).rejects.toThrow(/cannot be negative/);
  });
});

describe('under a map', () => {
  test('the salt dome is recovered', async () => {
    const figures = await runExample('salt-dome');
    expect(figures.overlap).toBeGreaterThan(0.85);
    expect(Math.abs(figures.top - 600)).toBeLessThanOrEqual(200);
    expect(figures.rms / MGAL).toBeCloseTo(0.01, 2);
  });

  test('an outline on the map grows into a sphere, with maps of it', async () => {
    const parts = [Float64Array.of(1400, 1700, 2300, 1700, 2300, 2500, 1400, 2500)];
    const start = {
      kind: 'overlay',
      name: 'drawn',
      crs: LOCAL,
      shapes: [{ type: 'polygon', parts, properties: {} }],
    };
    const gravity = sphereMap([[2000, 2000, 900, 500]], { side: 15 });
    const { outputs, figure } = await invert(gravity, { start, cell: 100, noise: 0.002 * MGAL });
    expect(Object.keys(outputs).slice(0, 4)).toEqual(['model', 'top', 'base', 'thickness']);
    expect(figure.volume / ((4 / 3) * Math.PI * 500 ** 3)).toBeCloseTo(1, 1);
    const [top, base, thickness] = ['top', 'base', 'thickness'].map((key) =>
      statisticsOf(outputs[key].values),
    );
    for (const [found, truth] of [
      [top.min, 400],
      [base.max, 1400],
      [thickness.max, 1000],
    ]) {
      expect(Math.abs(found - truth)).toBeLessThanOrEqual(100);
    }
  });

  test('a large survey is fitted on a part of it, and predicted everywhere', async () => {
    const gravity = sphereMap([[2000, 2000, 900, 500]], { side: 52 });
    const { outputs, notes } = await invert(gravity, { cell: 200, iterations: 2, misfit: 'l2' });
    expect(notes.join()).toMatch(/2500 of the stations/);
    const residual = statisticsOf(valuesOf(outputs.residual, 'gravity'));
    expect(residual.count).toBe(52 * 52);
    expect(residual.rms).toBeLessThan(0.01 * MGAL);
  });
});
