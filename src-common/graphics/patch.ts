import type { Grid } from '../data/grid';
import { type Lattice, type Region, columnsAround, edgeRegion } from '../data/lattice';

/** Beyond this, finer samples of a coarse grid add nothing that the eye can see. */
const MOST_SAMPLES_IN_CELL = 8;

/** Four cells along one axis for each sample, their weights, and the nearest cell. */
interface Taps {
  cells: Int32Array;
  weights: Float64Array;
  nearest: Int32Array;
}

/** Catmull-Rom weights: a smooth curve that passes through every value. */
function cubicWeights(t: number): number[] {
  const [t2, t3] = [t * t, t * t * t];
  return [2 * t2 - t3 - t, 3 * t3 - 5 * t2 + 2, 4 * t2 - 3 * t3 + t, t3 - t2].map((w) => w / 2);
}

/** `first` and `step` are in cells. Samples wider than a cell average it; others interpolate. */
function tapsAlong(first: number, step: number, count: number, size: number, around = 0): Taps {
  const inside = (cell: number): number =>
    around ? ((cell % around) + around) % around : Math.min(Math.max(cell, 0), size - 1);
  const taps = {
    cells: new Int32Array(4 * count),
    weights: new Float64Array(4 * count).fill(0.25),
    nearest: new Int32Array(count),
  };
  for (let i = 0; i < count; i++) {
    const at = first + i * step;
    const averaged = step > 1.5;
    taps.nearest[i] = inside(Math.round(at));
    if (!averaged) taps.weights.set(cubicWeights(at - Math.floor(at)), 4 * i);
    for (let k = 0; k < 4; k++) {
      const cell = averaged ? Math.round(at + ((k - 1.5) * step) / 4) : Math.floor(at) + k - 1;
      taps.cells[4 * i + k] = inside(cell);
    }
  }
  return taps;
}

/** Sample `i` of the run of values that starts at `start`. Blank neighbours take the nearest's value. */
function blend(values: Float64Array, start: number, stride: number, taps: Taps, i: number): number {
  const nearest = values[start + taps.nearest[i] * stride];
  let sum = 0;
  for (let k = 4 * i; k < 4 * i + 4; k++) {
    const value = values[start + taps.cells[k] * stride];
    sum += taps.weights[k] * (Number.isNaN(value) ? 0 : value - nearest);
  }
  return nearest + sum;
}

/** The grid's cells, without a meridian that is stored twice or a half cell beyond a pole. */
export function drawnRegion(grid: Pick<Grid, 'crs' | 'lattice'>): Region {
  const { west, east, south, north } = edgeRegion(grid.lattice);
  if (grid.crs.kind !== 'geographic') return { west, east, south, north };
  const poles = { south: Math.max(south, -90), north: Math.min(north, 90) };
  return { west, east: Math.min(east, west + 360), ...poles };
}

/** A lattice of about `budget` samples or fewer whose cells tile `region`. */
export function patchLattice({ dx, dy }: Lattice, region: Region, budget: number): Lattice {
  const [width, height] = [region.east - region.west, region.north - region.south];
  const fit = Math.sqrt(budget / ((width / dx) * (height / dy)));
  // A whole number of samples in each cell keeps the edges of blanks where they are.
  const density = fit < 1 ? fit : Math.min(Math.floor(fit), MOST_SAMPLES_IN_CELL);
  const [nx, ny] = [width / dx, height / dy].map((cells) =>
    Math.min(Math.max(Math.round(cells * density), 2), 4096),
  );
  const step = { dx: width / nx, dy: height / ny };
  return { nx, ny, x0: region.west + step.dx / 2, y0: region.south + step.dy / 2, ...step };
}

/**
 * A grid's values for drawing on another lattice: smoothly interpolated if that is finer, and
 * averaged if it is coarser. The work depends on that lattice, and not on the size of the grid.
 */
export function patchValues(grid: Grid, { nx, ny, x0, y0, dx, dy }: Lattice): Float64Array {
  const from = grid.lattice;
  const across = tapsAlong(
    (x0 - from.x0) / from.dx,
    dx / from.dx,
    nx,
    from.nx,
    columnsAround(grid),
  );
  const up = tapsAlong((y0 - from.y0) / from.dy, dy / from.dy, ny, from.ny);

  const rows = [...new Set([...up.cells, ...up.nearest])];
  const narrowed = new Float64Array(rows.length * nx);
  rows.forEach((row, k) => {
    for (let i = 0; i < nx; i++)
      narrowed[k * nx + i] = blend(grid.values, row * from.nx, 1, across, i);
  });
  const slots = new Map(rows.map((row, k) => [row, k]));
  const slotOf = (row: number): number => slots.get(row) ?? 0;
  const down = { ...up, cells: up.cells.map(slotOf), nearest: up.nearest.map(slotOf) };
  const values = new Float64Array(nx * ny);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) values[j * nx + i] = blend(narrowed, i, nx, down, j);
  }
  return values;
}
