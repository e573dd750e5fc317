import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEGREE, EARTH_RADIUS, METRES_PER_DEGREE } from '../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { moveRun } from '../../src-common/data/move';
import { transformBetween } from '../../src-common/data/projection';
import { circleRing, signedArea } from '../../src-common/data/ring';
import { positionColumns } from '../../src-common/data/table';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';
import { epsg, gridOf } from '../formats/gis-support.js';

const box = (w, e, s, n) => [w, s, e, s, e, n, w, n];
const square = (x, y, step) => ({
  nx: 41,
  ny: 41,
  x0: x - 20 * step,
  y0: y - 20 * step,
  dx: step,
  dy: step,
});

function overlayOf(crs, ...polygons) {
  const shapes = polygons.map((rings) => ({
    type: 'polygon',
    parts: rings.map((ring) => Float64Array.from(ring)),
    properties: {},
  }));
  return { kind: 'overlay', name: 'Licences', crs, shapes };
}

async function measure(grid, polygon) {
  const result = await executeTool(findTool('measure'), {}, { grid, polygon });
  return { ...result, ...Object.fromEntries(result.figures.map(({ key, value }) => [key, value])) };
}

const clip = async (data, polygon, parameters = {}) =>
  (await executeTool(findTool('clip'), parameters, { data, polygon })).outputs.clipped;

const [RADIUS, HEIGHT] = [16_000, 900];
const cone = (distance) => HEIGHT * Math.max(1 - distance / RADIUS, 0);
const CONE = (Math.PI * RADIUS ** 2 * HEIGHT) / 3;
const onPlane = gridOf(LOCAL, square(0, 0, 1000), 'thickness', (x, y) => cone(Math.hypot(x, y)));
const ones = (crs, lattice) => gridOf(crs, lattice, 'thickness', () => 1);

describe('measure', () => {
  test('a cone on the plane, whole and within a circle', async () => {
    expect((await measure(onPlane)).volume / CONE).toBeCloseTo(1, 2);
    const inner = await measure(onPlane, overlayOf(LOCAL, [circleRing(0, 0, RADIUS / 2, 360)]));
    expect(inner.volume / CONE).toBeCloseTo(0.5, 2);
    expect(inner.mean / HEIGHT).toBeCloseTo(2 / 3, 2);
    expect([inner.maximum, inner.warnings]).toEqual([HEIGHT, []]);
  });

  test.each([
    ['the sphere', GEOGRAPHIC, 1000 / METRES_PER_DEGREE],
    ['Web Mercator', epsg(3857), 1400],
  ])('half a cone on %s, with the polygon in another system', async (_, crs, step) => {
    const toUtm = await transformBetween(crs, epsg(32633));
    const middle = (await transformBetween(GEOGRAPHIC, crs))(15, 35);
    const [east, north] = toUtm(...middle);
    const grid = gridOf(crs, square(...middle, step), 'thickness', (x, y) => {
      const [u, v] = toUtm(x, y);
      return cone(Math.hypot(u - east, v - north));
    });
    const half = overlayOf(epsg(32633), [box(east, east + RADIUS, north - RADIUS, north + RADIUS)]);
    expect((2 * (await measure(grid, half)).volume) / CONE).toBeCloseTo(1, 2);
  });

  test('part cells give the exact area of any triangle, drawn either way', async () => {
    const corner = fc.integer({ min: -40, max: 40 }).map((n) => n * 250);
    const grid = ones(LOCAL, square(0, 0, 1000));
    await fc.assert(
      fc.asyncProperty(fc.array(corner, { minLength: 6, maxLength: 6 }), async (ring) => {
        fc.pre(signedArea(ring) !== 0);
        const { area } = await measure(grid, overlayOf(LOCAL, [ring]));
        expect(area / Math.abs(signedArea(ring))).toBeCloseTo(1, 7);
      }),
      { seed: 3, numRuns: 60 },
    );
  });

  test('a hole is left out, and shared ground counts once in the total', async () => {
    const polygons = overlayOf(
      LOCAL,
      [box(0, 10, 0, 10), box(1.2, 3.2, 1, 3)],
      [box(5.5, 15, 0, 10)],
    );
    const { area, outputs } = await measure(ones(LOCAL, square(0.5, 0.5, 1)), polygons);
    expect(area).toBeCloseTo(146, 9);
    expect(Array.from(outputs.measures.columns[1].values, Math.round)).toEqual([96, 95]);
  });

  test('the seam, a doubled meridian and a pole lose and double nothing', async () => {
    const globe = ones(GEOGRAPHIC, { nx: 361, ny: 181, x0: 0, y0: -90, dx: 1, dy: 1 });
    const band = (width, from, to) =>
      EARTH_RADIUS ** 2 * width * DEGREE * (Math.sin(to * DEGREE) - Math.sin(from * DEGREE));
    const areaOf = async (ring) =>
      (await measure(globe, ring && overlayOf(GEOGRAPHIC, [ring]))).area;
    expect((await areaOf()) / band(360, -90, 90)).toBeCloseTo(1, 9);
    expect((await areaOf(box(-10, 10, 0, 30))) / band(20, 0, 30)).toBeCloseTo(1, 3);
    expect((await areaOf(box(170, -170, 0, 30))) / band(20, 0, 30)).toBeCloseTo(1, 3);
    expect((await areaOf([0, 70, 120, 70, -120, 70])) / band(360, 70, 90)).toBeCloseTo(1, 2);
  });

  test('ground without values is told of, and a polygon that misses is refused', async () => {
    const { warnings, area } = await measure(
      onPlane,
      overlayOf(LOCAL, [box(-30_500, -10_500, 0, 1000)]),
    );
    expect(area).toBeCloseTo(1e7, 3);
    expect(warnings).toEqual([expect.stringContaining('no values over 50% of "Polygon 1"')]);
    await expect(measure(onPlane, overlayOf(LOCAL, [box(1e5, 2e5, 0, 1)]))).rejects.toThrow(
      /no values within/,
    );
  });

  test('gravity has no volume', async () => {
    const { figures } = await measure({ ...onPlane, quantity: 'gravity' });
    expect(figures.map(({ key }) => key)).toEqual(['area', 'mean', 'minimum', 'maximum']);
  });
});

describe('clip', () => {
  const ring = overlayOf(LOCAL, [box(-2500, 2500, -1500, 1500), box(-500, 500, -500, 500)]);
  const count = ({ values }) => values.filter((value) => !Number.isNaN(value)).length;

  test('keeps the cells inside or outside, and may trim', async () => {
    const [inside, outside] = [
      await clip(onPlane, ring),
      await clip(onPlane, ring, { keep: 'outside' }),
    ];
    expect([count(inside), count(outside), inside.lattice]).toEqual([
      14,
      41 * 41 - 14,
      onPlane.lattice,
    ]);
    const { lattice, values, quantity } = await clip(onPlane, ring, { trim: true });
    expect(lattice).toMatchObject({ nx: 5, ny: 3, x0: -2000, y0: -1000 });
    expect([values[7], values[8], quantity]).toEqual([NaN, cone(1000), 'thickness']);
  });

  test('selects stations in 0..360 by a projected polygon', async () => {
    const toUtm = await transformBetween(GEOGRAPHIC, epsg(32719));
    const polygon = overlayOf(epsg(32719), [moveRun(box(-70, -69, -36, -35), toUtm)]);
    const places = { x: Float64Array.of(290.5, 291.5, NaN), y: Float64Array.of(-35.5, -35.5, 0) };
    const table = {
      kind: 'table',
      name: 'Stations',
      crs: GEOGRAPHIC,
      columns: positionColumns(GEOGRAPHIC, places),
    };
    expect([...(await clip(table, polygon)).columns[0].values]).toEqual([290.5]);
    expect([...(await clip(table, polygon, { keep: 'outside' })).columns[0].values]).toEqual([
      291.5,
    ]);
  });
});
