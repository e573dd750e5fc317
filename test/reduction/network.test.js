import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { filterRows, requireColumn } from '../../src-common/data/table';
import { seededRandom } from '../../src-compute/numerics/random';
import { readDataset } from '../../src-main/formats';
import { readText, saved } from '../formats/files';
import { isogal } from '../support/cli';
import { describeShared, sharedPath } from '../support/shared';
import { runTool } from '../support/tools';
import { dataOf } from './tables';

const TRUTH = { A: 0, B: 12, C: -30, D: 45 };
const table = async (text) => (await readText(text, { as: 'table' })).dataset;

async function reduce(text, values = {}) {
  const result = await runTool('reduce-readings', {
    readings: await table(text),
    tide: 'as-read',
    ...values,
  });
  const { station, gravity, sd } = dataOf(result.outputs.stations);
  const error = Math.max(...station.map((name, i) => Math.abs(gravity[i] - TRUTH[name])));
  return { ...result, gravity, sd, error, said: result.warnings.join('\n') };
}

/** Rows for a route, with `when(step)` for the cells between the station and the reading. */
function rows(route, when, { zero = 3000, drift = 0.03, scale = 1, noise = () => 0 } = {}) {
  const reading = (name, step) => zero + scale * TRUTH[name] + drift * step + noise();
  return [...route].map((name, step) => `${name},${when(step)},${reading(name, step)}\n`).join('');
}

describe('field books', () => {
  // prettier-ignore
  test.each([
    ['date,time', (day, step) => `0${3 + day}/04/2024,${8 + step}:00`],
    ['date,time', (day, step) => `${step ? '' : `4/${3 + day}/24`},${1 + step}:00 PM`],
    ['time', (day, step) => `04/0${3 + day}/2024 ${8 + step}:00`],
    ['day,time (hhmm)', (day, step) => `${day + 1},${800 + 100 * step}`],
    ['date,time_minutes', (day, step) => `2024-04-0${3 + day},${25 * step}`],
    ['Elapsed (h)', (day, step) => 24 * day + step],
    ['time', (day, step) => `${48 * day + 8 + step}:15:00`],
    ['time', (_, step) => `${8 + step}:00`],
    ['time_minutes', (_, step) => 40 * step],
  ])('two days are told apart by %s', async (header, when) => {
    const days = [rows('ABCA', (step) => when(0, step)), rows('ADBA', (step) => when(1, step), { zero: 3000.4, drift: -0.02 })];
    const { error, figure } = await reduce(`station,${header},reading\n${days.join('')}`);
    expect([error < 1e-8, figure.loops]).toEqual([true, 2]);
  });

  test('a loop may pass midnight', async () => {
    const { error } = await reduce(
      `station,time,reading\n${rows('ABCDA', (step) => `${(22 + step) % 24}:30`)}`,
    );
    expect(error).toBeLessThan(1e-8);
  });

  test('numbers that do not say how they count time are refused', async () => {
    const book = `station,date,time,reading\n${rows('ABA', (step) => `2024-04-03,${8.3 + step}`)}`;
    await expect(reduce(book)).rejects.toThrow('name their unit');
  });

  test.each([
    ['instrument height (cm)', 100],
    ['Meter_Height_mm', 1000],
    ['HI (in)', 1 / 0.0254],
    ['Height of meter', 1],
  ])('%s', async (header, unit) => {
    const book = rows('ABA', (step) => `${8 + step}:00,${(step === 1 ? 0.7 : 0.2) * unit}`);
    expect((await reduce(`station,time,${header},reading\n${book}`)).gravity[1]).toBeCloseTo(
      12 + 0.5 * 0.3086,
      8,
    );
  });

  test('a tide that may or may not be applied draws a warning', async () => {
    const { said } = await reduce(
      `station,time,tide,reading\n${rows('ABA', (step) => `${8 + step}:00,0.1`)}`,
    );
    expect(said).toContain('name it tide_applied');
  });

  describe.each(['reading', 'Reading (counter units)', 'dial'])(
    'in counter units: %s',
    (header) => {
      const book = `station,time,${header}\nA,8:00,2090\nB,9:00,2101.25\nA,10:00,2090\n`;
      const TABLE =
        'Counter reading,Value in mGal,Factor for interval\n2000,2100,1.05\n2100,2205,1.2\n';

      test('the calibration table converts each by its own interval', async () => {
        const calibrationTable = await table(TABLE);
        expect((await reduce(book, { calibrationTable })).error).toBeLessThan(1e-8);
        await expect(reduce(book.replace('2101', '2301'), { calibrationTable })).rejects.toThrow(
          'does not reach',
        );
      });
    },
  );

  test.each(['Reading (counter units)', 'dial'])('%s is never taken for mGal', (header) =>
    expect(reduce(`station,time,${header}\nA,8:00,2090\n`)).rejects.toThrow('calibration table'),
  );
});

describe('several meters', () => {
  const at = (meter, minute) => (step) => `${meter},2024-04-03 ${8 + step}:${minute}`;
  const HEADER = 'station,meter,time,reading\n';
  const pair = (second, noise) =>
    HEADER +
    rows('ABCDABCA', at('G1', 10), { noise }) +
    rows('CDBACDBC', at('G2', 20), { zero: 1700, drift: -0.05, noise, ...second });

  test('each has its own zero, drift and scale, and the first sets the scale', async () => {
    const { error, outputs, notes } = await reduce(pair({ scale: 1.001 }));
    expect(error).toBeLessThan(1e-6);
    expect(notes.join()).toContain('of G2 are multiplied by 0.99900');
    const { meter, misclosure } = dataOf(outputs.loops);
    expect([meter, misclosure]).toEqual([
      ['G1', 'G2'],
      [expect.closeTo(0.21, 8), expect.closeTo(-0.35, 8)],
    ]);
    expect((await reduce(pair({ scale: 1.001 }), { scale: 'fixed' })).error).toBeGreaterThan(0.01);
  });

  test('noise alone rescales no meter, and the stated errors hold', async () => {
    const random = seededRandom(3);
    const ratios = [];
    for (let trial = 0; trial < 40; trial++) {
      const { gravity, sd, notes } = await reduce(pair({}, () => 0.01 * random.normal()));
      expect(notes.join()).not.toContain('multiplied');
      ratios.push(((gravity[3] - TRUTH.D) / sd[3]) ** 2);
    }
    expect(Math.abs(Math.sqrt(ratios.reduce((a, b) => a + b) / ratios.length) - 1)).toBeLessThan(
      0.35,
    );
  });

  test('bases weigh by their errors', async () => {
    const bases = await table('station,gravity,sd\nA,0.05,0.1\nB,11.95,0.05\n');
    const { gravity, sd } = await reduce(pair(), { bases });
    // The readings are exact, so the network moves as one to the weighted mean.
    expect(gravity[2] - TRUTH.C).toBeCloseTo((0.05 - 4 * 0.05) / 5, 3);
    expect(sd[2]).toBeGreaterThan(0);
  });

  test('files with other columns are adjusted together', async () => {
    const first = saved(`station,time,reading\n${rows('ABCA', (step) => `${8 + step}:00`)}`);
    const second = saved(`Site,t (min),grav\n${rows('CDBC', (step) => 30 * step, { zero: 40 })}`);
    const { json } = await isogal([
      'reduce-readings',
      '--readings',
      first,
      '--readings',
      second,
      '--json',
    ]);
    expect(json.figures).toMatchObject({ stations: 4, loops: 2 });
    expect(json.outputs.stations.columns.at(-1).max).toBeCloseTo(TRUTH.D, 8);
  });
});

describe('the drift that the repeats choose', () => {
  const HEADER = 'station,time_minutes,reading\n';
  const survey = (noise) => HEADER + rows('ABCBDCADBCDACBA', (step) => 20 * step, { noise });

  /** Ten surveys: their RMS error in mGal and in stated errors, and how many got a spline. */
  async function trials(curve, values) {
    const random = seededRandom(5);
    let [squares, ratios, curved] = [0, 0, 0];
    for (let trial = 0; trial < 10; trial++) {
      let step = 0;
      const found = await reduce(
        survey(() => 0.003 * random.normal() + curve(step++, trial)),
        values,
      );
      const miss = found.gravity[3] - TRUTH.D;
      squares += miss ** 2;
      ratios += (miss / found.sd[3]) ** 2;
      curved += /spline/.test(found.notes + found.said);
    }
    return { error: Math.sqrt(squares / 10), ratio: Math.sqrt(ratios / 10), curved };
  }

  test('follows a meter that warms up, with honest errors', async () => {
    const warming = (step, trial) => 0.15 * Math.exp(-step / (2 + trial / 3));
    const [chosen, steady] = [await trials(warming), await trials(warming, { driftDegree: 1 })];
    expect(chosen.curved).toBe(10);
    expect(chosen.error).toBeLessThan(steady.error / 3);
    expect(chosen.ratio).toBeLessThan(1.6);
  });

  test('stays steady for a steady meter', async () => {
    expect((await trials(() => 0)).curved).toBeLessThan(2);
  });

  test.each([3, 7, 11])('does not hide a tare before visit %i', async (at) => {
    let step = 0;
    expect((await reduce(survey(() => (step++ >= at ? 0.3 : 0)))).said).toContain('tare');
  });

  test('a meter that creeps after it is set up is read once it has settled', async () => {
    // It stays for longer at the base, where its early readings therefore count for less.
    const book = [...'ABCDABCDA'].flatMap((name, visit) =>
      Array.from({ length: name === 'A' ? 16 : 8 }, (_, minute) => {
        const reading = 3000 + TRUTH[name] + 0.04 * Math.exp(-minute / 1.5);
        return `${name},${40 * visit + minute},${reading}\n`;
      }),
    );
    const text = HEADER + book.join('');
    const [settled, all] = [await reduce(text), await reduce(text, { settling: 'none' })];
    expect(settled.notes.join()).toContain('creep');
    expect([settled.error < 0.002, all.error > 0.004]).toEqual([true, true]);
  });
});

describeShared('published networks', () => {
  const read = async (name) => (await readDataset(sharedPath(`data/${name}`))).dataset;

  /** Each station's miss of its `truth` in mGal, with its stated error. */
  async function misses(values, truth) {
    const { station, gravity, sd } = dataOf(
      (await runTool('reduce-readings', values)).outputs.stations,
    );
    return Object.entries(truth).map(([name, value]) => {
      const row = station.indexOf(name);
      return { miss: gravity[row] - value, sd: sd[row] };
    });
  }

  test.each([
    [1, 0.004],
    [2, 0.004],
    [3, 0.004],
    [4, 0.004],
    [5, 0.06],
  ])("GSadjust's synthetic network %i", async (number, bound) => {
    const readings = await read(`usgs-burris-network/Synthetic/Test${number}.txt`);
    const bases = await table('station,gravity\nsta1,50\nsta3,45\n');
    const truth = { sta2: 48, sta4: 48.5, sta5: 46 };
    for (const { miss, sd } of await misses({ readings, bases, tide: 'as-read' }, truth)) {
      expect(Math.abs(miss)).toBeLessThan(Math.min(bound, 2 * sd));
    }
  });

  test.each([
    ['2017-12-05', 979197.98704, { rg26: 979197.57592, rg36: 979197.72663, rg57: 979198.40869 }],
    ['2018-02-27', 979197.98703, { rg26: 979197.58047, rg36: 979197.72264, rg57: 979198.40842 }],
  ])(
    'two Burris meters on %s predict the absolute stations from one',
    async (date, base, truth) => {
      const [readings, more] = await Promise.all(
        ['B44', 'B108'].map((meter) => read(`usgs-burris-network/Burris/${meter}_${date}.txt`)),
      );
      const bases = await table(`station,gravity\nrg37,${base}\n`);
      const found = await misses({ readings, 'moreReadings.0': more, bases }, truth);
      // The error of a difference of two absolute values.
      for (const { miss } of found) expect(Math.abs(miss)).toBeLessThan(0.015);
    },
  );

  describe("changes in Benin against pyGrav's double differences", () => {
    const linesOf = (name) =>
      readFileSync(sharedPath(`data/benin-cg5-timelapse/${name}`), 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.trim().split(/\s+/));

    /** Each change's miss in pyGrav's errors, and in both programs' together. The base is left out. */
    async function ratios(epochs) {
      const [[, ...names], ...changes] = linesOf('preprocessed/doubledifferencesGrav1.dat');
      const [, ...errors] = linesOf('preprocessed/doubledifferencesSTD1.dat');
      const [second, ...later] = await Promise.all(
        epochs.map(
          async (inputs) =>
            (await runTool('reduce-readings', { ...inputs, base: '1', ignoreLines: true })).outputs
              .stations,
        ),
      );
      const found = [];
      for (const [k, first] of later.entries()) {
        const { station, difference, sd } = dataOf(
          (await runTool('compare', { first, second })).outputs.difference,
        );
        names.forEach((name, i) => {
          const row = station.indexOf(name);
          const [change, error] = [changes, errors].map((each) => each[k + 1][i + 1] / 1000);
          const miss = Math.abs(difference[row] - change);
          if (name !== '1')
            found.push({ own: miss / error, both: miss / Math.hypot(error, sd[row]) });
        });
      }
      return found;
    }

    test('from the raw dump', async () => {
      const all = await read('benin-cg5-timelapse/raw/Atest_Raw_data.txt.gz');
      const times = requireColumn(all, 'time').values;
      const found = await ratios(
        linesOf('raw/Atest_start_end_dates.txt').map(([day, from, , to]) => {
          const [start, end] = [from, to].map((clock) => Date.parse(`${day} ${clock}Z`) / 1000);
          return { readings: filterRows(all, (row) => times[row] >= start && times[row] <= end) };
        }),
      );
      expect(Math.max(...found.map(({ own }) => own))).toBeLessThan(1.3);
      expect(Math.max(...found.map(({ both }) => both))).toBeLessThan(1);
    });

    test('from the readings that its user kept, in the same four loops a day', async () => {
      const loop = (day, number) => {
        const name = `preprocessed/2013-09-${day}/fn${number}11c13.${243 + day}.txt`;
        const kept = linesOf(name).filter((cells) => cells.at(-1) === '1');
        const lines = kept.map((cells) => `${cells[0]},${cells[12]},${cells[1]}\n`);
        return table(`station,time (hhmmss),reading\n${lines.join('')}`);
      };
      const epochs = [15, 19, 21, 23].map(async (day) => {
        const [readings, ...more] = await Promise.all([1, 2, 3, 4].map((n) => loop(day, n)));
        const others = more.map((each, i) => [`moreReadings.${i}`, each]);
        return { readings, ...Object.fromEntries(others), tide: 'as-read' };
      });
      const found = await ratios(await Promise.all(epochs));
      expect(Math.max(...found.map(({ own }) => own))).toBeLessThan(1);
    });
  });
});
