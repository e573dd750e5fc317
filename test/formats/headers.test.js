import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { stageOf } from '../../src-common/data/stage';
import { columnsOf, heightColumn, positionsOf, rowCount } from '../../src-common/data/table';
import { parseColumnList, previewFile, readDataset, writeDataset } from '../../src-main/formats';
import { column, contents, readText, saved, scratch, shown } from './files';

/** Reads a table, and checks that the preview's columns and its own CSV give the same. */
async function read(content, options = {}) {
  const path = saved(content);
  const { dataset, notes } = await readDataset(path, options);
  const { columns } = (await previewFile(path, options)).table;
  const again = await readDataset(path, { ...options, columns });
  expect(contents(again.dataset)).toEqual(contents(dataset));
  const copy = join(scratch(), 'copy.csv');
  await writeDataset(dataset, copy);
  const facts = (table) =>
    table.columns
      .map((each) => [each.quantity, each.reference, stageOf(each), ...shown(each)].join())
      .sort();
  expect(facts((await readDataset(copy)).dataset)).toEqual(facts(dataset));
  return { table: dataset, said: notes.join(' ') };
}

const quoted = (header) => `"${header.replaceAll('"', '""')}"`;
const withColumn = (header, value) => `lon,lat,${quoted(header)}\n10.5,20.5,${value}\n`;

describe('units', () => {
  // prettier-ignore
  test.each([
    ...['Elev. (ft.)', 'Elevation (feet AMSL)', 'Height [ft a.s.l.]', 'elev_ft_navd88', 'ELEVFT',
      'Elevation (ft) NAVD88', 'Height in feet', 'Altitude, ft', 'Elev (ft, NGVD 29)', 'ft_elev',
      'Elevation (feet above mean sea level)', 'Height (ft) (GPS)', 'Cota (pies)', 'Elev/ft',
      'Elevation (NAVD88, ft)', 'Height (ft; by barometer)', 'Elevation ft.'].map((h) => [h, 'height', 30.48]),
    ...['Height (mAHD)', 'Altura (m s.n.m.)', 'Höhe (m ü. NN)', 'Elevation (NAVD88)', 'Height (GPS)',
      'Высота, м', '高程（米）', 'dem_30_m_grid'].map((h) => [h, 'height', 100]),
    ['height_cm', 'height', 1], ['Elevation (dm)', 'height', 10], ['Height (0.1 m)', 'height', 10],
    ['Elevation (US survey feet)', 'height', 30.480061], ['Depth (fathoms)', 'depth', 182.88],
    ['Elevation (m below sea level)', 'depth', 100], ['z (km, positive down)', 'depth', 1e5],
    ['Depth (m, negative down)', 'height', 100],
    ...['Bouguer (gravity units)', 'FAA (g.u.)', 'g (10^-6 m/s^2)', 'Gravity [μm s⁻²]', 'cba_gu_267',
      'Bouguer (0.1 mGal)', 'Gravity (um/sec2)', 'g (1e-6 m s-2)', 'Bouguer (2.67, µm/s²)'].map((h) => [h, 'gravity', 10]),
    ...['Bouguer (10^-8 m/s^2)', 'g (×10⁻⁸ m·s⁻²)', 'Gravity (microGals)', 'Gravity (micro-Gal)',
      'Gravity (10-8 m/s/s)', 'Буге, мкГал'].map((h) => [h, 'gravity', 0.1]),
    ...['Bouguer (2.67 g/cc)', 'Gravity (IGSN71)', 'Gravity (obs)', 'g (10-5 m/s2)', 'Gravity (milligals)',
      'Bouguer (mGal, density 2670)', 'Bouguer (complete)'].map((h) => [h, 'gravity', 100]),
    ['gravity_nm_s2', 'gravity', 0.01], ['Gravity (cm/s2)', 'gravity', 1e5],
    ['TMI (gammas)', 'magnetic', 100], ['Number of meters', 'number', 100], ['n_meters', 'number', 100],
  ])('%s', async (header, quantity, value) => {
    const [found, [number]] = contents((await read(withColumn(header, 100))).table)[2];
    expect([found, number]).toEqual([quantity, expect.closeTo(value, 5)]);
  });

  test.each([
    'Elevation (furlongs)',
    'Gravity (counts)',
    'Bouguer (mGal x 100)',
    'g (?Gal)',
    'depth_kgal',
  ])('%s is a question', (header) =>
    expect(readText(withColumn(header, 1))).rejects.toThrow('say which unit it is in'),
  );

  test('naming a column answers the question only with a unit', async () => {
    const named = (list) =>
      readText(withColumn('Elev (chains)', 10), { columns: parseColumnList(list) });
    await expect(named('lon,lat,height')).rejects.toThrow('--columns lon,lat,height_m');
    expect(column((await named('lon,lat,height_ft')).dataset, 'height')).toEqual([3.048]);
  });

  test('a column that is not needed keeps its unknown unit', async () => {
    const { table, said } = await read('lon,lat,g,Tilt corr (div),Velocity (knots)\n1,2,3,4,5\n');
    expect(table.columns.slice(3).map(({ unit }) => unit)).toEqual(['div', 'knots']);
    expect(said).toContain('stays a plain number');
  });

  test.each([
    '# Heights in feet',
    'Elevation units: ft',
    'Units,feet',
    '% gravity in mGal; elevations are in feet.',
  ])('above the table: %s', async (line) => {
    const { table } = await read(`${line}\nlon,lat,elev,g\n1.5,2,100,4\n`);
    expect(column(table, 'elev')).toEqual([30.48]);
  });

  test("a stage in brackets is the column's", async () => {
    const { table } = await read(withColumn('Anomaly (free-air, mGal)', 3));
    expect(stageOf(table.columns[2])).toBe('free-air');
  });
});

describe('positions', () => {
  // prettier-ignore
  test.each([
    ['lon_deg,lon_min,lon_sec,lat_deg,lat_min,lat_sec', '-0,15,18,-33,30,36'],
    ['LonD,LonM,LonS,LatD,LatM,LatS', '0,-15,18,-33,30,36'],
    ['Longitude,min,sec,EW,Latitude,min,sec,NS', '0,15,18,W,33,30,36,S'],
    ['EW,lon_d,lon_m,lon_s,NS,lat_d,lat_m,lat_s', 'West,0,15,18,South,33,30,36'],
    ['lon_deg,lat_deg,lon_min,lat_min', '-0,-33,15.3,30.6'],
    ['Lon (deg),Lon (min),Lat (deg),Lat (min)', '-0,15.3,-33,30.6'],
    ["Lon °,Lon ',Lat °,Lat '", "-0°,15.3',-33°,30.6'"],
    ['Longitude,,,Latitude,,', '-0,15,18,-33,30,36'],
    ['West longitude,,,South latitude,,,\nD,M,S,D,M,S', '0,15,18,33,30,36'],
    ['Longitude,,,Latitude,,,\ndeg,min,sec,deg,min,sec', '-0,15,18,-33,30,36'],
    ['lon (DD.MMSS),lat (DD.MMSS)', '-0.1518,-33.3036'],
    ['lon_dddmmss,lat_ddmmss', '0001518W,333036S'],
    ['Lon (DDDMM.MMM),E/W,Lat (DDMM.MMM),N/S', '00015.300,W,3330.600,S'],
    ['lon (DMS),lat (DMS)', '-1518,-333036'],
    ['lon_dms,lat_dms', '-0 15 18,-33 30 36'],
    ['lon (dd mm ss),lat (dd mm ss)', '0 15 18 W,33 30 36 S'],
    ['lon,lat', '0-15-18.0W,33-30-36S'],
    ['lon,lat', '0.15.18W,33.30.36S'],
    ['lon,lat', '-0_15_18,-33/30/36'],
    ['lon,lat', '0 deg 15 min 18 sec West,33 deg 30.6 min South'],
    ['lon,lat', '0W15.3,33S30.6'],
    ['经度,纬度', '西经0度15分18秒,南纬33度30分36秒'],
    ['West Longitude,South Latitude', '0.255,33.51'],
    ['LONG_W,LatS', '0.255,33.51'],
    ['Longitud Oeste,Latitud Sur', '0.255,33.51'],
    ['Longitude (positive west),Latitude (S negative)', '0.255,-33.51'],
    ['Longitude W,Latitude S', '-0.255,-33.51'],
    ['lonWGS84,LATWGS84', '-0.255,-33.51'],
    ['LONG83,LAT83', '-0.255,-33.51'],
    ['LONDD,LATDD', '-0.255,-33.51'],
    ['Lon (dd.ddddd),Lat (WGS 84)', '-0.255,-33.51'],
    ['base_lon,base_lat,lon,lat', '1,-30,-0.255,-33.51'],
    ['lon_nad27,lat_nad27,lon_wgs84,lat_wgs84', '1,-30,-0.255,-33.51'],
    ['Position,,\nLongitude,Latitude', '-0.255,-33.51'],
  ])('%s', async (header, cells) => {
    const { table } = await read(`${header},g\n${cells},7.5\n${cells},8.5\n`);
    const { x, y } = positionsOf(table);
    expect([x[0], y[0]]).toEqual([expect.closeTo(-0.255, 9), expect.closeTo(-33.51, 9)]);
    expect(column(table, table.main)).toEqual([7.5, 8.5]);
  });

  test.each([
    ['id lon lat g', '0 15 18 W 33 30 36 S'],
    ['id lon lat g', 'W 0 15.3 S 33 30.6'],
    ['# id Longitude Latitude Gravity (mGal)', '-0 15 18 -33 30 36'],
    ['id lon lat g', `0° 15' 18"W 33° 30' 36"S`],
    ['', '0 15 18 W 33 30 36 S'],
  ])('between spaces: %s / %s', async (header, cells) => {
    const { table } = await read(`${header}\nA ${cells} 7.5\nB ${cells} 8.5\n`);
    expect(contents(table).map(([, values]) => values[1])).toEqual(['B', -0.255, -33.51, 8.5]);
  });

  test('a header may name the system', async () => {
    const crsOf = async (header) => (await readText(`${header},g\n-100,40,1\n`)).dataset.crs;
    expect(await crsOf('Lon_NAD27,Lat_NAD27')).toEqual({ kind: 'geographic', code: 4267 });
    expect(await crsOf('Easting (EPSG:32735),Northing')).toEqual({ kind: 'epsg', code: 32735 });
  });

  test('positions that cannot be read are named', async () => {
    const { notes } = await readText('lon,lat,g\n10°15O,20.5,1\n');
    expect(notes.join()).toContain('"10°15O" does not read as a longitude');
  });

  test.each([
    ['lon (DD.MMSS),lat,g\n10.75,20,1\n', 'cannot be DD.MMSS'],
    ['lon,lon_min,lat,g\n10,75,20,1\n', 'too many minutes'],
  ])('impossible minutes are a question', (text, message) =>
    expect(readText(text)).rejects.toThrow(message),
  );
});

describe('heights', () => {
  // prettier-ignore
  test.each([
    ['meter_height', 'elevation'], ['Height of instrument (m)', 'Height'], ['Inst. Ht', 'Elev'],
    ['height', 'elevation'], ['ellipsoid_height', 'ortho_height'], ['h', 'H'], ['h_ell', 'z_msl'],
    ['Height (m, WGS84)', 'Elevation'], ['geoid_height', 'elev'], ['dem_elevation', 'gps_height'],
    ['radar_alt', 'gps_alt'], ['altitude_agl', 'altitude'], ['topo', 'flight_altitude'],
  ])('%s gives way to %s', async (other, own) => {
    const { table, said } = await read(`lon,lat,${quoted(other)},${own},g\n1,2,0.3,900,5\n`);
    expect(heightColumn(table).values[0]).toBe(900);
    expect(said).toContain(`The height is "${own}", not`);
  });

  test('a lone height keeps what it is measured from', async () => {
    const heightOf = async (header, value) =>
      heightColumn((await read(`lon,lat,${header},g\n1,2,${value},5\n`)).table);
    expect((await heightOf('zWGS84', 900)).reference).toBe('ellipsoid');
    expect(await heightOf('sensor_height', 0.3)).toBeUndefined();
    expect((await heightOf('sensor_height', 3000)).values[0]).toBe(3000);
  });
});

describe('rows', () => {
  const HEADER = 'id,lon,lat,height,g';
  const ROWS = [1, 2, 4, 7, 11].map(
    (n) => `P${n},${10 + n},${30 - n * n * 0.25},${100 * n},${n}.5`,
  );
  const BODY = `${ROWS.join('\n')}\n`;
  const PLAIN = `${HEADER}\n${BODY}`;

  test.each(
    Object.entries({
      statistics: `${PLAIN}\nAverage:,15,20,500,5\nMin,11,0,100,1\nMax,21,30,1100,11\nSt. Dev.,1,1,1,1\n`,
      'extremes alone': `${PLAIN}MIN,11,0,100,1\nMAX,21,30,1100,11\n`,
      'a maximum alone': `${PLAIN}Max,21,29.75,1100,11.5\n`,
      'an unlabelled mean': `${PLAIN},15,20.45,500,5.5\n`,
      'a mean between lines': PLAIN.replace('P4', 'Mean of line,12,29,150,2\nP4'),
      'a mean in German': `${PLAIN}Mittelwert,15,20,500,5\n`,
      'titles with numbers': `Survey 7,,,,\nBase,10.5,29,90,1.25\nDensity,2.67,,,\n${PLAIN}`,
      'a table of bases above': `base,lat,lon,g\nB,29,10,1\n\n${PLAIN}`,
      'another table below': `${PLAIN}\nbase,lat,lon,g,height\nB,29,10,1,90\n`,
      'names that start with #': PLAIN.replace(/P([12]),/g, '#$1,'),
      'only such names': PLAIN.replaceAll('P', '#'),
      'a row switched off': `${PLAIN.replaceAll('P', '')}#12,15,20,500,5\n`,
      'headings over names': `Station,Position,,Observed,\nid,lon,lat,height,g\n,deg,deg,m,mGal\n${BODY}`,
      'a line of facts': `Client:,Acme,Datum:,WGS84,\n${PLAIN}`,
    }),
  )('%s', async (_, text) => {
    const { table } = await read(text);
    expect(shown(heightColumn(table))).toEqual([100, 200, 400, 700, 1100]);
    expect([heightColumn(table).reference, positionsOf(table).x[4]]).toEqual([undefined, 21]);
  });

  test.each(['Max', 'Mean Creek', 'SD', ''])('a station called "%s" stays', async (name) => {
    expect(rowCount((await read(`${PLAIN}${name},12,25,300,4\n`)).table)).toBe(6);
  });

  test.each([-99, -99.99, -999.25, 999.99, -88888, -2147483648])('the dummy %s', async (dummy) => {
    const { table } = await read(PLAIN.replace(',4.5', `,${dummy}`));
    expect(column(table, 'g')).toEqual([1.5, 2.5, NaN, 7.5, 11.5]);
  });

  test('a dummy near the data is named, and blank if the file declares it', async () => {
    const text = 'x,g\n1,-120\n2,-99.99\n3,-80\n';
    expect((await read(text)).said).toContain('-99.99 in "g" is kept');
    expect(column((await read(`# NoData = -99.99\n${text}`)).table, 'g')).toEqual([-120, NaN, -80]);
  });

  test('zero is no absolute gravity', async () => {
    const { table } = await read('x,g\n1,979001\n2,0\n3,979020\n4,979007\n');
    expect(column(table, 'g')[1]).toBeNaN();
  });
});

describe('times', () => {
  const timesOf = async (header, cells, options) =>
    shown(
      columnsOf((await read(`${header},reading\n${cells},3184.5\n`, options)).table, 'time')[0],
    );
  const WANTED = [Date.UTC(2024, 6, 14, 22, 30) / 1000];

  test.each([
    ['time (UTC+10)', '2024-07-15 08:30'],
    ['date,Time (GMT-3:30)', '2024-07-14,19:00'],
    ['date,time_utc+5.5', '2024-07-15,04:00'],
    ['date,time_aest', '15-Jul-24,8:30 a.m.'],
    ['Time (Europe/Berlin)', '2024-07-15 00:30'],
    ['time (UTC+2)', '2024-07-14T22:30Z'],
    ['time', '2024-07-14 15:30 PDT'],
    ['time,utc_offset', '2024-07-14 16:30,-6'],
    ['# Times are UTC+8\ntime', '2024-07-15 06:30'],
    ['date,time', '2024-07-14 00:00:00,22h30'],
    ['date,time', '20240714,2230'],
    ['date,time (hh.mm)', '2024-07-14,22.30'],
    ['date,time (hours)', '14.07.2024,22.5'],
    ['date,time', '45487,0.9375'],
    ['date,duration,time', '2024-07-14,00:01:00,22:30'],
    ['year,month,day,hour,minute', '2024,7,14,22,30'],
  ])('%s: %s', async (header, cells) => expect(await timesOf(header, cells)).toEqual(WANTED));

  test.each(['time (local)', 'Time (CST)', 'local_time'])(
    '%s asks for the zone',
    async (header) => {
      await expect(timesOf(header, '2024-07-14 17:30')).rejects.toThrow('--time-zone');
      expect(await timesOf(header, '2024-07-14 17:30', { timeZone: 'America/Chicago' })).toEqual(
        WANTED,
      );
    },
  );

  test('the order of day and month can be given', async () => {
    expect(await timesOf('date,time', '07/14/24,22:30', { dateOrder: 'month-first' })).toEqual(
      WANTED,
    );
  });

  test('a date serves the rows below it, also between spaces', async () => {
    expect((await timesOf('date,time', '2024-07-14,08:00,1\n,22:30')).slice(1)).toEqual(WANTED);
    const { table } = await read('station time reading\nA 2024-07-14 22:30 5\n');
    expect(column(table, 'time')).toEqual(WANTED);
  });
});

test.each([
  ['windows-1251', 'c4eeebe3eef2e03bd8e8f0eef2e0', 'Долгота'],
  ['KOI8-R', 'e4cfccc7cfd4c13bfbc9d2cfd4c1', 'Долгота'],
  ['GB18030', 'beadb6c83bceb3b6c8', '经度'],
  ['Shift_JIS', '8c6f93783b88dc9378', '経度'],
])('a header alone shows %s', async (_, hex, name) => {
  const { dataset } = await readText(
    Buffer.concat([Buffer.from(hex, 'hex'), Buffer.from(';g\n1;2;3\n')]),
  );
  expect(dataset.columns[0]).toMatchObject({ name, quantity: 'longitude' });
});

describe('workbooks', () => {
  const styled = (value, format) => ({ value, type: Number, format });

  test('a format that shows an angle or a unit is believed', async () => {
    const path = join(scratch(), 'book.xlsx');
    const row = [
      styled(133.255 / 24, '[h]"°"mm"\'"ss.0'),
      styled(333036, '00"°"00"\'"00"S"'),
      styled(100, '0.0 "ft"'),
    ];
    await writeWorkbook([['lon', 'lat', 'elev'], row]).toFile(path);
    const values = contents((await readDataset(path)).dataset).flatMap(([, each]) => each);
    expect(values).toEqual([133.255, -33.51, 30.48]);
  });

  test('any worksheet can be chosen', async () => {
    const path = join(scratch(), 'book.xlsx');
    const sheet = (name, g) => ({
      sheet: name,
      data: [
        ['lon', 'lat', 'g'],
        [1, 2, g],
      ],
    });
    await writeWorkbook([
      {
        sheet: 'Costs',
        data: [
          ['day', 'fuel'],
          [1, 40],
        ],
      },
      sheet('May', 5),
      sheet('June', 6),
    ]).toFile(path);
    const gravity = async (options) => column((await readDataset(path, options)).dataset, 'g')[0];
    const choices = [{}, { sheet: 'june' }, { sheet: '3' }, { variable: 'June' }];
    expect(await Promise.all(choices.map(gravity))).toEqual([5, 6, 6, 6]);
    await expect(gravity({ sheet: 'July' })).rejects.toThrow('"Costs", "May", "June"');
    expect(await previewFile(path)).toMatchObject({
      sheets: ['Costs', 'May', 'June'],
      sheet: 'May',
    });
  });
});
