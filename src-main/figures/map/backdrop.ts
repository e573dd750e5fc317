/** A backdrop's pixels, carried to the page whatever its system and the map's projection. */
import { type Backdrop, backdropRegion } from '../../../src-common/data/backdrop';
import { longitudeNear } from '../../../src-common/data/crs';
import { toPixels } from '../../../src-common/data/georeference';
import type { Transform } from '../../../src-common/data/projection';
import {
  type Mosaic,
  type MosaicPiece,
  levelFor,
  mosaicOver,
  partInView,
} from '../../../src-common/graphics/mosaic';
import type { Raster } from '../../../src-common/graphics/relief';
import { decodeImage } from '../page/codecs';
import type { Box, Mark } from '../page/marks';
import { blankRaster, pasteRaster, pixelWords } from '../page/raster';
import type { BackdropContent } from './content';
import { TOLERANCE, traceRow } from './sample';
import { MOST_PIXELS } from './sheet';
import type { PagePlacement, PageView } from './view';

const LONGEST_SIDE = 10_000;

/** A picture looks no better for more samples than this across each of its pixels. */
const SAMPLES_IN_PIXEL = 3;
const LEAST_DPI = 100;

/** Viewers blend a blank into the edge beside it, so it is white. */
const CLEAR = 0x00ffffff;

/** A square of a coarser tile, enlarged to a whole one. */
function enlarged(tile: Raster, { x, y, side }: MosaicPiece['from'], size: number): Raster {
  if (side === size) return tile;
  const large = blankRaster(size, size);
  const from = pixelWords({ ...tile, pixels: new Uint8Array(tile.pixels) });
  const at = (start: number, step: number): number => Math.floor(start + (step * side) / size);
  pixelWords(large).forEach((_, i, to) => {
    to[i] = from[at(y, Math.floor(i / size)) * tile.width + at(x, i % size)];
  });
  return large;
}

async function paintMosaic({ width, height, pieces }: Mosaic, tileSize: number): Promise<Raster> {
  const raster = blankRaster(width, height);
  for (const { tile, from, to } of pieces) {
    pasteRaster(raster, enlarged(await decodeImage(tile), from, tileSize), to.x, to.y);
  }
  return raster;
}

/** The colour at a place, counted from the raster's corner: its four nearest pixels, weighted by opacity. */
function colourAt({ width, height, pixels }: Raster, u: number, v: number): number {
  const left = Math.floor(u - 0.5);
  const top = Math.floor(v - 0.5);
  let red = 0;
  let green = 0;
  let blue = 0;
  let opacity = 0;
  for (let j = top; j < top + 2; j++) {
    const row = Math.min(Math.max(j, 0), height - 1) * width;
    for (let i = left; i < left + 2; i++) {
      const at = 4 * (row + Math.min(Math.max(i, 0), width - 1));
      const weight = (1 - Math.abs(u - 0.5 - i)) * (1 - Math.abs(v - 0.5 - j)) * pixels[at + 3];
      red += weight * pixels[at];
      green += weight * pixels[at + 1];
      blue += weight * pixels[at + 2];
      opacity += weight;
    }
  }
  if (opacity < 0.5) return CLEAR;
  const colour =
    (red / opacity + 0.5) | ((green / opacity + 0.5) << 8) | ((blue / opacity + 0.5) << 16);
  return colour | ((opacity + 0.5) << 24);
}

/** From shares of the frame, 0 to 1 each way from its top left, to the picture's pixels. */
function pixelFinder(backdrop: Backdrop, frame: Box, { fromPage }: PagePlacement): Transform {
  const [toPixel, { west, east }] = [toPixels(backdrop.toMap), backdropRegion(backdrop)];
  const degrees = backdrop.crs.kind === 'geographic';
  return (u, v) => {
    const [x, y] = fromPage(frame.x + u * frame.width, frame.y + v * frame.height);
    return toPixel(degrees ? longitudeNear(x, (west + east) / 2) : x, y);
  };
}

/** How many of the picture's pixels lie along a point of the page: the median over the frame. */
function pixelsPerPoint(pixelAt: Transform, frame: Box): number {
  const shares = [0.2, 0.35, 0.5, 0.65, 0.8];
  const sizes = shares.flatMap((u) =>
    shares.map((v) => {
      const [[x, y], [x1, y1], [x2, y2]] = [
        pixelAt(u, v),
        pixelAt(u + 1 / frame.width, v),
        pixelAt(u, v + 1 / frame.height),
      ];
      return Math.sqrt(Math.abs((x1 - x) * (y2 - y) - (x2 - x) * (y1 - y)));
    }),
  );
  const known = sizes.filter((size) => size > 0).sort((a, b) => a - b);
  return known.at(known.length >> 1) ?? 1;
}

/** Nothing, if none of it is in the frame. */
export async function backdropMarks(
  { backdrop, opacity }: BackdropContent,
  { frame }: PageView,
  placement: PagePlacement,
  dpi: number,
): Promise<Mark[]> {
  const pixelAt = pixelFinder(backdrop, frame, placement);
  const part = partInView(backdrop, pixelAt);
  if (!part) return [];
  const density = pixelsPerPoint(pixelAt, frame);
  const step = Math.max(
    Math.min(1 / density / SAMPLES_IN_PIXEL, 72 / LEAST_DPI),
    72 / dpi,
    Math.sqrt((frame.width * frame.height) / MOST_PIXELS),
  );
  const mosaic = mosaicOver(backdrop, part, levelFor(backdrop, part, density * step, LONGEST_SIDE));
  const source = await paintMosaic(mosaic, backdrop.tileSize);
  const reduction = 2 ** mosaic.level;
  const [width, height] = [Math.ceil(frame.width / step), Math.ceil(frame.height / step)];
  const image = blankRaster(width, height);
  const words = pixelWords(image).fill(CLEAR);
  const [u, v] = [new Float64Array(width), new Float64Array(width)];
  for (let j = 0; j < height; j++) {
    traceRow(
      u,
      v,
      (i) => pixelAt((i + 0.5) / width, (j + 0.5) / height),
      TOLERANCE * density * step,
    );
    for (let i = 0; i < width; i++) {
      if (!(u[i] >= part.left && u[i] <= part.right && v[i] >= part.top && v[i] <= part.bottom))
        continue;
      const column = (u[i] - mosaic.box.left) / reduction;
      words[j * width + i] = colourAt(source, column, (v[i] - mosaic.box.top) / reduction);
    }
  }
  if (words.every((word) => word === CLEAR)) return [];
  return [{ type: 'image', box: frame, image, ...(opacity < 1 && { opacity }) }];
}
