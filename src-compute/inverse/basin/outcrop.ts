import type { Lattice } from '../../../src-common/data/lattice';
import type { Shape } from '../../../src-common/data/overlay';
import { polygonCrossings } from '../../../src-common/data/ring';

/** The outermost cells are looked up this share of a cell inwards, for a map may end on their centres. */
const INWARDS = 1e-3;

/**
 * 1 in each cell whose centre lies in a polygon. A point marks the cell that holds it, and so does
 * a polygon too small to hold any centre.
 */
export function rasteriseOutcrop(shapes: Shape[], { nx, ny, x0, y0, dx, dy }: Lattice): Uint8Array {
  const marked = new Uint8Array(nx * ny);
  const inwards = (place: number, count: number): number =>
    Math.min(Math.max(place, INWARDS), count - 1 - INWARDS);
  for (const shape of shapes) {
    const [outline] = shape.parts;
    let [south, north, west, east] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let i = 0; i < outline.length; i += 2) {
      [west, east] = [Math.min(west, outline[i]), Math.max(east, outline[i])];
      [south, north] = [Math.min(south, outline[i + 1]), Math.max(north, outline[i + 1])];
    }
    if (east - west < dx && north - south < dy) {
      const [column, row] = [((west + east) / 2 - x0) / dx, ((south + north) / 2 - y0) / dy].map(
        Math.round,
      );
      if (column >= 0 && column < nx && row >= 0 && row < ny) marked[row * nx + column] = 1;
      continue;
    }
    for (
      let row = Math.max(Math.floor((south - y0) / dy), 0);
      row < ny && y0 + (row - 1) * dy < north;
      row++
    ) {
      const crossings = polygonCrossings(shape.parts, y0 + inwards(row, ny) * dy).map(
        (x) => (x - x0) / dx,
      );
      for (let k = 0; k + 1 < crossings.length; k += 2) {
        for (
          let column = Math.max(Math.floor(crossings[k]), 0);
          column < nx && column < crossings[k + 1] + 1;
          column++
        ) {
          if (inwards(column, nx) > crossings[k] && inwards(column, nx) <= crossings[k + 1])
            marked[row * nx + column] = 1;
        }
      }
    }
  }
  return marked;
}

export function inOutcrop(shapes: Shape[], x: number, y: number): boolean {
  return shapes.some(
    (shape) => polygonCrossings(shape.parts, y).filter((at) => at > x).length % 2 === 1,
  );
}
