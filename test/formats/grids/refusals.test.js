import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { makeGrid } from '../../../src-common/data/grid';
import { writeDataset } from '../../../src-main/formats';
import { GRID_READERS } from '../../../src-main/formats/grids/index';
import { PACKED_GXF, geosoftBytes, icgemText } from './samples.js';
import { METRES, plane, workshop } from './support.js';

const { path, translate } = workshop();

/** The bytes of each sample, and the sibling file that it needs. */
const samples = new Map();
const WRITTEN = ['own.tif', 'own.nc', 'own.grd', 'own.asc', 'own.gxf'];
const BY_GDAL = {
  'lzw.tif': '-co COMPRESS=LZW -co PREDICTOR=2 -ot Int16',
  'text.grd': '-of GSAG',
  'six.grd': '-of GSBG -ot Float32',
  'zmap.dat': '-of ZMap',
  'mapper.ers': '-of ERS',
};
const geosoft = { values: plane(METRES), elements: METRES.nx, steps: [10, 10] };
const BY_HAND = {
  'packed.gxf': PACKED_GXF,
  'grid.gdf': icgemText(),
  'plain.grd': geosoftBytes({ ...geosoft, rotation: 20 }),
  'packed.grd': geosoftBytes({ ...geosoft, perBlock: 2 }),
};
const NAMES = [...WRITTEN, ...Object.keys(BY_GDAL), ...Object.keys(BY_HAND)];

beforeAll(async () => {
  const frame = { crs: { kind: 'epsg', code: 32735 }, lattice: METRES };
  for (const name of WRITTEN)
    await writeDataset(makeGrid(frame, 'own', 'depth', plane(METRES)), path(name));
  for (const [name, flags] of Object.entries(BY_GDAL)) translate(name, METRES, flags);
  for (const name of [...NAMES, 'mapper']) {
    samples.set(name, Buffer.from(BY_HAND[name] ?? readFileSync(path(name))));
  }
});

/** Calls the sample's reader itself, since `readDataset` would word any exception as an InputError. */
function read(name, bytes) {
  const source = { path: path(name), name, bytes, sibling: async (other) => samples.get(other) };
  const reader = GRID_READERS.find((each) =>
    each.recognises({ ...source, bytes: samples.get(name) }),
  );
  return reader.recognises(source) ? reader.read(source, {}) : undefined;
}

test.each([...NAMES.filter((name) => name !== 'mapper.ers'), 'mapper'])(
  '%s cut short says that it is truncated',
  async (name) => {
    const bytes = samples.get(name);
    const lastWord = bytes.toString('latin1').search(/\S+\s*$/);
    const short = bytes.includes(0) ? bytes.length - 4 : lastWord;
    for (const length of [short, Math.floor(bytes.length * 0.7)]) {
      await expect(read(name, bytes.subarray(0, length))).rejects.toThrow(/truncated/);
    }
  },
);

describe('a header that promises too much', () => {
  const edited = (name, pattern, text) =>
    Buffer.from(samples.get(name).toString().replace(pattern, text));
  const patched = (name, at, ...sizes) => {
    const bytes = Buffer.from(samples.get(name));
    sizes.forEach((size, i) => bytes.writeInt32LE(size, at + 4 * i));
    return bytes;
  };
  const cases = (n) => [
    ['own.asc', edited('own.asc', /7\nnrows 5/, `${n}\nnrows ${n}`)],
    ['text.grd', edited('text.grd', /7 5/, `${n} ${n}`)],
    ['packed.gxf', edited('packed.gxf', /3\n#ROWS\n2/, `${n}\n#ROWS\n${n}`)],
    ['grid.gdf', edited('grid.gdf', /parallels {2}\d/g, `parallels ${n}`)],
    ['mapper.ers', edited('mapper.ers', /(NrOf(Lines|CellsPerLine)\s*=) \d/g, `$1 ${n}`)],
    ['own.grd', patched('own.grd', 20, n, n)],
    ['plain.grd', patched('plain.grd', 8, n, n)],
    ['packed.grd', patched('packed.grd', 8, n, n)],
  ];

  test('is refused before the 800 MB are allocated', async () => {
    for (const [name, bytes] of cases(10_000)) {
      const before = process.memoryUsage().arrayBuffers;
      await expect(read(name, bytes), name).rejects.toThrow(/truncated|cannot hold/);
      expect(process.memoryUsage().arrayBuffers - before, name).toBeLessThan(1e7);
    }
  });

  test('is told the limit when it is over it', async () => {
    for (const [name, bytes] of cases(20_000)) {
      await expect(read(name, bytes), name).rejects.toThrow(/limit of 130 million/);
    }
  });
});

test('a stray word and an extra row are refused with their line', async () => {
  const text = samples.get('own.asc').toString();
  await expect(read('own.asc', Buffer.from(text.replace(' 62 ', ' 6z ')))).rejects.toThrow(
    /Line 9 has "6z"/,
  );
  await expect(read('own.asc', Buffer.from(`${text}1 2 3\n`))).rejects.toThrow(
    /Line 13 goes on past/,
  );
});
