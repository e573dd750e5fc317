// The stages of a symmetric eigenproblem. Rows are `stride` doubles apart, a multiple of 8, and
// start out zero past the diagonal.
import { f64Address, f64At, pairAt, setF64, setPair, splatAt } from './lib/arrays';
import { addMultiple, fourProducts } from './lib/four-rows';
import { add, addProduct, mul, splat, sub, sumOfLanes } from './lib/lanes';
import { workspace } from './lib/workspace';

/** Rows j and j + 1's share of p = A u, for an even j. Each row serves as a column too. */
function twoRowsTimes(upper: usize, lower: usize, j: i32, u: usize, p: usize): void {
  const first = splatAt(u, j),
    second = splatAt(u, j + 1);
  let one = splat(0),
    other = splat(0);
  for (let k: usize = 0, end = (j as usize) << 3; k < end; k += 16) {
    const a = v128.load(upper + k),
      b = v128.load(lower + k),
      value = v128.load(u + k);
    one = addProduct(one, a, value);
    other = addProduct(other, b, value);
    v128.store(p + k, addProduct(addProduct(v128.load(p + k), a, first), b, second));
  }
  const corner = f64x2(f64At(upper, j), f64At(lower, j));
  setF64(p, j, sumOfLanes(addProduct(one, corner, pairAt(u, j))));
  setF64(p, j + 1, sumOfLanes(addProduct(other, pairAt(lower, j), pairAt(u, j))));
}

/** Takes u pᵀ + p uᵀ from rows j and j + 1, up to the second one's diagonal. */
function updateTwoRows(upper: usize, lower: usize, j: i32, u: usize, p: usize): void {
  const u0 = splatAt(u, j),
    u1 = splatAt(u, j + 1),
    p0 = splatAt(p, j),
    p1 = splatAt(p, j + 1);
  for (let k: usize = 0, end = (j as usize) << 3; k <= end; k += 16) {
    const uk = v128.load(u + k),
      pk = v128.load(p + k);
    v128.store(upper + k, sub(v128.load(upper + k), addProduct(mul(u0, pk), p0, uk)));
    v128.store(lower + k, sub(v128.load(lower + k), addProduct(mul(u1, pk), p1, uk)));
  }
}

/**
 * A ← (I - u uᵀ) A (I - u uᵀ) on the lower triangle of the leading block, as A - u pᵀ - p uᵀ.
 * An odd `size` is made even by the next row, which must be u itself and end in a zero.
 */
export function reflectBlock(a: usize, stride: i32, size: i32, p: usize): void {
  const u = f64Address(a, size * stride);
  for (let j = 0; j < size; j += 2)
    twoRowsTimes(f64Address(a, j * stride), f64Address(a, (j + 1) * stride), j, u, p);
  setF64(p, size, 0);
  let half: f64 = 0;
  for (let j = 0; j < size; j++) half += (f64At(u, j) * f64At(p, j)) / 2;
  addMultiple(p, u, size, -half);
  for (let j = 0; j < size; j += 2)
    updateTwoRows(f64Address(a, j * stride), f64Address(a, (j + 1) * stride), j, u, p);
}

function reflectFourRows(a: usize, step: usize, u: usize, length: i32): void {
  const b = a + step,
    c = b + step,
    d = c + step,
    four = workspace();
  fourProducts(a, b, c, d, u, length, four);
  const p = splatAt(four, 0),
    q = splatAt(four, 1),
    r = splatAt(four, 2),
    s = splatAt(four, 3);
  for (let k: usize = 0, end = (length as usize) << 3; k < end; k += 16) {
    const value = v128.load(u + k);
    v128.store(a + k, sub(v128.load(a + k), mul(p, value)));
    v128.store(b + k, sub(v128.load(b + k), mul(q, value)));
    v128.store(c + k, sub(v128.load(c + k), mul(r, value)));
    v128.store(d + k, sub(v128.load(d + k), mul(s, value)));
  }
}

/** The product of the reflections in the rows of `a`. An item is four rows of `basis`, all zeros. */
export function reflectedBasis(
  from: i32,
  to: i32,
  a: usize,
  n: i32,
  stride: i32,
  basis: usize,
): void {
  for (let j = 4 * from; j < 4 * to; j += 4) {
    for (let k = j; k < min(j + 4, n); k++) setF64(basis, k * stride + k, 1);
    for (let i = j + 1; i < n; i++)
      reflectFourRows(
        f64Address(basis, j * stride),
        (stride as usize) << 3,
        f64Address(a, i * stride),
        i,
      );
  }
}

/** Finishes the lower of two rows in a pair of columns, and returns the upper. */
// @inline
function rotated(upper: usize, lower: v128, c: v128, s: v128): v128 {
  const value = v128.load(upper);
  v128.store(upper, add(mul(s, value), mul(c, lower)), 64);
  return sub(mul(c, value), mul(s, lower));
}

/** One sweep up a strip, from the row at `row`. The row that moves up stays in registers. */
function sweepStrip(row: usize, turns: usize, end: usize): void {
  let p = v128.load(row),
    q = v128.load(row, 16),
    r = v128.load(row, 32),
    t = v128.load(row, 48);
  for (; turns < end; turns += 16) {
    const c = v128.load64_splat(turns),
      s = v128.load64_splat(turns, 8);
    row -= 64;
    p = rotated(row, p, c, s);
    q = rotated(row + 16, q, c, s);
    r = rotated(row + 32, r, c, s);
    t = rotated(row + 48, t, c, s);
  }
  v128.store(row, p);
  v128.store(row, q, 16);
  v128.store(row, r, 32);
  v128.store(row, t, 48);
}

// @inline
function copyEight(to: usize, from: usize): void {
  for (let k = 0; k < 8; k += 2) setPair(to, k, pairAt(from, k));
}

/**
 * Rotates the rows of `basis` by a log of QL sweeps: for each its last row, the length of its
 * turns, and those. An item is a strip of eight columns; the workspace is 64 bytes for each row.
 */
export function rotateStrips(
  from: i32,
  to: i32,
  basis: usize,
  n: i32,
  stride: i32,
  log: usize,
  length: i32,
): void {
  const strip = workspace();
  for (let first = 8 * from; first < 8 * to; first += 8) {
    for (let i = 0; i < n; i++)
      copyEight(f64Address(strip, 8 * i), f64Address(basis, i * stride + first));
    for (let at = 0; at < length;) {
      const end = at + 2 + (f64At(log, at + 1) as i32);
      sweepStrip(
        f64Address(strip, 8 * (f64At(log, at) as i32)),
        f64Address(log, at + 2),
        f64Address(log, end),
      );
      at = end;
    }
    for (let i = 0; i < n; i++)
      copyEight(f64Address(basis, i * stride + first), f64Address(strip, 8 * i));
  }
}
