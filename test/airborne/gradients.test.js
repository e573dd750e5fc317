import { describe, expect, test } from 'vitest';
import { LOCAL } from '../../src-common/data/crs';
import { seededRandom } from '../../src-compute/numerics/random';
import { readGradients } from '../../src-compute/tools/kit/gradients';
import { readTotalField } from '../../src-compute/tools/kit/total-field';
import { meaningOfHeader } from '../../src-main/formats/tables/headers';

const COUNT = 400;
const DIRECTIONS = { e: [1, 0, 0], w: [-1, 0, 0], n: [0, 1, 0], d: [0, 0, 1], u: [0, 0, -1] };
const x = Float64Array.from({ length: COUNT }, (_, i) => (i % 40) * 25 - 500);
const y = x.map((_, i) => Math.floor(i / 40) * 100 - 450);

/** Of a point mass 200 m down, along two directions, in s⁻²: 50 E straight above it. */
function gradient([a, b]) {
  const along = (r, letter) => r.reduce((sum, part, k) => sum + part * DIRECTIONS[letter][k], 0);
  return x.map((east, i) => {
    const r = [-east, -y[i], 200];
    const size = Math.hypot(...r);
    const parallel = along(DIRECTIONS[a], b);
    return (0.2 * (3 * along(r, a) * along(r, b) - parallel * size ** 2)) / size ** 5;
  });
}

function survey(channels, quantity = 'gradient') {
  const columns = [
    { name: 'easting', quantity: 'easting', values: x },
    { name: 'northing', quantity: 'northing', values: y },
    ...Object.entries(channels).map(([name, values]) => ({ name, quantity, values })),
  ];
  return { kind: 'table', name: 'Survey', crs: LOCAL, columns };
}

async function read(channels, options = {}) {
  const warnings = [];
  const context = { note() {}, warn: (message) => warnings.push(message) };
  const found = await readGradients(survey(channels), { crs: LOCAL, ...options }, context);
  return { warnings, ...Object.fromEntries(found.channels.map((c) => [c.component, c.values])) };
}

function expectOurs(found, ...pairs) {
  for (const pair of pairs) {
    const truth = gradient(pair.replaceAll('z', 'd'));
    const errors = found[`g_${pair}`].map((value, i) => Math.abs(value - truth[i]));
    expect(Math.max(...errors), pair).toBeLessThan(1e-20);
  }
}

describe('gradients by their names', () => {
  test.each(['ned', 'end', 'enu', 'neu', 'nwu'])('Txx on the axes %s', async (gradientAxes) => {
    const channels = ['xx', 'xy', 'xz', 'yy', 'yz', 'zz'].map((pair) => [
      `T${pair}_267`,
      gradient([...pair].map((letter) => gradientAxes['xyz'.indexOf(letter)])),
    ]);
    const found = await read(Object.fromEntries(channels), { gradientAxes });
    expectOurs(found, 'ee', 'en', 'ez', 'nn', 'nz', 'zz');
    expect(found.warnings).toEqual([]);
  });

  test('only x and y raise the question of the axes', async () => {
    await expect(read({ Gxz: gradient('nd') })).rejects.toMatchObject({
      parameter: 'gradientAxes',
    });
    const found = await read({ Gzz: gradient('dd'), GNE: gradient('ne'), g_eu: gradient('eu') });
    expectOurs(found, 'zz', 'en', 'ez');
    expect(await read({ FSF_GUV_2p67: x.map(() => 0) })).toHaveProperty('g_uv');
    await expect(read({ GDD: x, Gzz: x })).rejects.toThrow(/both g_zz/);
  });

  test.each([
    ['g_ez', 'gradient'],
    ['GDD_2p67', 'gradient'],
    ['GND', 'number'],
    ['total_field_anomaly', 'magnetic'],
    ['MAG_CORR', 'magnetic'],
    ['IGRF', 'magnetic'],
    ['mag_heading', 'number'],
    ['mag_alt', 'height'],
  ])('the header %s is read as %s', (header, quantity) => {
    expect(meaningOfHeader(header).quantity).toBe(quantity);
  });
});

describe('data that are no anomaly', () => {
  function diagonal(noise, change = (value) => value) {
    const random = seededRandom(3);
    const [g_ee, g_nn, g_zz] = ['ee', 'nn', 'dd'].map((pair) =>
      gradient(pair).map((value) => value + noise * random.normal()),
    );
    return { g_ee, g_nn, g_zz: g_zz.map(change) };
  }

  test.each([1e-9, 5e-9, 50e-9])('noise of %f is no fault of the trace', async (noise) => {
    expect((await read(diagonal(noise))).warnings).toEqual([]);
    expect((await read(diagonal(noise), { noise })).warnings).toEqual([]);
  });

  test('a trace that is not zero has its cause named', async () => {
    await expect(read(diagonal(3e-9, (v) => -v))).rejects.toThrow(/"g_zz" has the opposite sign/);
    await expect(read(diagonal(1e-9, (v) => 10 * v))).rejects.toThrow(/"g_zz" is in another unit/);
    await expect(read(diagonal(1e-9, (v) => v + 3086e-9))).rejects.toThrow(/normal gradient/);
    expect((await read(diagonal(1e-9, (v) => v + 20e-9))).warnings[0]).toMatch(/false level/);
    const other = diagonal(1e-9, (v, i) => v + 1e-8 * Math.sin(x[i] / 200));
    expect((await read(other)).warnings[0]).toMatch(/trace.*more than their noise/);
  });

  test('a total field is refused', async () => {
    const table = survey({ tmi: x.map(() => 48e-6) }, 'magnetic');
    await expect(readTotalField(table, { crs: LOCAL }, {})).rejects.toThrow(/the total field/);
  });
});
