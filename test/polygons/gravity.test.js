import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prismField } from '../../src-compute/forward/prism';
import { G, MGAL } from '../../src-common/data/constants';
import { Anomaly } from '../../src-compute/forward/polygons/anomaly';
import { moveVertices } from '../../src-common/data/section/editing';
import { FAR } from '../../src-common/data/section/outline';
import { readDataset, writeDataset } from '../../src-main/formats';
import { tempFolder } from '../support/cli.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { box, evenly, gravityOf, level, modelOf, worst } from './support.js';

const RAGGED = [
  [-3000, 400],
  [-500, 900],
  [1200, 250],
  [4000, 1800],
  [900, 1500],
  [-1500, 3100],
];
const LINE = level(evenly(-10_000, 10_000, 81));
const STRIKES = [undefined, [2000, 2000], [500, 6000], [-300, 900], [0, 700]];

async function talwani2d(model, ...flags) {
  const cwd = tempFolder();
  await writeDataset(model, join(cwd, 'model.txt'));
  const args = [
    'talwani2d',
    'model.txt',
    '-T-10000/10000/250',
    '--FORMAT_FLOAT_OUT=%.15g',
    ...flags,
  ];
  const rows = execFileSync('gmt', args, { cwd, encoding: 'utf8' }).trim().split('\n');
  return rows.map((row) => Number(row.split('\t')[1]) * MGAL);
}

test('bodies match GMT talwani2d, through our export', async () => {
  const model = modelOf(
    { places: RAGGED },
    { places: box(5100, 7100, 100, 900).reverse(), contrast: -450 },
    { places: box(-9100, -6100, 50, 4000), contrast: 4 },
  );
  const theirs = await talwani2d(model, '-Z-120');
  const error = worst(gravityOf(model, level(LINE.distance, 120)), theirs);
  expect(error).toBeLessThan(1e-9);
});

describeShared('GM-SYS', () => {
  test.each(['block', 'dyke'])('its own result for the %s is matched', async (name) => {
    const path = sharedPath(`data/formats/gmsys/${name}`);
    const { dataset } = await readDataset(`${path}.sur`);
    expect(dataset.bodies).toMatchObject([{ name: 'Cube', contrast: 130, strike: [1000, 1000] }]);
    const rows = readFileSync(`${path}.grv`, 'utf8')
      .trim()
      .split('\n')
      .slice(2)
      .map((row) => row.trim().split(/\s+/).map(Number));
    const ours = gravityOf(dataset, level(rows.map(([km]) => km * 1000)));
    const theirs = rows.map((row) => row[3] * MGAL);
    expect(worst(ours, theirs)).toBeLessThan(1e-4);
    // All of that difference is in G, for which these files imply the CODATA 2010 value to five digits.
    expect(
      worst(
        ours.map((value) => (value * 6.6738e-11) / G),
        theirs,
      ),
    ).toBeLessThan(1e-10);
  });
});

test.each(STRIKES.map((strike) => [strike]))(
  'a rectangle of strike %s is a prism, also for stations on and in it',
  (strike) => {
    const [left, right] = strike ?? [1e7, 1e7];
    const prism = { west: -1000, east: 2000, south: -right, north: left, top: -200, bottom: -1500 };
    const model = modelOf({ places: box(-1000, 2000, 200, 1500), strike });
    for (const upward of [300, -200, -200.001, -700, -1500, -4000]) {
      const exact = LINE.distance.map((easting) =>
        prismField('g_z', prism, 300, { easting, northing: 0, upward }),
      );
      expect(worst(gravityOf(model, level(LINE.distance, upward)), exact)).toBeLessThan(1e-6);
    }
  },
);

test('either winding gives the same anomaly, positive for excess mass', () => {
  for (const strike of STRIKES) {
    const [one, other] = [RAGGED, RAGGED.toReversed()].map((places) =>
      gravityOf(modelOf({ places, strike }), LINE),
    );
    expect(worst(one, other)).toBeLessThan(1e-12);
    expect(Math.min(...one)).toBeGreaterThan(0);
  }
});

test('sloping edges of finite strike match thin prisms', () => {
  const model = modelOf({
    places: [
      [0, 100],
      [2000, 100],
      [0, 2100],
    ],
    strike: [400, 3000],
  });
  const strips = LINE.distance.map((easting) => {
    let sum = 0;
    for (let west = 0; west < 2000; west += 2) {
      const prism = {
        west,
        east: west + 2,
        south: -3000,
        north: 400,
        top: -100,
        bottom: west + 1 - 2100,
      };
      sum += prismField('g_z', prism, 300, { easting, northing: 0, upward: 0 });
    }
    return sum;
  });
  expect(worst(gravityOf(model, LINE), strips)).toBeLessThan(1e-4);
});

test('gravity is continuous at vertices and across sloping edges', () => {
  for (const strike of STRIKES) {
    const model = modelOf({ places: RAGGED, strike });
    const places = [...RAGGED, [-1750, 650], [2600, 1025]];
    const at = (nudge) =>
      gravityOf(model, {
        distance: Float64Array.from(places, ([x]) => x + nudge),
        height: Float64Array.from(places, ([, z]) => nudge - z),
      });
    expect(worst(at(0), at(1e-7))).toBeLessThan(1e-6);
  }
});

test('a layer is a Bouguer plate, and no thickness is no gravity', () => {
  const plate = LINE.distance.map(() => 2 * Math.PI * G * 300 * 1000);
  expect(worst(gravityOf(modelOf({ places: box(-FAR, FAR, 0, 1000) }), LINE), plate)).toBeLessThan(
    1e-5,
  );
  const flat = modelOf({
    places: [
      [0, 0],
      [500, 0],
      [1000, 0],
    ],
  });
  expect(worst(gravityOf(flat, LINE), plate.fill(0))).toBe(0);
});

test('after many drags the curve is exactly that of a fresh start', () => {
  const anomaly = new Anomaly(LINE);
  let model = modelOf(
    { places: RAGGED },
    { places: box(5000, 7000, 100, 900), strike: [900, 100] },
  );
  for (let k = 0; k < 50; k++) anomaly.of((model = moveVertices(model, [k % 10], [7.3, -1.1])));
  expect(anomaly.of(model)).toEqual(gravityOf(model, LINE));
});
