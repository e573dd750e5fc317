import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { boundaryOf } from '../../src-compute/inverse/bodies/kohn-vogelius/boundary';
import { kohnVogelius } from '../../src-compute/inverse/bodies/kohn-vogelius/functional';
import { G } from '../../src-common/data/constants';
import { dot } from '../../src-compute/numerics/dense';
import { FOUR } from '../../src-compute/examples/bodies/canelas';
import { foundBodies, worstErrors } from '../../src-compute/examples/bodies/compare';
import { BACKGROUND, CONTRAST, SIDE, squareData } from '../../src-compute/examples/bodies/square';
import { isogal, tempFolder } from '../support/cli';
import { runTool } from '../support/tools';
import { changed, runExample, steps, tableOf } from './surveys';

/** The free-space potential and flux of sources `[x, y, strength]` on the curve r = radius(angle). */
function onCurve(radius, sources, { count = 240, background = 0 } = {}) {
  const at = (angle) => [radius(angle) * Math.cos(angle), radius(angle) * Math.sin(angle)];
  const rows = steps(count, 0, (2 * Math.PI) / count).map((angle) => {
    const [[x, y], a, b] = [angle, angle - 1e-6, angle + 1e-6].map(at);
    const [nx, ny] = [b[1] - a[1], a[0] - b[0]].map((v, _, both) => v / Math.hypot(...both));
    let [potential, flux] = [(-background * x * x) / 2, background * x * nx];
    for (const [east, north, strength] of sources) {
      const square = (x - east) ** 2 + (y - north) ** 2;
      potential -= (strength * Math.log(square)) / (4 * Math.PI);
      flux += (strength * ((x - east) * nx + (y - north) * ny)) / (2 * Math.PI * square);
    }
    return { x, y, potential, flux };
  });
  return Object.fromEntries(
    Object.keys(rows[0]).map((key) => [key, Float64Array.from(rows, (r) => r[key])]),
  );
}

describe('on a disc', () => {
  const R = 0.6;
  // prettier-ignore
  const PLACES = [[0, 0], [0.2, 0.1], [-0.35, 0.25], [0.1, -0.48]];
  const functionalOf = (sources, background = 0) =>
    kohnVogelius(boundaryOf(onCurve(() => R, sources, { background })), background);

  /** Eq. 3.48, with φ(z) = 1 + Σ zⁿ / (n² (n + 1)) as the series of eq. 3.46. */
  function closedForm([a, b], [c, d]) {
    const [size, angle] = [
      (Math.hypot(a, b) * Math.hypot(c, d)) / R ** 2,
      Math.atan2(b, a) - Math.atan2(d, c),
    ];
    const phi = steps(200, 1, 1).reduce(
      (sum, n) => sum + (size ** n * Math.cos(n * angle)) / (n * n * (n + 1)),
      1,
    );
    return (R ** 2 / (4 * Math.PI)) * (2 * phi - 95 / 48);
  }

  test('both derivatives match the closed form', async () => {
    const source = [0.15, -0.2];
    const { gap, h } = await functionalOf([[...source, 1]], 2);
    const scale = closedForm(PLACES[3], PLACES[3]);
    for (const a of PLACES) {
      expect(Math.abs(dot(gap, h(a)) - closedForm(a, source)) / scale).toBeLessThan(5e-4);
      for (const b of PLACES) {
        expect(Math.abs(dot(h(a), h(b)) - closedForm(a, b)) / scale).toBeLessThan(5e-4);
      }
    }
  });

  test('the closed form matches differences of the functional itself', async () => {
    const [source, a, b, step] = [[0.15, -0.2], PLACES[1], PLACES[2], 0.1];
    // A trial disc is the same as data that lack it, so these values never use h.
    const J = async (first, second) => {
      const { gap } = await functionalOf([
        [...source, 1],
        [...a, -first],
        [...b, -second],
      ]);
      return dot(gap, gap) / 2;
    };
    const slope = ((await J(step, 0)) - (await J(-step, 0))) / (2 * step);
    const mixed =
      ((await J(step, step)) - (await J(step, 0)) - (await J(0, step)) + (await J(0, 0))) /
      step ** 2;
    expect(slope / -closedForm(a, source)).toBeCloseTo(1, 2);
    expect(mixed / closedForm(a, b)).toBeCloseTo(1, 2);
  });
});

describe('the six examples of Canelas, Laurain and Novotny', () => {
  test('1: a finer subgrid is closer, and refinement closer still', async () => {
    const figures = await runExample('discs-subgrid');
    expect(figures.subgrid10Centre).toBeCloseTo(30 * Math.SQRT2, 6);
    expect(figures.subgrid20Centre).toBeCloseTo(5 * Math.SQRT2, 6);
    expect(figures.refinedCentre).toBeLessThan(1);
  });

  test('2: a wrong contrast keeps centres and masses', async () => {
    const figures = await runExample('discs-contrast');
    expect(figures.gamma20Centre + figures.gamma5Centre).toBeLessThan(1e-6);
    expect(figures.gamma20Radius / (100 * Math.sqrt(9 / 19))).toBeCloseTo(1, 2);
    expect(figures.gamma5Radius / 150).toBeCloseTo(1, 2);
  });

  // The example tries four discs on 20 × 20 places, a thousand million combinations.
  test.each([1, 2, 3])('3: %i discs are counted on a subgrid of 10, and off it', async (count) => {
    // prettier-ignore
    const circles = [[0.25, 0.75, 0.1], [0.75, 0.65, 0.08], [0.45, 0.25, 0.06]].slice(0, count);
    const common = {
      boundary: squareData('discs', { circles }),
      contrast: CONTRAST,
      background: BACKGROUND,
    };
    for (const search of ['grid', 'fast']) {
      const { figure } = await runTool('find-discs', { ...common, search, subgrid: 10 });
      expect(figure.count).toBe(count);
    }
  });

  test('4: other shapes are drawn with discs', async () => {
    const figures = await runExample('discs-shapes');
    expect(figures.squaresCentre).toBeLessThan(1);
    expect(figures.rectangleCentre).toBeLessThan(10);
    expect(figures.ellCentre).toBeLessThan(25);
  });

  test('5: a small disc is seen beside a large one', async () => {
    expect(Math.max(...Object.values(await runExample('discs-sizes')))).toBeLessThan(0.5);
  });

  test('6: at 4% noise each of four discs is found within its own radius', async () => {
    const truth = FOUR.map((circle) => circle.map((value) => value * SIDE));
    for (const seed of [1, 2, 3]) {
      const boundary = squareData('four', { circles: FOUR, noise: 0.04, seed });
      const result = await runTool('find-discs', {
        boundary,
        contrast: CONTRAST,
        background: BACKGROUND,
      });
      const found = foundBodies(result);
      expect(found).toHaveLength(4);
      expect(worstErrors(found, truth).centre).toBeLessThan(70);
    }
  });
});

describe('find-discs', () => {
  // prettier-ignore
  const DISCS = [[450, 30, 120], [-300, 380, 90], [-250, -420, 60]];
  const clover = (angle) => 700 + 250 * Math.cos(3 * angle);

  function section(count = 240) {
    const k = 4 * Math.PI * G;
    const sources = DISCS.map(([x, y, radius]) => [x, y, -400 * k * Math.PI * radius ** 2]);
    const { x, y, potential, flux } = onCurve(clover, sources, { count, background: 50 * k });
    const columns = {
      distance: x.map((v) => v + 4e5),
      depth: y.map((v) => v + 2000),
      potential,
      flux,
    };
    return tableOf(columns);
  }
  const find = (boundary, more) =>
    runTool('find-discs', { boundary, contrast: -400, background: 50, ...more });

  test.each([240, 2000])(
    'finds light discs within a concave curve of %i points, either way round',
    async (count) => {
      const boundary = section(count);
      const truth = DISCS.map(([x, y, radius]) => [x + 4e5, y + 2000, radius]);
      const reversed = {
        ...boundary,
        columns: boundary.columns.map((c) => ({ ...c, values: c.values.toReversed() })),
      };
      const result = await find(count === 240 ? boundary : reversed);
      expect(result.figure.count).toBe(3);
      expect(worstErrors(foundBodies(result), truth).centre).toBeLessThan(2);
      const squares = DISCS.reduce((sum, disc) => sum + disc[2] ** 2, 0);
      expect(result.figure.fluxArea / (Math.PI * squares)).toBeCloseTo(1, 2);
      const east = truth.reduce((sum, [x, , radius]) => sum + (x * radius ** 2) / squares, 0);
      expect(Math.abs(result.figure.barycentreX - east)).toBeLessThan(1);
    },
  );

  test('refuses a tangled, flat or blank boundary, and a flux of the wrong sign', async () => {
    const good = section();
    const swapped = changed(good, 'depth', (v, i, all) => (i === 20 ? all[160] : v));
    await expect(find(swapped)).rejects.toThrow(/crosses itself/);
    await expect(find(changed(good, 'depth', () => 5))).rejects.toThrow(/no area/);
    await expect(find(changed(good, 'flux', (v, i) => (i === 3 ? NaN : v)))).rejects.toThrow(
      /Point 4/,
    );
    await expect(find(good, { contrast: 400 })).rejects.toThrow(/check its sign/);
    await expect(find(good, { count: 7, search: 'grid' })).rejects.toThrow(/fast search/);
    await expect(find(good, { dimensionless: true })).rejects.toThrow(/not dimensionless/);
  });

  test('reads the paper’s own units from a file', async () => {
    const { x, y, potential, flux } = onCurve(() => 1, [[0.3, -0.2, 9 * Math.PI * 0.01]], {
      background: 1,
    });
    const file = join(tempFolder(), 'boundary.csv');
    const rows = Array.from(x, (_, i) => [x[i], y[i], potential[i], flux[i]].join());
    writeFileSync(file, ['easting,northing,potential,flux', ...rows].join('\n'));
    const flags = ['--contrast', '9', '--background', '1', '--dimensionless', '--json'];
    const { json } = await isogal(['find-discs', '--boundary', file, ...flags]);
    expect(json.bodies).toMatchObject([
      {
        easting: expect.closeTo(0.3, 2),
        northing: expect.closeTo(-0.2, 2),
        radius: expect.closeTo(0.1, 3),
      },
    ]);
  });
});
