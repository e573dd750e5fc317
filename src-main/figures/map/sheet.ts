import { type Raster, hillShade, paintValues } from '../../../src-common/graphics/relief';
import type { Mark } from '../page/marks';
import type { GridContent } from './content';
import { cellOnPage, pageLattice, sampleOnPage } from './sample';
import type { PagePlacement, PageView } from './view';

/** A coarse grid is smooth, and looks no better for more pixels to the inch than this. */
const SMOOTH_DPI = 150;
const PIXELS_IN_CELL = 1.5;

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
  const step = Math.max(
    Math.min(cellOnPage(grid, view) / PIXELS_IN_CELL, 72 / SMOOTH_DPI),
    72 / dpi,
    Math.sqrt((frame.width * frame.height) / MOST_PIXELS),
  );
  const lattice = pageLattice(view, step);
  const sampled = sampleOnPage(grid, view, placement, lattice, cells ? 'nearest' : 'smooth');
  if (sampled.values.every(Number.isNaN)) return [];
  const painted = paintValues(
    sampled.values,
    scale,
    look.hillShade ? hillShade(sampled) : undefined,
  );
  const image = flipToImage(painted, lattice.nx, lattice.ny);
  return [{ type: 'image', box: frame, image, ...(opacity < 1 && { opacity }) }];
}
