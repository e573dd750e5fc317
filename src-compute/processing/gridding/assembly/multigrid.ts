// Gauss-Seidel sweeps that solve a whole row of nodes at a time, and transfers between lattices.
//
// Rows are taken in strips: the even strips first, and then the odd ones. Strips of one kind touch
// no row in common, so threads may share them out, and the order is the same however many there
// are. In that order A = L + D + U, where D couples the nodes of a row among themselves.
import { f64At, setF64 } from '../../../numerics/simd/assembly/lib/arrays';
import { addMultiple } from '../../../numerics/simd/assembly/lib/four-rows';
import { add, addProduct, mul, splat } from '../../../numerics/simd/assembly/lib/lanes';
import { REACH, type Stencil, couplingsOf, rowOf } from './lib/stencil';
import { workspace } from '../../../numerics/simd/assembly/lib/workspace';

/** Replaces each row's D by its factors: one over the pivots, and two diagonals below them. */
export function factoriseRows(from: i32, to: i32, stencil: Stencil): void {
  for (let row = from; row < to; row++) {
    const own = couplingsOf(stencil, row, 0, 0),
      next = couplingsOf(stencil, row, 1, 0),
      far = couplingsOf(stencil, row, 2, 0);
    for (let i = 0; i < stencil.nx; i++) {
      const inverse = 1 / f64At(own, i),
        one = f64At(next, i),
        two = f64At(far, i);
      setF64(own, i, inverse);
      setF64(next, i, one * inverse);
      setF64(far, i, two * inverse);
      setF64(own, i + 1, f64At(own, i + 1) - one * one * inverse);
      setF64(next, i + 1, f64At(next, i + 1) - one * two * inverse);
      setF64(own, i + 2, f64At(own, i + 2) - two * two * inverse);
    }
  }
}

/** Solves D x = b for one row, in place. */
function solveRow(stencil: Stencil, row: i32, x: usize): void {
  const inverses = couplingsOf(stencil, row, 0, 0),
    next = couplingsOf(stencil, row, 1, 0),
    far = couplingsOf(stencil, row, 2, 0);
  const nx = stencil.nx;
  let last: f64 = 0,
    before: f64 = 0;
  for (let i = 0; i < nx; i++) {
    const value = f64At(x, i) - f64At(far, i - 2) * before - f64At(next, i - 1) * last;
    setF64(x, i, value * f64At(inverses, i));
    before = last;
    last = value;
  }
  last = before = 0;
  for (let i = nx - 1; i >= 0; i--) {
    const value = f64At(x, i) - f64At(far, i) * before - f64At(next, i) * last;
    setF64(x, i, value);
    before = last;
    last = value;
  }
}

/** Adds to a row of `sum` a multiple of its couplings to row `other`, times that row of `x`. */
function addCoupled(
  stencil: Stencil,
  row: i32,
  sum: usize,
  other: i32,
  x: usize,
  factor: f64,
): void {
  const plane = (stencil.stride as usize) << 3;
  // The lower row of the two holds the entries; seen from the upper, they run the other way.
  const step = other > row ? plane : 8 - plane;
  const c = couplingsOf(stencil, min(row, other), 0, abs(other - row));
  const a = c - 2 * step,
    b = c - step,
    d = c + step,
    e = c + 2 * step;
  const values = rowOf(stencil, x, other) - 16,
    out = rowOf(stencil, sum, row),
    both = splat(factor);
  for (let k: usize = 0, end = (stencil.nx as usize) << 3; k < end; k += 16) {
    const at = values + k;
    const west = addProduct(
      mul(v128.load(a + k), v128.load(at)),
      v128.load(b + k),
      v128.load(at, 8),
    );
    const east = addProduct(
      mul(v128.load(d + k), v128.load(at, 24)),
      v128.load(e + k),
      v128.load(at, 32),
    );
    const all = addProduct(add(west, east), v128.load(c + k), v128.load(at, 16));
    v128.store(out + k, addProduct(v128.load(out + k), both, all));
  }
}

/** -1 if row `other` comes before `row` in the order, 1 if after, and 0 if it is no other row. */
// @inline
function placeOf(stencil: Stencil, other: i32, row: i32, stripRows: i32): i32 {
  if (other < 0 || other >= stencil.ny || other === row) return 0;
  const strip = row / stripRows;
  return (other / stripRows === strip ? other < row : (strip & 1) === 1) ? -1 : 1;
}

// @inline
function copyRow(stencil: Stencil, row: i32, to: usize, from: usize): void {
  const target = rowOf(stencil, to, row),
    source = rowOf(stencil, from, row);
  for (let k: usize = 0, end = (stencil.nx as usize) << 3; k < end; k += 16)
    v128.store(target + k, v128.load(source + k));
}

// @inline
function clear(start: usize, length: i32): void {
  for (let k: usize = 0, end = (length as usize) << 3; k < end; k += 16)
    v128.store(start + k, splat(0));
}

/** Solves (L + D) x = b on the even or the odd strips, and gathers the residual -U x. */
export function sweepUp(
  from: i32,
  to: i32,
  stencil: Stencil,
  stripRows: i32,
  odd: i32,
  b: usize,
  x: usize,
  residual: usize,
): void {
  for (let strip = 2 * from + odd; strip < 2 * to; strip += 2) {
    for (let row = strip * stripRows; row < min((strip + 1) * stripRows, stencil.ny); row++) {
      copyRow(stencil, row, x, b);
      for (let other = row - REACH; other <= row + REACH; other++)
        if (placeOf(stencil, other, row, stripRows) < 0) addCoupled(stencil, row, x, other, x, -1);
      solveRow(stencil, row, rowOf(stencil, x, row));
      clear(rowOf(stencil, residual, row), stencil.nx);
      for (let other = row - REACH; other <= row + REACH; other++)
        if (placeOf(stencil, other, row, stripRows) < 0)
          addCoupled(stencil, other, residual, row, x, -1);
    }
  }
}

/** Improves x in the reverse order. It leaves (D + U) x in `image`, or with `whole`, A x. */
export function sweepDown(
  from: i32,
  to: i32,
  stencil: Stencil,
  stripRows: i32,
  odd: i32,
  b: usize,
  x: usize,
  image: usize,
  whole: bool,
): void {
  for (let strip = 2 * from + odd; strip < 2 * to; strip += 2) {
    for (let row = min((strip + 1) * stripRows, stencil.ny) - 1; row >= strip * stripRows; row--) {
      copyRow(stencil, row, image, b);
      for (let other = row - REACH; other <= row + REACH; other++)
        if (placeOf(stencil, other, row, stripRows) < 0)
          addCoupled(stencil, row, image, other, x, -1);
      copyRow(stencil, row, x, image);
      for (let other = row - REACH; other <= row + REACH; other++)
        if (placeOf(stencil, other, row, stripRows) > 0) addCoupled(stencil, row, x, other, x, -1);
      solveRow(stencil, row, rowOf(stencil, x, row));
      for (let other = row - REACH; whole && other <= row + REACH; other++)
        if (placeOf(stencil, other, row, stripRows) > 0)
          addCoupled(stencil, other, image, row, x, 1);
    }
  }
}

/**
 * The transpose of `addProlonged`, for rows of the coarse lattice. Each axis is halved or kept.
 * Both need a workspace of the fine lattice's stride in doubles.
 */
export function restrictRows(
  from: i32,
  to: i32,
  fine: Stencil,
  values: usize,
  coarse: Stencil,
  sums: usize,
): void {
  const line = workspace() + 8 * REACH;
  for (let row = from; row < to; row++) {
    clear(workspace(), fine.stride);
    if (coarse.ny === fine.ny) addMultiple(line, rowOf(fine, values, row), fine.nx, 1);
    else {
      for (let k = -2; k < 2 && 2 * row + k < fine.ny; k++)
        addMultiple(
          line,
          rowOf(fine, values, 2 * row + k),
          fine.nx,
          k === -2 || k === 1 ? 0.25 : 0.75,
        );
    }
    const out = rowOf(coarse, sums, row),
      nx = coarse.nx;
    if (nx === fine.nx) for (let i = 0; i < nx; i++) setF64(out, i, f64At(line, i));
    else {
      for (let c = 0, i = 0; c < nx; c++, i += 2)
        setF64(
          out,
          c,
          0.25 * (f64At(line, i - 2) + f64At(line, i + 1)) +
            0.75 * (f64At(line, i - 1) + f64At(line, i)),
        );
    }
  }
}

/** Adds to rows of the fine lattice the quadratic spline whose control points are the coarse nodes. */
export function addProlonged(
  from: i32,
  to: i32,
  fine: Stencil,
  sums: usize,
  coarse: Stencil,
  values: usize,
): void {
  const line = workspace();
  for (let row = from; row < to; row++) {
    clear(line, coarse.nx);
    if (coarse.ny === fine.ny) addMultiple(line, rowOf(coarse, values, row), coarse.nx, 1);
    else {
      addMultiple(line, rowOf(coarse, values, row >> 1), coarse.nx, row & 1 ? 0.25 : 0.75);
      addMultiple(line, rowOf(coarse, values, (row >> 1) + 1), coarse.nx, row & 1 ? 0.75 : 0.25);
    }
    const out = rowOf(fine, sums, row),
      nx = fine.nx;
    if (coarse.nx === nx) addMultiple(out, line, nx, 1);
    else {
      for (let i = 0; i < nx; i++)
        setF64(
          out,
          i,
          f64At(out, i) +
            0.75 * f64At(line, (i + 1) >> 1) +
            0.25 * f64At(line, (i >> 1) + (~i & 1)),
        );
    }
  }
}
