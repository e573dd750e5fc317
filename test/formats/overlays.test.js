import { execFileSync } from 'node:child_process';
import { readFileSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { summarise } from '../../src-common/data/dataset';
import { readDataset, writeDataset } from '../../src-main/formats';
import { column, readText, saved, scratch } from './files';
import { BLN, GEOJSON } from './samples';

/** The GeoJSON as GDAL writes it in another format. */
function converted(text, name, ...flags) {
  const from = saved(text, 'in.geojson');
  const path = join(dirname(from), name);
  execFileSync('ogr2ogr', [...flags, path, from]);
  return path;
}

test.each(['area.shp', 'area.shp.zip', 'area.geojson'])(
  '%s keeps its system, hole and attributes',
  async (name) => {
    const { dataset } = await readDataset(converted(GEOJSON, name, '-t_srs', 'EPSG:32735'));
    expect(dataset.crs).toEqual({ kind: 'epsg', code: 32735 });
    expect(dataset.shapes).toMatchObject([
      { type: 'polygon', properties: { name: 'Mühle', area: 1.5 } },
    ]);
    expect(dataset.shapes[0].parts.map((part) => part.length)).toEqual([10, 8]);
    // 27° E is the zone's central meridian.
    expect(summarise(dataset).region.west).toBeCloseTo(500_000, 3);
  },
);

test('a shapefile of points with numbers is a table', async () => {
  const point = { type: 'Point', coordinates: [27.5, -25.5] };
  const text = JSON.stringify({ type: 'Feature', geometry: point, properties: { depth_km: 35.5 } });
  const { dataset } = await readDataset(converted(text, 'wells.shp'));
  expect([column(dataset, 'latitude'), column(dataset, 'depth')]).toEqual([[-25.5], [35_500]]);
});

test('a cut-off shapefile, GeoJSON or .bln is refused', async () => {
  const path = converted(GEOJSON, 'area.shp');
  truncateSync(path.replace(/shp$/, 'dbf'), 120);
  await expect(readDataset(path)).rejects.toThrow('.dbf file is truncated');
  truncateSync(path, 200);
  await expect(readDataset(path)).rejects.toThrow('.shp file is truncated');
  await expect(readText(GEOJSON.slice(0, -20))).rejects.toThrow('truncated');
  await expect(readText(BLN.slice(0, -6), {}, 'a.bln')).rejects.toThrow('truncated');
  await expect(readText(GEOJSON.replace('27.5', '"x"'))).rejects.toThrow('features.0.geometry');
});

test('a .bln holds areas and lines', async () => {
  const { shapes } = (await readText(BLN, {}, 'a.bln')).dataset;
  expect(shapes.map(({ type, properties }) => [type, properties.name])).toEqual([
    ['polygon', 'Licence'],
    ['line', undefined],
  ]);
  expect([...shapes[1].parts[0]]).toEqual([10.5, 20.5, 12, 22]);
});

test('an exported outline is in degrees and runs anticlockwise, with its hole the other way', async () => {
  const { dataset } = await readDataset(converted(GEOJSON, 'area.shp', '-t_srs', 'EPSG:32735'));
  const path = join(scratch(), 'out.geojson');
  await writeDataset(dataset, path);
  const rings = JSON.parse(readFileSync(path, 'utf8')).features[0].geometry.coordinates;
  const turn = ([a, b, c]) =>
    Math.sign((b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]));
  expect(rings.map(turn)).toEqual([1, -1]);
  const report = execFileSync('ogrinfo', ['-so', '-al', path], { encoding: 'utf8' });
  expect(report).toContain('(27.000000, -26.000000) - (28.000000, -25.000000)');
});
