/** Grids read beyond their values: across blanks, past their edges, and on other cells. */
import { type Grid, sampleGrid } from './grid';
import { type Lattice, columnAt, columnsAround, sameLattice } from './lattice';

/** Over-relaxed Gauss-Seidel sweeps on each level, which starts from the level above. */
const SWEEPS = 24;
const RELAXATION = 1.5;

/** A cell takes the mean of at most this many samples each way from a finer grid. */
const MAX_SAMPLES = 8;

const clamp = (value: number, count: number): number => Math.min(Math.max(value, 0), count - 1);

/**
 * A copy whose blanks lie on a membrane stretched over the values, of which there must be one.
 * It is a start and a picture; `fillBlanks` solves the same to a tolerance, on the kernels.
 */
export function spreadValues(
  values: Float64Array,
  { nx, ny }: Pick<Lattice, 'nx' | 'ny'>,
): Float64Array {
  if (!values.includes(NaN) || values.length === 1) return values.slice();
  const half = { nx: (nx + 1) >> 1, ny: (ny + 1) >> 1 };
  const block = (cell: number): number => ((cell / nx) >> 1) * half.nx + ((cell % nx) >> 1);
  const [sums, counts] = [0, 1].map(() => new Float64Array(half.nx * half.ny));
  const blanks: number[] = [];
  values.forEach((value, cell) => {
    if (Number.isNaN(value)) blanks.push(cell);
    else {
      sums[block(cell)] += value;
      counts[block(cell)]++;
    }
  });
  const coarse = spreadValues(
    sums.map((sum, i) => sum / counts[i]),
    half,
  );
  const filled = values.slice();
  for (const cell of blanks) filled[cell] = coarse[block(cell)];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const cell of blanks) {
      const column = cell % nx;
      const across = filled[column ? cell - 1 : cell] + filled[column < nx - 1 ? cell + 1 : cell];
      const south = filled[cell < nx ? cell : cell - nx];
      const north = filled[cell + nx < filled.length ? cell + nx : cell];
      filled[cell] += RELAXATION * ((across + south + north) / 4 - filled[cell]);
    }
  }
  return filled;
}

/** Like `sampleGrid`, but the edge cells go on outwards for ever. */
export function sampleContinued(grid: Grid, x: number, y: number): number {
  const { nx, ny, x0, y0, dx, dy } = grid.lattice;
  const east = columnsAround(grid) ? x : x0 + clamp(columnAt(grid, x), nx) * dx;
  return sampleGrid(grid, east, y0 + clamp((y - y0) / dy, ny) * dy);
}

/**
 * A value in every cell of a lattice in the grid's own system. Blanks are filled, the edges go on
 * outwards, and a finer grid is averaged over each cell, which keeps its mass.
 */
export function spreadOnLattice(grid: Grid, lattice: Lattice): Float64Array {
  const filled = { ...grid, values: spreadValues(grid.values, grid.lattice) };
  if (sameLattice(grid.lattice, lattice)) return filled.values;
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const offsets = (size: number, own: number): number[] => {
    const count = Math.min(Math.max(Math.round(size / own), 1), MAX_SAMPLES);
    return Array.from({ length: count }, (_, i) => ((i + 0.5) / count - 0.5) * size);
  };
  const [across, up] = [offsets(dx, grid.lattice.dx), offsets(dy, grid.lattice.dy)];
  return new Float64Array(nx * ny).map((_, cell) => {
    const [x, y] = [x0 + (cell % nx) * dx, y0 + Math.floor(cell / nx) * dy];
    let sum = 0;
    for (const north of up)
      for (const east of across) sum += sampleContinued(filled, x + east, y + north);
    return sum / (across.length * up.length);
  });
}
