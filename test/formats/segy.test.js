import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { previewFile, readDataset } from '../../src-main/formats';
import { readText, saved } from './files';
import { amplitude, segyBytes } from './segy-samples';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/segy/${name}`, import.meta.url));
const read = async (sample, options) =>
  (await readText(segyBytes(sample), options, 'line.sgy')).dataset;

/** Sample k of trace i in both fixtures, which segyio 1.9.12 wrote, is 1234.5 sin(kπ/8 + i). */
function expectSines({ amplitudes, samples }) {
  expect([samples, amplitudes.length]).toEqual([40, 240]);
  amplitudes.forEach((level, n) => {
    const sine = Math.sin(((n % 40) * Math.PI) / 8 + Math.floor(n / 40));
    expect(Math.abs((level - 128) / 127 - sine)).toBeLessThan(0.02);
  });
}

describe('files written by segyio', () => {
  test('IBM floats in depth, with the system in an EBCDIC header', async () => {
    const { dataset, format, notes } = await readDataset(fixture('depth-ibm.sgy'));
    expect(format).toBe('SEG-Y');
    expect(dataset).toMatchObject({ crs: { code: 32730 }, domain: 'depth', start: 0, step: 12.5 });
    expect([dataset.x[5], dataset.y[5]]).toEqual([500125.25, 6999950.5]);
    expect(notes).toContain('Samples are 12.5 m apart, from 0 m to 487.5 m below sea level.');
    expectSines(dataset);
  });

  test('little-endian IEEE floats in time, placed in seconds of arc', async () => {
    const { dataset } = await readDataset(fixture('time-ieee-little.sgy'));
    expect(dataset).toMatchObject({ crs: { kind: 'geographic' }, domain: 'time', start: 0.2 });
    expect(dataset.step).toBeCloseTo(0.004, 12);
    expect([dataset.x[4], dataset.y[4]]).toEqual([expect.closeTo(-2.999, 9), -27]);
    expectSines(dataset);
  });

  test('is known without its extension, and gzipped', async () => {
    const bytes = readFileSync(fixture('depth-ibm.sgy'));
    expectSines((await readText(bytes, {}, 'LINE_12.dat')).dataset);
    expectSines((await readText(gzipSync(bytes), {}, 'line.SEGY.gz')).dataset);
  });
});

test.each([
  [
    'revision 0, with rubbish where later ones count headers',
    { revision: 0, file: [[3505, 2, 9]] },
  ],
  ['two extended textual headers', { extendedText: 2 }],
  ['extended text up to its end stanza', { revision: 2, extendedText: -1 }],
  ['extended trace headers', { revision: 2, extensions: 2, littleEndian: true }],
  [
    'the extended count and interval of samples',
    {
      revision: 2,
      file: [
        [3221, 2, 1],
        [3269, 4, 8],
        [3217, 2, 1],
        [3273, 8, 5],
      ],
    },
  ],
  [
    'a count and an interval in the traces alone',
    {
      file: [
        [3221, 2, 0],
        [3217, 2, 0],
      ],
      trace: () => [[117, 2, 5000]],
    },
  ],
  ['an interval in whole metres', { interval: 5 }],
  ['the code of a trace in depth', { text: 'C 1', trace: () => [[29, 2, 25]] }],
  ...[2, 3, 6, 8].map((format) => [`sample format ${format}`, { format, littleEndian: true }]),
])('%s reads like the plain file', async (_, sample) => {
  const [line, plain] = [await read(sample), await read()];
  expect(line).toEqual(plain);
  expect([plain.step, plain.x[1], plain.amplitudes[8 + 3]]).toEqual([5, 500025, 255]);
  expect(Math.sign(plain.amplitudes[1] - 128)).toBe(Math.sign(amplitude(0, 1)));
});

test('traces that start later are shifted down, under their datum', async () => {
  const trace = (i) => [
    [109, 2, 1000 + 100 * i],
    [215, 2, -10],
    [53, 4, 3505],
    [69, 2, -10],
  ];
  const line = await read({ trace });
  expect(line).toMatchObject({ start: 100, datum: 350.5, samples: 14 });
  expect([line.amplitudes[14], line.amplitudes[14 + 2 + 3]]).toEqual([128, 255]);
});

test('a dead trace at 0, 0 is left out', async () => {
  const trace = (i) =>
    i === 2
      ? [
          [181, 4, 0],
          [185, 4, 0],
        ]
      : [];
  const { dataset, notes } = await readText(segyBytes({ trace }), {}, 'line.sgy');
  expect([...dataset.x]).toEqual([500000, 500025, 500075]);
  expect(notes).toContain('Left out 1 trace with no position.');
});

test('feet, a multiplying scalar and packed angles', async () => {
  const feet = await read({
    file: [[3255, 2, 2]],
    trace: (i) => [
      [71, 2, 10],
      [181, 4, i],
    ],
  });
  expect([feet.step, feet.x[1]]).toEqual([expect.closeTo(1.524, 9), expect.closeTo(3.048, 9)]);
  const trace = (i) => [
    [89, 2, 4],
    [181, 4, -12_30_36_00 - i],
    [185, 4, 45_15_00_00],
  ];
  const { x, y } = await read({ trace });
  expect([x[0], y[0]]).toEqual([expect.closeTo(-12.51, 9), 45.25]);
});

test('a file that does not say whether it is in depth or time is asked about', async () => {
  for (const text of ['C 1 GUN DEPTH 6 M', 'C 1 PSDM STRETCHED TO TIME']) {
    await expect(read({ text })).rejects.toThrow(/--quantity depth or --quantity time/);
    const { question } = await previewFile(saved(segyBytes({ text }), 'line.sgy'));
    expect(question).toMatch(/say which\.$/);
  }
  const { domain, step } = await read({}, { quantity: 'time' });
  expect([domain, step]).toEqual(['time', expect.closeTo(0.005, 12)]);
});

test.each([
  [{ trace: () => [[181, 4, 0]] }, /no positions in bytes 181, 73 or 81/],
  [
    {
      traces: 60,
      trace: (i) => [
        [181, 4, i % 6],
        [185, 4, (i / 6) | 0],
      ],
    },
    /3D volume/,
  ],
  [{ format: 4 }, /format 4, which is not read/],
  [{ traces: 1 }, /fewer than two traces/],
  [{ interval: 0 }, /no sample interval/],
  [{ file: [[3221, 2, 30000]] }, /truncated: it ends in the samples of trace 1/],
  [
    {
      traces: 200,
      interval: 1,
      revision: 2,
      file: [[3273, 8, 0.01]],
      trace: (i) => [[109, 2, 160 * i]],
    },
    /more than 250 million samples/,
  ],
])('refusal %#', async (sample, message) => {
  await expect(read(sample)).rejects.toThrow(message);
});
