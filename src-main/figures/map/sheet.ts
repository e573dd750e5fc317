import { type Raster, hillShade, paintValues } from '../../../src-common/graphics/relief';
import type { Mark } from '../page/marks';
import type { GridContent } from './content';
import { cellOnPage, ownCells, pageLattice, sampleOnPage } from './sample';
import type { PagePlacement, PageView } from './view';

/** A coarse grid is smooth, and looks no better for more pixels to the inch than this. */
const SMOOTH_DPI = 150;
const PIXELS_IN_CELL = 1.5;

/** From this many cells to the inch, each is a pixel, and viewers blend them smoothly. */
const OWN_DPI = 90;

/** An A0 sheet at 100 dpi. */
export const MOST_PIXELS = 14e6;

/** Turns rows that run up the page into an image. Blanks are white, which viewers blend in at edges. */
function flipToImage(painted: Uint8ClampedArray, width: number, height: number): Raster {
  const pixels = new Uint8ClampedArray(painted.length);
  const stride = 4 * width;
  for (let row = 0; row < height; row++) {
    pixels.set(painted.subarray(row * stride, (row + 1) * stride), (height - 1 - row) * stride);
  }
  for (let at = 0; at < pixels.length; at += 4) {
    if (!pixels[at + 3]) pixels[at] = pixels[at + 1] = pixels[at + 2] = 255;
  }
  return { width, height, pixels };
}

/** A grid's colours, lit from the top left of the page. Nothing, if none of it is in the frame. */
export function sheetMarks(
  sheet: GridContent,
  view: PageView,
  placement: PagePlacement,
  dpi: number,
): Mark[] {
  const { grid, scale, look, opacity, cells } = sheet;
  if (!scale) return [];
  const { frame } = view;
  const finest = Math.max(72 / dpi, Math.sqrt((frame.width * frame.height) / MOST_PIXELS));
  const step = Math.max(Math.min(cellOnPage(grid, view) / PIXELS_IN_CELL, 72 / SMOOTH_DPI), finest);
  const sampled =
    (cells ? undefined : ownCells(grid, view, placement, [finest, 72 / OWN_DPI])) ??
    sampleOnPage(grid, view, placement, pageLattice(view, step), cells ? 'nearest' : 'smooth');
  if (sampled.values.every(Number.isNaN)) return [];
  const painted = paintValues(
    sampled.values,
    scale,
    look.hillShade ? hillShade(sampled) : undefined,
  );
  const { nx, ny, x0, y0, dx, dy } = sampled.lattice;
  const box = { x: x0 - dx / 2, y: -y0 - (ny - 0.5) * dy, width: nx * dx, height: ny * dy };
  return [
    { type: 'image', box, image: flipToImage(painted, nx, ny), ...(opacity < 1 && { opacity }) },
  ];
}
