import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { beforeAll, describe, expect, test } from 'vitest';
import { fitControlPoints, fromPixels, toPixels } from '../../src-common/data/georeference';
import { transformBetween } from '../../src-common/data/projection';
import { mosaicOver } from '../../src-common/graphics/mosaic';
import { seededRandom } from '../../src-compute/numerics/random';
import { decodeImage } from '../../src-main/figures/page/codecs';
import { previewFile, readDataset } from '../../src-main/formats';
import { encodeTile, halved } from '../../src-main/formats/pictures/pyramid';
import { connect } from '../../src-main/sqlite';
import { GEOGRAPHIC, UTM_35S, mapOf, places } from '../figures/map-support';
import { blockColour, blocksPng, colourError } from '../support/backdrop';
import { isogal } from '../support/cli';
import { describeShared, sharedPath } from '../support/shared';
import { workshop } from './grids/support';

const { path, save, run } = workshop();

/** Blocks of 1 km in pixels of 10 m, from this corner. */
const [WEST, NORTH] = [500_000, 7_104_000];
const WORLD = [10, 0, 0, -10, WEST + 5, NORTH - 5].join('\n');
const middleOf = (i, j) => [WEST + 1000 * (i + 0.5), NORTH - 1000 * (j + 0.5)];
const TRIED = [
  [0, 0],
  [5, 0],
  [2, 1],
  [5, 3],
];

beforeAll(() => {
  save('plain.png', blocksPng(100));
  run(
    `gdal_translate -q -a_srs EPSG:32735 -a_ullr ${WEST} ${NORTH} 506000 7100000 plain.png map.tif`,
  );
});

async function colourAt(backdrop, place, level = 0, crs = UTM_35S) {
  const [x, y] = toPixels(backdrop.toMap)(...(await transformBetween(crs, backdrop.crs))(...place));
  const part = { left: x, top: y, right: x + 1e-3, bottom: y + 1e-3 };
  const [{ tile, from, to }] = mosaicOver(backdrop, part, level).pieces;
  const { width, pixels } = await decodeImage(tile);
  const [column, row] = [
    from.x - (to.x * from.side) / backdrop.tileSize,
    from.y - (to.y * from.side) / backdrop.tileSize,
  ].map(Math.floor);
  return [...pixels.subarray(4 * (row * width + column)).subarray(0, 4)];
}

async function expectBlocks(backdrop, tolerance = 0, level = 0) {
  for (const block of TRIED) {
    const found = await colourAt(backdrop, middleOf(...block), level);
    expect(colourError(found, [...blockColour(...block), 255])).toBeLessThanOrEqual(tolerance);
  }
}

const made = (name, flags, from = 'map.tif') => {
  run(`gdal_translate -q ${flags} ${from} ${name}`);
  return path(name);
};

describe('a picture as GDAL writes it has its colours in their places', () => {
  test.each([
    ['strips.tif', '-co COMPRESS=LZW -co PREDICTOR=2', 0],
    ['planes.tif', '-co INTERLEAVE=BAND -co TILED=YES -co COMPRESS=DEFLATE -co BIGTIFF=YES', 0],
    ['point.tif', '-mo AREA_OR_POINT=Point', 0],
    ['deep.tif', '-ot UInt16 -scale 0 255 0 65535 -co ENDIANNESS=BIG -co PHOTOMETRIC=RGB', 40],
    ['ycbcr.tif', '-co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR -co TILED=YES', 3],
    ['jpeg.tif', '-co COMPRESS=JPEG', 3],
    ['webp.tif', '-co COMPRESS=WEBP -co TILED=YES', 4],
    ['baseline.tif', '-co PROFILE=BASELINE -co TFW=YES', 0],
    ['aux.png', '-of PNG', 0],
    ['world.jpg', '-co WORLDFILE=YES -co PROGRESSIVE=ON', 3],
  ])('%s', async (name, flags, tolerance) => {
    const { dataset } = await readDataset(made(name, flags));
    expect(dataset.crs).toEqual(UTM_35S);
    expect(dataset.toMap.origin).toEqual([WEST, NORTH]);
    await expectBlocks(dataset, tolerance);
    await expectBlocks(dataset, tolerance, 2);
  });

  test.each([
    ['png.mbtiles', '-co TILE_FORMAT=PNG8', 8],
    ['jpeg.mbtiles', '-co TILE_FORMAT=JPEG', 4],
  ])('%s, at zooms that it lacks too', async (name, flags, tolerance) => {
    const { dataset } = await readDataset(made(name, flags));
    await expectBlocks(dataset, tolerance);
    await expectBlocks(dataset, tolerance + 4, 2);
  });

  test('MBTiles whose tiles are a view, and whose deepest zoom has gaps', async () => {
    made('view.mbtiles', '-co TILE_FORMAT=PNG');
    run('gdaladdo -q view.mbtiles 2');
    connect(path('view.mbtiles'), {})
      .exec(
        `DELETE FROM tiles WHERE zoom_level = (SELECT max(zoom_level) FROM tiles) AND tile_column % 2;
        CREATE TABLE map AS SELECT zoom_level, tile_column, tile_row, rowid AS tile_id FROM tiles;
        CREATE TABLE images AS SELECT rowid AS tile_id, tile_data FROM tiles;
        DROP TABLE tiles;
        CREATE VIEW tiles AS SELECT * FROM map JOIN images USING (tile_id)`,
      )
      .close();
    await expectBlocks((await readDataset(path('view.mbtiles'))).dataset, 1);
  });

  test('blanks are clear, whether by a value or by a mask', async () => {
    run('gdalwarp -q -te 499000 7100000 506000 7104000 -dstnodata 0 map.tif blank.tif');
    const mask = '-mask mask -a_nodata none --config GDAL_TIFF_INTERNAL_MASK YES';
    for (const file of [path('blank.tif'), made('masked.tif', mask, 'blank.tif')]) {
      const { dataset } = await readDataset(file);
      expect((await colourAt(dataset, middleOf(-1, 1)))[3]).toBe(0);
      await expectBlocks(dataset);
    }
  });

  test('a scan in grey is a picture only when that is said', async () => {
    const file = made('grey.tif', '-b 1 -scale 0 240 0 15 -co NBITS=4 -colorinterp gray');
    await expect(readDataset(file)).rejects.toThrow(/4-bit/);
    const { dataset } = await readDataset(file, { as: 'picture' });
    expect(await colourAt(dataset, middleOf(2, 1))).toEqual([102, 102, 102, 255]);
  });
});

describe('what lies beside a picture', () => {
  const beside = (name, ending, text, options = { crs: UTM_35S }) => {
    save(`${name}.${ending}`, text);
    return readDataset(save(`${name}.png`, readFileSync(path('plain.png'))), options);
  };

  test('a world file places it, however it was saved', async () => {
    const typed = `\ufeff${WORLD.replaceAll('\n', ',0 \r\n')}\r\n\r\n`;
    for (const [ending, text] of [
      ['PGW', typed],
      ['wld', WORLD],
    ]) {
      const { dataset } = await beside(`by-${ending}`, ending, text);
      expect(dataset.toMap).toEqual({ origin: [WEST, NORTH], along: [10, 0], across: [0, -10] });
    }
  });

  test('a system in feet is converted', async () => {
    const crs = { kind: 'epsg', code: 2227 };
    const { dataset } = await beside('feet', 'pgw', '10\n0\n0\n-10\n6000005\n2099995', { crs });
    expect(dataset.toMap.origin[0]).toBeCloseTo((6e6 * 1200) / 3937, 3);
  });

  test('a world file that is not one is refused', async () => {
    await expect(beside('short', 'pgw', '10\n0\n0\n-10')).rejects.toThrow(/six numbers/);
    await expect(beside('flat', 'pgw', '0\n0\n0\n0\n1\n1')).rejects.toThrow(/pixel size is zero/);
  });

  test("QGIS's points place it, less those that are switched off", async () => {
    const rows = TRIED.map(([i, j]) => [...middleOf(i, j), 100 * i + 50, -100 * j - 50, 1]);
    const text = ['mapX,mapY,sourceX,sourceY,enable', ...rows, '1,2,3,-4,0'].join('\n');
    const { dataset, notes } = await beside('clicked', 'png.points', text);
    await expectBlocks(dataset);
    expect(notes.join()).toMatch(/The 4 points fit/);
  });

  test('with nothing, it has no place, and the map command says so', async () => {
    expect((await readDataset(path('plain.png'))).dataset.kind).toBe('picture');
    const { stderr } = await isogal([
      'map',
      '--backdrop',
      path('plain.png'),
      '--out',
      path('no.pdf'),
    ]);
    expect(stderr).toMatch(/Nothing says where .* lies/);
  });

  test('a size over the limit, and a picture cut short, are refused', async () => {
    const huge = Buffer.from(readFileSync(path('plain.png')));
    huge.writeUInt32BE(600_000, 16);
    save('huge.pgw', WORLD);
    await expect(previewFile(save('huge.png', huge))).rejects.toThrow(/over the limit/);
    const jpeg = readFileSync(made('cut.jpg', '-co WORLDFILE=YES'));
    save('cut.jpg', jpeg.subarray(0, jpeg.length / 2));
    await expect(readDataset(path('cut.jpg'))).rejects.toThrow(/cut short/);
  });
});

describe('control points', () => {
  const TURNED = { origin: [1000, 5000], along: [8, 6], across: [6, -8] };
  const pointAt = (column, row) => {
    const [x, y] = fromPixels(TURNED)(column, row);
    return { column, row, x, y };
  };

  test('an error at one corner of a square is shared by all four', () => {
    const points = [pointAt(0, 0), pointAt(100, 0), pointAt(0, 100), pointAt(100, 100)];
    points[3].x += 40;
    const { residuals, mirrored } = fitControlPoints(points, UTM_35S);
    for (const residual of residuals) expect(residual).toBeCloseTo(10, 9);
    expect(mirrored).toBe(false);
  });

  test('swapped axes are noticed, and points in line refused', () => {
    const points = [pointAt(0, 0), pointAt(100, 0), pointAt(0, 100)];
    const swapped = points.map((point) => ({ ...point, x: point.y, y: point.x }));
    expect(fitControlPoints(swapped, UTM_35S).mirrored).toBe(true);
    expect(() => fitControlPoints(points.with(2, pointAt(50, 0.1)), UTM_35S)).toThrow(/one line/);
  });

  test('they may lie on both sides of the date line', () => {
    const points = [
      { column: 0, row: 0, x: 179, y: 1 },
      { column: 200, row: 0, x: -179, y: 1 },
      { column: 0, row: 100, x: 179, y: 0 },
    ];
    expect(fitControlPoints(points, GEOGRAPHIC).toMap.along[0]).toBeCloseTo(0.01, 12);
  });
});

test('a clear pixel does not darken its neighbours at a coarser level', () => {
  const pixels = Uint8Array.of(200, 100, 50, 255, 0, 0, 0, 0);
  expect([...halved({ width: 2, height: 1, pixels }).pixels]).toEqual([200, 100, 50, 128]);
});

test('a photographic tile is stored in less room than a PNG, with little loss', async () => {
  const { uniform } = seededRandom(1);
  const pixels = new Uint8Array(4 * 64 * 64).map((_, i) =>
    i % 4 === 3 ? 255 : 120 + 6 * uniform(),
  );
  const tile = { width: 64, height: 64, pixels };
  const stored = await encodeTile(tile);
  expect(stored.length).toBeLessThan((await encodeTile(tile, true)).length / 4);
  expect(colourError((await decodeImage(stored)).pixels, [...pixels])).toBeLessThan(8);
});

test.each(['data', 'conic'])(
  'on a page in the %s projection each station lies on its block',
  async (projection) => {
    run('gdalwarp -q -overwrite -t_srs EPSG:4326 -dstalpha map.tif degrees.tif');
    const { dataset } = await readDataset(path('degrees.tif'));
    for (const block of TRIED) {
      const [x, y] = middleOf(...block);
      // The station lies 40 m inside its block's corner, in the middle of the map.
      const region = { west: x - 3540, east: x + 4460, south: y - 3540, north: y + 4460 };
      const station = places(UTM_35S, [x + 460], [y + 460]);
      const { marks } = await mapOf([station, dataset], { projection, region }, {}, 100);
      const { width, height, pixels } = marks.find(({ type }) => type === 'image').image;
      const middle = pixels.subarray(4 * ((height >> 1) * width + (width >> 1)));
      expect(colourError(middle, blockColour(...block))).toBeLessThan(3);
    }
  },
);

describeShared('a picture of the Earth with a palette', () => {
  test('has the colours that GDAL gives it', async () => {
    const file = sharedPath('data/map-image/earth_day_HD.tif');
    const { dataset } = await readDataset(file);
    run('gdal_translate -q -expand rgba -srcwin 1024 0 512 512', file, 'earth.png');
    const { pixels } = await decodeImage(dataset.tiles['0/2/0']);
    expect(PNG.sync.read(readFileSync(path('earth.png'))).data.equals(pixels)).toBe(true);
    expect(fromPixels(dataset.toMap)(1920, 960)).toEqual([180, -90]);
  });
});
