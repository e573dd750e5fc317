import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { requireColumn } from '../../src-common/data/table';
import { parseColumnList, previewFile, readDataset } from '../../src-main/formats';
import { parseNumber } from '../../src-main/formats/tables/cells';
import { column, contents, readText, saved, shown } from './files';

const HEADER = 'station,longitude,latitude,height_m,gravity_mgal';
const ROWS = [
  'Süd,-28.5,-25.51,1244.5,978681.38',
  'B2,-28.25,-25.75,-52.25,978669.02',
  'B3,-28.1,-25.2,0.5,978670.5',
];
const CLEAN = `${[HEADER, ...ROWS].join('\n')}\n`;
const EXPECTED = [
  ['text', ['Süd', 'B2', 'B3']],
  ['longitude', [-28.5, -28.25, -28.1]],
  ['latitude', [-25.51, -25.75, -25.2]],
  ['height', [1244.5, -52.25, 0.5]],
  ['gravity', [978681.38, 978669.02, 978670.5]],
];

const separated = (separator) => CLEAN.replaceAll(',', separator);
const headed = (header) => CLEAN.replace(HEADER, header);
const replaced = (pairs, text = CLEAN) =>
  Object.entries(pairs).reduce((all, [a, b]) => all.replace(a, b), text);
const notesOf = async (...args) => (await readText(...args)).notes.join(' ');

describe('a table as people save it reads like the clean one', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      tabs: separated('\t'),
      bars: separated(' | '),
      spaces: separated('   '),
      'tabs and spaces': separated(' ').replaceAll(' 978', '\t978'),
      'semicolons and decimal commas': separated(';').replaceAll('.', ','),
      'spaces and decimal commas': separated(' ').replaceAll('.', ','),
      'quoted decimal commas': CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
      "Excel's sep= line": `sep=;\r\n${separated(';')}`,
      'all quoted': CLEAN.replace(/[^,\n]+/g, '"$&"'),
      'trailing separators': CLEAN.replaceAll('\n', ',,\n'),
      'CRLF and a BOM': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
      'CR alone and no last line end': CLEAN.trim().replaceAll('\n', '\r'),
      'UTF-16': Buffer.from(`\ufeff${separated('\t')}`, 'utf16le'),
      'UTF-16 big-endian without a BOM': Buffer.from(CLEAN, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(CLEAN, 'latin1'),
      gzip: gzipSync(CLEAN),
      titles: `Gravity survey, 2019, 2020\nBlock 7\n,,,,\n\n${CLEAN}`,
      comments: `# made in 2020\n${CLEAN.replace('\nB2', '\n% checked\nB2').replace('70.5', '70.5 # windy')}`,
      'header in a comment': `# 3 5\n# Columns: ${separated(' ')}`,
      'units row': headed('Station,Lon,Lat,Elev,Bouguer\n,deg,deg,(m),[mGal]'),
      'units in brackets between spaces': separated(' ').replace(
        /.*/,
        'ID Long Lat Height (m) Gravity (mGal)',
      ),
      'units in the cells': headed('id,lon,lat,elev,g')
        .replace('1244.5', '1.2445 km')
        .replace('52.25', '0.05225km')
        .replace(',0.5', ',0.0005 km'),
      'upper case': headed(HEADER.toUpperCase()),
      'empty rows': CLEAN.replaceAll('\n', '\n\n,,,,\n'),
      'other units': replaced({
        height_m: 'Height km',
        1244.5: '1.2445',
        52.25: '.05225',
        ',0.5': ',5e-4',
      }),
      'Fortran exponents': replaced({
        1244.5: '1.2445D+03',
        '-52.25': '-.5225E+02',
        ',0.5': ',5.0d-1',
      }),
      'thousands separators': replaced({
        978681.38: '"978,681.38"',
        978669.02: "978'669.02",
        978670.5: '978 670.5',
      }),
      'European thousands': separated(';').replaceAll('.', ',').replaceAll('978', '978.'),
      'true minus signs': CLEAN.replaceAll('-', '−'),
      'degrees, minutes and seconds': replaced({
        '-28.5': '28°30\'00"W',
        '-25.51': 'S 25 30 36',
        '-28.25': '-28:15',
        '-25.75': '25.75S',
        '-25.2': '-25d12m0s',
      }),
      'hemisphere in the header': headed('id,Longitude (°W),Lat (S),height,gravity').replace(
        /-(2[58]\.)/g,
        '$1',
      ),
      'hemisphere columns': headed('id,lon,EW,lat,NS,height,gravity').replace(
        /-(28.\d+),-(25.\d+)/g,
        '$1,W,$2,S',
      ),
      footers: `${CLEAN}Total,,,1192.75,2936020.9\nSource: the survey office\n`,
      'repeated header': CLEAN.replace('\nB3', `\n${HEADER}\nB3`),
    }),
  )('%s', async (_, content) => {
    const path = saved(content);
    expect(contents((await readDataset(path)).dataset)).toEqual(EXPECTED);
    // The window sends back the columns that its preview proposed.
    const { columns } = (await previewFile(path)).table;
    expect(contents((await readDataset(path, { columns })).dataset)).toEqual(EXPECTED);
  });
});

test('numbers are read to the last bit', () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
  const decimal = fc.tuple(fc.constantFrom('', '-'), digits(9), digits(10));
  const exact = ([sign, whole, fraction]) => {
    const text = `${sign}${whole}.${fraction}`;
    expect(parseNumber(text)).toBe(Number(text));
  };
  fc.assert(fc.property(decimal, exact), { seed: 1, numRuns: 2000 });
});

describe('headers', () => {
  test.each([
    ['depth_km', { name: 'depth', quantity: 'depth', unit: 'km' }],
    ['Height (m a.s.l.)', { name: 'Height', quantity: 'height', unit: 'm' }],
    ['constant_mgal', { name: 'constant', quantity: 'gravity', unit: 'mGal' }],
    ['g_east_mgal', { name: 'g_east', quantity: 'gravity', unit: 'mGal' }],
    ['BouguerAnomaly [µm/s²]', { name: 'BouguerAnomaly', quantity: 'gravity', unit: 'µm/s²' }],
    ['bouguer_density_g_cm3', { name: 'bouguer_density', quantity: 'density', unit: 'g/cm³' }],
    ['vp_km_s', { name: 'vp', quantity: 'velocity', unit: 'km/s' }],
    ['depth_error_km', { name: 'depth_error', quantity: 'depth', unit: 'km', uncertainty: true }],
    ['UTM_E', { name: 'UTM_E', quantity: 'easting' }],
    [
      'Instrument height (m)',
      { name: 'Instrument height', quantity: 'height', unit: 'm', reference: 'ground' },
    ],
    ['Pressure (hPa)', { name: 'Pressure', quantity: 'number', unit: 'hPa' }],
    ['height_cm', { name: 'height', quantity: 'height', unit: 'cm' }],
    ['_', { name: '_', quantity: 'skip' }],
  ])('%s', (header, meaning) => {
    expect(parseColumnList(`lon,${header}`)[1]).toEqual(meaning);
  });

  test("named columns keep the file's unit unless they name their own", async () => {
    const text = 'a,b,moho (km),c\n10.1,20,35,1\n11,23.3,40,2\n';
    const depths = async (list) =>
      column((await readText(text, { columns: parseColumnList(list) })).dataset, 'depth');
    expect(await depths('lon,lat,depth')).toEqual([35_000, 40_000]);
    expect(await depths('lon,lat,depth_m')).toEqual([35, 40]);
    await expect(depths('lon,lat,_,_,depth')).rejects.toThrow('has 4 columns, but 5 are named');
  });

  test('a bare sigma has the quantity and unit of the column before it', async () => {
    const { dataset } = await readText('lon,lat,depth_km,sigma\n1,2,35,2\n');
    expect(dataset.columns[3]).toMatchObject({ quantity: 'depth', uncertainty: true });
    expect([column(dataset, 'sigma'), dataset.main]).toEqual([[2000], 'depth']);
  });

  test('among several data columns none is main until one is named', async () => {
    const text = 'lon,lat,a_mgal,b_mgal\n1,2,3,4\n';
    const { dataset } = await readText(text);
    expect(() => requireColumn(dataset, 'gravity')).toThrow('several gravity columns');
    expect((await readText(text, { variable: 'A_mGal' })).dataset.main).toBe('a');
    expect((await readText(text, { variable: '4' })).dataset.main).toBe('b');
    await expect(readText(text, { variable: 'c' })).rejects.toThrow('choose one of a, b');
  });

  test('a length of no stated kind is what the tool expects, with a note', async () => {
    const { dataset, notes } = await readText('lon,lat,Moho (km)\n1,2,35\n', { expect: 'depth' });
    expect(contents(dataset)[2]).toEqual(['depth', [35_000]]);
    expect(notes.join()).toContain('taken as depth');
  });

  test('between spaces, names may have several words or no header of their own', async () => {
    const rows = 'Base camp 1.5 2 3\nB2 4 5.5 6\nB3 7 8 9\n';
    const { dataset } = await readText(`"lon" "lat" "g"\n${rows}`);
    expect([column(dataset, 'id')[0], column(dataset, 'lon')]).toEqual(['Base camp', [1.5, 4, 7]]);
  });

  test('a 3D model stays a table, and velocities of a few units are km/s', async () => {
    const rows = [0, 1].flatMap((x) =>
      [0, 1].flatMap((y) => [5, 30].map((z) => `${x},${y},${z},6.5`)),
    );
    const { dataset, notes } = await readText(`lon,lat,depth_km,vp\n${rows.join('\n')}\n`);
    expect(column(dataset, 'vp')).toEqual(Array(8).fill(6500));
    expect(notes.join()).toContain('taken as km/s');
  });
});

describe('axes', () => {
  test('bare x and y are told by range, with a note', async () => {
    const degrees = await readText('x,y,z\n120.5,10,1\n121,13.3,2\n');
    const metres = await readText('X,Y,Z,gravity\n1200.5,10,1,5\n1210,13.3,2,6\n');
    expect([degrees.dataset.crs.kind, metres.dataset.crs.kind]).toEqual(['geographic', 'local']);
    expect(degrees.notes.join()).toContain('taken as longitude and latitude');
    expect(metres.dataset.columns[2].quantity).toBe('height');
  });

  test('without a header, latitude first is read only when the values prove it', async () => {
    const { dataset } = await readText('-25.5 128.1 3\n-26.2 129.7 4\n');
    expect(column(dataset, 'latitude')).toEqual([-25.5, -26.2]);
    const path = saved('-25.5 28.1 3\n-26.2 29.7 4\n');
    await expect(readDataset(path)).rejects.toThrow(/^survey.csv: .*--columns/);
    const preview = await previewFile(path);
    expect(preview.table.rows[0]).toEqual(['-25.5', '28.1', '3']);
    expect([preview.summary, preview.question]).toEqual([
      undefined,
      expect.stringContaining('order'),
    ]);
    const answered = await previewFile(path, { columns: preview.table.columns });
    expect(answered.summary.rows).toBe(2);
  });

  test('serial numbers are not taken for longitudes', async () => {
    const rows = Array.from(
      { length: 120 },
      (_, i) => `${i + 1} ${20 + Math.sin(i)} ${30 + Math.cos(i)} 5`,
    );
    await expect(readText(rows.join('\n'))).rejects.toThrow('--columns _,longitude,latitude');
  });

  test('swapped and projected values under degree headers are refused', async () => {
    await expect(readText('lon,lat,g\n-25,128,1\n-26,129,2\n')).rejects.toThrow('swapped');
    await expect(readText(CLEAN, { crs: { kind: 'epsg', code: 32735 } })).rejects.toThrow(
      'does not fit',
    );
  });

  test('a system in feet is held in metres', async () => {
    const options = { crs: { kind: 'epsg', code: 2227 } };
    const { dataset } = await readText('easting,northing,g\n3937,7874,1\n', options);
    expect([column(dataset, 'easting'), column(dataset, 'northing')]).toEqual([[1200], [2400]]);
  });

  test('a distance makes a profile', async () => {
    const { dataset } = await readText('x_km;Bouguer\n0;1,5\n0,5;2,5\n');
    expect(contents(dataset)).toEqual([
      ['distance', [0, 500]],
      ['gravity', [1.5, 2.5]],
    ]);
  });
});

describe('what cannot be read is said', () => {
  test('rows left out are counted with their lines and reasons', async () => {
    const { dataset, notes } = await readText(
      `${CLEAN}B4,,-25,1,2\nB5,1,2,3,4,5,6\nB6,-28,-25,oops,2\n`,
    );
    expect(column(dataset, 'height')).toEqual([1244.5, -52.25, 0.5, NaN]);
    expect(notes.toSorted()).toEqual([
      'Found no number in 1 cell of "height", left blank (line 7).',
      'Left out 1 row with no position (line 5).',
      'Left out 1 row with too many cells for 5 columns (line 6).',
    ]);
  });

  test('a faulty first row is not mistaken for a title', async () => {
    expect(await notesOf(CLEAN.replace('-28.5,-25.51,1244.5', '?,?,?'))).toContain(
      'no position (line 2)',
    );
  });

  test('dummies are blank, but a true -9999 among deep values is kept', async () => {
    const heights = async (values, options) => {
      const text = `distance,height\n${values.map((value, i) => `${i},${value}`).join('\n')}\n`;
      return column((await readText(text, options)).dataset, 'height');
    };
    expect(await heights(['NaN', 10, -9999, '*', 20, '1.70141e38'])).toEqual([
      NaN,
      10,
      NaN,
      NaN,
      20,
      NaN,
    ]);
    expect(await heights([-9999, -9500, 300])).toEqual([-9999, -9500, 300]);
    expect(await heights([7, 0, 8], { dummy: 0 })).toEqual([7, NaN, 8]);
  });

  test('1,234 alone is a question', async () => {
    const text = 'distance\tgravity\n1\t1,234\n2\t2,500\n';
    await expect(readText(text)).rejects.toThrow('which decimal mark');
    expect(column((await readText(text, { decimal: ',' })).dataset, 'gravity')).toEqual([
      1.234, 2.5,
    ]);
    expect(column((await readText(text, { decimal: '.' })).dataset, 'gravity')).toEqual([
      1234, 2500,
    ]);
  });

  test.each([
    ['cut off within a row', CLEAN.slice(0, -15), 'truncated'],
    ['cut-off gzip', gzipSync(CLEAN).subarray(0, 50), 'truncated or damaged gzip'],
    ['empty', '', 'is empty'],
    ['one endless line', '1,'.repeat(1e5), 'characters long'],
    ['decimal commas between commas', 'lon,lat,g\n10,1,20,5,3\n', 'save it with semicolons'],
    ['header alone', HEADER, 'no rows of numbers'],
    ['binary', Uint8Array.from({ length: 999 }, (_, i) => i % 31), 'neither text nor'],
  ])('%s', async (_, content, message) => {
    await expect(readText(content)).rejects.toThrow(message);
  });

  test('a missing file', async () => {
    await expect(readDataset(`${saved('')}x`)).rejects.toThrow('there is no such file');
  });
});

describe('lattices', () => {
  const rows = [12, 11, 10].flatMap((y) => [350, 355, 0, 5].map((x) => `${x} ${y} 500 ${x + y}`));
  const text = (lines) => `lon lat height gravity\n${lines.join('\n')}\n`;

  test('one value at one height is a grid, in any row order and across the seam', async () => {
    const { dataset } = await readText(text(rows));
    expect(dataset).toMatchObject({
      height: 500,
      lattice: { nx: 4, ny: 3, x0: 350, y0: 10, dx: 5, dy: 1 },
    });
    expect(shown(dataset).slice(0, 4)).toEqual([360, 365, 10, 15]);
    expect((await readText(text(rows.toSorted()))).dataset.values).toEqual(dataset.values);
    expect((await readText(text(rows), { as: 'table' })).dataset.kind).toBe('table');
  });

  test('one value short is truncated', async () => {
    await expect(readText(text(rows.slice(0, -1)))).rejects.toThrow(/truncated.*last 1 value/);
    expect(await notesOf(text(rows.slice(0, -1)), { as: 'table' })).toContain('truncated');
  });

  test("the user's quantity and unit apply to bare values", async () => {
    const { dataset } = await readText('x y z\n0 0 30\n1 0 31\n0 1 32\n1 1 33\n', {
      quantity: 'depth',
      unit: 'km',
    });
    expect([dataset.quantity, dataset.values[3]]).toEqual(['depth', 33_000]);
  });
});

describe('times', () => {
  const NOON = Date.UTC(2024, 2, 15, 12) / 1000;

  test.each([
    ['when', '2024-03-15T14:00:00+02:00'],
    ['Date,Time', '2024/03/15,12:00:00'],
    ['Date,Time', '15.03.2024,12:00'],
    ['timestamp', '3/15/2024 12:00 PM'],
    ['date,time', '15-Mar-2024,12:00'],
    ['date', '45366.5'],
  ])('%s: %s', async (header, cells) => {
    const { dataset } = await readText(`station,${header},reading\n007,${cells},3184.5\n`);
    expect(contents(dataset)).toEqual([
      ['text', ['007']],
      ['time', [NOON]],
      ['gravity', [3184.5]],
    ]);
    expect(dataset.columns[1].name).toBe('time');
  });

  test('a date that reads either way stays text', async () => {
    expect(await notesOf('date,reading\n01/02/2024,5\n')).toContain('day or month first');
  });
});
