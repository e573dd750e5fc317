// Dense matrices, stored by rows. Those kernels that call `someProducts` need 32 bytes of workspace.
import { f64Address, f64At, setF64 } from './lib/arrays';
import { addRows, someProducts } from './lib/four-rows';
import { workspace } from './lib/workspace';

/** The product of each row with a vector. */
export function rowProducts(
  from: i32,
  to: i32,
  matrix: usize,
  columns: i32,
  vector: usize,
  out: usize,
): void {
  const four = workspace();
  for (let i = from; i < to; i += 4) {
    someProducts(
      f64Address(matrix, i * columns),
      (columns as usize) << 3,
      to - i,
      vector,
      columns,
      four,
    );
    for (let k = 0; k < min(4, to - i); k++) setF64(out, i + k, f64At(four, k));
  }
}

/** Rows of the lower triangle of M Mᵀ, which is `rows` wide. */
export function gramRows(
  from: i32,
  to: i32,
  matrix: usize,
  rows: i32,
  columns: i32,
  out: usize,
): void {
  const four = workspace();
  for (let i = from; i < to; i += 4) {
    const count = min(4, to - i);
    for (let j = 0; j < i + count; j++) {
      someProducts(
        f64Address(matrix, i * columns),
        (columns as usize) << 3,
        count,
        f64Address(matrix, j * columns),
        columns,
        four,
      );
      for (let k = max(0, j - i); k < count; k++) setF64(out, (i + k) * rows + j, f64At(four, k));
    }
  }
}

/**
 * Columns `first` up to `last` of a Cholesky factor, in place, for rows counted from `top`. The
 * columns before them must be done, and so must the panel's own rows before those below it.
 * A pivot that is not positive leaves zero or NaN on the diagonal.
 */
export function choleskyPanel(
  from: i32,
  to: i32,
  matrix: usize,
  n: i32,
  top: i32,
  first: i32,
  last: i32,
): void {
  const four = workspace();
  for (let i = top + from; i < top + to; i += 4) {
    const count = min(4, top + to - i);
    for (let j = first; j < min(last, i + count); j++) {
      someProducts(
        f64Address(matrix, i * n),
        (n as usize) << 3,
        count,
        f64Address(matrix, j * n),
        j,
        four,
      );
      for (let k = max(0, j - i); k < count; k++) {
        const at = (i + k) * n + j,
          rest = f64At(matrix, at) - f64At(four, k);
        setF64(matrix, at, i + k === j ? Math.sqrt(rest) : rest / f64At(matrix, j * n + j));
      }
    }
  }
}

/** Rows of L⁻ᵀ, from the Cholesky factor L. `out` starts as zeros. */
export function invertFactor(from: i32, to: i32, factor: usize, n: i32, out: usize): void {
  const four = workspace();
  for (let i = from; i < to; i += 4) {
    const count = min(4, to - i);
    for (let j = i; j < n; j++) {
      const row = f64Address(factor, j * n + i);
      someProducts(f64Address(out, i * n + i), (n as usize) << 3, count, row, j - i, four);
      for (let k = 0; k < count; k++)
        setF64(out, (i + k) * n + j, ((i + k === j ? 1 : 0) - f64At(four, k)) / f64At(row, j - i));
    }
  }
}

/** Rows of the lower triangle of U Uᵀ, for an upper triangular U. */
export function triangleGramRows(from: i32, to: i32, upper: usize, n: i32, out: usize): void {
  const four = workspace();
  for (let i = from; i < to; i += 4) {
    const count = min(4, to - i);
    for (let j = 0; j < i + count; j++) {
      const other = f64Address(upper, j * n + i);
      someProducts(f64Address(upper, i * n + i), (n as usize) << 3, count, other, n - i, four);
      for (let k = max(0, j - i); k < count; k++) setF64(out, (i + k) * n + j, f64At(four, k));
    }
  }
}

/** Columns of every input that stay in the cache while each output takes its share. */
const TILE = 128;

/** Adds to `out` the product of `factors`, `rows` × `inner`, and a matrix. The items are columns. */
export function addMatrixProduct(
  from: i32,
  to: i32,
  factors: usize,
  rows: i32,
  inner: i32,
  matrix: usize,
  columns: i32,
  out: usize,
): void {
  const tile = rows > 1 ? TILE : to - from;
  for (let first = from; first < to; first += tile) {
    for (let i = 0; i < rows; i++)
      addRows(
        first,
        min(first + tile, to),
        matrix,
        inner,
        columns,
        f64Address(factors, i * inner),
        f64Address(out, i * columns),
      );
  }
}
