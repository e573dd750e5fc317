/** Cuts a picture into tiles at every level of detail. */
import { type PixelBox, type Pyramid, pixelSize, tileKey } from '../../../src-common/data/backdrop';
import type { Raster } from '../../../src-common/graphics/relief';
import { encodeWebp } from '../../figures/page/codecs';
import { blankRaster, encodePng, pasteRaster, pixelWords } from '../../figures/page/raster';

const TILE_SIZE = 512;

/** The coarsest level has at most this many pixels along a side. */
const COARSEST = 128;

/** A picture with more pixels than this has its photographic tiles stored with a little loss. */
const LOSSLESS_PIXELS = 4e6;

export function levelCount(extent: PixelBox): number {
  return 1 + Math.max(Math.ceil(Math.log2(Math.max(...pixelSize(extent)) / COARSEST)), 0);
}

/** Each pixel is the mean of four, weighted by their opacity. An odd edge is repeated. */
export function halved({ width, height, pixels }: Raster): Raster {
  const half = blankRaster(Math.ceil(width / 2), Math.ceil(height / 2));
  const out = half.pixels;
  for (let row = 0, to = 0; row < height; row += 2) {
    const down = row + 1 < height ? 4 * width : 0;
    for (let column = 0; column < width; column += 2, to += 4) {
      const a = 4 * (row * width + column);
      const b = column + 1 < width ? a + 4 : a;
      const c = a + down;
      const d = b + down;
      const opacity = pixels[a + 3] + pixels[b + 3] + pixels[c + 3] + pixels[d + 3];
      if (opacity === 0) continue;
      for (let k = 0; k < 3; k++) {
        const upper = pixels[a + k] * pixels[a + 3] + pixels[b + k] * pixels[b + 3];
        const lower = pixels[c + k] * pixels[c + 3] + pixels[d + k] * pixels[d + 3];
        out[to + k] = (upper + lower) / opacity + 0.5;
      }
      out[to + 3] = (opacity + 2) >> 2;
    }
  }
  return half;
}

/** Most pixels differ from the one before, so that a PNG would be hardly smaller than they are. */
function isPhotographic(tile: Raster): boolean {
  const words = pixelWords(tile);
  let changes = 0;
  for (let i = 1; i < words.length; i++) if (words[i] !== words[i - 1]) changes++;
  return changes > words.length / 2;
}

export async function encodeTile(tile: Raster, lossless = false): Promise<Uint8Array> {
  return !lossless && isPhotographic(tile) ? encodeWebp(tile) : encodePng(tile);
}

/** A pyramid that has no tiles yet. */
export function emptyPyramid({ width, height }: Pick<Raster, 'width' | 'height'>): Pyramid {
  const extent = { left: 0, top: 0, right: width, bottom: height };
  return { extent, tileSize: TILE_SIZE, levels: levelCount(extent), tiles: {} };
}

export async function buildPyramid(picture: Raster): Promise<Pyramid> {
  const pyramid = emptyPyramid(picture);
  const lossless = picture.width * picture.height <= LOSSLESS_PIXELS;
  for (let level = 0, raster = picture; level < pyramid.levels; level++) {
    if (level > 0) raster = halved(raster);
    const { width, height } = raster;
    for (let y = 0; y < height; y += TILE_SIZE) {
      for (let x = 0; x < width; x += TILE_SIZE) {
        const tile = blankRaster(Math.min(TILE_SIZE, width - x), Math.min(TILE_SIZE, height - y));
        pasteRaster(tile, raster, -x, -y);
        const key = tileKey(level, x / TILE_SIZE, y / TILE_SIZE);
        pyramid.tiles[key] = await encodeTile(tile, lossless);
      }
    }
  }
  return pyramid;
}
