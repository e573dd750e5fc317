import { cholesky, solveCholesky } from '../../numerics/dense';
import type { Arena } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import { REACH, type Stencil } from './stencil';

/**
 * Coarse nodes are the control points of a quadratic spline, so fine node i takes this share of
 * coarse node i >> 1 and the rest from the next. Linear interpolation would be too rough for
 * a fourth-order equation.
 */
export function firstShare(i: number): number {
  return i & 1 ? 0.25 : 0.75;
}

export function coarseCount(count: number): number {
  return ((count - 1) >> 1) + 2;
}

type Vector = Float64Array;
type Sweep = [stencil: Int32Array, stripRows: number, odd: number, b: Vector, x: Vector];
type Transfer = [fine: Int32Array, onFine: Vector, coarse: Int32Array, onCoarse: Vector];

const factoriseRows = parallelKernel<[stencil: Int32Array]>('factoriseRows');
const sweepUp = parallelKernel<[...Sweep, residual: Vector]>('sweepUp');
const sweepDown = parallelKernel<[...Sweep, image: Vector, whole: boolean]>('sweepDown');
const restrictRows = parallelKernel<Transfer>('restrictRows');
const addProlonged = parallelKernel<Transfer>('addProlonged');

/** Rows that one thread sweeps in order. At least twice `REACH`, so that like strips share no row. */
const STRIP_ROWS = 32;

/** Arithmetic operations for each node. */
const SWEEP_OPERATIONS = 50;
const TRANSFER_OPERATIONS = 8;

/** Keeps the coarsest matrix definite when the data leave a tilt free, as points in a line do. */
const RIDGE = 1e-10;

function directSolver(stencil: Stencil): (b: Vector, x: Vector) => void {
  const { nx, ny } = stencil;
  const n = nx * ny;
  const nodes = Int32Array.from({ length: n }, (_, k) => stencil.index(k % nx, Math.floor(k / nx)));
  const matrix = new Float64Array(n * n);
  for (let k = 0; k < n; k++) {
    for (let j = k; j < n; j++) {
      const [east, north] = [(j % nx) - (k % nx), Math.floor(j / nx) - Math.floor(k / nx)];
      if (Math.abs(east) > REACH || north > REACH) continue;
      matrix[j * n + k] = stencil.coupling(k % nx, Math.floor(k / nx), east, north);
    }
    matrix[k * n + k] *= 1 + RIDGE;
  }
  if (!cholesky(matrix, n)) throw new RangeError('The coarsest matrix is not positive definite.');
  return (b, x) => {
    const packed = Float64Array.from(nodes, (node) => b[node]);
    solveCholesky(matrix, n, packed);
    nodes.forEach((node, k) => (x[node] = packed[k]));
  };
}

type Cycle = (b: Vector, x: Vector, work: Vector) => void;

/** One V-cycle from zero. The `finest` leaves A x in `work`. */
function cycleOf([fine, ...rest]: Stencil[], arena: Arena, finest: boolean): Cycle {
  const [coarse] = rest;
  const solveCoarse: Cycle = rest.length === 1 ? directSolver(coarse) : cycleOf(rest, arena, false);
  const [b2, x2, work2] = [0, 1, 2].map(() => arena.f64(coarse.size));
  const strips = {
    count: Math.ceil(fine.ny / (2 * STRIP_ROWS)),
    grain: grainFor(SWEEP_OPERATIONS * STRIP_ROWS * fine.nx),
  };
  const [coarseRows, fineRows] = [coarse, fine].map((each) => ({
    ...each.rows(TRANSFER_OPERATIONS),
    workspace: 8 * fine.stride,
  }));
  factoriseRows(fine.rows(SWEEP_OPERATIONS), fine.record);
  return (b, x, work) => {
    for (const odd of [0, 1]) sweepUp(strips, fine.record, STRIP_ROWS, odd, b, x, work);
    restrictRows(coarseRows, fine.record, work, coarse.record, b2);
    solveCoarse(b2, x2, work2);
    addProlonged(fineRows, fine.record, x, coarse.record, x2);
    for (const odd of [1, 0]) sweepDown(strips, fine.record, STRIP_ROWS, odd, b, x, work, finest);
  };
}

/**
 * A preconditioner for the first of two or more ever coarser matrices, which it overwrites. Given
 * a residual it writes z and A z; all three must be in an arena.
 */
export function multigrid(levels: Stencil[], arena: Arena): Cycle {
  return cycleOf(levels, arena, true);
}
