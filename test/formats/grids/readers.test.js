import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cellCentres } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { readDataset } from '../../../src-main/formats';
import { GRID_READERS } from '../../../src-main/formats/grids/index';
import { meaningOf } from '../../../src-main/formats/grids/meaning';
import { PACKED_GXF, geosoftBytes, gxfText, icgemText } from './samples.js';
import {
  DEGREES,
  METRES,
  asciiGrid,
  expectLattice,
  expectPlane,
  expectValues,
  plane,
  workshop,
} from './support.js';

const { path, save, translate } = workshop();
const gridOf = async (name, contents, options) =>
  (await readDataset(save(name, contents), options)).dataset;

describe('grids written by GDAL', () => {
  test.each([
    ['text.grd', '-of GSAG', 'Surfer grid'],
    ['six.grd', '-of GSBG -ot Float32', 'Surfer grid'],
    ['seven.grd', '-of GS7BG', 'Surfer grid'],
    ['esri.txt', '-of AAIGrid', 'ESRI ASCII grid'],
    ['zmap.dat', '-of ZMap', 'ZMAP'],
    ['mapper.ers', '-of ERS -ot Int16', 'ER Mapper'],
  ])('%s', async (name, flags, format) => {
    const reading = await readDataset(translate(name, METRES, `-a_srs EPSG:32735 ${flags}`));
    expectPlane(reading, METRES);
    // GDAL keeps no system for ZMAP, not even in a sidecar.
    const code = format === 'ZMAP' ? undefined : 32735;
    expect([reading.format, reading.dataset.crs.code]).toEqual([format, code]);
  });

  test('ER Mapper in degrees, by its data file, with bands', async () => {
    const header = translate(
      'two.ers',
      DEGREES,
      '-of ERS -a_srs EPSG:4326 -b 1 -b 1 -scale_1 0 1 0 2',
    );
    expectPlane(await readDataset(path('two'), { variable: '2' }), DEGREES);
    expect((await readDataset(header)).dataset.values[0]).toBe(2);
    await expect(gridOf('alone.ers', readFileSync(header))).rejects.toThrow(
      /"alone", which is missing/,
    );
  });
});

describe('text as people save it', () => {
  const clean = asciiGrid(DEGREES);
  test.each([
    ['UTF-16 with CRLF', Buffer.from(`\ufeff${clean.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['capitals and tabs', clean.toUpperCase().replaceAll(' ', '\t')],
    ['decimal commas', clean.replaceAll('.', ',').replace(' 87', ' 87,0')],
    ['Fortran exponents', clean.replace(' 87', ' .87D+02')],
    ['NaN for a blank', clean.replaceAll('-99', 'NaN')],
  ])('%s', async (_, contents) =>
    expectPlane(await readDataset(save('saved.asc', contents)), DEGREES),
  );

  test.each([
    'ncols,nrows,gravity\n1,2,3\n',
    'DSAA x y\n1 2 3\n',
    '#POINTS\n2\nx,y,gravity\n1,2,3\n',
    '# latitude_parallels 2\n# gridstep 1\nlon lat gravity\n1 2 3\n',
    '10.50 20.50 1.00 2.00 3.00 4.00 5.00 6.00 7.00\n'.repeat(3),
  ])('%j is left to the table reader', (text) => {
    const source = { path: path('table.txt'), bytes: Buffer.from(text) };
    expect(GRID_READERS.filter((reader) => reader.recognises(source))).toEqual([]);
  });

  test('ZMAP fields may run together, and have an implied point', async () => {
    const text =
      '@g, GRID, 4\n6, , *, 2, 1\n2, 2, 0, 500, 0, 500\n0,0,0\n@\n-1.250-2.500\n   375     *\n';
    expectValues((await gridOf('tight.zmap', text)).values, [-2.5, NaN, -1.25, 3.75]);
  });

  test('ICGEM has its gaps blank, and is refused when its rows are out of place', async () => {
    const grid = await gridOf('gaps.gdf', icgemText());
    expectValues(
      grid.values,
      plane(DEGREES).map((value) => value * 1e-5),
    );
    const moved = icgemText().replace('20.5  -28 ', '21.5  -28 ');
    await expect(gridOf('moved.gdf', moved)).rejects.toThrow(/point 2, at 21.5, -28/);
  });
});

describe('GXF', () => {
  // The grid has 1 2 3 in its south row and 4 5 6 in its north row.
  test.each([
    [1, '1 2 3\n4 5 6'],
    [-1, '1 4\n2 5\n3 6'],
    [2, '4 1\n5 2\n6 3'],
    [-2, '4 5 6\n1 2 3'],
    [3, '6 5 4\n3 2 1'],
    [-3, '6 3\n5 2\n4 1'],
    [4, '3 6\n2 5\n1 4'],
    [-4, '3 2 1\n6 5 4'],
  ])('#SENSE %d', async (SENSE, body) => {
    const ROWS = body.split('\n').length;
    const [PTSEPARATION, RWSEPARATION] = ROWS === 2 ? [10, 20] : [20, 10];
    const objects = {
      POINTS: 6 / ROWS,
      ROWS,
      PTSEPARATION,
      RWSEPARATION,
      XORIGIN: 500,
      YORIGIN: 700,
      SENSE,
    };
    const { lattice, values } = await gridOf('sense.gxf', gxfText(objects, body));
    expect(lattice).toEqual({ nx: 3, ny: 2, x0: 500, y0: 700, dx: 10, dy: 20 });
    expectValues(values, [1, 2, 3, 4, 5, 6]);
  });

  test('compressed values with repeats, blanks and a transform', async () => {
    const milligals = [NaN, -9.5, 35.5, -7.5, -7.5, -7.5];
    const grid = await gridOf('packed.gxf', PACKED_GXF);
    expectValues(
      grid.values,
      milligals.map((value) => value * 1e-5),
    );
  });

  test('a quarter turn moves the cells without resampling them', async () => {
    const text = gxfText({ POINTS: 3, ROWS: 2, XORIGIN: 500, ROTATION: 90 }, '1 2 3\n4 5 6');
    const { lattice, values } = await gridOf('turned.gxf', text);
    expectLattice(lattice, { nx: 2, ny: 3, x0: 499, y0: 0 });
    expectValues(values, [4, 1, 5, 2, 6, 3]);
  });

  test('a projection is known by its parameters, and kilometres become metres', async () => {
    const MAP_PROJECTION =
      '"*mine"\n"NAD83",6378137,0.081819191,0\n"Transverse Mercator",0,-69,\\\n0.9996,500000,0';
    const text = gxfText(
      { POINTS: 2, ROWS: 1, XORIGIN: 500, UNIT_LENGTH: 'km,1000', MAP_PROJECTION },
      '1 2',
    );
    const { crs, lattice } = await gridOf('utm.gxf', text);
    expect([crs.code, lattice.x0, lattice.dx]).toEqual([26919, 500_000, 1000]);
  });

  test('feet are not converted twice when the user supplies the system', async () => {
    const text = gxfText({ POINTS: 2, ROWS: 1, XORIGIN: 1000, UNIT_LENGTH: 'ft,0.3048' }, '1 2');
    const grid = await gridOf('feet.gxf', text, { crs: { kind: 'epsg', code: 2222 } });
    expect([grid.crs.code, grid.lattice.x0]).toEqual([2222, 304.8]);
  });
});

describe('Geosoft', () => {
  test('columns in several compressed blocks, with the system in the .xml', async () => {
    const values = [1, 4, 2, NaN, 3, 6];
    const projection =
      '<projection type="PROJECTED" name="GDA94 / MGA zone 55"><units name="m" unit_scale="1"/></projection>';
    save('columns.grd.xml', `<geosoft><georeference>${projection}</georeference></geosoft>`);
    const grid = await gridOf(
      'columns.grd',
      geosoftBytes({ values, elements: 2, order: -1, steps: [20, 10], perBlock: 2 }),
    );
    expect(grid.lattice).toEqual({ nx: 3, ny: 2, x0: 1000, y0: 2000, dx: 10, dy: 20 });
    expectValues(grid.values, [1, 2, 3, 4, NaN, 6]);
    expect(grid.crs.code).toBe(28355);
  });

  test('a rotated wave of eight cells keeps its amplitude, which bilinear weights cut by 7%', async () => {
    const wave = (u) => Math.cos((Math.PI * u) / 4);
    const values = Array.from({ length: 1600 }, (_, i) => wave(i % 40));
    const grid = await gridOf(
      'wave.grd',
      geosoftBytes({ values, elements: 40, rotation: 30, steps: [10, 10] }),
    );
    const { x, y } = cellCentres(grid.lattice);
    const errors = grid.values.map((value, i) => {
      const u = ((x[i] - 1000) * Math.sqrt(0.75) + (y[i] - 2000) * 0.5) / 10;
      return u > 1 && u < 38 ? Math.abs(value - wave(u)) : NaN;
    });
    expect(statisticsOf(errors).max).toBeLessThan(0.01);
    expect(Math.abs(statisticsOf(grid.values).count - 1600)).toBeLessThan(16);
  });
});

test('depths that are all negative draw a note', async () => {
  const text = gxfText({ TITLE: 'Moho depth (km)', POINTS: 2, ROWS: 1 }, '-30 -35');
  const { dataset, notes } = await readDataset(save('upside.gxf', text));
  expectValues(dataset.values, [-30_000, -35_000]);
  expect(notes.join()).toMatch(/No depth is positive/);
});

test.each([
  [{ labels: ['moho_depth_km'] }, 'depth', 1000],
  [{ labels: ['z'], unit: 'mGal' }, 'gravity', 1e-5],
  [{ labels: ['gravity gradient'], unit: 'Eotvos' }, 'gradient', 1e-9],
  [{ labels: ['topography effect'], unit: 'mgal' }, 'gravity', 1e-5],
  [{ labels: ['Bouguer anomaly'] }, 'gravity', 1e-5],
  [{ labels: ['z'], unit: 'km' }, 'number', 1],
  [{ labels: ['gravity'], unit: 'furlongs' }, 'number', 1],
  [{ labels: ['gravity tilt'] }, 'number', 1],
])('%j is %s', (description, quantity, factor) => {
  expect(meaningOf(description)).toMatchObject({ quantity, factor });
});
