import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { positionColumns } from '../../src-common/data/table';
import { readDataset, writeDataset } from '../../src-main/formats';
import { scratch } from './files';
import { epsg, gridOf } from './gis-support';

const [ZONE_35, ZONE_34] = [epsg(32735), epsg(32734)];

function stations(crs) {
  const place = crs === GEOGRAPHIC ? [27, -25] : [500_000, 7_100_000];
  const [x, y] = place.map((value) => Float64Array.of(value));
  const gravity = { name: 'g', quantity: 'gravity', values: Float64Array.of(1e-5) };
  return {
    kind: 'table',
    name: 'Site',
    crs,
    columns: [...positionColumns(crs, { x, y }), gravity],
  };
}

const grid = (crs) =>
  gridOf(crs, { nx: 2, ny: 2, x0: 5e5, y0: 71e5, dx: 9, dy: 9 }, 'depth', () => 1);

function mesh(width) {
  const [x, y, z] = [0, 0, -width].map((start) =>
    Float64Array.of(start, start + width / 2, start + width),
  );
  return {
    kind: 'mesh',
    name: 'Model',
    crs: ZONE_35,
    x,
    y,
    z,
    quantity: 'density',
    values: new Float64Array(8),
  };
}

function folder() {
  const root = scratch();
  const contents = () =>
    readdirSync(root).map((name) => [name, readFileSync(join(root, name), 'latin1')]);
  return { at: (name) => join(root, name), contents };
}

test.each([
  [
    'site.csv',
    stations(ZONE_35),
    'site.shp',
    stations(ZONE_34),
    /site.prj, which belongs to site.csv/,
  ],
  [
    'site.shp',
    stations(ZONE_35),
    'site.csv',
    stations(ZONE_34),
    /site.prj, which belongs to site.shp/,
  ],
  ['site.shp', stations(ZONE_35), 'site.asc', grid(ZONE_34), /site.prj, which belongs to site.shp/],
  ['ldm.msh', mesh(100), 'ldm.den', mesh(200), /ldm.msh, which is there already/],
])(
  'after %s, another export of that name changes nothing',
  async (first, a, second, b, message) => {
    const { at, contents } = folder();
    await writeDataset(a, at(first));
    const before = contents();
    await expect(writeDataset(b, at(second))).rejects.toThrow(message);
    expect(contents()).toEqual(before);
  },
);

test.each([
  ['site.shp', stations(ZONE_35), stations(ZONE_34)],
  ['site.csv', stations(ZONE_35), stations(GEOGRAPHIC)],
  ['ldm.den', mesh(100), mesh(200)],
])('%s is written again with its own side files', async (name, first, second) => {
  const [repeated, fresh] = [folder(), folder()];
  await writeDataset(first, repeated.at(name));
  await writeDataset(second, repeated.at(name));
  await writeDataset(second, fresh.at(name));
  expect(repeated.contents()).toEqual(fresh.contents());
});

test('a side file that says the same in other words is left as it is', async () => {
  const { at } = folder();
  const texts = { 'ldm.msh': '! Mine\n2 2 2\n0 0 0\n2*50\n2*50\n2*50\n', 'ldm.prj': 'EPSG:32735' };
  for (const [name, text] of Object.entries(texts)) writeFileSync(at(name), text);
  await writeDataset(mesh(100), at('ldm.den'), { inputs: [at('ldm.msh')] });
  for (const [name, text] of Object.entries(texts))
    expect(readFileSync(at(name), 'utf8')).toBe(text);
  await expect(writeDataset(mesh(200), at('ldm.den'), { inputs: [at('ldm.msh')] })).rejects.toThrow(
    /is an input/,
  );
});

test("a table in degrees leaves a shapefile's .prj alone", async () => {
  const { at } = folder();
  await writeDataset(stations(ZONE_35), at('site.shp'));
  const { notes } = await writeDataset(stations(GEOGRAPHIC), at('site.csv'));
  expect(notes).toEqual(['site.prj belongs to site.shp, and does not describe site.csv.']);
  expect((await readDataset(at('site.shp'))).dataset.crs).toEqual(ZONE_35);
});

test('a user who can be asked is told of every file at once, and may agree', async () => {
  const { at } = folder();
  await writeDataset(mesh(100), at('ldm.msh'));
  writeFileSync(at('ldm.den'), 'old');
  const paths = [at('ldm.den'), at('ldm.msh')];
  await expect(
    writeDataset(mesh(200), paths[0], { agreed: [], askFirst: true }),
  ).rejects.toMatchObject({ paths });
  expect(readFileSync(paths[0], 'utf8')).toBe('old');
  await writeDataset(mesh(200), paths[0], { agreed: paths });
  expect((await readDataset(paths[0])).dataset.x.at(-1)).toBe(200);
});
