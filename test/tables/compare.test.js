import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { valuesOn } from '../../src-compute/examples/interface/synthetic';
import { isogal, tempFolder } from '../support/cli.js';
import { readText } from '../formats/files';
import { dataOf } from '../reduction/tables';
import { runTool } from '../support/tools.js';

function depths(name, at, lattice) {
  const whole = { nx: 11, ny: 9, x0: -70, y0: -20, dx: 1, dy: 1, ...lattice };
  const frame = { crs: GEOGRAPHIC, lattice: whole };
  return makeGrid(frame, name, 'depth', valuesOn(frame, at));
}

const ramp = (x, y) => 30_000 + 500 * (x + 70) + 200 * (y + 20);
const first = depths('A', ramp);
const second = depths('B', (x, y) => ramp(x, y) - (x === -65 && y === -14 ? 990 : 0));

test('the difference is first minus second, and the profile passes through the largest', async () => {
  const { figure, charts, outputs } = await runTool('compare', { first, second });
  expect(figure).toMatchObject({ points: 99, min: 0, max: 990, mean: 10 });
  expect(figure.rms).toBeCloseTo(990 / Math.sqrt(99), 9);
  expect(outputs.difference).toMatchObject({ name: 'A minus B', quantity: 'length' });
  expect(charts[0].title).toBe('Along latitude -14°');
  expect(charts[0].series.map(({ y }) => y[5])).toEqual([33_700, 32_710]);
});

test('another lattice, with longitudes written the other way, is resampled', async () => {
  const lattice = { x0: 292.75, y0: -25.25, dx: 1.5, dy: 2 };
  const other = depths('B', (x, y) => 90_000 - ramp(x - 360, y), lattice);
  const { figure, notes } = await runTool('compare', { first, second: other });
  expect(notes[0]).toMatch(/resampled/);
  expect(figure.points).toBe(81);
  expect(figure.correlation).toBeCloseTo(-1, 2);
});

test('a profile follows a column or a line', async () => {
  const column = (await runTool('compare', { first, second, atX: -68 })).charts[0];
  expect(column.series[0].y).toEqual(column.series[0].x.map((y) => ramp(-68, y)));
  const line = (await runTool('compare', { first, second, line: [-70, -20, -60, -12] })).charts[0];
  expect(line.series[1].y.at(-1)).toBeCloseTo(ramp(-60, -12), 3);
  const off = await runTool('compare', { first, second, atY: 40 });
  expect(off.warnings[0]).toMatch(/crosses no value/);
});

test.each([
  [{ second: { ...second, quantity: 'gravity' } }, /one quantity/],
  [{ second: depths('B', ramp, { x0: 100 }) }, /no place in common/],
  [{ second, atX: -68, atY: -14 }, /only one of/],
])('bad request %# is refused', async (values, message) => {
  await expect(runTool('compare', { first, ...values })).rejects.toThrow(message);
});

test('profiles in other units and orders compare on the command line', async () => {
  const [a, b] = ['a.csv', 'b.csv'].map((name) => join(tempFolder(), name));
  writeFileSync(a, 'distance_m,depth_m\n0,100\n1000,250\n2000,400\n3000,900\n');
  writeFileSync(b, 'distance_km,depth_km\n2.5,0.35\n0,0.1\n');
  const { json } = await isogal(['compare', '--first', a, '--second', b, '--json']);
  expect(json.outputs.difference.rows).toBe(4);
  expect(json.figures).toMatchObject({ points: 3, min: 0, max: 100 });
});

describe('stations', () => {
  const table = async (text) => (await readText(text, { as: 'table' })).dataset;
  const compare = async (first, second, more) => {
    const result = await runTool('compare', {
      first: await table(first),
      second: await table(second),
      ...more,
    });
    return { ...result, ...dataOf(result.outputs.difference) };
  };
  const near = (values) => values.map((value) => expect.closeTo(value, 9));
  const AUTUMN =
    'station,gravity_mgal,sd_mgal\nRock,1,0.003\n01,3.05,0.003\nB,5.01,0.012\nNew,9,0.1\n';
  const SPRING = 'Site,gravity_ugal,sd_ugal\nb,4000,5\n1,2000,4\nrock,0,4\n';

  test('are matched by name, and their errors add', async () => {
    const { station, difference, sd, notes } = await compare(AUTUMN, SPRING);
    expect([station, difference, sd]).toEqual([
      ['Rock', '01', 'B'],
      near([1, 1.05, 1.01]),
      near([0.005, 0.005, 0.013]),
    ]);
    expect(notes.join()).toContain('nothing to compare: 1 station');
  });

  test('a reference takes out the change of zero, and passes on its error', async () => {
    const { difference, sd, figure } = await compare(AUTUMN, SPRING, { reference: 'rock' });
    expect([difference, sd]).toEqual([
      near([0, 0.05, 0.01]),
      near([0, Math.hypot(0.005, 0.005), Math.hypot(0.013, 0.005)]),
    ]);
    expect(figure.significant).toBe(1);
    await expect(compare(AUTUMN, SPRING, { reference: 'New' })).rejects.toThrow(
      'they share Rock, 1, B',
    );
  });

  test('numbers that name other places give way to positions', async () => {
    const HEADER = 'station,easting,northing,gravity_mgal\n';
    const first = `${HEADER}1,0,0,1\n2,1000,300,2\n3,2700,-900,3\n`;
    const second = `${HEADER}1,2700.3,-900,2.5\n2,0,0.2,0.9\n3,1400,300,7\n`;
    const { easting, difference } = await compare(first, second);
    expect([easting, difference]).toEqual([[0, 2700], near([0.1, 0.5])]);
  });

  test('a grid is read at the stations', async () => {
    const stations = 'easting,northing,gravity_mgal\n20,30,5\n70,10,5\n55,85,5\n';
    const plane = 'easting,northing,gravity_mgal\n0,0,0\n100,0,10\n0,100,0\n100,100,10\n';
    expect((await compare(plane, stations)).difference).toEqual(near([-3, 2, 0.5]));
  });
});
