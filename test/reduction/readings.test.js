import { Matrix, inverse } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { tideCorrection } from '../../src-compute/processing/reduction/tide';
import { largestDifference } from '../support/arrays';
import { runTool } from '../support/tools';
import { dataOf, tableOf } from './tables';

const START = Date.UTC(2024, 4, 22, 6) / 1000;
const TRUTH = { A: 0, B: 3, C: -2, D: 7 };

/** One reading for each letter of `route`, at these hours, by a meter whose zero is `zero(hour)`. */
function walk(route, hours, zero = (hour) => 0.04 * hour) {
  const station = [...route];
  return {
    station,
    time: hours.map((hour) => START + 3600 * hour),
    reading: station.map((name, i) => 4000 + TRUTH[name] + zero(hours[i], i)),
  };
}

async function reduce(data, values = {}) {
  const result = await runTool('reduce-readings', {
    readings: tableOf(data),
    tide: 'as-read',
    ...values,
  });
  const out = dataOf(result.outputs.stations);
  const error = largestDifference(
    out.gravity,
    out.station.map((name) => TRUTH[name]),
  );
  return { ...result, ...out, error, said: result.warnings.join('\n') };
}

describe('drift', () => {
  test('goes by time, whatever the order of the rows, and keeps repeats', async () => {
    const out = await reduce(walk('CABAB', [2, 5, 1, 0, 4]));
    expect(out.error).toBeLessThan(1e-8);
    expect(out.visits).toEqual([1, 2, 2]);
    expect(out.figure.driftPerHour / MGAL).toBeCloseTo(0.04, 8);
    expect(dataOf(out.outputs.corrected).station.join('')).toBe('CABAB');
    expect(out.said).toMatch(/relative to station A/);
  });

  test('each day has its own zero and rate, joined by any shared station', async () => {
    const zero = (hour) => (hour < 24 ? 0.04 * hour : 9 - 0.02 * hour);
    const out = await reduce(walk('ABABCDB', [0, 1, 2, 24, 25, 26, 27], zero));
    expect(out.error).toBeLessThan(1e-8);
    expect(out.figure.loops).toBe(2);
  });

  test('a curved drift is fitted when the repeats allow, and otherwise lowered', async () => {
    const curved = walk('ABACA', [0, 1, 2, 3, 4], (hour) => 0.01 * hour ** 2);
    expect((await reduce(curved, { driftDegree: 2 })).error).toBeLessThan(1e-8);
    const lowered = await reduce(walk('ABA', [0, 1, 2]), { driftDegree: 2 });
    expect(lowered.error).toBeLessThan(1e-8);
    expect(lowered.said).toMatch(/degree 1 was used/);
  });

  test('without repeats, or with some only minutes apart, it is left in with a warning', async () => {
    for (const data of [walk('ABC', [0, 1, 5]), walk('ABAC', [0, 0.02, 0.04, 5])]) {
      const out = await reduce(data);
      expect(out.said).toMatch(/drift is not corrected/);
      expect(out.error).toBeCloseTo(0.2, 2);
    }
  });

  test('a day that shares no station is named', async () => {
    const out = await reduce(walk('ABACDC', [0, 1, 2, 24, 25, 26]));
    expect(out.said).toMatch(/joins 2 stations to the base \(C, D\)/);
    expect(out.gravity[3] - out.gravity[2]).toBeCloseTo(9, 8);
  });

  test('a tare is reported until it is declared, and found when it falls within a visit', async () => {
    const zero = (hour) => 0.04 * hour + (hour > 2.05 ? 0.8 : 0);
    const data = walk('ABACBDA', [0, 1, 2, 3, 4, 5, 6], zero);
    expect((await reduce(data)).said).toMatch(/Repeats miss/);
    expect((await reduce(data, { tares: '2024-05-22 08:30' })).error).toBeLessThan(1e-8);
    const seen = await reduce(walk('ABBCA', [0, 2, 2.1, 3, 4], (hour) => (hour > 2.05 ? 0.8 : 0)));
    expect(seen.said).toMatch(/jumps by 0.8 mGal/);
    expect(seen.error).toBeLessThan(1e-8);
  });

  test('values and standard errors are those of the full least-squares problem', async () => {
    const hours = [0, 1, 2, 3, 4, 5, 6];
    const data = walk('ABCBDCA', hours, (hour, i) => 0.04 * hour + 0.01 * Math.sin(5 * i));
    const design = new Matrix(
      data.station.map((name, i) => [...[...'BCD'].map((s) => +(s === name)), 1, hours[i]]),
    );
    const cofactors = inverse(design.transpose().mmul(design));
    const observed = Matrix.columnVector(data.reading);
    const solution = cofactors.mmul(design.transpose()).mmul(observed);
    const sigma = design.mmul(solution).sub(observed).norm() / Math.sqrt(7 - 5);
    const out = await reduce(data);
    expect(largestDifference(out.gravity.slice(1), solution.to1DArray().slice(0, 3))).toBeLessThan(
      1e-8,
    );
    const errors = cofactors
      .diag()
      .slice(0, 3)
      .map((q) => sigma * Math.sqrt(q));
    expect(largestDifference(out.sd.slice(1), errors)).toBeLessThan(1e-8);
  });
});

describe('corrections', () => {
  const plain = walk('ABCA', [0, 3, 6, 9]);
  const place = { longitude: [8, 8, 8, 8], latitude: [10, 10, 10, 10] };
  const tides = plain.time.map((time) => tideCorrection(time, 8, 10) / MGAL);
  const raw = { ...plain, ...place, reading: plain.reading.map((value, i) => value - tides[i]) };

  test.each(['auto', 'longman'])('the tide is corrected once (%s)', async (tide) => {
    expect((await reduce(raw)).error).toBeGreaterThan(0.05);
    const partly = {
      ...raw,
      reading: raw.reading.with(1, plain.reading[1]),
      tide_applied: [0, tides[1], 0, 0],
    };
    for (const data of [raw, { ...plain, ...place, tide_applied: tides }, partly]) {
      expect((await reduce(data, { tide })).error).toBeLessThan(1e-8);
    }
  });

  test('a wrong tide in the meter, and no place to compute one, draw warnings', async () => {
    const wrong = { ...raw, tide_applied: tides.toReversed() };
    expect((await reduce(wrong, { tide: 'auto' })).said).toMatch(/differs from Longman/);
    expect((await reduce(plain, { tide: 'auto' })).said).toMatch(/a longitude and latitude/);
  });

  test('calibration scales differences, and a raised meter reads low', async () => {
    const out = await reduce(
      { ...plain, instrument_height: [0.2, 0.7, 0.2, 0.2] },
      { calibration: 1.01 },
    );
    expect(out.gravity[1]).toBeCloseTo(3.03 + 0.1543, 8);
  });
});

describe('bases and positions', () => {
  test('one base, or two that settle the drift with no repeat', async () => {
    const one = await reduce(walk('ABCA', [0, 1, 2, 3]), {
      base: 'b',
      baseGravity: 980_003 * MGAL,
    });
    const bases = tableOf({ station: ['A', 'C', 'far'], gravity: [980_000, 979_998, 979_000] });
    const two = await reduce(walk('ABC', [0, 1, 2]), { bases });
    for (const out of [one, two]) {
      expect(largestDifference(out.gravity, [980_000, 980_003, 979_998])).toBeLessThan(1e-7);
      expect(out.warnings).toEqual([]);
    }
  });

  const numbered = { ...walk('ABCA', [0, 1, 2, 3]), station: ['1.0000000', '20', '3.5', '01'] };
  const gps = {
    station: ['3.50', '001', '2'],
    longitude: [8.3, 8.1, 8.2],
    latitude: [5, 6, 7],
    height: [30, 10, 20],
  };

  test('names match as numbers, and those that do not are named', async () => {
    const out = await reduce(numbered, { positions: tableOf(gps) });
    expect(out.station).toEqual(['1', '20', '3.5']);
    expect(out.height).toEqual([10, NaN, 30]);
    expect(out.said).toMatch(/no row for 1 station.*: 20\./);
  });

  test('the position in a header is no position of a station', async () => {
    const out = await reduce({ ...numbered, longitude: [8, 8, 8, 8], latitude: [5, 5, 5, 5] });
    expect(out.longitude).toBeUndefined();
  });

  test('a number on two lines is two stations, unless it is the base or lines are ignored', async () => {
    const data = {
      ...walk('ABCA', [0, 1, 2, 3]),
      station: ['9', '1', '1', '9'],
      line: ['1', '1', '2', '2'],
    };
    const positions = tableOf({
      line: ['2', '1', '0'],
      station: ['1', '1', '9'],
      height: [12, 11, 9],
    });
    const out = await reduce(data, { base: '9', positions });
    expect(out.height).toEqual([9, 11, 12]);
    expect(out.said).toMatch(/several lines \(1\)/);
    expect((await reduce(data, { ignoreLines: true })).station).toEqual(['9', '1']);
  });

  test.each([
    [{ base: 'Z' }, /No base \(Z\) was read; the stations are 1, 20, 3.5/],
    [{ baseGravity: 9.8 }, /Name the station/],
    [{ tares: 'noon' }, /not a time/],
    [{ tares: '2020-01-01T00:00' }, /outside the readings/],
    [{ tide: 'longman' }, /a longitude/],
    [{ positions: tableOf({ station: ['x'], height: [1] }) }, /No station in the readings/],
    [{ positions: tableOf({ height: [1] }) }, /no column named station/],
  ])('refuses what it cannot settle (%#)', async (values, message) => {
    await expect(reduce(numbered, values)).rejects.toThrow(message);
  });
});
