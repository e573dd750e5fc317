import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { epsgSystem, resolveCrs, transformBetween } from '../../src-common/data/projection';
import {
  KNOWN_DIFFERENCES,
  epsgList,
  gapFromGdal,
  gdalWithoutGrids,
  metresApart,
} from '../support/gdal-transform.js';

const gdal = gdalWithoutGrids();
const crsOf = (code) => resolveCrs({ kind: 'epsg', code });

test.each([
  ['rotations of the coordinate frame', 2393],
  ['rotations in microradians', 28992],
  ['a datum that has a grid', 27700],
  ['a shift for each region', 26712],
  ['a geographic system', 4301],
  ['grads from Paris', 4807],
  ['a projection from Paris', 27572],
  ['a rotation about a local point', 4162],
  ['axes west and south', 22289],
  ['chains', 3167],
])('%s agree with GDAL: EPSG:%d', async (_, code) => {
  expect(await gapFromGdal(gdal, await epsgSystem(code))).toBeLessThan(15);
});

test('a sample of the EPSG list is within 15 m of GDAL', async () => {
  const list = (await epsgList()).filter(({ code }) => !(code in KNOWN_DIFFERENCES));
  const indices = fc.sample(fc.noBias(fc.nat(list.length - 1)), { seed: 1, numRuns: 40 });
  const gaps = [];
  for (const i of indices) gaps.push([list[i].code, await gapFromGdal(gdal, list[i])]);
  const compared = gaps.filter(([, gap]) => gap !== undefined);
  expect(compared.length).toBeGreaterThan(35);
  expect(compared.filter(([, gap]) => !(gap < 15))).toEqual([]);
});

test('the origin of the Dutch grid is where its keepers put it', async () => {
  const toDegrees = await transformBetween(await crsOf(28992), GEOGRAPHIC);
  expect(metresApart(toDegrees(155_000, 463_000), [5.387204, 52.155172])).toBeLessThan(1);
});

test('no shift is made between two systems of one datum', async () => {
  const [x, y] = (await transformBetween(await crsOf(4301), await crsOf(30169)))(139.5, 35.9);
  const [[east, north]] = gdal(4301, 30169, [[139.5, 35.9]]);
  expect(Math.hypot(x - east, y - north)).toBeLessThan(0.001);
});

test('a longitude keeps its turn across a change of datum', async () => {
  const [longitude] = (await transformBetween(await crsOf(4267), GEOGRAPHIC))(250, 40);
  expect(longitude).toBeCloseTo(250, 2);
});

test('datums within a few metres of WGS 84 are plain longitude and latitude', async () => {
  for (const code of [4269, 4258, 4283]) expect(await crsOf(code)).toEqual(GEOGRAPHIC);
  expect(await crsOf(4230)).toEqual({ kind: 'geographic', code: 4230 });
});
