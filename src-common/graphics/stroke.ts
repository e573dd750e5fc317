import type { Point } from './pen';

/**
 * Visits each pixel of a raster that a line of some width touches, with the share of it that is
 * covered and how far along the line it lies, from 0 to 1. A line of no length is a disc.
 */
export function strokePixels(
  { width, height }: { width: number; height: number },
  [[x1, y1], [x2, y2]]: [Point, Point],
  thickness: number,
  visit: (pixel: number, cover: number, along: number) => void,
): void {
  const [dx, dy, reach] = [x2 - x1, y2 - y1, thickness / 2 + 0.5];
  const square = dx * dx + dy * dy || 1;
  const last = Math.min(Math.max(y1, y2) + reach, height);
  for (let row = Math.max(Math.floor(Math.min(y1, y2) - reach), 0); row < last; row++) {
    const y = row + 0.5 - y1;
    // The stretch of the line that comes within reach of this row.
    const from = dy ? Math.min(Math.max((y - reach) / dy, 0), 1) * dx : 0;
    const to = dy ? Math.min(Math.max((y + reach) / dy, 0), 1) * dx : dx;
    const end = Math.min(x1 + Math.max(from, to) + reach, width);
    for (
      let column = Math.max(Math.floor(x1 + Math.min(from, to) - reach), 0);
      column < end;
      column++
    ) {
      const x = column + 0.5 - x1;
      const along = Math.min(Math.max((x * dx + y * dy) / square, 0), 1);
      const cover = reach - Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2);
      if (cover > 0) visit(row * width + column, Math.min(cover, 1), along);
    }
  }
}
