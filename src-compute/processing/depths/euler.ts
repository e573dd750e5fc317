/**
 * Euler deconvolution (Thompson 1982; Reid et al. 1990). About a simple source at r₀, a field less
 * its background obeys (r − r₀) · ∇f = −N f, where the structural index N tells the source's shape.
 */
import { LOCAL } from '../../../src-common/data/crs';
import type { Grid } from '../../../src-common/data/grid';
import { cellSize } from '../../../src-common/data/lattice';
import { median } from '../../../src-common/data/statistics';
import { BoxTree } from '../../numerics/box-tree';
import { cholesky, dot, solveCholesky } from '../../numerics/dense';
import { unitVector } from '../../numerics/vectors';
import { rowWidth } from '../filters/radial-filter';
import { cloudOf } from '../gridding/space';
import { type Slopes, type Source, modulus, allSlopes } from './slopes';

export interface EulerSettings {
  /** Left out, each window finds its own among `indices`. */
  index?: number;
  indices: { min: number; max: number };
  /** The windows' sides, in metres. */
  windows: number[];
  /** The greatest standard error of a depth, as a share of it. */
  tolerance: number;
  progress(fraction: number): void;
}

export interface EulerSolution extends Source {
  index: number;
  /** The standard error of the depth. */
  error: number;
}

/** How many solutions were left after each test, in the order of the tests. */
export interface EulerCounts {
  windows: number;
  strong: number;
  inside: number;
  precise: number;
}

/** A window is read at up to this many points each side of its middle. */
const POINTS = 4;

/** Shares of a window's side: its source lies within `offset` of its middle, and between two depths. */
const REACH = { offset: 0.35, shallowest: 0.08, deepest: 0.75 };

/** Holds a solution to the window's middle along a dyke's strike, where the data leave it free. */
const STRIKE_DAMPING = 1e-3;

/** A solution needs this many others within this share of its depth. */
const COMPANY = { count: 3, distance: 0.3 };

/** Least squares by its normal equations. The first two unknowns are a position on the map. */
class Regression {
  private readonly matrix: Float64Array;
  private readonly right: Float64Array;
  private squares = 0;
  private count = 0;

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.right = new Float64Array(size);
  }

  add(factors: number[], value: number): void {
    const { size, matrix, right } = this;
    for (let a = 0; a < size; a++) {
      right[a] += factors[a] * value;
      for (let b = 0; b <= a; b++) matrix[a * size + b] += factors[a] * factors[b];
    }
    this.squares += value * value;
    this.count++;
  }

  /** The unknowns, and the standard error of the third. */
  solve(): { unknowns: Float64Array; error: number } | undefined {
    const { size, matrix, right } = this;
    const damping = STRIKE_DAMPING * (matrix[0] + matrix[size + 1]);
    matrix[0] += damping;
    matrix[size + 1] += damping;
    if (!cholesky(matrix, size)) return undefined;
    const [unknowns, third] = [right.slice(), unitVector(size, 2)];
    solveCholesky(matrix, size, unknowns);
    solveCholesky(matrix, size, third);
    const variance = Math.max(this.squares - dot(unknowns, right), 0) / (this.count - size);
    return { unknowns, error: Math.sqrt(variance * third[2]) };
  }
}

/** A window's cells, each with its metres east and north of the middle. */
type Window = { cell: number; x: number; y: number }[];

/** The source's offsets and depth, and a background that is a plane; then the index, if it is not given. */
function locate(
  window: Window,
  field: Float64Array,
  [east, north, down]: Slopes,
  index?: number,
): ReturnType<Regression['solve']> {
  const fit = new Regression(index === undefined ? 7 : 6);
  for (const { cell, x, y } of window) {
    const rise = field[cell] - field[window[0].cell];
    const value = x * east[cell] + y * north[cell] + (index ?? 0) * rise;
    fit.add([east[cell], north[cell], down[cell], 1, x, y, -rise], value);
  }
  return fit.solve();
}

/** Those that other windows confirm. */
function inCompany(solutions: EulerSolution[], grid: Grid): EulerSolution[] {
  if (solutions.length <= COMPANY.count) return [];
  const { width, height } = cellSize(grid);
  const each = (read: (solution: EulerSolution) => number): Float64Array =>
    Float64Array.from(solutions, read);
  const places = { x: each(({ column }) => column * width), y: each(({ row }) => row * height) };
  const cloud = cloudOf(
    LOCAL,
    places,
    each(({ depth }) => depth),
  );
  const tree = new BoxTree(cloud);
  return solutions.filter(({ depth }, i) => {
    const place = cloud.map((axis) => axis[i]);
    const { squaredDistances } = tree.nearest(place, COMPANY.count + 1);
    return squaredDistances[COMPANY.count] < (COMPANY.distance * depth) ** 2;
  });
}

/** The solutions that pass every test, from windows moved over a grid. */
export function eulerDeconvolution(
  grid: Grid,
  settings: EulerSettings,
): { solutions: EulerSolution[]; counts: EulerCounts } {
  const { nx, ny } = grid.lattice;
  const { width, height } = cellSize(grid);
  const slopes = allSlopes(grid);
  const strength = modulus(slopes);
  const usual = median(strength);
  const counts = { windows: 0, strong: 0, inside: 0, precise: 0 };
  const found: EulerSolution[] = [];

  function tryWindow(column: number, row: number, window: Window, side: number): void {
    if (window.some(({ cell }) => Number.isNaN(strength[cell]))) return;
    counts.windows++;
    if (!(strength[row * nx + column] > usual)) return;
    counts.strong++;
    const { min, max } = settings.indices;
    const free = settings.index === undefined && locate(window, grid.values, slopes);
    const own = free ? Math.round(free.unknowns[6]) : settings.index;
    if (own === undefined || (free && (own < min || own > max))) return;
    const fixed = locate(window, grid.values, slopes, own);
    if (!fixed) return;
    // An index that is found makes the depth less sure.
    const [[x, y, depth], { error }] = [fixed.unknowns, free || fixed];
    const within = Math.max(Math.abs(x), Math.abs(y)) < REACH.offset * side;
    if (!(within && depth > REACH.shallowest * side && depth < REACH.deepest * side)) return;
    counts.inside++;
    if (error > settings.tolerance * depth) return;
    counts.precise++;
    const place = { column: column + x / rowWidth(grid, row), row: row + y / height };
    found.push({ ...place, depth, index: own + 0, error });
  }

  settings.windows.forEach((side, pass) => {
    const [across, up] = [width, height].map((cell) => {
      const reach = Math.max(2, Math.round(side / cell / 2));
      const count = Math.min(reach, POINTS);
      const offsets = Array.from({ length: 2 * count + 1 }, (_, i) => (i / count - 1) * reach);
      return { reach, step: Math.round(reach / count), offsets: offsets.map(Math.round) };
    });
    for (let row = up.reach; row < ny - up.reach; row += up.step) {
      settings.progress((pass + row / ny) / settings.windows.length);
      const shape = up.offsets.flatMap((j) =>
        across.offsets.map((i) => ({
          shift: j * nx + i,
          x: i * rowWidth(grid, row),
          y: j * height,
        })),
      );
      for (let column = across.reach; column < nx - across.reach; column += across.step) {
        const window = shape.map(({ shift, x, y }) => ({ cell: row * nx + column + shift, x, y }));
        tryWindow(column, row, window, side);
      }
    }
  });
  return { solutions: inCompany(found, grid), counts };
}
