import { InputError } from '../../../src-common/data/errors';
import type { Lattice } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { solvePlate } from '../gridding/plate';

type Shape = Pick<Lattice, 'nx' | 'ny' | 'dx' | 'dy'>;

/** Larger grids take the broad shape of their fill from a coarser copy. */
const MAX_SOLVED = 70_000;

/** Sweeps that smooth a coarser copy's fill into the known cells. */
const SWEEPS = 12;

/** Stiff enough to pin a node. */
const PINNED = 1e7;

/** As a share of the spread of the known values. */
const TOLERANCE = 1e-6;

/** Blanks are filled as if the grid had at least this many rows and columns. */
const MIN_SIDE = 3;

function solveFill(values: Float64Array, { nx, ny, dx, dy }: Shape, tension: number): Float64Array {
  const known = Float64Array.from(values.keys()).filter((cell) => !Number.isNaN(values[cell]));
  const { mean, standardDeviation } = statisticsOf(values);
  const size = { nx: Math.max(nx, MIN_SIDE), ny: Math.max(ny, MIN_SIDE) };
  const springs = {
    columns: known.map((cell) => cell % nx),
    rows: known.map((cell) => Math.floor(cell / nx)),
    values: known.map((cell) => values[cell] - mean),
    stiffness: PINNED,
  };
  const plate = { ...size, aspect: () => dx / dy, tension };
  const solved = solvePlate(plate, springs, TOLERANCE * standardDeviation).values;
  return values.map((value, cell) =>
    Number.isNaN(value) ? mean + solved[Math.floor(cell / nx) * size.nx + (cell % nx)] : value,
  );
}

/**
 * The mean of the known cells in each block of 2 × 2. That of a partly blank block belongs off its
 * centre, so it is dropped where a whole block beside it can speak for it.
 */
function halve(values: Float64Array, { nx, ny }: Shape, half: Shape): Float64Array {
  const sums = new Float64Array(half.nx * half.ny);
  const counts = new Uint8Array(sums.length);
  for (let row = 0; row < ny; row++) {
    for (let column = 0; column < nx; column++) {
      const value = values[row * nx + column];
      if (Number.isNaN(value)) continue;
      const block = (row >> 1) * half.nx + (column >> 1);
      sums[block] += value;
      counts[block]++;
    }
  }
  const whole = (block: number): boolean => counts[block] === 4;
  for (let block = 0; block < sums.length; block++) {
    const count = counts[block];
    const partial = count > 0 && count < 4;
    const spare = partial && [1, -1, half.nx, -half.nx].some((step) => whole(block + step));
    sums[block] = spare ? NaN : sums[block] / count;
  }
  return sums;
}

const clamp = (at: number, count: number): number => Math.min(Math.max(at, 0), count - 1);

/** Gauss-Seidel sweeps of (1 - T) ∇⁴u = T ∇²u over `cells`; of ∇²u = 0 along the grid's edges. */
function relax(
  u: Float64Array,
  cells: Int32Array,
  { nx, ny, dx, dy }: Shape,
  tension: number,
): void {
  const a = (dy / dx) ** 2;
  const [bending, sum] = [1 - tension, 2 * a + 2];
  const near = 2 * sum * bending + tension;
  const scale = 1 / (bending * (sum * sum + 2 * a * a + 2) + tension * sum);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let k = 0; k < cells.length; k++) {
      const i = cells[k];
      const column = i % nx;
      if (column < 2 || column >= nx - 2 || i < 2 * nx || i >= (ny - 2) * nx) {
        const across = u[column ? i - 1 : i] + u[column < nx - 1 ? i + 1 : i];
        u[i] = (a * across + u[i < nx ? i : i - nx] + u[i + nx < u.length ? i + nx : i]) / sum;
        continue;
      }
      const corners = u[i - nx - 1] + u[i - nx + 1] + u[i + nx - 1] + u[i + nx + 1];
      const far = a * a * (u[i - 2] + u[i + 2]) + u[i - 2 * nx] + u[i + 2 * nx] + 2 * a * corners;
      u[i] = (near * (u[i - nx] + u[i + nx] + a * (u[i + 1] + u[i - 1])) - bending * far) * scale;
    }
  }
}

/** Blanks farther than this many cells from a known one are smooth enough without sweeps. */
const SWEPT_REACH = 8;

/** Marks the squares of `SWEPT_REACH` cells that hold a known cell or touch one that does. */
function nearKnown(
  values: Float64Array,
  { nx, ny }: Shape,
): (column: number, row: number) => boolean {
  const width = Math.ceil(nx / SWEPT_REACH) + 2;
  const marks = new Uint8Array(width * (Math.ceil(ny / SWEPT_REACH) + 2));
  const square = (column: number, row: number): number =>
    (Math.floor(row / SWEPT_REACH) + 1) * width + Math.floor(column / SWEPT_REACH) + 1;
  for (let row = 0; row < ny; row++) {
    for (let column = 0; column < nx; column++) {
      if (!Number.isNaN(values[row * nx + column])) marks[square(column, row)] = 1;
    }
  }
  const inRow = marks.map((mark, i) => mark | marks[i - 1] | marks[i + 1]);
  const near = inRow.map((mark, i) => mark | inRow[i - width] | inRow[i + width]);
  return (column, row) => near[square(column, row)] === 1;
}

function refineFill(values: Float64Array, shape: Shape, tension: number): Float64Array {
  const { nx, ny } = shape;
  const half = { ...shape, nx: (nx + 1) >> 1, ny: (ny + 1) >> 1 };
  // Tension is measured in cells, and these are twice as long.
  const coarse = fillBlanks(halve(values, shape, half), half, (4 * tension) / (1 + 3 * tension));
  const filled = values.slice();
  const isNear = nearKnown(values, shape);
  const swept: number[] = [];
  for (let row = 0; row < ny; row++) {
    const own = (row >> 1) * half.nx;
    const other = clamp((row >> 1) + (row & 1 ? 1 : -1), half.ny) * half.nx;
    for (let column = 0; column < nx; column++) {
      if (!Number.isNaN(values[row * nx + column])) continue;
      const p = column >> 1;
      const q = clamp(p + (column & 1 ? 1 : -1), half.nx);
      filled[row * nx + column] =
        (9 * coarse[own + p] + 3 * (coarse[own + q] + coarse[other + p]) + coarse[other + q]) / 16;
      if (isNear(column, row)) swept.push(row * nx + column);
    }
  }
  relax(filled, Int32Array.from(swept), shape, tension);
  return filled;
}

/**
 * A copy with every blank filled smoothly and the known cells unchanged. The fill is harmonic, so
 * it stays within the range of the known values; a `tension` below 1 carries their slopes on too.
 */
export function fillBlanks(values: Float64Array, lattice: Shape, tension = 1): Float64Array {
  if (!values.includes(NaN)) return values.slice();
  if (values.every(Number.isNaN)) throw new InputError('Every cell of the grid is blank.');
  return (values.length > MAX_SOLVED ? refineFill : solveFill)(values, lattice, tension);
}
