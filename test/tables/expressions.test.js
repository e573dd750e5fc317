import { beforeEach, describe, expect, test } from 'vitest';
import { G, MGAL } from '../../src-common/data/constants';
import { readText } from '../formats/files';
import { dataOf } from '../reduction/tables';
import { runTool } from '../support/tools';

const SURVEY = `station,easting,northing,height_ft,Free air (µGal),rock,time,quality
007,0,0,1000,12500,Granite,2024-03-04 10:00,1
8,100,0,2000,-3300,sand,2024-03-05 10:00,2
9,200,50,,700,,2024-03-06 10:00,3
`;
let data;
beforeEach(async () => void (data = (await readText(SURVEY, { as: 'table' })).dataset));
const HEIGHTS = [304.8, 609.6, NaN];
const FREE_AIR = [12.5, -3.3, 0.7];
const near = (values) => values.map((each) => (Number.isNaN(each) ? NaN : expect.closeTo(each, 9)));

describe('column math', () => {
  const math = async (expression, more) =>
    (await runTool('column-math', { data, expression, ...more })).outputs.table;
  const plate = 2 * Math.PI * G * 2670;

  // prettier-ignore
  test.each([
    ['[Free air] + 0.3086 mGal/m * height', 'gravity', (g, h) => g + 0.3086 * h],
    ['[free air] + 0.3086 * height', 'gravity', (g, h) => g + 0.3086 * h],
    ['[Free air] + 3086 E * height - 50µGal', 'gravity', (g, h) => g + 0.3086 * h - 0.05],
    ['[Free air] - 2 * pi * G * 2.67 g/cc * height', 'gravity', (g, h) => g - (plate * h) / MGAL],
    ['sqrt([Free air]^2 + (1 mGal)^2)', 'gravity', (g) => Math.hypot(g, 1)],
    ['[Free air] / height', 'gradient', (g, h) => (g * MGAL) / h],
    ['height + 0.5 km', 'height', (_, h) => h + 500],
    ['height / 1 ft', 'number', (_, h) => h / 0.3048],
    ['if(rock == "granite", [Free air], 0)', 'gravity', (g, _, row) => (row ? 0 : g)],
  ])('%s', async (expression, quantity, truth) => {
    const table = await math(expression);
    expect([table.main, table.columns.at(-1).quantity]).toEqual(['result', quantity]);
    expect(dataOf(table).result).toEqual(near(FREE_AIR.map((g, i) => truth(g, HEIGHTS[i], i))));
  });

  test('a replaced column keeps its place and meaning', async () => {
    const table = await math('if(isblank(height), 100 ft, height)', { column: 'Height' });
    expect(table.columns.map(({ name }) => name)).toEqual(data.columns.map(({ name }) => name));
    expect([table.main, dataOf(table).height[2]]).toEqual([data.main, 30.48]);
  });

  test('a new column never places the rows, and may be their error', async () => {
    expect((await math('easting - 50')).columns.at(-1).quantity).toBe('length');
    const table = await math('20 µGal * quality', { column: 'sd', uncertainty: true });
    expect(table.columns.at(-1)).toMatchObject({ quantity: 'gravity', uncertainty: true });
    expect(table.main).toBe(data.main);
  });

  test.each([
    ['[Free air] + height', {}, 'gravity in mGal beside height in m'],
    ['[Free air] - G * 2670 * height', {}, 'give each factor its unit'],
    ['[Free air]', { column: 'height' }, 'is to hold height in m'],
    ['height_ft', {}, 'use the columns station, easting, northing, height, [Free air]'],
    ['rock + 1', {}, 'on text'],
    ['rock', {}, 'gives text'],
    ['3 parsecs', {}, '"parsecs" where an operator or a unit'],
  ])('%s is refused', (expression, more, message) =>
    expect(math(expression, more)).rejects.toThrow(message),
  );
});

describe('selection', () => {
  const select = (expression) => runTool('select-rows', { data, expression });

  test.each([
    ['height >= 2000 ft', [100]],
    ['[Free air] = -3.3 or station == 7', [0, 100]],
    ['not height > 0.5 km', [0]],
    ['height > 500 or quality > 2', [100, 200]],
    ["rock != 'SAND' and not isblank(rock)", [0]],
    ['time >= "2024-03-05" && time < "2024-03-06 09:00"', [100]],
  ])('%s', async (expression, eastings) => {
    expect(dataOf((await select(expression)).outputs.selected).easting).toEqual(eastings);
  });

  test.each([
    ['height > 1000', 'reads height in m'],
    ['height', 'no test'],
    ['[Free air] > 3 km', 'beside'],
    ['time > "March"', 'a time in UTC'],
    ['rock == granite', 'put text in quotes'],
  ])('%s is refused', (expression, message) => expect(select(expression)).rejects.toThrow(message));
});

test('grid math converts a product once a number has a unit', async () => {
  const lattice = { nx: 2, ny: 2, x0: 0, y0: 0, dx: 1, dy: 1 };
  const values = new Float64Array(4).fill(100);
  const a = {
    kind: 'grid',
    name: 'a',
    crs: { kind: 'local' },
    lattice,
    quantity: 'height',
    values,
  };
  const { grid } = (await runTool('grid-math', { a, expression: '3086 E * A' })).outputs;
  expect([grid.quantity, grid.values[0] / MGAL]).toEqual(['gravity', expect.closeTo(30.86, 9)]);
});
