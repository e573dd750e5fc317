import { expect, test } from 'vitest';
import { epsgSystem } from '../../../src-common/data/projection';
import { crsFromWkt } from '../../../src-main/formats/crs/wkt';
import { wktOf } from '../../../src-main/formats/crs/wkt-writer';
import { workshop } from './support.js';

const { run } = workshop();
const fromGdal = (form, system) => run(`gdalsrsinfo --single-line -o ${form}`, system).trim();

test.each([
  ['wkt1', 32735],
  ['wkt2', 2227],
  ['wkt_esri', 32735],
  ['wkt_esri', 28355],
  ['wkt_esri', 27700],
  ['wkt_esri', 2227],
  ['wkt_esri', 24879],
  ['wkt_esri', 3031],
  ['wkt_esri', 3577],
])("GDAL's %s of EPSG:%d is recognised", async (form, code) => {
  expect(await crsFromWkt(fromGdal(form, `EPSG:${code}`))).toEqual({ kind: 'epsg', code });
});

test('geographic, compound, local and ArcInfo systems are recognised', async () => {
  expect(await crsFromWkt(fromGdal('wkt_esri', 'EPSG:4283'))).toEqual({ kind: 'geographic' });
  expect((await crsFromWkt(fromGdal('wkt1', 'EPSG:32633+5773'))).code).toBe(32633);
  expect(await crsFromWkt(await wktOf(undefined))).toEqual({ kind: 'local' });
  const keywords = 'Projection UTM\nZone 35\nDatum WGS84\nYshift 10000000.0\n';
  expect((await crsFromWkt(keywords)).code).toBe(32735);
});

test('parameters outrank a name, and what cannot be told is left unknown', async () => {
  const utm = fromGdal('wkt_esri', 'EPSG:32735');
  expect((await crsFromWkt(utm.replace(',27.0]', ',33.0]'))).code).toBe(32736);
  expect(await crsFromWkt(utm.replace(',27.0]', ',27.5]'))).toBeUndefined();
  expect(await crsFromWkt(utm.slice(0, -9))).toBeUndefined();
  expect(await crsFromWkt('+proj=utm +zone=19 +south +ellps=intl')).toBeUndefined();
  expect(await crsFromWkt('')).toBeUndefined();
});

const projectionTerms = (text) =>
  Object.fromEntries(
    [...text.matchAll(/\+(proj|zone|axis|units|l[ao]\w+|k\w*|[xy]_0|alpha|gamma)=(\S+)/g)].map(
      ([, key, value]) => [key, Number.isNaN(+value) ? value : +(+value).toFixed(5)],
    ),
  );

test.each([2227, 2053, 3577, 3031, 32661, 3035, 28992, 3375, 3395, 3857, 2056, 24200])(
  'GDAL finds the projection of EPSG:%d in our WKT, even without the code',
  async (code) => {
    const system = await epsgSystem(code);
    const bare = (await wktOf(system)).replace(/,AUTHORITY\[[^\]]*\]/, '');
    expect(projectionTerms(fromGdal('proj4', bare))).toEqual(projectionTerms(system.definition));
  },
);
