import { forEachPaced } from '../../src-common/graphics/pace';
import type { Box } from '../../src-common/graphics/pen';

/** The stations of a crowded survey that show in a box, at a scale. */
export interface Sieve {
  box: Box;
  /** Pixels to a world unit. */
  scale: number;
  /** In the order of drawing. */
  rows: Uint32Array;
  /** Whether over a third of those in the box were left out. */
  crowded: boolean;
}

/** Of world x, y pairs, the last in each square of `side` pixels, which would hide the others. */
export async function sieved(
  pairs: Float64Array,
  box: Box,
  scale: number,
  side: number,
): Promise<Sieve> {
  const { left, top } = box;
  const cells = scale / side;
  const columns = Math.ceil(Math.min(box.right - left, 1) * cells);
  const lines = Math.ceil((box.bottom - top) * cells);
  const after = new Uint32Array(columns * lines);
  let inside = 0;
  await forEachPaced(pairs.length / 2, (row) => {
    const east = pairs[2 * row] - left;
    const column = Math.floor((east - Math.floor(east)) * cells);
    const line = Math.floor((pairs[2 * row + 1] - top) * cells);
    if (!(column < columns && line >= 0 && line < lines)) return;
    after[line * columns + column] = row + 1;
    inside++;
  });
  const rows = after.filter(Boolean).sort();
  return { box, scale, rows: rows.map((row) => row - 1), crowded: inside > 1.5 * rows.length };
}
