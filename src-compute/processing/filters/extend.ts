import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { type Frame, cellSize, columnsAround } from '../../../src-common/data/lattice';
import { type Surface, fitPolynomial } from '../../numerics/polynomial';
import { fillBlanks } from './fill';

/** Lets the field run on with its slope for about seven cells before it starts to level out. */
export const FILL_TENSION = 0.02;

/** Rows and columns of zeros round the padding, which bring it down to the trend. */
const RIM = 2;

const MIN_SIDE = 4;

/** Cells added on each side of a grid. */
export interface Padding {
  west: number;
  east: number;
  south: number;
  north: number;
}

/** A grid less its trend, without blanks, and padded so that it can be taken as periodic. */
export interface Extended extends Frame {
  values: Float64Array;
  /** Takes values on this lattice back to the grid's, adding `gain` times the trend. */
  restore(values: Float64Array, gain: number): Float64Array;
}

export function checkFilterable({ name, lattice: { nx, ny }, values }: Grid): void {
  if (Math.min(nx, ny) < MIN_SIDE) {
    throw new InputError(
      `"${name}" has ${nx} × ${ny} cells; filters need at least ${MIN_SIDE} × ${MIN_SIDE}.`,
    );
  }
  if (values.every(Number.isNaN)) throw new InputError(`Every cell of "${name}" is blank.`);
}

/**
 * The plane, over columns and rows, through the outline of the known cells: the best guess at the
 * field beyond them. A grid that goes round the Earth has only a level.
 */
function outlineTrend(grid: Grid): Surface {
  const { lattice, values } = grid;
  const { nx, ny } = lattice;
  const cells: number[] = [];
  const addFirst = (start: number, step: number, count: number): void => {
    let k = 0;
    while (k < count && Number.isNaN(values[start + k * step])) k++;
    if (k < count) cells.push(start + k * step);
  };
  const around = columnsAround(grid);
  for (let column = 0; column < (around ?? nx); column++) {
    addFirst(column, nx, ny);
    addFirst((ny - 1) * nx + column, -nx, ny);
  }
  for (let row = 0; row < ny && !around; row++) {
    addFirst(row * nx, 1, nx);
    addFirst(row * nx + nx - 1, -1, nx);
  }
  const over = (read: (cell: number) => number): Float64Array => Float64Array.from(cells, read);
  const outline = { x: over((cell) => cell % nx), y: over((cell) => Math.floor(cell / nx)) };
  return fitPolynomial(
    outline,
    over((cell) => values[cell]),
    around ? 0 : 1,
  );
}

/** Zeros the rim of each side whose padding is wide enough to come down to it gently. */
function zeroRim(values: Float64Array, nx: number, padding: Padding): void {
  const rim = (width: number): number => (width > 4 * RIM ? RIM : 0);
  values.fill(0, 0, rim(padding.south) * nx).fill(0, values.length - rim(padding.north) * nx);
  for (let start = 0; start < values.length; start += nx) {
    values.fill(0, start, start + rim(padding.west));
    values.fill(0, start + nx - rim(padding.east), start + nx);
  }
}

/** Fills rows that go round the Earth, with each end's neighbours repeated beyond the other. */
function fillAround(values: Float64Array, frame: Frame): Float64Array {
  const { nx, ny } = frame.lattice;
  if (!values.includes(NaN)) return values;
  const side = Math.ceil(nx / 8);
  const wide = nx + 2 * side;
  const repeated = new Float64Array(wide * ny).map(
    (_, i) => values[Math.floor(i / wide) * nx + (((i % wide) - side + nx) % nx)],
  );
  const filled = fillBlanks(repeated, { ...frame.lattice, nx: wide }, FILL_TENSION);
  return values.map((_, i) => filled[Math.floor(i / nx) * wide + side + (i % nx)]);
}

/** A grid that goes round the Earth comes out with each meridian once; pad it only north and south. */
export function extend(grid: Grid, padding: Padding): Extended {
  const { crs, lattice: own } = grid;
  const around = columnsAround(grid);
  const columns = around ?? own.nx;
  const [nx, ny] = [padding.west + columns + padding.east, padding.south + own.ny + padding.north];
  const origin = { x0: own.x0 - padding.west * own.dx, y0: own.y0 - padding.south * own.dy };
  const lattice = { ...own, nx, ny, ...origin };
  const plane = outlineTrend(grid);
  const [level, slope] = [(row: number) => plane(0, row), plane(1, 0) - plane(0, 0)];
  const startOf = (row: number): number => (row + padding.south) * nx + padding.west;

  const gapped = new Float64Array(nx * ny).fill(NaN);
  zeroRim(gapped, nx, padding);
  for (let row = 0; row < own.ny; row++) {
    const [start, base] = [startOf(row), level(row)];
    for (let column = 0; column < columns; column++) {
      gapped[start + column] = grid.values[row * own.nx + column] - base - slope * column;
    }
  }
  const { width, height } = cellSize(grid);
  const values = around
    ? fillAround(gapped, { crs, lattice })
    : fillBlanks(gapped, { nx, ny, dx: width, dy: height }, FILL_TENSION);

  const restore = (result: Float64Array, gain: number): Float64Array => {
    const restored = grid.values.slice();
    for (let row = 0; row < own.ny; row++) {
      const [start, base] = [startOf(row), level(row)];
      for (let column = 0, cell = row * own.nx; column < own.nx; column++, cell++) {
        if (Number.isNaN(restored[cell])) continue;
        restored[cell] = result[start + (column % columns)] + gain * (base + slope * column);
      }
    }
    return restored;
  };
  return { crs, lattice, values, restore };
}
