// The steps of Parker's series between its transforms; see `inverse/parker/series.ts`.
// An item is a row of `nx` cells or modes.
import { f64At, setF64 } from '../../../../numerics/simd/assembly/lib/arrays';

/** Writes ((middle - depth) / unit)ⁿ. */
export function parkerPower(
  from: i32,
  to: i32,
  nx: i32,
  depths: usize,
  middle: f64,
  unit: f64,
  n: i32,
  out: usize,
): void {
  const scale = 1 / unit;
  for (let i = from * nx; i < to * nx; i++) {
    let power: f64 = 1;
    for (let bits = n, base = (middle - f64At(depths, i)) * scale; bits; bits >>= 1, base *= base) {
      if (bits & 1) power *= base;
    }
    setF64(out, i, power);
  }
}

/**
 * Adds term n to `sum`, given the `modes` of the n-th power. Their `factors` are carried from the
 * term before. Writes for each row the sums of the squares of the term and of `sum`.
 */
export function parkerTerm(
  from: i32,
  to: i32,
  nx: i32,
  across: f64,
  up: f64,
  gap: f64,
  unit: f64,
  n: i32,
  modes: usize,
  factors: usize,
  sum: usize,
  squares: usize,
): void {
  const step = unit / n;
  for (let row = from; row < to; row++) {
    let added: f64 = 0,
      total: f64 = 0;
    for (let column = 0, i = row * nx; column < nx; column++, i++) {
      const kx = across * column,
        ky = up * row,
        k = Math.sqrt(kx * kx + ky * ky);
      const factor = step * (n === 1 ? Math.exp(-k * gap) : k * f64At(factors, i));
      const term = factor * f64At(modes, i),
        value = f64At(sum, i) + term;
      setF64(factors, i, factor);
      setF64(sum, i, value);
      added += term * term;
      total += value * value;
    }
    setF64(squares, 2 * row, added);
    setF64(squares, 2 * row + 1, total);
  }
}
