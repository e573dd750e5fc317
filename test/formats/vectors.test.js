import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { positionColumns } from '../../src-common/data/table';
import { previewFile, readDataset, writeDataset } from '../../src-main/formats';
import { isogal } from '../support/cli';
import { runTool } from '../support/tools';
import { column, readText, saved, scratch } from './files';
import { epsg, gdal, gridOf, ogrinfo, written } from './gis-support';
import { GEOJSON } from './samples';

const NAMES = ['=1+1', 'Mühle "A" & <b>', '测点七'];
const IN_OWN_SYSTEM = ['gpkg', 'shp'];
const IN_DEGREES = ['geojson', 'kmz'];
const FORMATS = [...IN_OWN_SYSTEM, ...IN_DEGREES];

function stations(crs, x, y) {
  const gravity = (name, ...mGal) => ({
    name,
    quantity: 'gravity',
    values: Float64Array.from(mGal, (value) => value * 1e-5),
  });
  const columns = [
    ...positionColumns(crs, { x: Float64Array.from(x), y: Float64Array.from(y) }),
    { name: 'station', quantity: 'text', values: NAMES },
    gravity('bouguer_simple', -120.5, NaN, 1e-7),
    gravity('bouguer_complete', 978_681.381, 2, 3),
  ];
  return { kind: 'table', name: `Relevé "测"; --`, crs, columns };
}

const UTM = stations(epsg(32735), [500_000, 510_000.5, 503_000], [7.1e6, 7.2e6, 7_130_007]);
const pointsOf = (features) => features.flatMap(({ runs }) => runs.flat());
const near = (points, digits) => points.map((point) => point.map((v) => expect.closeTo(v, digits)));

const shape = (type, properties, ...runs) => ({
  type,
  properties,
  parts: runs.map((run) => Float64Array.from(run)),
});
const overlay = (crs, ...shapes) => ({ kind: 'overlay', name: 'out', crs, shapes });

describe.each(FORMATS)('.%s', (extension) => {
  const name = `Relevé 测.${extension}`;

  test('stations from 0..360 lie within ±180, with their names and values as typed', async () => {
    const { path } = await written(stations(GEOGRAPHIC, [290.25, 10, 359.5], [-25, 0, 60]), name);
    const { features: all, code } = ogrinfo(path);
    const features = all.filter(({ runs }) => runs.length);
    expect(code).toBe(4326);
    expect(pointsOf(features)).toEqual([
      [-69.75, -25],
      [10, 0],
      [-0.5, 60],
    ]);
    expect(features.map(({ fields }) => fields.station)).toEqual(NAMES);
    const [simple, complete] =
      extension === 'shp'
        ? ['bougu_mgal', 'boug2_mgal']
        : ['bouguer_simple_mgal', 'bouguer_complete_mgal'];
    expect(features.map(({ fields }) => Number(fields[simple]))).toEqual([-120.5, NaN, 1e-7]);
    expect(Number(features[0].fields[complete])).toBeCloseTo(978_681.381, 8);
  });

  test("a grid's contours lie at their levels, and are cut at the date line", async () => {
    const lattice = { nx: 36, ny: 7, x0: 0, y0: -30, dx: 10, dy: 10 };
    const grid = gridOf(GEOGRAPHIC, lattice, 'depth', (_, y) => 35_500 + 100 * y);
    const { path } = await written(grid, name, { contourInterval: 2000 });
    const lines = ogrinfo(path).features.filter(({ fields }) => fields.level);
    expect(lines.map(({ fields }) => [Number(fields.level), fields.unit])).toEqual([
      [34_000, 'm'],
      [36_000, 'm'],
      [38_000, 'm'],
    ]);
    for (const { fields, runs } of lines) {
      for (const [, y] of runs.flat()) expect(35_500 + 100 * y).toBeCloseTo(fields.level, 6);
      const spans = runs.map((run) => [run[0][0], run.at(-1)[0]]);
      expect(spans).toEqual([
        [0, 180],
        [-180, 0],
      ]);
    }
  });

  test('an area keeps its hole, and reads back with its attributes', async () => {
    const properties = { 许可证名称: '甲', 'area in km²': 1.5, active: true, FID: 'x' };
    const rings = [
      [27, -26, 28, -26, 28, -25, 27, -25, 27, -26],
      [27.2, -25.8, 27.5, -25.2, 27.8, -25.8, 27.2, -25.8],
    ];
    const { path } = await written(
      overlay(GEOGRAPHIC, shape('polygon', properties, ...rings)),
      name,
    );
    const { report } = ogrinfo(path);
    expect(report).toMatch(/ POLYGON \(\(27 -26,[^()]+\),\(27.2 -25.8,[^()]+\)\)/);
    const [back, ...others] = (await readDataset(path)).dataset.shapes;
    expect([back.properties, back.parts.map(({ length }) => length), others]).toEqual([
      properties,
      [10, 8],
      [],
    ]);
  });
});

describe.each(IN_OWN_SYSTEM)('.%s keeps the system of the data', (extension) => {
  test.each([
    ['UTM', 32735, [500_000, 7.1e6], [500_000, 7.1e6]],
    ['US feet', 2227, [1_800_000, 600_000], [5_905_500, 1_968_500]],
    ['westings and southings', 2053, [-50_000, -2.8e6], [50_000, 2.8e6]],
  ])('%s', async (_, code, [x, y], inFile) => {
    const { path } = await written(
      stations(epsg(code), [x, x + 1, x + 5], [y, y, y + 7]),
      `a.${extension}`,
    );
    const found = ogrinfo(path);
    expect([found.code, pointsOf(found.features)[0]]).toEqual([code, ...near([inFile], 6)]);
    const { dataset } = await readDataset(path);
    expect([dataset.crs, column(dataset, 'easting')[0]]).toEqual([epsg(code), x]);
  });

  test('local metres, even where they could be degrees', async () => {
    const { path } = await written(stations(LOCAL, [1, 2, 4], [5, 6, 9]), `a.${extension}`);
    const { report, features } = ogrinfo(path);
    expect(report).toMatch(/ENGCRS\["Local metres"[^]*LENGTHUNIT\["metre"/);
    expect(pointsOf(features)[2]).toEqual([4, 9]);
    expect((await readDataset(path)).dataset.crs).toEqual(LOCAL);
  });
});

describe.each(IN_DEGREES)('.%s is in WGS 84', (extension) => {
  test('as PROJ converts UTM', async () => {
    const [x, y] = UTM.columns.map(({ values }) => values);
    const input = Array.from(x, (east, i) => `${east} ${y[i]}\n`).join('');
    const expected = gdal(
      'gdaltransform',
      '-s_srs EPSG:32735 -t_srs EPSG:4326 -output_xy'.split(' '),
      input,
    );
    const { code, features } = ogrinfo((await written(UTM, `a.${extension}`)).path);
    const positions = expected
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    expect([code, pointsOf(features)]).toEqual([4326, near(positions, 8)]);
  });

  test('so local metres are refused', () =>
    expect(written(stations(LOCAL, [1, 2, 4], [5, 6, 9]), `a.${extension}`)).rejects.toThrow(
      /local metres; give it its EPSG code/,
    ));
});

test('a line over the date line is cut where it crosses', async () => {
  const { path } = await written(
    overlay(GEOGRAPHIC, shape('line', {}, [170, 0, -160, 30])),
    'a.geojson',
  );
  expect(JSON.parse(readFileSync(path)).features[0].geometry.coordinates).toEqual([
    [
      [170, 0],
      [180, 10],
    ],
    [
      [-180, 10],
      [-160, 30],
    ],
  ]);
});

describe('GeoPackage', () => {
  const mixed = overlay(
    epsg(32735),
    shape('point', { n: 1 }, [5e5, 7e6, 6e5, 7e6]),
    shape('line', { n: null }, [5e5, 7e6, 6e5, 7.1e6], [4e5, 7e6, 3e5, 7.1e6]),
  );

  test("passes GDAL's check against the standard, and holds shapes of several kinds", async () => {
    const { path } = await written(mixed, 'out.gpkg');
    gdal('/usr/bin/python3', ['-m', 'osgeo_utils.samples.validate_gpkg', '--extra', path]);
    expect((await readDataset(path)).dataset).toEqual(mixed);
    await expect(written(mixed, 'a.shp')).rejects.toThrow('has points and lines; write a .gpkg');
  });

  test("of GDAL's layers the first is read, or the one asked for", async () => {
    const path = join(scratch(), 'both.gpkg');
    gdal('ogr2ogr', [
      '-t_srs',
      'EPSG:32735',
      '-dim',
      'XYZM',
      '-nln',
      'licences',
      path,
      saved(GEOJSON, 'a.geojson'),
    ]);
    gdal('ogr2ogr', ['-update', '-nln', 'survey', path, (await written(UTM, 'a.geojson')).path]);
    const first = await readDataset(path);
    expect(first.dataset).toMatchObject({
      name: 'licences',
      crs: epsg(32735),
      shapes: [{ properties: { name: 'Mühle' } }],
    });
    expect(first.notes.join()).toContain('choose another as the variable: survey');
    expect((await previewFile(path)).variables).toEqual(['licences', 'survey']);
    for (const variable of ['survey', 'bouguer_simple']) {
      expect(column((await readDataset(path, { variable })).dataset, 'station')).toEqual(NAMES);
    }
    await expect(readDataset(path, { variable: 'roads' })).rejects.toThrow('no layer "roads"');
  });
});

test('a shapefile says which names and texts it shortened, and drops a stale index', async () => {
  const path = join(scratch(), 'a.shp');
  writeFileSync(path.replace('.shp', '.qix'), 'old');
  const long = overlay(GEOGRAPHIC, shape('point', { 测点的说明: '测'.repeat(100) }, [1, 2]));
  const { notes } = await writeDataset(long, path);
  expect(notes.join()).toMatch(/"测点的说明" is 测点的.*cuts 1 cell/);
  expect(ogrinfo(path).features[0].fields).toEqual({ 测点的: '测'.repeat(84) });
  expect(existsSync(path.replace('.shp', '.qix'))).toBe(false);
});

test('KML as Google Earth writes it is an overlay', async () => {
  const { dataset } = await readText(`<?xml version='1.0'?>
    <k:kml xmlns:k="http://www.opengis.net/kml/2.2"><k:Folder><!-- <Placemark> -->
    <k:Placemark id='a'><k:name><![CDATA[A & <B>]]> &#233;</k:name>
      <ExtendedData><Data name='code'><value>007</value></Data></ExtendedData>
      <LineString><coordinates>
        27, -26, 0
        28,-25,0 </coordinates></LineString></k:Placemark></k:Folder></k:kml>`);
  expect(dataset.shapes).toEqual([
    shape('line', { name: 'A & <B> é', code: '007' }, [27, -26, 28, -25]),
  ]);
});

test('KML is read in the encoding that it declares', async () => {
  const kml = `<?xml version="1.0" encoding="GBK"?><kml><Placemark><name>\xb2\xe2</name>
    <Point><coordinates>1,2</coordinates></Point></Placemark></kml>`;
  const { dataset } = await readText(Buffer.from(kml, 'latin1'));
  expect(dataset.shapes[0].properties).toEqual({ name: '测' });
});

test('KML written by hand may have spaced attributes, bare ampersands and HTML', async () => {
  const { dataset } = await readText(`<kml><Placemark><name>Smith & Sons</name>
    <description>Dry<br>hole</description>
    <ExtendedData><Data name = "a>b"><value>x</value></Data></ExtendedData>
    <Point ><coordinates>1,2</coordinates ></Point></Placemark ></kml >`);
  expect(dataset.shapes).toEqual([shape('point', { name: 'Smith & Sons', 'a>b': 'x' }, [1, 2])]);
});

test('KML expands no entity of its own, and may not nest without end', async () => {
  const mark =
    '<Placemark><name>&b;</name><Point><coordinates>1,2</coordinates></Point></Placemark>';
  const { dataset } = await readText(`<?xml version="1.0"?>
    <!DOCTYPE kml [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><kml>${mark}</kml>`);
  expect(dataset.shapes[0].properties.name).toBe('&b;');
  await expect(readText(`<kml>${'<Folder>'.repeat(600)}${mark}</kml>`)).rejects.toThrow(
    'its tags nest more than 500 deep',
  );
});

describe('the contour tool', () => {
  const lattice = { nx: 41, ny: 41, x0: 499_000, y0: 6_999_000, dx: 50, dy: 50 };
  const radius = (x, y) => Math.hypot(x - 5e5, y - 7e6);
  const cone = gridOf(epsg(32735), lattice, 'gravity', (x, y) => radius(x, y) * 1e-7);

  test('chooses a round interval, and traces the circles of a cone', async () => {
    const { outputs, figure, notes } = await runTool('contour', { grid: cone });
    expect([figure.interval, figure.levels, notes.join()]).toEqual([
      1e-5,
      14,
      expect.stringContaining('1 mGal'),
    ]);
    for (const { parts, properties } of outputs.contours.shapes.filter(
      (s) => s.properties.level > 2,
    )) {
      const radii = Array.from({ length: parts[0].length / 2 }, (_, i) =>
        radius(...parts[0].subarray(2 * i)),
      );
      expect(Math.max(...radii.map((r) => Math.abs(r - 100 * properties.level)))).toBeLessThan(1.1);
      expect(properties).toMatchObject({ unit: 'mGal', major: properties.level % 5 === 0 });
    }
  });

  test.each([
    ['0', /above zero/],
    ['2km', /unknown unit "km"/],
    ['500', /no contours at an interval of 500 mGal/],
    ['1e-6', /above the limit of 10 million/],
  ])('refuses an interval of %s', (interval, message) =>
    expect(runTool('contour', { grid: cone, interval })).rejects.toThrow(message),
  );

  test('refuses a level grid, and warns of lines left out at a spike', async () => {
    const level = { ...cone, values: cone.values.map(() => 1) };
    await expect(runTool('contour', { grid: level })).rejects.toThrow('the same everywhere');
    const spiked = { ...cone, values: cone.values.with(100, 0.01) };
    expect((await runTool('contour', { grid: spiked })).warnings.join()).toContain('left out');
  });

  test('writes with --out, as convert does with its own interval', async () => {
    const { path } = await written(cone, 'cone.tif');
    const [chosen, usual] = ['chosen.shp', 'usual.gpkg'].map((name) => join(scratch(), name));
    const runs = await Promise.all([
      isogal(['contour', '--grid', path, '--interval', '50um/s2', '--out', chosen]),
      isogal(['convert', path, usual]),
    ]);
    expect(runs.map(({ code }) => code)).toEqual([0, 0]);
    const levels = (file) => [
      ...new Set(ogrinfo(file).features.map(({ fields }) => +fields.level)),
    ];
    expect([levels(chosen), levels(usual).length]).toEqual([[5, 10], 14]);
  });
});
