import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { termIndex } from '../../src-common/data/harmonics';
import { atDate } from '../../src-compute/processing/harmonics/epoch';
import { readDataset, writeDataset } from '../../src-main/formats';
import { tempFolder } from '../support/cli';
import { describeShared, sharedPath } from '../support/shared';

const folder = tempFolder();
const C20 = termIndex(2, 0);
const day = (text) => Date.parse(text) / 1000;

function readText(text, name = 'model.gfc') {
  writeFileSync(join(folder, name), text);
  return readDataset(join(folder, name));
}

async function writtenAndRead(model) {
  await writeDataset(model, join(folder, 'again.gfc'));
  return { ...(await readDataset(join(folder, 'again.gfc'))).dataset, name: model.name };
}

const gfc = (rows, keys = '') =>
  `radius of the Earth, in prose\nearth_gravity_constant 0.3986004415D+15\nradius 6378136.3\nmax_degree 2\n${keys}\nend_of_head\n${rows}\n`;
const REST = 'gfc 2 1 0 0\ngfc 2 2 1.0D-06 -.14E-05';

describe('.gfc', () => {
  const PLAIN = gfc(`gfc 2 0 -.48E-03 0\n${REST}`);

  test.each([
    ['as it is', PLAIN],
    ['with CRLF and a byte-order mark', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
    ['with tabs and no last line end', PLAIN.replaceAll(' ', '\t').trim()],
    ['in UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  ])('reads Fortran numbers %s', async (_, text) => {
    const { dataset } = await readText(text, 'model.txt');
    expect([...dataset.c, dataset.s[5]]).toEqual([1, 0, 0, -0.48e-3, 0, 1e-6, -0.14e-5]);
    expect(dataset).toMatchObject({ gm: 3.986004415e14, radius: 6378136.3, maxDegree: 2 });
  });

  test.each([
    [gfc(REST, 'norm unnormalized'), /not fully normalised/],
    [gfc(`${REST}\ngfc 3 0 1 0`), /Line 9 has degree 3/],
    [gfc(`${REST}\ngfc 2 2 1 0`), /repeats degree 2/],
    [gfc(`rate 2 0 1 0\n${REST}`), /unknown key "rate"/],
    [gfc(`trnd 2 0 1 0\n${REST}`), /no gfct row/],
    [gfc(`gfct 2 0 1 0 20050101 20060101\n${REST}`), /icgem2.0/],
    [gfc(`gfc 2 0 x 0\n${REST}`), /"x" where a number/],
    [gfc('gfc 2 0 1 0\ngfc 2 1 1 0'), /truncated/],
    [gfc(REST).replace('max_degree 2', 'max_degree 900000'), /highest degree/],
    ['modelname cut', /truncated/],
  ])('refuses bad file %#', (text, message) => expect(readText(text)).rejects.toThrow(message));

  const VERSION_1 = gfc(
    `gfct 2 0 1 0 20050101\ntrnd 2 0 0.1 0\nacos 2 0 0.01 0 1.0\nasin 2 0 0.001 0 2.0\n${REST}`,
  );
  const VERSION_2 = gfc(
    [
      'gfct 2 0 2 0 1 0 20060101.0000 20080101.0000',
      'trnd 2 0 0.2 0 0 0 20060101.0000 20080101.0000',
      'acos 2 0 0.02 0 0 0 20060101.0000 20080101.0000 1.0',
      'gfct 2 0 1 0 1 0 20050101.0000 20060101.0000',
      'trnd 2 0 0.1 0 0 0 20050101.0000 20060101.0000',
      REST,
    ].join('\n'),
    'format icgem2.0',
  );

  test('time-variable rows of both versions are kept, written and evaluated', async () => {
    const [one, two] = [(await readText(VERSION_1)).dataset, (await readText(VERSION_2)).dataset];
    const midyear = day('2005-07-02T12:00Z');
    expect([one.c[C20], two.c[C20]]).toEqual([1, 2]);
    expect(atDate(one, midyear).c[C20]).toBeCloseTo(1 + 0.05 - 0.01 + 0.001, 12);
    expect(atDate(two, midyear).c[C20]).toBeCloseTo(1.05, 12);
    expect(atDate(two, day('2007-01-01')).c[C20]).toBeCloseTo(2.22, 12);
    expect(() => atDate(two, day('2009-01-01'))).toThrow(/2005-01-01 to 2008-01-01/);
    for (const model of [one, two]) expect(await writtenAndRead(model)).toEqual(model);
  });
});

test('a table of stations that counts up is not taken for coefficients', async () => {
  const rows = [0, 1, 2, 3, 4].map((x) => `${x} 0 0.5 0\n`).join('');
  const read = await readText(rows, 'line.txt').catch(() => undefined);
  expect(read?.dataset.kind).not.toBe('harmonics');
});

describeShared('published models', () => {
  const read = (name) => readDataset(sharedPath(`data/${name}`));
  const JANUARY = { start: day('2008-01-01'), end: day('2008-02-01') };
  const OTHER = 'grace/other-headers/GSM-2_';
  const RL05 = `${OTHER}2008001-2008031_0031_UTCSR_0060_0005`;
  const BY_ORDER = `${OTHER}2008001-2008031_0031_UTCSR_0096_0005.gfc`;
  const JPL = `${OTHER}2008001-2008031_GRAC_JPLEM_BB01_0600.gz`;

  test.each([
    ['gravity-models/GGM05S.gfc.gz', 180, -4.8416945732e-4, undefined],
    ['gravity-models/GOCE_TIM_R6_nmCS.dat.gz', 300, -4.84169852633577e-4, undefined],
    ['gravity-models/EGM2008_120.gfc.gz', 120, -0.484165143790815e-3, undefined],
    [
      'grace/csr-rl06-2008/GSM-2_2008001-2008031_GRAC_UTCSR_BB01_0600.gz',
      96,
      -0.484169365713e-3,
      JANUARY,
    ],
    [RL05, 60, -0.484169206174e-3, JANUARY],
    [BY_ORDER, 96, -0.484169204818e-3, JANUARY],
    [JPL, 96, -4.84169405832e-4, JANUARY],
    [
      `${OTHER}2019001-2019031_GRFO_UTCSR_BB01_0602.gz`,
      96,
      -0.48416969362e-3,
      { start: day('2019-01-01'), end: day('2019-02-01') },
    ],
  ])('%s', async (name, maxDegree, c20, span) => {
    const { dataset, notes } = await read(name);
    expect(dataset).toMatchObject({ maxDegree, gm: 3.986004415e14, radius: 6378136.3 });
    expect(dataset.c[C20]).toBeCloseTo(c20, 17);
    expect([dataset.c[0], dataset.span]).toEqual([1, span]);
    expect(dataset.c.subarray(termIndex(3, 0))).not.toContain(0);
    expect(notes.join()).not.toMatch(/taken as zero/);
  });

  test('a thinned month says what it lacks, and survives writing', async () => {
    const { dataset, notes } = await read('gravity-models/icgem_test_sig_ITSG.gfc.gz');
    expect(notes.join()).toContain(`${1891 - 307} terms`);
    expect(dataset.span).toEqual({ start: day('2004-10-01'), end: day('2004-11-01') });
    expect(await writtenAndRead(dataset)).toEqual(dataset);
  });

  test.each([RL05, BY_ORDER, JPL, 'gravity-models/EGM2008_120.gfc.gz'])(
    '%s cut short says so',
    async (name) => {
      const bytes = readFileSync(sharedPath(`data/${name}`));
      const text = String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes).trimEnd();
      for (const end of [text.length >> 1, text.lastIndexOf('\n') + 1, text.length - 30]) {
        await expect(readText(text.slice(0, end), 'cut')).rejects.toThrow(/truncated/);
      }
    },
  );

  test('the technical notes are tables of months', async () => {
    const firstRow = async (name) =>
      (await read(`grace/auxiliary/${name}`)).dataset.columns.map(({ values }) => values[0]);
    expect(await firstRow('TN-13_GEOC_CSR_RL0602.txt')).toEqual([
      day('2002-04-05'),
      day('2002-05-01'),
      5.120437146e-10,
      2.897447347e-10,
      -6.826708442e-11,
    ]);
    expect(await firstRow('TN-14_C30_C20_GSFC_SLR.txt')).toEqual([
      day('2002-04-04'),
      day('2002-05-01'),
      -4.8416934147454e-4,
      NaN,
    ]);
  });
});
