import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { valuesOn } from '../../src-compute/examples/interface/synthetic';
import { isogal, tempFolder } from '../support/cli.js';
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
