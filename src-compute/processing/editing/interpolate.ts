import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { columnAt, columnsAround } from '../../../src-common/data/lattice';

export type Interpolation = 'cubic' | 'linear' | 'nearest';

/** The value at a position in the grid's own coordinates; NaN outside it and in blank cells. */
export type Sampler = (x: number, y: number) => number;

/** Keys's cubic convolution between `b` and `c`, which is exact for parabolas. */
function cubic(a: number, b: number, c: number, d: number, t: number): number {
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

/** Cubic interpolation turns linear beside edges and blanks. */
export function samplerOf(
  grid: Pick<Grid, 'crs' | 'lattice' | 'values'>,
  interpolation: Interpolation,
): Sampler {
  const linear: Sampler = (x, y) => sampleGrid(grid, x, y);
  if (interpolation === 'linear') return linear;
  const { values } = grid;
  const { nx, ny, y0, dy } = grid.lattice;
  const around = columnsAround(grid);
  const at = (column: number, row: number): number => {
    const i = around ? (column + around) % around : column;
    return i >= 0 && i < nx && row >= 0 && row < ny ? values[row * nx + i] : NaN;
  };
  if (interpolation === 'nearest') {
    // A position on the outer edge of the last cell still belongs to it.
    const cell = (place: number, count: number): number =>
      place === count - 0.5 ? count - 1 : Math.round(place);
    return (x, y) => at(cell(columnAt(grid, x), nx), cell((y - y0) / dy, ny));
  }
  const along = (left: number, row: number, t: number): number =>
    cubic(at(left - 1, row), at(left, row), at(left + 1, row), at(left + 2, row), t);
  return (x, y) => {
    const u = columnAt(grid, x);
    const v = (y - y0) / dy;
    const left = Math.floor(u);
    const low = Math.floor(v);
    const t = u - left;
    const value = cubic(
      along(left, low - 1, t),
      along(left, low, t),
      along(left, low + 1, t),
      along(left, low + 2, t),
      v - low,
    );
    return Number.isNaN(value) ? linear(x, y) : value;
  };
}
