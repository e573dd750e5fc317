import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { statisticsOf } from '../../src-common/data/statistics';
import { tideCorrection } from '../../src-compute/processing/reduction/tide';
import { readDataset } from '../../src-main/formats';
import { largestDifference } from '../support/arrays';
import { isogal, tempFolder } from '../support/cli';
import { describeShared, sharedPath } from '../support/shared';
import { dataOf } from './tables';

const dump = (name) => sharedPath(`data/formats/scintrex/${name}`);
const africa = (name) => sharedPath(`data/southern-africa/${name}`);

async function run(...args) {
  const out = join(tempFolder(), 'out.csv');
  const { code, stderr } = await isogal([...args, '--out', out]);
  expect(code, stderr).toBe(0);
  const [header, ...lines] = readFileSync(out, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const typed = (cell) => (cell === '' ? null : Number.isNaN(+cell) ? cell : +cell);
  const rows = lines.map((cells) =>
    Object.fromEntries(header.map((key, i) => [key, typed(cells[i])])),
  );
  return { out, stderr, rows };
}

test('a field book with times of day gives stations, and says that the tide is left in', async () => {
  const book = join(tempFolder(), 'book.csv');
  writeFileSync(book, 'Station,Time,Reading\nA,8:00,4000.10\nB,09:00,4003.10\nA,10:00,4000.20\n');
  const { rows, stderr } = await run('reduce-readings', '--readings', book);
  expect(rows[1].gravity_mgal).toBeCloseTo(2.95, 8);
  expect(stderr).toMatch(/tide needs a date/);
});

describeShared('meter dumps', () => {
  // The last meter's first ten readings are offset by 0.005 mGal; its others agree like the rest.
  test.each([
    ['CG5.dat', 0.002],
    ['CG6.dat', 0.002],
    ['GravityCG5.txt', 0.002],
    ['e220706b.TXT', 0.006],
  ])('Longman’s tide follows the meter’s in %s within %d mGal', async (name, limit) => {
    const { time, longitude, latitude, tide_applied } = dataOf(
      (await readDataset(dump(name))).dataset,
    );
    const own = time.map((t, i) => tideCorrection(t, longitude[i], latitude[i]) / MGAL);
    expect(largestDifference(own, tide_applied)).toBeLessThan(limit);
  });

  test('a CG-5 and a CG-6 agree on the difference between two floors', async () => {
    const steps = [];
    for (const name of ['CG5.dat', 'CG6.dat']) {
      const { rows } = await run('reduce-readings', '--readings', dump(name), '--base', '10');
      steps.push(rows.find(({ station }) => station === 40).gravity_mgal);
    }
    expect(steps[1]).toBeCloseTo(-7.155, 2);
    expect(Math.abs(steps[0] - steps[1])).toBeLessThan(0.03);
  });

  test('a calibration line gives its four stations', async () => {
    const { rows } = await run('reduce-readings', '--readings', dump('e220706b.TXT'));
    expect(rows.map(({ visits }) => visits)).toEqual([4, 4, 3, 3]);
    expect(rows[2].gravity_mgal).toBeCloseTo(-197.66, 1);
  });

  test('a CG-5 dump and its GPS table go through to Bouguer anomalies', async () => {
    const files = ['--readings', dump('GravityCG5.txt'), '--positions', dump('GravityDGPS.csv')];
    const made = await run(
      'reduce-readings',
      ...files,
      '--base',
      '88888',
      '--base-gravity',
      '978600',
    );
    expect(made.stderr).toMatch(/no row for 1 station.*88888/);
    // By hand: 3190.180 less the base, which fell from 3184.571 at 12:10 to 3184.501 at 15:50.
    expect(made.rows[1]).toMatchObject({ station: 1, height_m: 1244.059 });
    expect(made.rows[1].gravity_mgal).toBeCloseTo(978_605.625, 2);
    const { rows } = await run('reduce', '--stations', made.out);
    const reduced = rows.filter((row) => row.bouguer_mgal !== null);
    const spread = (key) => statisticsOf(reduced.map((row) => row[key])).standardDeviation;
    expect(reduced).toHaveLength(25);
    expect(spread('bouguer_mgal')).toBeLessThan(spread('gravity_mgal') / 2);
  });
});

describeShared('Southern Africa', () => {
  test('all stations are reduced with terrain, and the Bushveld high stands out', async () => {
    const { rows } = await run(
      ...['reduce', '--stations', africa('south-africa-gravity.ast')],
      ...['--columns', 'latitude,longitude,height,gravity', '--negative-heights', 'water-depth'],
      ...['--terrain', africa('south-africa-topography.nc')],
    );
    expect(rows.filter((row) => Number.isFinite(row.complete_bouguer_mgal))).toHaveLength(14_559);
    const land = rows.filter((row) => row.height_m > 0);
    const plates = land.map((row) => row.disturbance_mgal - row.bouguer_mgal);
    expect(
      largestDifference(
        plates,
        land.map((row) => 0.11196876 * row.height_m),
      ),
    ).toBeLessThan(1e-4);
    const corrections = statisticsOf(land.map((row) => row.terrain_correction_mgal));
    expect(corrections.min).toBeGreaterThan(-2);
    expect(corrections.max).toBeLessThan(10);
    const around = (x, y) => {
      const near = land.filter((row) => Math.hypot(row.longitude - x, row.latitude - y) < 0.2);
      return statisticsOf(near.map((row) => row.complete_bouguer_mgal)).mean;
    };
    expect(around(29.8, -24.6) - around(28.3, -24.7)).toBeGreaterThan(30);
  }, 120_000);

  test('Nettleton’s method gives a rock density on the escarpment', async () => {
    const args = ['--stations', africa('bushveld_gravity.csv'), '--region', '30/31/-25/-24'];
    const { rows, stderr } = await run('nettleton', ...args, '--trend', '2');
    expect(rows).toHaveLength(88);
    expect(stderr).not.toMatch(/Warning/);
  });
});
