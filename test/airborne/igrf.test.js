import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
import { positionColumns } from '../../src-common/data/table';
import { igrfVector } from '../../src-compute/processing/magnetics/igrf';
import { resolveField } from '../../src-compute/tools/kit/inducing-field';
import { describeShared, sharedPath } from '../support/shared.js';
import { runTool } from '../support/tools.js';

const seconds = (day) => Date.parse(day) / 1000;
const igrf = (values) => runTool('igrf', { longitude: 10, latitude: 50, ...values });

describeShared("NOAA's calculator", () => {
  test.each([...['e', 'n', 'z'].entries()])('agrees within 0.1 nT on axis %i', (i, axis) => {
    const rows = gunzipSync(readFileSync(sharedPath(`data/igrf/dgrf-2010-01-01/b_${axis}.csv.gz`)))
      .toString()
      .split('\n')
      .filter((line, row) => /^\d/.test(line) && row % 7 === 0)
      .map((line) => line.split(',').map(Number));
    const errors = rows.map(([, latitude, longitude, km, value]) =>
      Math.abs(igrfVector(longitude, latitude, km * 1000, seconds('2010-01-01'))[i] * 1e9 - value),
    );
    expect(errors.length).toBeGreaterThan(8000);
    expect(Math.max(...errors)).toBeLessThan(0.1);
  });
});

describe('igrf', () => {
  test('is linear in time between epochs, and continuous at a pole', async () => {
    const [a, b, c] = await Promise.all(['2020', '2021.25', '2025'].map((date) => igrf({ date })));
    expect(b.figure.east * 1e9).toBeCloseTo((0.75 * a.figure.east + 0.25 * c.figure.east) * 1e9, 4);
    const [pole, near] = [90, 89.9999].map((latitude) => igrfVector(10, latitude, 0, 0));
    pole.forEach((value, i) => expect(value * 1e9).toBeCloseTo(near[i] * 1e9, 0));
  });

  test('warns past its prediction, and refuses other years and what is no date', async () => {
    expect((await igrf({ date: '2030-01-01' })).warnings).toEqual([]);
    expect((await igrf({ date: '2032-01-01' })).warnings[0]).toMatch(/reduced accuracy/);
    await expect(igrf({ date: '1899-12-31' })).rejects.toThrow(/covers 1900 to 2030/);
    await expect(igrf({ date: '2036' })).rejects.toThrow(/not 2036/);
    await expect(igrf({ date: '2024-02-30' })).rejects.toThrow(/not a date/);
  });
});

describe('the inducing field', () => {
  const context = { note() {}, warn() {}, used() {} };
  const station = (crs, x, y, time) => ({
    kind: 'table',
    name: 'Survey',
    crs,
    columns: [
      ...positionColumns(crs, { x: Float64Array.of(x), y: Float64Array.of(y) }),
      ...(time ? [{ name: 'date', quantity: 'time', values: Float64Array.of(time) }] : []),
    ],
  });

  test('is given, or carried, or dated by a column', async () => {
    const dated = station(GEOGRAPHIC, 10, 50, seconds('2024-01-10'));
    const inducingField = { strength: 5e-5, inclination: 60, declination: 1 };
    const carrying = { ...dated, inducingField };
    expect((await resolveField({ field: [48000, -35, 12] }, carrying, context)).inclination).toBe(
      -35,
    );
    expect(await resolveField({}, carrying, context)).toEqual(inducingField);
    const { figure } = await igrf({ date: '2024-01-10' });
    expect(figure).toMatchObject(await resolveField({}, dated, context));
  });

  test("counts from the map's north", async () => {
    // 12° E, 60° N is 3° east of the zone's meridian, where its north is 3° sin 60° east of true.
    const east = station({ kind: 'epsg', code: 32632 }, 667_295, 6_655_205);
    const { figure } = await igrf({ longitude: 12, latitude: 60, date: '2020' });
    const { declination } = await resolveField({ date: '2020' }, east, context);
    expect(figure.declination - declination).toBeCloseTo(2.6, 1);
  });

  test('names what is missing or wrong', async () => {
    const resolve = (values, source) =>
      resolveField(values, source ?? station(LOCAL, 0, 0), context);
    await expect(resolve({}, station(GEOGRAPHIC, 10, 50))).rejects.toThrow(/has no date/);
    await expect(resolve({}, station(GEOGRAPHIC, 10, 50, 40_000))).rejects.toThrow(/has no date/);
    await expect(resolve({ date: '2020' }, station(LOCAL, 0, 0))).rejects.toThrow(/no place/);
    await expect(resolve({ field: [-35, 12, 48000] })).rejects.toThrow(/strength in nT, incl/);
    await expect(resolve({ field: [48000, -35] })).rejects.toThrow(/three numbers/);
  });
});
