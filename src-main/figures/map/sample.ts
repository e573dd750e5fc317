/** A grid's values at evenly spaced places on the page, whatever the projection. */
import { drawnRegion, patchLattice, patchValues } from '../../../src-common/graphics/patch';
import { METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import type { Grid } from '../../../src-common/data/grid';
import { type Lattice, columnAt, columnsAround } from '../../../src-common/data/lattice';
import type { Transform } from '../../../src-common/data/projection';
import type { PagePlacement, PageView } from './view';

/** `limited` is `smooth` kept between the four nearest values, so that it makes up no peak. */
export type Interpolation = 'smooth' | 'limited' | 'nearest';

/** Cells added on each side: a cubic reaches two, from a place just outside the grid. */
const RIM = 3;

/** The projection is followed to this share of a sample, and checked at least this often. */
export const TOLERANCE = 0.02;
const LONGEST_STRIDE = 64;

/** The height of a cell on the page, in points. */
export function cellOnPage({ crs, lattice: { dx, dy } }: Grid, { zoom }: PageView): number {
  return zoom * (crs.kind === 'geographic' ? dy * METRES_PER_DEGREE : Math.min(dx, dy));
}

/** Gives each blank beside a value the value that the slopes round it lead to. */
function growIntoBlanks(values: Float64Array, width: number): void {
  const steps = [1, -1, width, -width, width + 1, width - 1, 1 - width, -1 - width];
  const grown: number[] = [];
  for (let at = width + 1; at < values.length - width - 1; at++) {
    if (!Number.isNaN(values[at])) continue;
    let sum = 0;
    let weights = 0;
    for (let k = 0; k < steps.length; k++) {
      const next = values[at + steps[k]];
      if (Number.isNaN(next)) continue;
      const onward = 2 * next - values[at + 2 * steps[k]];
      const weight = Number.isNaN(onward) ? 1e-6 : k < 4 ? 1 : 0.25;
      sum += weight * (Number.isNaN(onward) ? next : onward);
      weights += weight;
    }
    if (weights) grown.push(at, sum / weights);
  }
  for (let i = 0; i < grown.length; i += 2) values[grown[i]] = grown[i + 1];
}

/** The values with a rim, carried on past edges and blanks so that neither shows in the shading. */
function withRim(grid: Grid): Float64Array {
  const { nx, ny } = grid.lattice;
  const [width, around] = [nx + 2 * RIM, columnsAround(grid)];
  const values = new Float64Array(width * (ny + 2 * RIM)).fill(NaN);
  for (let j = 0; j < ny; j++) {
    const [row, start] = [grid.values.subarray(j * nx, (j + 1) * nx), (j + RIM) * width + RIM];
    values.set(row, start);
    for (let k = 1; around && k <= RIM; k++) {
      values[start - k] = row[(RIM * around - k) % around];
      values[start + nx - 1 + k] = row[(nx - 1 + k) % around];
    }
  }
  growIntoBlanks(values, width);
  growIntoBlanks(values, width);
  return values;
}

/** Catmull-Rom: the curve through four values, a share `t` of the way from the second to the third. */
function cubic(a: number, b: number, c: number, d: number, t: number): number {
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

/** The value at a fractional column and row. It reaches `reach` cells past the grid's edge. */
function interpolator(
  grid: Grid,
  how: Interpolation,
  reach: number,
): (u: number, v: number) => number {
  const { nx, ny } = grid.lattice;
  const [cells, z, width] = [grid.values, withRim(grid), nx + 2 * RIM];
  const along = (at: number, t: number): number => cubic(z[at - 1], z[at], z[at + 1], z[at + 2], t);
  const [low, right, top] = [-0.5 - reach, nx - 0.5 + reach, ny - 0.5 + reach];
  return (u, v) => {
    if (!(u >= low && u <= right && v >= low && v <= top)) return NaN;
    const nearest = cells[Math.min((v + 0.5) | 0, ny - 1) * nx + Math.min((u + 0.5) | 0, nx - 1)];
    if (how === 'nearest' || Number.isNaN(nearest)) return nearest;
    const i = Math.floor(u);
    const j = Math.floor(v);
    const at = (j + RIM) * width + i + RIM;
    const t = u - i;
    const up = at + width;
    const value = cubic(
      along(at - width, t),
      along(at, t),
      along(up, t),
      along(up + width, t),
      v - j,
    );
    if (how === 'smooth') return value;
    const least = Math.min(z[at], z[at + 1], z[up], z[up + 1]);
    return Math.min(Math.max(value, least), Math.max(z[at], z[at + 1], z[up], z[up + 1]));
  };
}

/** Fills `u` and `v` along a row, by straight lines wherever the projection is straight enough. */
export function traceRow(
  u: Float64Array,
  v: Float64Array,
  exact: (i: number) => [number, number],
  tolerance: number,
): void {
  const solve = (i: number): void => void ([u[i], v[i]] = exact(i));
  const between = (from: number, to: number): void => {
    if (to - from < 2) return;
    const middle = (from + to) >> 1;
    const du = (u[to] - u[from]) / (to - from);
    const dv = (v[to] - v[from]) / (to - from);
    solve(middle);
    const k = middle - from;
    const off = Math.abs(u[from] + k * du - u[middle]) + Math.abs(v[from] + k * dv - v[middle]);
    if (!(off <= tolerance)) {
      between(from, middle);
      return between(middle, to);
    }
    for (let i = from + 1; i < to; i++) {
      u[i] = u[from] + (i - from) * du;
      v[i] = v[from] + (i - from) * dv;
    }
  };
  solve(0);
  for (let from = 0; from < u.length - 1; from += LONGEST_STRIDE) {
    const to = Math.min(from + LONGEST_STRIDE, u.length - 1);
    solve(to);
    between(from, to);
  }
}

/** Averages a grid with several cells to a sample, which would otherwise show false patterns. */
function coarsened(grid: Grid, cellsPerSample: number): Grid {
  if (cellsPerSample < 2) return grid;
  const budget = grid.values.length / cellsPerSample ** 2;
  const lattice = patchLattice(grid.lattice, drawnRegion(grid), budget);
  return { ...grid, lattice, values: patchValues(grid, lattice) };
}

/** Samples about `step` points apart whose cells tile the frame. Its y is minus the page's. */
export function pageLattice({ frame }: PageView, step: number): Lattice {
  const [nx, ny] = [frame.width, frame.height].map((side) => Math.max(Math.ceil(side / step), 2));
  const [dx, dy] = [frame.width / nx, frame.height / ny];
  return { nx, ny, x0: frame.x + dx / 2, y0: dy / 2 - frame.y - frame.height, dx, dy };
}

/** Shares of the way across a grid at which its place on the page is checked. */
const CHECKS = [0, 0.23, 0.5, 0.77, 1];

/**
 * The grid itself as a lattice like `pageLattice`, if its cells lie upright and evenly inside the
 * frame, and are from `least` to `most` points across. Sampling would add nothing to it then.
 */
export function ownCells(
  grid: Grid,
  { frame }: PageView,
  { toPage }: PagePlacement,
  [least, most]: [number, number],
): Grid | undefined {
  const { nx, ny, ...own } = grid.lattice;
  const at = (i: number, j: number): number[] => toPage(own.x0 + i * own.dx, own.y0 + j * own.dy);
  const [[left, bottom], [right, top]] = [at(0, 0), at(nx - 1, ny - 1)];
  const [dx, dy] = [(right - left) / (nx - 1), (bottom - top) / (ny - 1)];
  if (![dx, dy].every((side) => side >= least && side <= most)) return undefined;
  const outside = Math.max(
    frame.x - left,
    frame.y - top,
    right - frame.x - frame.width,
    bottom - frame.y - frame.height,
  );
  const inPlace = (i: number, j: number): boolean => {
    const [x, y] = at(i, j);
    return Math.hypot((x - left) / dx - i, (bottom - y) / dy - j) <= TOLERANCE;
  };
  const even = CHECKS.every((u) => CHECKS.every((v) => inPlace(u * (nx - 1), v * (ny - 1))));
  if (outside > most || !even) return undefined;
  return { ...grid, crs: LOCAL, lattice: { nx, ny, x0: left, y0: -bottom, dx, dy } };
}

/** The grid on a `pageLattice`. */
export function sampleOnPage(
  whole: Grid,
  view: PageView,
  { fromPage }: PagePlacement,
  lattice: Lattice,
  how: Interpolation,
): Grid {
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const grid = how === 'nearest' ? whole : coarsened(whole, dy / cellOnPage(whole, view));
  const sampleInCells = dy / cellOnPage(grid, view);
  // A sample more than the grid covers leaves no ragged gap inside a curved frame.
  const valueAt = interpolator(grid, how, Math.min(sampleInCells, 0.49));
  const cellAt: Transform = (x, y) => {
    const [east, north] = fromPage(x, y);
    return [columnAt(grid, east), (north - grid.lattice.y0) / grid.lattice.dy];
  };
  const [u, v, values] = [nx, nx, nx * ny].map((length) => new Float64Array(length));
  for (let j = 0; j < ny; j++) {
    traceRow(u, v, (i) => cellAt(x0 + i * dx, -y0 - j * dy), TOLERANCE * sampleInCells);
    for (let i = 0; i < nx; i++) values[j * nx + i] = valueAt(u[i], v[i]);
  }
  return { ...grid, crs: LOCAL, lattice, values };
}
