import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readDataset } from '../../src-main/formats';
import { column, readText, scratch } from './files';
import { BURRIS, CG6, GDF, MGD77, TSOFT } from './samples';

const TIMES = ['09:15:00', '09:45:30'].map((time) => Date.parse(`2023-11-02T${time}Z`) / 1000);
const columns = (table, names) => names.split(' ').map((name) => column(table, name));

test.each(
  Object.entries({
    Burris: BURRIS,
    'Burris with no operator': BURRIS.replaceAll(' kim', ''),
    'Burris with commas and a header': `Station ID,Observer,Meter,Date,Time,ObsG,Dial,Feedback\n${BURRIS.replaceAll(' ', ',')}`,
    'Burris with the month first': BURRIS.replaceAll('2023/11/02', '11/02/2023'),
    'Burris under a title': `Ridge survey\n\n${BURRIS}`,
    'Burris from a European spreadsheet': BURRIS.replaceAll('2023/11/02', '02 11 2023')
      .replaceAll('.', ',')
      .replaceAll('02 11 2023', '02.11.2023')
      .replaceAll(' ', ';'),
    TSoft: TSOFT,
  }),
)('%s', async (_, text) => {
  const { dataset } = await readText(text);
  expect(columns(dataset, 'station time reading tide_applied latitude height')).toEqual([
    ['north', 'south'],
    TIMES,
    [3102.512, 3099.004],
    [-0.019, -0.015],
    [47.5, 47.49],
    [812, 830],
  ]);
  expect(column(dataset, 'meter')[1]).toMatch(/^(B71|19)$/);
});

test('a CG-6 dump may have been through a spreadsheet', async () => {
  const seen = async (text, options) =>
    columns((await readText(text, options)).dataset, 'station time reading tide_applied');
  const quoted = CG6.replace(/[^\t\r\n]+/g, '"$&"').replace('11011', '11,011');
  for (const date of ['1/31/2021', '31/01/21', '31.01.2021']) {
    expect(await seen(quoted.replaceAll('2021-01-31', date))).toEqual(await seen(CG6));
  }
  const unclear = CG6.replaceAll('2021-01-31', '2/1/2021');
  await expect(seen(unclear)).rejects.toThrow('--date-order');
  expect(await seen(unclear, { dateOrder: 'month-first' })).toEqual(
    await seen(CG6.replaceAll('01-31', '02-01')),
  );
});

test("a meter's clock may keep local time", async () => {
  const { dataset } = await readText(BURRIS, { timeZone: 'Europe/Zurich' });
  expect(column(dataset, 'time')[0]).toBe(TIMES[0] - 3600);
});

describe('ASEG-GDF2', () => {
  function read(name, changes = {}) {
    const folder = scratch();
    for (const [each, text] of Object.entries({ ...GDF, ...changes })) {
      if (text) writeFileSync(join(folder, each), text);
    }
    return readDataset(join(folder, name));
  }

  test.each(Object.keys(GDF))('by %s: widths, units, nulls, arrays and comments', async (name) => {
    const { dataset } = await read(name);
    expect(dataset.crs.kind).toBe('geographic');
    expect(columns(dataset, 'STATION GDA94LONG ELEV BOUGUER FLAG_2')).toEqual([
      ['A 1', 'B 2'],
      [140.25, 140.35],
      [NaN, 99.9744],
      [1.2, -1.35],
      [4, 6],
    ]);
  });

  test('spaces after a record change nothing', async () => {
    const padded = await read('line.dat', { 'line.dat': GDF['line.dat'].replaceAll('\n', '  \n') });
    expect(padded.dataset).toEqual((await read('line.dat')).dataset);
  });

  test.each([
    [{ 'line.dat': undefined }, 'put that file beside it'],
    [{ 'line.dat': GDF['line.dat'].slice(0, -6) }, 'truncated'],
    [{ 'line.dfn': GDF['line.dfn'].replace('RT:A4;STATION:A4', 'STATION') }, 'which is no field'],
    [{ 'line.dfn': GDF['line.dfn'].replace('2I2', '99999I2') }, 'more than 2000 columns'],
  ])('a fault is named: %#', (changes, message) =>
    expect(read('line.dfn', changes)).rejects.toThrow(message),
  );
});

describe('MGD77', () => {
  const HEADER = `4CRUISE7 MGD77\n${'5 is not data here'.padEnd(80).concat('\n').repeat(23)}`;

  test.each([MGD77, HEADER + MGD77])('with or without its header: %#', async (text) => {
    const { dataset } = await readText(text);
    expect(dataset.main).toBe('free_air');
    expect(
      columns(dataset, 'time longitude latitude water_depth total_field observed_gravity free_air'),
    ).toEqual([
      TIMES.map((time) => time - 10 * 3600),
      [151.75, 151.75],
      [-33.5, -33.5],
      [1234.5, NaN],
      [57123.4, 57123.4],
      [979612.3, 979612.3],
      [-12.5, 0.7],
    ]);
  });

  test('a cut-off record is refused', () =>
    expect(readText(MGD77.slice(0, -30))).rejects.toThrow('truncated'));
});

test('a Geosoft database is refused with the way out', async () => {
  await expect(readText(Buffer.alloc(900), {}, 'lines.gdb')).rejects.toThrow(
    'export it as Geosoft XYZ',
  );
});
