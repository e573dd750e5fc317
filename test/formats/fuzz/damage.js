/** Seeded damage to files, and what must hold of whatever is read from them. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { summarise } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { seededRandom } from '../../../src-compute/numerics/random';
import { previewFile, readDataset } from '../../../src-main/formats';
import { scratch } from '../files';
import { sampleFiles } from './corpus';

const PIECES = [
  ...'\n\r,;: \t"\'#!>*-+.0e[]{}()<&/\\\0é',
  '',
  '\n\n',
  'x',
  '1 ',
  'NaN',
  'null',
  '__proto__',
];
const NUMBERS = [
  '0',
  '-1',
  '0.5',
  '1e-320',
  '1e308',
  '1e999',
  '4000',
  '10800',
  '99999999',
  '4294967296',
  'NaN',
  '',
];
const INTEGERS = [0, 1, -1, 3, 255, 4000, 11_000, 65_535, 1 << 24, 2 ** 31 - 1];
const DOUBLES = [0, -1, NaN, Infinity, 1e-320, 1e308];

/** A run this long takes seconds in a pattern that goes back over it from each place. */
const LONG_RUN = 40_000;

function damager(seed, longRuns) {
  const { uniform } = seededRandom(seed);
  const below = (limit) => Math.floor(uniform() * limit);
  const pick = (list) => list[below(list.length)];
  const splice = (bytes, at, cut, put) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(put), bytes.subarray(at + cut)]);
  const overwrite = (bytes, at, numbers) => {
    const put = Buffer.from(numbers.buffer);
    return splice(bytes, at - (at % 2), put.length, uniform() < 0.3 ? put.reverse() : put);
  };
  const inText = [
    (bytes, at) => splice(bytes, at, below(2) * below(30), pick(PIECES)),
    (bytes, at) => splice(bytes, at, 0, bytes.subarray(below(bytes.length)).subarray(0, below(80))),
    (bytes) => {
      const { index, 0: word } = pick([...bytes.toString('latin1').matchAll(/\d[\d.]*/g)]) ?? {
        index: 0,
        0: '',
      };
      return splice(bytes, index, word.length, pick(NUMBERS));
    },
  ];
  const inBinary = [
    (bytes, at) => splice(bytes, at, 1, [below(256)]),
    (bytes, at) => splice(bytes, at, 1, [bytes[at] ^ (1 << below(8))]),
    (bytes, at) => overwrite(bytes, at, Int32Array.of(pick(INTEGERS))),
    (bytes, at) => overwrite(bytes, at, Float64Array.of(pick(DOUBLES))),
  ];
  function once(bytes) {
    let at = below(bytes.length);
    // Databases and HDF5 files are mostly empty space.
    for (let tries = below(20); tries > 0 && bytes[at] === 0; tries--) at = below(bytes.length);
    const chance = uniform();
    if (chance < 0.04) return bytes.subarray(0, at);
    if (chance < 0.08 && longRuns) return splice(bytes, at, 0, pick(PIECES).repeat(LONG_RUN));
    return pick(bytes.includes(0) === chance < 0.85 ? inBinary : inText)(bytes, at);
  }
  /** An archive is mostly damaged within, since its checksums would stop all else. */
  function damage(bytes) {
    if (bytes.toString('latin1', 0, 4) !== 'PK\x03\x04' || uniform() < 0.3) {
      return Array.from({ length: 1 + below(3) }).reduce(once, bytes);
    }
    const files = unzipSync(bytes);
    const name = pick(Object.keys(files).filter((each) => !each.endsWith('.png')));
    return Buffer.from(
      zipSync({ ...files, [name]: damage(Buffer.from(files[name])) }, { level: 1 }),
    );
  }
  return { damage, pick, uniform };
}

const rising = (edges) =>
  edges.every((edge, i) => Number.isFinite(edge) && !(edge <= edges[i - 1]));
const finite = (values) => values.every(Number.isFinite);
const bounded = (values) => !values.includes(Infinity) && !values.includes(-Infinity);

/** What the rest of the program relies on in each kind of dataset. */
const SOUND = {
  grid: ({ lattice: { nx, ny, x0, y0, dx, dy }, values }) =>
    values.length === nx * ny &&
    finite([x0 + nx * dx, y0 + ny * dy]) &&
    dx > 0 &&
    dy > 0 &&
    bounded(values),
  table: ({ columns }) =>
    columns.length > 0 &&
    columns.every(
      ({ values }) =>
        values.length > 0 && values.length === columns[0].values.length && bounded(values),
    ),
  overlay: ({ shapes }) => shapes.length > 0 && shapes.every(({ parts }) => parts.every(finite)),
  mesh: ({ x, y = [0, 1], z, values }) =>
    [x, y, z].every(rising) && values.length === (x.length - 1) * (y.length - 1) * (z.length - 1),
  backdrop: ({ toMap, extent, tiles }) =>
    finite(Object.values(toMap).flat()) &&
    extent.left < extent.right &&
    extent.top < extent.bottom &&
    Object.keys(tiles).length > 0,
  picture: ({ bytes }) => bytes.length > 0,
  harmonics: ({ c, s, gm, radius }) => finite(c) && finite(s) && gm > 0 && radius > 0,
  polygons: ({ vertices, bodies }) =>
    finite(vertices) &&
    bodies.every(({ outline, contrast }) => outline.length > 2 && finite([contrast])),
  seismic: ({ x, y, start, step, samples, amplitudes }) =>
    finite([...x, ...y, start]) && step > 0 && amplitudes.length === samples * x.length,
  density: ({ law }) =>
    Object.values(law).every((value) => typeof value !== 'number' || finite([value])),
};

/** `read`, `refused`, or what is wrong. */
async function outcomeOf(path, previewed) {
  try {
    if (previewed) await previewFile(path);
    const { dataset } = await readDataset(path);
    summarise(dataset);
    return SOUND[dataset.kind](dataset) ? 'read' : `an unsound ${dataset.kind}`;
  } catch (error) {
    // `readDataset` words any other exception as "truncated or damaged (its message)".
    const clear = error instanceof InputError && !error.message.includes('truncated or damaged (');
    return clear && /\.$/.test(error.message) ? 'refused' : String(error);
  }
}

/** Processor seconds on one small file that count as a hang. */
const HANG = 2;

/**
 * Reads a sample, then `rounds` damaged copies of it. Gives the first outcome, how many copies were
 * refused, and each fault with the round that shows it again.
 */
export async function fuzz(name, { rounds, first = 0, thorough = false }) {
  const [files, folder] = [await sampleFiles(name, scratch()), scratch()];
  for (const [each, bytes] of files) writeFileSync(join(folder, each), bytes);
  const path = join(folder, name);
  const result = { undamaged: await outcomeOf(path), refused: 0, faults: [] };
  for (let round = first; round < first + rounds; round++) {
    const { damage, pick, uniform } = damager(round, thorough);
    const target = uniform() < 0.5 ? name : pick([...files.keys()]);
    writeFileSync(join(folder, target), damage(files.get(target)));
    const before = process.cpuUsage();
    const outcome = await outcomeOf(path, round % 8 === 0);
    const hung = thorough && process.cpuUsage(before).user > HANG * 1e6;
    if (outcome === 'refused') result.refused++;
    if (hung || !['read', 'refused'].includes(outcome)) {
      result.faults.push(`round ${round}, ${target}: ${hung ? 'hangs' : outcome}`);
    }
    if (target !== name || files.size > 1) writeFileSync(join(folder, target), files.get(target));
  }
  return result;
}
