import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { largestDifference, largestSize } from '../support/arrays.js';
import { isogal, tempFolder } from '../support/cli.js';
import { describeShared, sharedPath } from '../support/shared.js';
import { runTool } from '../support/tools.js';
import { series, tableOf } from './surveys.js';

const SIX = ['g_ee', 'g_nn', 'g_zz', 'g_en', 'g_ez', 'g_nz'];

function columnsIn(path) {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return Object.fromEntries(header.map((name, k) => [name, rows.map((row) => Number(row[k]))]));
}

const relativeError = (found, exact) => largestDifference(found, exact) / largestSize(exact);

describeShared("Choclo's fields of a mesh", () => {
  const reference = (name) => sharedPath(`reference/mesh-fields/${name}.csv`);

  test.each([
    ['density', ['--components', SIX.join()], SIX.map((name) => `${name}_eotvos`)],
    ['density', ['--components', 'g_z'], ['g_z_mgal']],
    ['susceptibility', ['--field', '48000,-35,12'], ['total_field_anomaly_nt']],
  ])('forward-%s %j gives them as its last columns', async (property, flags, names) => {
    const out = join(tempFolder(), 'field.csv');
    const { code, stderr } = await isogal([
      ...[`forward-${property}`, '--model', reference(property)],
      ...['--stations', reference('stations'), ...flags, '--out', out],
    ]);
    expect(code, stderr).toBe(0);
    const [found, exact] = [out, reference('fields')].map(columnsIn);
    expect(Object.keys(found).slice(-names.length)).toEqual(names);
    for (const name of names)
      expect(relativeError(found[name], exact[name]), name).toBeLessThan(1e-5);
  });
});

/** One cube of 10 m, 500 m down, which is a point to any station at sea level. */
const cube = (quantity, value) => ({
  ...{ kind: 'mesh', name: 'Cube', crs: { kind: 'local' }, quantity },
  ...{ x: Float64Array.of(-5, 5), y: Float64Array.of(-5, 5), z: Float64Array.of(-505, -495) },
  values: Float64Array.of(value),
});
const easting = series(30, (i) => 170 * (i % 6) - 400);
const northing = series(30, (i) => 210 * Math.floor(i / 6) - 450);
const stations = tableOf({ easting, northing, height: easting.map(() => 0) });

async function lastColumns(tool, values, count = 1) {
  const { columns } = (await runTool(tool, { stations, ...values })).outputs.field;
  return columns.slice(-count).map((column) => column.values);
}

describe('gradients', () => {
  const model = cube('density', 1000);

  test("obey Laplace's equation, and give Falcon's two components", async () => {
    const components = 'g_ee, g_nn, g_zz, g_en, GUV';
    const [ee, nn, zz, en, uv] = await lastColumns('forward-density', { model, components }, 5);
    expect(
      relativeError(
        ee.map((value, i) => -value - nn[i]),
        zz,
      ),
    ).toBeLessThan(1e-8);
    expect(
      relativeError(
        uv,
        nn.map((value, i) => (value - ee[i]) / 2),
      ),
    ).toBeLessThan(1e-8);
    expect(await lastColumns('forward-density', { model, components: 'GNE' })).toEqual([en]);
  });

  test('on top of a cell are those just above it, and inside it draw a warning', async () => {
    const at = (height) => runTool('forward-density', { model, components: 'g_zz', height });
    const [on, above, inside] = await Promise.all([-495, -494.999, -497].map(at));
    expect(on.figure.max / above.figure.max).toBeCloseTo(1, 3);
    expect(on.warnings).toEqual([]);
    expect(inside.warnings.join()).toContain('inside cells');
  });

  test.each(['Gxz', 'g_zz,g_zz', 'mass'])('%s is refused', async (components) => {
    await expect(runTool('forward-density', { model, components })).rejects.toThrow(
      /not a component|twice/,
    );
  });
});

describe('the total field', () => {
  const model = cube('susceptibility', 0.05);
  const unit = (...angles) => {
    const [dip, turn] = angles.map((angle) => (angle * Math.PI) / 180);
    return [Math.cos(dip) * Math.sin(turn), Math.cos(dip) * Math.cos(turn), Math.sin(dip)];
  };
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

  test('with remanence is that of a dipole along the summed magnetisation', async () => {
    const remanence = { remanenceRatio: 2, remanenceDirection: [-20, 130] };
    const [found] = await lastColumns('forward-susceptibility', {
      model,
      field: [50_000, 60, -10],
      ...remanence,
    });
    const main = unit(60, -10);
    const moment = main.map((part, a) => part + 2 * unit(-20, 130)[a]);
    const exact = easting.map((east, i) => {
      const r = [east, northing[i], -500];
      const shape = (3 * dot(main, r) * dot(moment, r)) / dot(r, r) - dot(main, moment);
      return (0.05 * 50e-6 * 1000 * shape) / (4 * Math.PI * dot(r, r) ** 1.5);
    });
    expect(relativeError(found, exact)).toBeLessThan(1e-5);
  });

  test('under a profile is that of a long body across its azimuth', async () => {
    const field = [50_000, 40, 20];
    const long = { ...model, x: Float64Array.of(-1e6, 1e6) };
    const [distance, zeros] = [series(9, (i) => 200 * i - 800), new Float64Array(9)];
    const [exact] = await lastColumns('forward-susceptibility', {
      ...{ model: long, field },
      stations: tableOf({ easting: zeros, northing: distance, height: zeros }),
    });
    const section = {
      model: { ...model, y: undefined },
      field,
      stations: tableOf({ distance, height: zeros }),
    };
    const [found] = await lastColumns('forward-susceptibility', { ...section, azimuth: 0 });
    expect(relativeError(found, exact)).toBeLessThan(1e-5);
    await expect(runTool('forward-susceptibility', section)).rejects.toThrow(/give its azimuth/);
  });

  test("of UBC's files takes its field from the data, and a .sus as susceptibility", async () => {
    const path = (name) => join(folder, name);
    const folder = tempFolder();
    writeFileSync(path('cube.msh'), '1 1 2\n-5 -5 -485\n10\n10\n2*10\n');
    writeFileSync(path('cube.sus'), '-1\n0.05\n');
    // Straight above a vertical dipole the anomaly is χ F V / 2π r³.
    const peak = (0.05 * 50_000 * 1000) / (2 * Math.PI * 500 ** 3);
    const observations = (direction) => `90 0 50000 ! field\n${direction}\n1\n0 0 0 ${peak} 1e-4\n`;
    const forward = () =>
      isogal([
        'forward-susceptibility',
        '--model',
        path('cube.sus'),
        '--stations',
        path('obs.mag'),
        '--json',
      ]);
    writeFileSync(path('obs.mag'), observations('90 0 1'));
    const { figures } = (await forward()).json;
    expect(figures).toMatchObject({ strength: 50_000, inclination: 90 });
    expect(figures.misfit).toBeLessThan(1e-3);
    writeFileSync(path('obs.mag'), observations('0 90 1'));
    expect(JSON.stringify(await forward())).toContain('not along the main field');
  });
});
