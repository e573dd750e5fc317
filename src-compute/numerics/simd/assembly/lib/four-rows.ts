// Four rows of a matrix against one vector, so that they share each read of it.
import { f64Address, f64At } from './arrays';
import { addProduct, add, firstLanes, secondLanes, splat } from './lanes';

/** Writes the products of four rows with a vector to the four doubles at `out`. */
export function fourProducts(
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  vector: usize,
  length: i32,
  out: usize,
): void {
  let p = splat(0),
    q = splat(0),
    r = splat(0),
    s = splat(0);
  const end = ((length & ~1) as usize) << 3;
  for (let k: usize = 0; k < end; k += 16) {
    const value = v128.load(vector + k);
    p = addProduct(p, v128.load(a + k), value);
    q = addProduct(q, v128.load(b + k), value);
    r = addProduct(r, v128.load(c + k), value);
    s = addProduct(s, v128.load(d + k), value);
  }
  if (length & 1) {
    const value = v128.load64_zero(vector + end);
    p = addProduct(p, v128.load64_zero(a + end), value);
    q = addProduct(q, v128.load64_zero(b + end), value);
    r = addProduct(r, v128.load64_zero(c + end), value);
    s = addProduct(s, v128.load64_zero(d + end), value);
  }
  v128.store(out, add(firstLanes(p, q), secondLanes(p, q)));
  v128.store(out, add(firstLanes(r, s), secondLanes(r, s)), 16);
}

/** `fourProducts` for up to four rows `stride` bytes apart. The last stands in for any missing. */
// @inline
export function someProducts(
  first: usize,
  stride: usize,
  rows: i32,
  vector: usize,
  length: i32,
  out: usize,
): void {
  const b = rows > 1 ? first + stride : first,
    c = rows > 2 ? b + stride : b;
  fourProducts(first, b, c, rows > 3 ? c + stride : c, vector, length, out);
}

/** Adds a multiple of `row` to `sum`. */
export function addMultiple(sum: usize, row: usize, length: i32, factor: f64): void {
  const end = ((length & ~1) as usize) << 3,
    both = splat(factor);
  for (let k: usize = 0; k < end; k += 16)
    v128.store(sum + k, addProduct(v128.load(sum + k), both, v128.load(row + k)));
  if (length & 1) store<f64>(sum + end, load<f64>(sum + end) + factor * load<f64>(row + end));
}

/** Adds to `sum` four rows `stride` bytes apart, each times one of the doubles at `factors`. */
export function addFourRows(
  sum: usize,
  a: usize,
  stride: usize,
  length: i32,
  factors: usize,
): void {
  const b = a + stride,
    c = b + stride,
    d = c + stride;
  const p = v128.load64_splat(factors),
    q = v128.load64_splat(factors, 8);
  const r = v128.load64_splat(factors, 16),
    s = v128.load64_splat(factors, 24);
  const end = ((length & ~1) as usize) << 3;
  for (let k: usize = 0; k < end; k += 16) {
    const half = addProduct(
      addProduct(v128.load(sum + k), p, v128.load(a + k)),
      q,
      v128.load(b + k),
    );
    v128.store(sum + k, addProduct(addProduct(half, r, v128.load(c + k)), s, v128.load(d + k)));
  }
  for (let row: usize = 0; length & 1 && row < 4; row++)
    addMultiple(sum + end, a + row * stride + end, 1, load<f64>(factors + 8 * row));
}

/** Adds the rows, each times its factor, to some columns of `sum`. */
export function addRows(
  from: i32,
  to: i32,
  matrix: usize,
  rows: i32,
  columns: i32,
  factors: usize,
  sum: usize,
): void {
  const part = f64Address(sum, from);
  let i = 0;
  for (; i + 4 <= rows; i += 4)
    addFourRows(
      part,
      f64Address(matrix, i * columns + from),
      (columns as usize) << 3,
      to - from,
      f64Address(factors, i),
    );
  for (; i < rows; i++)
    addMultiple(part, f64Address(matrix, i * columns + from), to - from, f64At(factors, i));
}
