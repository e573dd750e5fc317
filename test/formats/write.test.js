import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { gridToTable } from '../../src-common/data/reshape';
import { ALL_QUANTITIES, standardUnit } from '../../src-common/data/units';
import { checkWritable, previewFile, readDataset, writeDataset } from '../../src-main/formats';
import { writeFilesAtomic } from '../../src-main/atomic';
import { readText, saved, scratch, shown } from './files';
import { DENSITY } from './samples';

const UTM = { kind: 'epsg', code: 32735 };
const LATTICE = { nx: 3, ny: 2, x0: 27, y0: -26, dx: 0.1, dy: 0.25 };

function numbers(name, quantity, values, more) {
  const { factor } = standardUnit(quantity);
  return { name, quantity, ...more, values: Float64Array.from(values, (value) => value * factor) };
}

function survey(crs, ...columns) {
  const axes =
    crs.kind === 'geographic'
      ? [
          numbers('longitude', 'longitude', [28.5, 27.25, 27.3]),
          numbers('latitude', 'latitude', [-25.1, -26, -25.7]),
        ]
      : [
          numbers('easting', 'easting', [500_000, 510_000.5, 503_000]),
          numbers('northing', 'northing', [7.1e6, 7.2e6, 7_130_007]),
        ];
  return { kind: 'table', name: 'out', crs, columns: [...axes, ...columns] };
}

function gravityGrid() {
  const { values } = numbers('', 'gravity', [NaN, 0.1, 3, -4.7, 5, 978_123.456]);
  return {
    ...makeGrid({ crs: GEOGRAPHIC, lattice: LATTICE }, 'out', 'gravity', values),
    height: 50_000,
  };
}

async function written(dataset, name) {
  const path = join(scratch(), name);
  return { path, ...(await writeDataset(dataset, path)) };
}

const readBack = async (dataset, name) =>
  (await readDataset((await written(dataset, name)).path)).dataset;
const comparable = ({ columns }) => columns.map((column) => ({ ...column, values: shown(column) }));

test('CSV has units in its header, coordinates first, the main value last and no noise', async () => {
  const table = survey(
    GEOGRAPHIC,
    numbers('gravity', 'gravity', [0.1, 978_681.38, NaN]),
    numbers('height', 'height', [1, 2, 3]),
  );
  const { path, notes } = await written(
    { ...table, main: 'gravity', excluded: Uint8Array.of(1, 0, 0) },
    'out.csv',
  );
  expect(readFileSync(path, 'utf8')).toBe(
    'longitude,latitude,height_m,gravity_mgal\n27.25,-26,2,978681.38\n27.3,-25.7,3,NaN\n',
  );
  expect(notes).toEqual(['Left out 1 row that is switched off.']);
  const range = execFileSync('gmt', ['info', '-C', '-h1', path], {
    encoding: 'utf8',
    cwd: dirname(path),
  });
  expect(range.trim().split(/\s+/).map(Number)).toEqual([
    27.25, 27.3, -26, -25.7, 2, 3, 978_681.38, 978_681.38,
  ]);
});

describe.each(['out.csv', 'out.geojson', 'out.gpkg', 'out.shp', 'out.kmz'])(
  '%s reads back the same',
  (name) => {
    test('every quantity and its uncertainty, whatever the name', async () => {
      const columns = ALL_QUANTITIES.slice(5).flatMap((quantity, i) => [
        ...(quantity === 'time'
          ? []
          : [numbers(`spread${i}`, quantity, [1, 2, 3], { uncertainty: true })]),
        numbers(`result${i}`, quantity, [1.5, NaN, -2]),
      ]);
      const misleading = [
        numbers('depth', 'number', [1, 2, 3], { unit: 'km' }),
        numbers('z', 'number', [1, 2, 4]),
      ];
      const table = survey(GEOGRAPHIC, ...columns, ...misleading);
      expect(comparable(await readBack(table, name))).toEqual(comparable(table));
    });

    test('text, even if it looks like a formula, a number or a date', async () => {
      const text = (label, values) => ({ name: label, quantity: 'text', values });
      const table = survey(
        GEOGRAPHIC,
        text('station', ['=1+1', "'@x", 'a,"b"\nc']),
        text('code', ['1', '007', '-3']),
        text('=day', ['2024-01-31', '2024-02-01', '']),
        text('remark', ['1 # of 2', name === 'out.shp' ? 'dBASE pads' : ' padded ', '測点']),
        numbers('gravity', 'gravity', [1, 2, 3]),
      );
      expect(comparable(await readBack(table, name))).toEqual(comparable(table));
    });

    test.each([32735, 2227])('EPSG:%i', async (code) => {
      const table = survey({ kind: 'epsg', code }, numbers('depth', 'depth', [1, 2, 3]));
      const back = await readBack(table, name);
      expect([back.crs, comparable(back)]).toEqual([table.crs, comparable(table)]);
    });
  },
);

test('a grid with blanks and its height reads back from CSV', async () => {
  const [grid, back] = [gravityGrid(), await readBack(gravityGrid(), 'out.csv')];
  expect({ ...back, values: shown(back) }).toEqual({ ...grid, values: shown(grid) });
});

test('headers are plain, and a file beside the CSV says what they cannot', async () => {
  const columns = [
    numbers('x', 'length', [1, 2, 4]),
    numbers('y', 'length', [5, 6, 8]),
    numbers('residual', 'depth', [1, 2, 3]),
  ];
  const table = { kind: 'table', name: 'out', crs: LOCAL, columns };
  const { path } = await written(table, 'out.csv');
  expect(readFileSync(path, 'utf8')).toMatch(/^x_m,y_m,residual_m\n/);
  expect(comparable((await readDataset(path)).dataset)).toEqual(comparable(table));
  writeFileSync(`${path}.isogal.json`, '{"columns": 1}');
  await expect(readDataset(path)).rejects.toThrow('delete the .isogal.json file');
  await writeDataset(gravityGrid(), path);
  expect(readdirSync(dirname(path))).toEqual(['out.csv']);
});

test('a question names its flag on the command line, and none in a preview', async () => {
  const path = saved('10 20 1\n11 23 2\n15 21 3\n');
  await expect(readDataset(path)).rejects.toThrow('name its columns, for example with --columns');
  expect((await previewFile(path)).question).toMatch(/name its columns\.$/);
});

test('no cell of a CSV starts a formula', async () => {
  const table = survey(LOCAL, { name: '@name', quantity: 'text', values: ['=A1', ' +1', '＝x'] });
  const lines = readFileSync((await written(table, 'out.csv')).path, 'utf8')
    .trim()
    .split('\n');
  expect(lines.map((line) => line.split(',')[2][0])).toEqual(["'", "'", "'", "'"]);
});

test('GDAL finds the points and their system', async () => {
  const table = survey(UTM, numbers('gravity', 'gravity', [1.5, NaN, 3]));
  const report = async (name) =>
    execFileSync('ogrinfo', ['-al', (await written(table, name)).path], { encoding: 'utf8' });
  const csv = await report('out.csv');
  expect(csv).toContain('ID["EPSG",32735]');
  expect(csv).toMatch(/gravity_mgal \(Real\) = 1.5\s+POINT \(500000 7100000\)/);
  expect(await report('out.geojson')).toMatch(
    /gravity_mgal \(Real\) = 1.5\s+POINT \(27(\.0)? -26\.2195/,
  );
});

test('a table goes to a grid format only if it is a lattice', async () => {
  expect((await readBack(gridToTable(gravityGrid()), 'out.tif')).lattice).toMatchObject({
    nx: 3,
    ny: 2,
  });
  await expect(written(survey(UTM, numbers('g', 'gravity', [1, 2, 3])), 'out.tif')).rejects.toThrow(
    'grid them first',
  );
});

test("the user's unit, quantity and system replace those of a grid file", async () => {
  const depths = makeGrid(
    { crs: UTM, lattice: { ...LATTICE, x0: 3937 } },
    'out',
    'depth',
    new Float64Array(6).fill(35),
  );
  const { path } = await written(depths, 'out.tif');
  const read = async (options) => (await readDataset(path, options)).dataset;
  expect((await read({ unit: 'km' })).values[0]).toBe(35_000);
  expect(shown(await read({ quantity: 'gravity' }))[0]).toBe(35);
  expect((await read({ crs: { kind: 'epsg', code: 2227 } })).lattice.x0).toBeCloseTo(1200, 9);
  await expect(read({ unit: 'mGal' })).rejects.toThrow('not a known unit of depth');
});

describe('density models', () => {
  const lateral = makeGrid(
    { crs: UTM, lattice: LATTICE },
    'surface',
    'density',
    Float64Array.of(1, 2, NaN, 4, 5, 6),
  );

  test.each([
    { type: 'constant', contrast: 400 },
    { type: 'linear', surface: lateral, gradient: -0.003 },
    { type: 'exponential', surface: 500, deep: 80, scale: 1900 },
    { type: 'tabulated', depths: [0, 1000], contrasts: [500, 300], offset: 0 },
  ])('$type reads back the same', async (law) => {
    const model = { kind: 'density', name: 'Crust', law };
    expect(await readBack(model, 'out.json')).toEqual(model);
  });

  test('a file written by hand is checked', async () => {
    expect((await readText(DENSITY)).dataset.law).toEqual({
      type: 'linear',
      surface: 500,
      gradient: -0.003,
    });
    await expect(readText(DENSITY.replace('_km', ''))).rejects.toThrow('at "gradient_kg_m3_km"');
    await expect(
      readText('{"law":"tabulated","depths_m":[5,1],"contrasts_kg_m3":[1,2]}'),
    ).rejects.toThrow('must increase');
  });
});

test('what cannot be written is refused beforehand', async () => {
  const folder = scratch();
  expect(() => checkWritable('density', join(folder, 'a.csv'))).toThrow('.json');
  expect(() => checkWritable('grid', join(folder, 'none', 'a.csv'))).toThrow(
    'folder does not exist',
  );
  mkdirSync(join(folder, 'b.csv'));
  expect(() => checkWritable('grid', join(folder, 'b.csv'))).toThrow('it is a folder');
  await expect(written(survey(LOCAL), 'a.geojson')).rejects.toThrow('local metres');
});

test('when one file of a set fails, the others stay as they were', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'a'), 'old');
  const files = [
    [join(folder, 'a'), 'new'],
    [join(folder, 'none', 'b'), 'new'],
  ];
  await expect(writeFilesAtomic(files)).rejects.toThrow('folder does not exist');
  expect([readdirSync(folder), readFileSync(join(folder, 'a'), 'utf8')]).toEqual([['a'], 'old']);
});
