import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { transformBetween } from '../../src-common/data/projection';
import { seededRandom } from '../../src-compute/numerics/random';
import { readText } from '../formats/files';
import { isogal, tempFolder } from '../support/cli';
import { runTool } from '../support/tools';
import { dataOf } from './tables';

const UTM = { kind: 'epsg', code: 32633 };
const field = (x, y) => 20 * Math.sin(x / 5000) * Math.cos(y / 7000) + x / 2000;
const ground = (x, y) => 500 + 200 * Math.sin(x / 300) * Math.sin(y / 400);

/** Makes places between two eastings, and rows of `value` at them with noise of 0.1 mGal. */
function maker(seed) {
  const random = seededRandom(seed);
  const places = (count, west, east) =>
    Array.from({ length: count }, () => [
      4e5 + west + (east - west) * random.uniform(),
      5e6 + 1e4 * random.uniform(),
    ]);
  const rows = (at, offset = 0, value = field) =>
    at.map(([x, y]) => [x, y, ground(x, y), value(x, y) + offset + 0.1 * random.normal()]);
  return { places, rows };
}

const csv = (rows, header = 'easting,northing,height,bouguer') => `${header}\n${rows.join('\n')}\n`;

async function merge(texts, values = {}) {
  const tables = await Promise.all(texts.map((text, i) => readText(text, {}, `${'abc'[i]}.csv`)));
  const inputs = Object.fromEntries(tables.map(({ dataset }, i) => [`surveys.${i}`, dataset]));
  const result = await runTool('merge-surveys', { ...inputs, ...values });
  const { shifts, merged } = result.outputs;
  return { ...result, ...(shifts && dataOf(shifts)), merged: dataOf(merged) };
}

test('surveys in other columns and systems are joined, levelled and cleared of repeats', async () => {
  const { places, rows } = maker(1);
  const shared = places(12, 8000, 10_000);
  const toDegrees = await transformBetween(UTM, GEOGRAPHIC);
  const old = rows([...shared, ...places(80, 8000, 20_000)], 13.9).map(
    ([x, y, height, value], i) => [
      `P${i}`,
      ...toDegrees(x + 3, y).reverse(),
      height / 0.3048,
      value + 50,
      10 * (value + (i < 2 ? 8 : 0)),
    ],
  );
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'new.csv'), csv(rows([...shared, ...places(150, 0, 10_000)])));
  writeFileSync(join(cwd, 'old.csv'), csv(old, 'Site,Lat,Lon,Elev (ft),FAA,CBA (gu)'));
  const line = 'merge-surveys --surveys new.csv old.csv --system EPSG:32633 --out all.csv --json';
  const { json } = await isogal(line.split(' '), { cwd });
  expect(json.figures).toMatchObject({ stations: 242, repeats: 12, conflicts: 2 });
  expect(Math.abs(json.figures.shift2 + 13.9)).toBeLessThan(
    Math.min(0.1, 3 * json.figures.shift2Error),
  );
  expect(json.conflicts.map(({ station }) => station)).toEqual(['P0', 'P1']);
  const { dataset } = await readText(readFileSync(join(cwd, 'all.csv')));
  const { easting, northing, height, bouguer, source } = dataOf(dataset);
  const misses = bouguer.map((value, row) => Math.abs(value - field(easting[row], northing[row])));
  expect(Math.max(...misses)).toBeLessThan(0.5);
  expect(height.at(-1)).toBeCloseTo(ground(easting.at(-1) - 3, northing.at(-1)), 2);
  expect([source[0], source.at(-1)]).toEqual(['new', 'old']);
});

test.each([
  ['a denser survey', 60, 500, 'bouguer', field],
  ['a sparser survey', 500, 60, 'bouguer', field],
  [
    'observed gravity on hills',
    300,
    200,
    'gravity',
    (x, y) => 980_000 + field(x, y) - 0.1967 * ground(x, y),
  ],
])('nearby stations level %s, within the stated error', async (_, first, second, name, value) => {
  const ratios = [];
  for (let seed = 1; seed <= 12; seed++) {
    const { places, rows } = maker(seed);
    const both = [
      rows(places(first, 0, 12_000), 0, value),
      rows(places(second, 6000, 18_000), 5, value),
    ];
    const { shift, error } = await merge(
      both.map((each) => csv(each, `easting,northing,height,${name}`)),
    );
    expect(Math.abs(shift[1] + 5)).toBeLessThan(0.12);
    ratios.push(((shift[1] + 5) / error[1]) ** 2);
  }
  const rms = Math.sqrt(ratios.reduce((a, b) => a + b) / ratios.length);
  expect([rms > 0.4, rms < 1.6]).toEqual([true, true]);
});

test('a survey is levelled through another, and one that meets none is named', async () => {
  const { places, rows } = maker(2);
  const texts = [
    [0, 0],
    [16_000, -3],
    [8000, 7],
  ].map(([west, offset]) => csv(rows(places(300, west, west + 10_000), offset)));
  const { shift, error } = await merge(texts);
  expect(shift).toEqual([0, expect.closeTo(3, 0.7), expect.closeTo(-7, 0.7)]);
  expect(error[1]).toBeGreaterThan(error[2]);
  expect((await merge(texts.slice(0, 2))).warnings.join()).toContain('"b" meets no survey');
  expect((await merge(texts, { datum: 'c' })).shift[1]).toBeCloseTo(7, 0.7);
});

test('repeats are kept, averaged or outvoted', async () => {
  const texts = [
    [1, 9],
    [1.2, 2],
    [1.4, 2.1],
  ].map(
    ([p, q]) =>
      `id,easting,northing,g\nP,0,0,${p}\nQ,900,${10 * q},${q}\nR${p},${1000 * p},5000,0\n`,
  );
  const values = async (repeats) =>
    (await merge(texts, { keepLevels: true, repeats })).merged.g.filter(Boolean);
  expect(await values('first')).toEqual([1, 2].map((value) => expect.closeTo(value, 9)));
  expect(await values('mean')).toEqual([1.2, 2].map((value) => expect.closeTo(value, 9)));
  expect(await values('all')).toHaveLength(6);
});

test('a wrong unit draws a warning', async () => {
  const { places, rows } = maker(3);
  const shared = places(30, 0, 10_000);
  const { warnings, figure } = await merge([
    csv(rows(shared)),
    csv(rows(shared, 0, (x, y) => 10 * field(x, y))),
  ]);
  expect([warnings.join(), figure.shift2Error > MGAL]).toEqual([
    expect.stringContaining('check its unit'),
    true,
  ]);
});

test.each([
  ['lon,lat,free_air\n1,2,3', 'holds a free-air anomaly, but another survey a Bouguer anomaly'],
  ['lon,lat,gravity\n1,2,980000', 'holds absolute gravity'],
  ['lon,lat,tmi\n1,2,3', 'holds magnetic field'],
  ['easting,northing,bouguer\n1,2,3', 'no stated system'],
  ['lon,lat,a_mgal,b_mgal\n1,2,3,4', 'several columns'],
])('unlike surveys are refused: %s', (text, message) =>
  expect(merge(['lon,lat,bouguer\n1,2,3\n', `${text}\n`])).rejects.toThrow(message),
);
