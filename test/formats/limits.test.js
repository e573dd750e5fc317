import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { LIMITS, formatCount } from '../../src-common/data/limits';
import { gridToTable } from '../../src-common/data/reshape';
import { readDataset } from '../../src-main/formats';
import { runTool } from '../support/tools';
import { readText, saved, scratch } from './files';
import { sampleFiles } from './fuzz/corpus';
import { epsg, gdal, gridOf } from './gis-support';
import { GOCAD } from './grids/samples';
import { GDF, MGD77 } from './samples';

const sample = async (name) => (await sampleFiles(name, scratch())).get(name);

/** Every case here would take 400 MB or more. The peak shows memory that is freed again. */
async function expectRefusal(work, message) {
  const used = () => [process.memoryUsage().arrayBuffers, 1024 * process.resourceUsage().maxRSS];
  const before = used();
  await expect(work()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
  expect(Math.max(...used().map((bytes, i) => bytes - before[i]))).toBeLessThan(150e6);
}

const refusesFile = (bytes, name, message) =>
  expectRefusal(() => readText(bytes, {}, name), message);

/** The archive with another unpacked size in its directory, for the entry whose name ends so. */
function claiming(zip, ending, size) {
  const bytes = Buffer.from(zip);
  bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02', bytes.lastIndexOf(ending)) + 24);
  return bytes;
}

describe('refused before the memory is taken', () => {
  test('a file over the limit', async () => {
    const path = saved('x');
    truncateSync(path, LIMITS.fileBytes + 1);
    await expectRefusal(() => readDataset(path), /more than 1000 MB/);
  });

  test('gzip that unpacks to too much, whether or not it says so', async () => {
    const members = Buffer.concat(Array(101).fill(gzipSync(Buffer.alloc(1e7))));
    await refusesFile(members, 'a.csv.gz', /holds more than 1000 MB/);
    const honest = Buffer.concat([members, members]);
    honest.writeUInt32LE(2e9, honest.length - 4);
    await refusesFile(honest, 'a.csv.gz', /unpacks to more than 1000 MB/);
    const parts = ['lon,lat,g\n1,2,3\n', '4,6,6\n'].map((text) => gzipSync(text));
    expect((await readText(Buffer.concat(parts))).dataset.columns[0].values).toHaveLength(2);
  });

  test('a zip archive that promises too much, or holds more than it says', async () => {
    const [area, book] = [await sample('area.zip'), await sample('book.xlsx')];
    await refusesFile(claiming(area, '.dbf', 2e9), 'a.zip', /more than 1000 MB/);
    await refusesFile(claiming(area, '.dbf', 9e8), 'a.zip', /damaged zip/);
    await refusesFile(claiming(book, 'sheet1.xml', 9e8), 'a.xlsx', /more than 200 MB/);
    await refusesFile(claiming(book, 'sheet1.xml', 50), 'a.xlsx', /damaged zip/);
  });

  test('a workbook with one cell in its far corner', async () => {
    const files = unzipSync(await sample('book.xlsx'));
    const sheet = 'xl/worksheets/sheet1.xml';
    const far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    files[sheet] = Buffer.from(Buffer.from(files[sheet]).toString().replace('</sheetData>', far));
    await refusesFile(zipSync(files), 'a.xlsx', /30 million cells/);
  });

  test.each(['LZW', 'DEFLATE', 'PACKBITS', 'ZSTD'])(
    'a %s TIFF far wider than its strips',
    async (method) => {
      const path = saved('', 'a.tif');
      gdal('gdal_create', [
        ...`-outsize 7 5 -burn 1 -ot Float64 -a_ullr 0 5 7 0 -co COMPRESS=${method}`.split(' '),
        path,
      ]);
      expect((await readDataset(path)).dataset.values).toEqual(new Float64Array(35).fill(1));
      const bytes = readFileSync(path);
      // The first tag is the width: make it a long.
      const tag = bytes.readUInt32LE(4) + 2;
      bytes.writeUInt16LE(4, tag + 2);
      bytes.writeUInt32LE(2e7, tag + 8);
      await refusesFile(bytes, 'a.tif', /too short for 20000000 by 5/);
    },
  );

  test('a netCDF-4 variable that was never written', async () => {
    const path = saved('', 'a.nc');
    const flags =
      '-of netCDF -outsize 10000 10000 -ot Float64 -a_ullr 0 1 1 0 -a_srs EPSG:4326 -co FORMAT=NC4 -co COMPRESS=DEFLATE';
    gdal('gdal_create', [...flags.split(' '), path]);
    await expectRefusal(() => readDataset(path), /too short for the 100000000 values/);
  });

  test.each([
    [
      'a.gfc',
      'earth_gravity_constant 1\nradius 1\nmax_degree 10800\nend_of_head\ngfc 0 0 1 0\n',
      /tenth of the rows/,
    ],
    [
      'a.gfc',
      'earth_gravity_constant 1\nradius 1\nmax_degree 10801\nend_of_head\ngfc 0 0 1 0\n',
      /0 to 10800/,
    ],
    ['a.msh', '400 400 400\n0 0 0\n400*1\n400*1\n400*1\n', /at most 50 million cells/],
    ['a.bln', '900000000 1\n1 2\n', /truncated/],
    ['a.obs', '900000000\n1 2 3 4\n', /truncated/],
  ])('%s whose header promises too much', (name, text, message) =>
    refusesFile(text, name, message),
  );

  test('a table of too many rows, or of rows that would be filled out to too many cells', async () => {
    await refusesFile(Buffer.alloc(2 * LIMITS.tableRows + 2, '1\n'), 'a.csv', /20 million lines/);
    const wide = `${Array(1000).fill(1.5)}\n`.repeat(30);
    await refusesFile(wide + 'x\n'.repeat(150_000), 'a.csv', /130 million cells/);
  });

  test('survey files of too many lines or objects', async () => {
    const lines = (count) => '\n'.repeat(count);
    await refusesFile(MGD77 + lines(11e6) + MGD77, 'a.mgd77', /130 million cells/);
    await refusesFile(GOCAD.repeat(10_002), 'a.ts', /objects/);
    const folder = scratch();
    writeFileSync(join(folder, 'a.dfn'), GDF['line.dfn'].replace('2I2', '1900I2'));
    writeFileSync(join(folder, 'a.dat'), 'DATA\n'.repeat(70_000));
    await expectRefusal(() => readDataset(join(folder, 'a.dat')), /130 million cells/);
  });

  test('an SRTM tile of no known size', () =>
    refusesFile(Buffer.alloc(1e6), 'N01E001.hgt', /no SRTM tile has/));

  test('a GeoPackage or a shapefile with counts beyond its end', async () => {
    const gpkg = await sample('area.gpkg');
    // After the header and envelope: the byte order, the type, and the count of rings.
    gpkg.writeUInt32LE(2e8, gpkg.indexOf('GP\0\x03') + 45);
    await refusesFile(gpkg, 'a.gpkg', /geometry ends early/);
    const shp = await sample('area.shp');
    shp.writeUInt32LE(2e8, 148);
    await refusesFile(shp, 'a.shp', /truncated or damaged/);
  });
});

describe('a tool asked for cells of 1 m over a continent', () => {
  const wave = (x, y) => 1e-4 * Math.exp(-((x - 4) ** 2 + (y - 4) ** 2) / 4);
  const over = (crs, step) =>
    gridOf(crs, { nx: 9, ny: 9, x0: 0, y0: 0, dx: step, dy: step }, 'gravity', (x, y) =>
      wave(x / step, y / step),
    );
  const [degrees, metres] = [over(GEOGRAPHIC, 5), over(LOCAL, 5e5)].map((grid) => ({
    ...grid,
    height: 0,
  }));
  const scattered = gridToTable(degrees);
  scattered.columns[0].values = scattered.columns[0].values.map((x, i) => x + Math.sin(i));
  const spacing = { value: 1, unit: 'm' };
  const model = {
    kind: 'harmonics',
    name: 'm',
    maxDegree: 2,
    gm: 4e14,
    radius: 6.4e6,
    c: new Float64Array(6),
    s: new Float64Array(6),
  };

  test.each([
    ['resample', { grid: degrees, spacing }, /limit of 50 million/],
    ['reproject', { data: degrees, to: epsg(3395), spacing }, /limit of 50 million/],
    ['synthesise', { model, spacing }, /limit of 50 million/],
    ['grid-stations', { stations: gridToTable(degrees), spacing }, /limit of 9 million/],
    [
      'invert-interface',
      { gravity: scattered, spacing, contrast: 400, referenceDepth: 3e4 },
      /limit of 4 million/,
    ],
    ['invert-density', { gravity: metres, cell: 1 }, /GB of memory; use larger cells/],
    ['invert-shape', { gravity: metres, cell: 1, contrast: 400 }, /over 5 million/],
  ])('%s', (name, values, message) => expectRefusal(() => runTool(name, values), message));
});

test('the manual states every limit', () => {
  const page = readFileSync('docs/limits.md', 'utf8');
  const shown = ([key, limit]) =>
    key.endsWith('Bytes') ? `${limit / 1e6} MB` : formatCount(limit);
  const stated = Array.from(
    page.matchAll(/^\|.*?\| (\d+(?: MB| million)?) \|/gm),
    (match) => match[1],
  );
  expect(stated).toEqual(Object.entries(LIMITS).map(shown));
});

test.each([
  ['0,', 'values'],
  ['{},', 'objects'],
])(
  'a small gzip of a huge JSON array of %s is refused before it is parsed',
  async (item, things) => {
    const items = item.repeat(
      1.02 * (things === 'values' ? LIMITS.jsonValues : LIMITS.jsonObjects),
    );
    const file = gzipSync(`{"type":"FeatureCollection","features":[${items}0]}`, { level: 1 });
    await expect(readDataset(saved(file, 'bomb.json.gz'))).rejects.toThrow(`million ${things}`);
  },
);
