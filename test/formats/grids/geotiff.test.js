import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readDataset } from '../../../src-main/formats';
import {
  DEGREES,
  METRES,
  expectLattice,
  expectPlane,
  expectValues,
  plane,
  workshop,
} from './support.js';

const { path, save, run, translate } = workshop();

describe('GeoTIFF written by GDAL', () => {
  const large = { ...METRES, nx: 150, ny: 70 };
  const tiles = '-co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16';
  test.each([
    '-ot Int16',
    '-ot Float64 -co COMPRESS=LZW -co BLOCKYSIZE=70',
    `-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 ${tiles}`,
    `-ot Int32 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG ${tiles}`,
    '-ot Float64 -co COMPRESS=ZSTD -co PREDICTOR=2 -co BIGTIFF=YES',
    '-ot Float32 -co COMPRESS=PACKBITS -co ENDIANNESS=BIG',
    '-mo AREA_OR_POINT=Point',
    '-of COG',
  ])('%s', async (flags) => {
    const reading = await readDataset(translate('a.tif', large, `-a_srs EPSG:32735 ${flags}`));
    expectPlane(reading, large);
    expect(reading.dataset.crs).toEqual({ kind: 'epsg', code: 32735 });
    expect(reading.notes).toEqual([]);
  });

  test('scale and offset apply to all but the blanks', async () => {
    const file = translate('scaled.tif', DEGREES, '-ot Int16 -a_scale 0.5 -a_offset 100');
    const expected = plane(DEGREES).map((value) => value / 2 + 100);
    expectValues((await readDataset(file)).dataset.values, expected);
  });

  test('south-up rows keep their places', async () => {
    const file = translate('up.tif', DEGREES, '-a_ullr 19.75 -30.125 23.25 -28.875');
    const { lattice, values } = (await readDataset(file)).dataset;
    expectLattice(lattice, DEGREES);
    expect([values[0], values.at(-1)]).toEqual([81, 7]);
  });

  test('feet become metres', async () => {
    const { dataset } = await readDataset(translate('feet.tif', METRES, '-a_srs EPSG:2227'));
    expect(dataset.crs.code).toBe(2227);
    expectLattice(dataset.lattice, { x0: 152_400.304801, dx: 60.960122 });
  });

  test('westings and southings become eastings and northings', async () => {
    const lo = { ...METRES, x0: 20_000, y0: 2_800_000 };
    const { dataset } = await readDataset(translate('lo.tif', lo, '-a_srs EPSG:2053'));
    expectLattice(dataset.lattice, { x0: -21_200, y0: -2_800_400 });
    expectValues(dataset.values, plane(lo).reverse());
  });

  test.each([
    ['+proj=tmerc +lon_0=27 +k=0.9996 +x_0=500000 +y_0=10000000 +ellps=WGS84', 32735, 1],
    ['+proj=utm +zone=35 +south +datum=WGS84 +units=km', 32735, 1000],
    ['+proj=lcc +lat_0=49 +lon_0=-95 +lat_1=77 +lat_2=49 +datum=NAD83', 3978, 1],
    ['+proj=stere +lat_0=-90 +lat_ts=-71 +ellps=WGS84', 3031, 1],
  ])('the user-defined %s is EPSG:%d', async (definition, code, unit) => {
    const { dataset } = await readDataset(translate('own.tif', METRES, '-a_srs', definition));
    expect(dataset.crs).toEqual({ kind: 'epsg', code });
    expectLattice(dataset.lattice, { x0: METRES.x0 * unit, dy: METRES.dy * unit });
  });

  test('a projection with no code is local, never degrees, and a note says so', async () => {
    const file = translate('odd.tif', DEGREES, '-a_srs', '+proj=tmerc +lon_0=27.3 +datum=WGS84');
    const { dataset, notes } = await readDataset(file);
    expect(dataset.crs.kind).toBe('local');
    expect(notes.join()).toMatch(/matches no known one/);
  });

  test('a plain TIFF is placed by its world file, and refused without one', async () => {
    const file = translate('plain.tif', METRES, '-co PROFILE=BASELINE -co TFW=YES');
    expectLattice((await readDataset(file)).dataset.lattice, METRES);
    await expect(readDataset(save('lost.tif', readFileSync(file)))).rejects.toThrow(/\.tfw/);
  });

  test.each(['PIXEL', 'BAND'])('bands interleaved by %s are chosen by number', async (order) => {
    const flags = `-b 1 -b 1 -scale_2 0 1 0 3 -co INTERLEAVE=${order} -co COMPRESS=LZW -co PREDICTOR=3`;
    const file = translate('bands.tif', DEGREES, flags);
    const tripled = plane(DEGREES).map((value) => 3 * value);
    expectValues((await readDataset(file, { variable: '2' })).dataset.values, tripled);
    expectPlane(await readDataset(file), DEGREES);
    await expect(readDataset(file, { variable: '3' })).rejects.toThrow(/Band 1, Band 2/);
  });

  test('a sparse file is blank where it has no tiles', async () => {
    run('gdal_create -outsize 40 30 -ot Int16 -a_nodata 7 -a_ullr 0 3 4 0 -co SPARSE_OK=YES s.tif');
    expect((await readDataset(path('s.tif'))).dataset.values.every(Number.isNaN)).toBe(true);
  });

  test.each([
    ['-b 1 -b 1 -b 1 -ot Byte -a_nodata 0 -co PHOTOMETRIC=RGB', /colour picture/],
    ['-co COMPRESS=LZMA', /compression method 34925/],
    ['-ot CFloat32', /kind that is not supported/],
  ])('%s is refused', async (flags, message) => {
    await expect(readDataset(translate('no.tif', DEGREES, flags), { as: 'grid' })).rejects.toThrow(
      message,
    );
  });
});
