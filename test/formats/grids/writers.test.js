import { describe, expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { readDataset, writeDataset } from '../../../src-main/formats';
import { DEGREES, METRES, expectLattice, expectValues, plane, workshop } from './support.js';

const { path, run } = workshop();

const US_FOOT = 1200 / 3937;
const epsg = (code) => ({ kind: 'epsg', code });

/** Each with a mark of its PROJ string, and the file's units in one of our metres east or north. */
const FRAMES = [
  [
    'degrees',
    GEOGRAPHIC,
    { ...DEGREES, x0: -70, dx: 1 / 6, dy: 1 / 6 },
    /longlat \+(datum|ellps)=WGS84/,
  ],
  ['east', GEOGRAPHIC, { ...DEGREES, x0: 150, dx: 10 }, /longlat \+(datum|ellps)=WGS84/],
  ['utm', epsg(32735), { ...METRES, dy: 200 }, /utm \+zone=35 \+south \+(datum|ellps)=WGS84/],
  [
    'feet',
    epsg(2227),
    { ...METRES, x0: 1_900_000, y0: 600_000 },
    /lcc \+lat_0=36.5 \+lon_0=-120.5 .*x_0=2000000/,
    1 / US_FOOT,
  ],
  ['lo', epsg(2053), { ...METRES, x0: 20_000, y0: -2_800_000 }, /axis=wsu .*lon_0=29/, -1],
  ['local', LOCAL, { ...DEGREES, x0: 0, y0: 0, dx: 5, dy: 2 }, /^$/],
];

/** Absolute gravity to a fraction of a microgal, which single precision cannot hold. */
const MILLIGALS = plane(DEGREES).map((value) => 978_000.123_456 + value);
const DOUBLES = '--config AAIGRID_DATATYPE Float64 --config GXF_DATATYPE Float64';

/** The x, y and value of each cell, north row first, whichever way `scale` turns the axes. */
function expectedRows(lattice, scale) {
  const { x, y } = cellCentres(lattice);
  const rows = Array.from(MILLIGALS, (value, i) => [x[i] * scale, y[i] * scale, value]);
  return rows.sort((a, b) => b[1] - a[1] || a[0] - b[0]);
}

function expectRows(found, expected, tolerance) {
  const place = 1e-6 * (expected[1][0] - expected[0][0]);
  for (const [i, within] of [place, place, tolerance].entries()) {
    const column = (rows) => rows.map((row) => row[i]);
    expectValues(column(found), column(expected), within);
  }
}

const numbersIn = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));

function readByGdal(file) {
  const info = JSON.parse(run(`gdalinfo -json -proj4 ${DOUBLES}`, file));
  const [west, dx, , north, , dy] = info.geoTransform;
  const text = run(`gdal_translate -q -of AAIGrid ${DOUBLES}`, file, '/vsistdout/');
  const blank = Number(info.bands[0].noDataValue);
  const rows = numbersIn(text)
    .filter((line) => line.length === info.size[0])
    .flatMap((line, j) =>
      line.map((z, i) => [west + (i + 0.5) * dx, north + (j + 0.5) * dy, z === blank ? NaN : z]),
    );
  return { rows, system: info.coordinateSystem?.proj4 ?? '' };
}

describe.each(['tif', 'nc', 'grd', 'asc', 'gxf'])('a written .%s', (extension) => {
  test.each(FRAMES)('%s reads the same in GDAL, GMT and here', async (...frame) => {
    const [name, crs, lattice, system, scale = 1] = frame;
    const values = MILLIGALS.map((value) => value * 1e-5);
    const grid = { ...makeGrid({ crs, lattice }, name, 'gravity', values), height: 1500 };
    const file = path(`${name}.${extension}`);
    await writeDataset(grid, file);
    // GXF is always written in metres.
    const inFeet = name === 'feet' && extension !== 'gxf';
    const expected = expectedRows(lattice, name === 'feet' && !inFeet ? 1 : scale);

    const gdal = readByGdal(file);
    expectRows(gdal.rows, expected, 1e-8);
    expect(gdal.system).toMatch(system);
    expect(gdal.system.includes('+units=us-ft')).toBe(inFeet);

    // GMT holds values in single precision, and leaves GXF and oblong ESRI cells to GDAL.
    const oblong = extension === 'asc' && lattice.dx !== lattice.dy;
    const source = extension === 'gxf' || oblong ? `${file}=gd` : file;
    const format = '--FORMAT_FLOAT_OUT=%.15g --FORMAT_GEO_OUT=D';
    const byGmt = numbersIn(run(`gmt grd2xyz ${format}`, source));
    for (const row of byGmt) if (name === 'east' && row[0] < 0) row[0] += 360;
    expectRows(byGmt, expected, 0.04);

    const { dataset, notes } = await readDataset(file);
    expect(dataset).toMatchObject({ crs, quantity: 'gravity', height: 1500 });
    expectLattice(dataset.lattice, lattice);
    expectValues(dataset.values, values, 1e-14);
    expect(notes).toEqual([]);
  });

  test.each([
    ['depth', undefined, 'm'],
    ['density', undefined, 'kg/m3'],
    ['number', 'µS/cm <"a" & b>', 'µS/cm <"a" & b>'],
  ])('keeps the quantity %s, its unit and an awkward name', async (quantity, unit, written) => {
    const frame = { crs: GEOGRAPHIC, lattice: DEGREES };
    const name = 'Gravité <b> & "height"\n#GRID';
    const grid = { ...makeGrid(frame, name, quantity, plane(DEGREES)), unit };
    const file = path(`${quantity}.${extension}`);
    await writeDataset(grid, file);
    const { dataset } = await readDataset(file);
    expect([dataset.quantity, dataset.unit, dataset.height]).toEqual([quantity, unit, undefined]);
    expectValues(dataset.values, grid.values);
    expect(run('gdalinfo', file)).toContain(`Unit Type: ${written}\n`);
  });
});

test('a GeoTIFF of many strips has its peak where GDAL looks for it', async () => {
  const lattice = { ...METRES, nx: 400, ny: 300 };
  const grid = makeGrid({ crs: epsg(32735), lattice }, 'large', 'depth', plane(lattice));
  await writeDataset(grid, path('large.tiff'));
  expect(run('gdallocationinfo -valonly -geoloc large.tiff 502000 7101000')).toBe('211\n');
  expect(run('gdalsrsinfo -o epsg large.tiff').trim()).toBe('EPSG:32735');
  expect(run('gmt grdinfo large.tiff')).toMatch(/\+proj=utm \+zone=35 \+south/);
  expectValues((await readDataset(path('large.tiff'))).dataset.values, grid.values);
});
