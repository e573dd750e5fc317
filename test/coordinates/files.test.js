import { expect, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { summarise } from '../../src-common/data/dataset';
import { transformBetween } from '../../src-common/data/projection';
import { positionsOf } from '../../src-common/data/table';
import { readDataset, writeDataset } from '../../src-main/formats';
import { crsFromWkt } from '../../src-main/formats/crs/wkt';
import { asciiGrid, workshop } from '../formats/grids/support.js';
import { gdalWithoutGrids, metresApart } from '../support/gdal-transform.js';

const { path, run, save, translate } = workshop();
const gdal = gdalWithoutGrids();
const epsg = (code) => ({ kind: 'epsg', code });
const esri = (code) => run('gdalsrsinfo --single-line -o wkt_esri', `EPSG:${code}`).trim();

/** Where the middle of a dataset lies on WGS 84. */
async function middle(dataset) {
  const { crs, region } = summarise(dataset);
  const toDegrees = await transformBetween(crs, GEOGRAPHIC);
  return toDegrees((region.west + region.east) / 2, (region.south + region.north) / 2);
}

const around = (x, y, step) => ({
  nx: 5,
  ny: 5,
  x0: x - 2 * step,
  y0: y - 2 * step,
  dx: step,
  dy: step,
});

test.each([2053, 3413, 3995, 27200, 2056, 3994, 5513])(
  "ArcGIS's .prj of EPSG:%d is known by its parameters, under any name",
  async (code) => {
    const renamed = esri(code).replace(/PROJCS\["[^"]*"/, 'PROJCS["Survey"');
    expect(await crsFromWkt(renamed)).toEqual(epsg(code));
  },
);

test.each([4267, 4230, 4277])("ArcGIS's .prj of EPSG:%d keeps its datum", async (code) => {
  expect(await crsFromWkt(esri(code))).toEqual({ kind: 'geographic', code });
});

const turnedByScale = (text) =>
  text.replace('_South_Orientated', '').replace(/"scale_factor",1/i, '"Scale_Factor",-1');

test.each([
  ['its method', (text) => text],
  ['a scale of -1', turnedByScale],
])('a grid that is south-oriented by %s lies in the south', async (_, spell) => {
  save('lo.prj', spell(esri(2053)));
  const { dataset } = await readDataset(save('lo.asc', asciiGrid(around(40_000, 2.8e6, 100))));
  expect(metresApart(await middle(dataset), gdal(2053, 4326, [[40_000, 2.8e6]])[0])).toBeLessThan(
    1,
  );
});

test.each([
  ['west and south', '40000,2800000'],
  ['south and west', '2800000,40000'],
  ['east and north', '-40000,-2800000'],
])('a table in a Lo system may count %s', async (_, row) => {
  const file = save('lo.csv', `easting,northing,gravity_mgal\n${row},5\n`);
  const { x, y } = positionsOf((await readDataset(file, { crs: epsg(2053) })).dataset);
  expect([x[0], y[0]]).toEqual([-40_000, -2_800_000]);
});

test.each([
  [4807, 1, 52],
  [4817, 0, 60],
  [4301, 139, 36],
])('a GeoTIFF and a table in EPSG:%d lie where GDAL puts them', async (code, x, y) => {
  const [expected] = gdal(code, 4326, [[x, y]]);
  const grid = await readDataset(translate('old.tif', around(x, y, 0.01), `-a_srs EPSG:${code}`));
  expect(metresApart(await middle(grid.dataset), expected)).toBeLessThan(1);
  const file = save('old.csv', `longitude,latitude,gravity_mgal\n${x},${y},5\n`);
  const table = await readDataset(file, { crs: epsg(code) });
  expect(metresApart(await middle(table.dataset), expected)).toBeLessThan(1);
  expect(table.notes.join()).toMatch(/a shift that EPSG rates at \d+ m here/);
});

test.each(['tif', 'nc', 'asc', 'gxf', 'csv', 'shp', 'gpkg', 'geojson'])(
  'data on the Tokyo datum stay in place through a .%s',
  async (extension) => {
    const source = ['shp', 'gpkg', 'geojson'].includes(extension)
      ? save('tokyo.txt', 'longitude,latitude,gravity_mgal\n139,36,5\n139.1,36.1,6\n')
      : save('tokyo.txt', asciiGrid(around(139, 36, 0.01)));
    const { dataset } = await readDataset(source, { crs: epsg(4301) });
    await writeDataset(dataset, path(`tokyo-${extension}.${extension}`));
    const back = await readDataset(path(`tokyo-${extension}.${extension}`));
    expect(metresApart(await middle(back.dataset), await middle(dataset))).toBeLessThan(1);
  },
);

test('the notes tell of a place with no shift, and of data outside their system', async () => {
  const read = async (header, row, code) =>
    (await readDataset(save('far.csv', `${header},g_mgal\n${row},5\n`), { crs: epsg(code) })).notes;
  expect((await read('longitude,latitude', '104,30', 4214)).join()).toMatch(
    /No shift from Beijing/,
  );
  expect((await read('easting,northing', '5e6,4e5', 27700)).join()).toMatch(/far outside the area/);
});

test('a grid at 270..330 lies at -90..-30 in every format that a map program opens', async () => {
  const source = save('moho.txt', asciiGrid({ nx: 7, ny: 5, x0: 270, y0: -20, dx: 10, dy: 10 }));
  const { dataset } = await readDataset(source);
  for (const extension of ['tif', 'nc', 'asc', 'grd', 'gxf', 'gpkg', 'geojson']) {
    await writeDataset(dataset, path(`moho.${extension}`));
    const { region } = summarise((await readDataset(path(`moho.${extension}`))).dataset);
    expect(region.west >= -95 && region.east <= -25, extension).toBe(true);
  }
});

test('a KMZ of stations is one layer', async () => {
  const { dataset } = await readDataset(save('pair.csv', 'lon,lat,gravity_mgal\n1,2,3\n2,3,4\n'));
  await writeDataset(dataset, path('pair.kmz'));
  const report = run('ogrinfo -ro -al pair.kmz');
  expect(report.match(/^Layer name/gm)).toHaveLength(1);
  expect(report.match(/gravity_mgal \(Real\) = \d/g)).toHaveLength(2);
});

test('a table whose .prj names an unknown datum is told so', async () => {
  save('island.prj', esri(4230).replace(/European_1950/g, 'Atlantis_1900'));
  const { dataset, notes } = await readDataset(save('island.csv', 'lon,lat,g_mgal\n1,2,3\n'));
  expect(dataset.crs).toEqual(GEOGRAPHIC);
  expect(notes.join()).toMatch(/Atlantis_1900\) is not known/);
});
