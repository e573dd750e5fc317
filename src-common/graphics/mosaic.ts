/** Which tiles of a pyramid show a part of it, for the window and the page alike. */
import { type PixelBox, type Pyramid, pixelSize, tileKey } from '../data/backdrop';
import type { Transform } from '../data/projection';
import { runBounds } from './runs';

/** A square of a tile's pixels, and the place of its corner in the mosaic. */
export interface MosaicPiece {
  tile: Uint8Array;
  from: { x: number; y: number; side: number };
  /** There it is as large as a whole tile. */
  to: { x: number; y: number };
}

export interface Mosaic {
  /** What it covers of the full picture, which may end up to one of its own pixels sooner. */
  box: PixelBox;
  level: number;
  width: number;
  height: number;
  pieces: MosaicPiece[];
}

/** A view is followed into the picture at this many steps each way. */
const STEPS = 16;

/**
 * The part of a picture that a view shows; undefined if none. `toPixel` takes shares of the view,
 * from 0 to 1 each way.
 */
export function partInView({ extent }: Pyramid, toPixel: Transform): PixelBox | undefined {
  const shares = Array.from({ length: STEPS + 1 }, (_, i) => i / STEPS);
  const seen = runBounds(shares.flatMap((u) => shares.flatMap((v) => toPixel(u, v))));
  // A curved edge, or a pole, may reach beyond the places that were tried.
  const [across, down] = [(seen.east - seen.west) / STEPS, (seen.north - seen.south) / STEPS];
  const part = {
    left: Math.max(seen.west - across, extent.left),
    right: Math.min(seen.east + across, extent.right),
    top: Math.max(seen.south - down, extent.top),
    bottom: Math.min(seen.north + down, extent.bottom),
  };
  return part.left < part.right && part.top < part.bottom ? part : undefined;
}

/** The coarsest level whose pixels are at most `step` of the full picture's, if `part` then has no side over `longest`. */
export function levelFor(
  { levels }: Pyramid,
  part: PixelBox,
  step: number,
  longest: number,
): number {
  const fitting = Math.ceil(Math.log2(Math.max(...pixelSize(part)) / longest));
  return Math.min(Math.max(Math.floor(Math.log2(step)), fitting, 0), levels - 1);
}

export function mosaicOver(
  { tiles, tileSize, levels }: Pyramid,
  part: PixelBox,
  level: number,
): Mosaic {
  const step = 2 ** level;
  const [left, top] = [part.left, part.top].map((edge) => Math.floor(edge / step));
  const [right, bottom] = [part.right, part.bottom].map((edge) => Math.ceil(edge / step));
  const pieces: MosaicPiece[] = [];
  for (let row = Math.floor(top / tileSize); row * tileSize < bottom; row++) {
    for (let column = Math.floor(left / tileSize); column * tileSize < right; column++) {
      for (let up = 0; level + up < levels; up++) {
        const [parts, side] = [2 ** up, tileSize / 2 ** up];
        const key = tileKey(level + up, Math.floor(column / parts), Math.floor(row / parts));
        if (!(key in tiles)) continue;
        pieces.push({
          tile: tiles[key],
          from: { x: (column % parts) * side, y: (row % parts) * side, side },
          to: { x: column * tileSize - left, y: row * tileSize - top },
        });
        break;
      }
    }
  }
  const box = { left: left * step, top: top * step, right: right * step, bottom: bottom * step };
  return { box, level, width: right - left, height: bottom - top, pieces };
}
