import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { sampleGrid } from '../../../src-common/data/grid';
import { readDataset } from '../../../src-main/formats';
import { GOCAD } from './samples.js';
import { expectLattice, workshop } from './support.js';

const { path, save, run, translate } = workshop();

describe('an SRTM tile', () => {
  const step = 1 / 1200;
  function tile() {
    const edges = [-71 - step / 2, -35 + step / 2, -70 + step / 2, -36 - step / 2].join(' ');
    const lattice = { nx: 7, ny: 5, x0: 0, y0: 0, dx: 1, dy: 1 };
    translate(
      'whole.tif',
      lattice,
      `-ot Int16 -outsize 1201 1201 -a_srs EPSG:4326 -a_ullr ${edges}`,
    );
    run('gdal_translate -q -of SRTMHGT whole.tif S36W071.hgt');
    return readFileSync(path('S36W071.hgt'));
  }

  test('that GDAL wrote is read as its source is, zipped or not', async () => {
    const zipped = save('S36W071.SRTMGL3.hgt.zip', zipSync({ 'S36W071.hgt': tile() }));
    const source = (await readDataset(path('whole.tif'))).dataset;
    for (const file of [path('S36W071.hgt'), zipped]) {
      const { dataset, notes } = await readDataset(file);
      expectLattice(dataset.lattice, { nx: 1201, ny: 1201, x0: -71, y0: -36, dx: step, dy: step });
      expect(dataset.values.every((value, i) => Object.is(value, source.values[i]))).toBe(true);
      expect([dataset.quantity, dataset.values.includes(NaN), notes]).toEqual(['height', true, []]);
    }
  });

  test('is refused when cut short or renamed', async () => {
    await expect(readDataset(save('N01E001.hgt', Buffer.alloc(2000)))).rejects.toThrow(/truncated/);
    await expect(readDataset(save('dem.hgt', Buffer.alloc(2000)))).rejects.toThrow(
      /south-west corner/,
    );
  });
});

describe('a GOCAD surface', () => {
  const read = (text, options) => readDataset(save('horizon.ts', text), options);
  const plane = (x, y) => 100 + 0.1 * (x - 5000) + 0.2 * (y - 9000);

  test('is sampled within its triangles, and blank beyond them', async () => {
    const { dataset } = await read(GOCAD);
    expect(dataset.quantity).toBe('depth');
    for (const place of [
      [5100, 9050],
      [5900, 9700],
    ])
      expect(sampleGrid(dataset, ...place)).toBeCloseTo(plane(...place), 6);
    expect(sampleGrid(dataset, 5050, 9950)).toBeNaN();
  });

  test('keeps its sense and its units', async () => {
    const { dataset } = await read(
      GOCAD.replace('Depth', 'Elevation').replace('"m" "m" "m"', '"km" "km" "ft"'),
    );
    expect(dataset.quantity).toBe('height');
    expect(sampleGrid(dataset, 5.1e6, 9.05e6)).toBeCloseTo(0.3048 * plane(5100, 9050), 6);
    const timed = await read(GOCAD.replace('"m" "m" "m"', '"m" "m" "ms"'));
    expect(timed.dataset).toMatchObject({ quantity: 'number', unit: 'ms' });
  });

  test('is chosen by name among several, and gives its top where it is folded', async () => {
    const lid = 'VRTX 7 5000 9000 5\nVRTX 8 5500 9000 5\nVRTX 9 5500 9300 5\nTRGL 7 8 9\nEND\n';
    const both = GOCAD + GOCAD.replace('Basement', 'Salt').replace(/END\n$/, lid);
    expect((await read(both)).notes.join()).toMatch(/read is Basement; the file also holds Salt/);
    const { dataset, notes } = await read(both, { variable: 'salt' });
    expect(sampleGrid(dataset, 5400, 9100)).toBeCloseTo(5, 9);
    expect(notes.join()).toMatch(/lies over itself/);
  });

  test.each([
    [GOCAD.replace(/END\n$/, ''), /truncated/],
    [GOCAD.replace('TRGL 1 2 3', 'TRGL 1 2 33'), /Line 16 names a vertex, "33"/],
    [GOCAD.replace('6000 9000', '6000 x'), /Line 12 does not give a vertex/],
    [GOCAD.replace('TSurf', 'Voxet'), /Voxet, and only surfaces/],
    [GOCAD.replace(/^TRGL.*\n/gm, ''), /cover no area/],
  ])('is refused with the cause: %#', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});
