import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { G } from '../../src-common/data/constants';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { fastOperator } from '../../src-compute/forward/interface/model';
import { FULL, ROUGH } from '../../src-compute/forward/interface/plan';
import { seededRandom } from '../../src-compute/numerics/random';
import { largestDifference, largestSize } from '../support/arrays';
import { isogal, tempFolder } from '../support/cli';
import { runTool } from '../support/tools';

const lattice = { nx: 5, ny: 5, x0: -200, y0: -200, dx: 100, dy: 100 };

/** A cube of 100 m on a flat interface, centred 1950 m down. */
const depths = Float64Array.from({ length: 25 }, (_, cell) => (cell === 12 ? 1900 : 2000));
const depth = makeGrid({ crs: LOCAL, lattice }, 'block', 'depth', depths);
const BLOCK = { depth, referenceDepth: 2000, height: 0 };

describe('forward-interface', () => {
  it('gives the six gradients of a point mass, in the order asked for', async () => {
    const components = 'g_ee,g_nn,g_zz,g_en,g_ez,g_nz';
    const { outputs } = await runTool('forward-interface', { ...BLOCK, contrast: 500, components });
    const columns = outputs.field.columns.slice(-6);
    expect(columns.map(({ name }) => name).join()).toBe(components);
    const offset = { e: 200, n: 100, z: 1950 };
    const r = Math.hypot(...Object.values(offset));
    for (const { name, values } of columns) {
      const [, , a, b] = name;
      const exact = (G * 5e8 * (3 * offset[a] * offset[b] - (a === b) * r * r)) / r ** 5;
      expect(values[5] / exact).toBeCloseTo(1, 3);
    }
  });

  it("gives a profile's total field, with remanence, as a long ridge's on a map", async () => {
    const magnetic = {
      referenceDepth: 2000,
      height: 0,
      field: 'total-field',
      inducingField: [48000, -35, 12],
      susceptibility: 0.05,
      remanenceRatio: 2,
      remanenceDirection: [20, 130],
    };
    const row = depths.slice(10, 15);
    const columns = [
      { name: 'distance', quantity: 'distance', values: row.map((_, i) => 100 * i) },
      { name: 'depth', quantity: 'depth', values: row },
    ];
    const profile = { kind: 'table', name: 'line', crs: LOCAL, columns };
    const ridge = {
      ...depth,
      lattice: { ...lattice, dy: 1e6 },
      values: depths.map((_, i) => row[i % 5]),
    };
    const along = await runTool('forward-interface', { ...magnetic, depth: profile, azimuth: 90 });
    const mapped = await runTool('forward-interface', { ...magnetic, depth: ridge, direct: true });
    const expected = mapped.outputs.field.values.slice(10, 15);
    expect(largestDifference(along.outputs.field.columns.at(-1).values, expected)).toBeLessThan(
      1e-4 * largestSize(expected),
    );
  });

  it('takes the inducing field as --field, and gives a dipole', async () => {
    const file = join(tempFolder(), 'block.csv');
    const rows = Array.from(
      depths,
      (each, i) => `${100 * (i % 5)},${100 * Math.floor(i / 5)},${each}`,
    );
    writeFileSync(file, ['easting_m,northing_m,depth_m', ...rows].join('\n'));
    const settings =
      '--reference-depth 2km --height 0 --field 50000,90,0 --susceptibility 0.05 --json';
    const { json } = await isogal(['forward-interface', '--depth', file, ...settings.split(' ')]);
    expect(json.figures.max).toBeCloseTo((0.05 * 50_000 * 1e6) / (2 * Math.PI * 1950 ** 3), 4);
  });
});

it('the rough operator is within 0.1% of the full one, for a basin at its stations', () => {
  const random = seededRandom(1);
  const frame = { crs: LOCAL, lattice: { nx: 30, ny: 30, x0: 0, y0: 0, dx: 500, dy: 500 } };
  const floor = new Float64Array(900).map((_, i) =>
    Math.max(0, 2500 * Math.sin((i % 30) / 7) * Math.sin(i / 250)),
  );
  const [x, y] = [0, 1].map(() => new Float64Array(1000).map(() => 14_500 * random.uniform()));
  const stations = { x, y, height: x.map((east) => 200 + 200 * Math.sin(east / 2000)) };
  const model = {
    frame,
    law: { type: 'constant', contrast: 400 },
    reference: 0,
    padding: 1500,
    component: 'g_z',
  };
  const [full, rough] = [FULL, ROUGH].map((accuracy) =>
    fastOperator(model, stations, { accuracy }).forward(floor),
  );
  expect(largestDifference(full, rough)).toBeGreaterThan(0);
  expect(largestDifference(full, rough)).toBeLessThan(1e-3 * largestSize(full));
});
