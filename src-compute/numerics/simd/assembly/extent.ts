import { f64At, setF64 } from './lib/arrays';

/** Writes the least and the greatest value, and how far any is from a whole number. NaN is left out. */
export function extentOf(values: usize, count: i32, out: usize): void {
  let least = Infinity,
    greatest = -Infinity,
    fraction: f64 = 0;
  for (let i = 0; i < count; i++) {
    const value = f64At(values, i),
      off = Math.abs(value - nearest(value));
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (off > fraction) fraction = off;
  }
  setF64(out, 0, least);
  setF64(out, 1, greatest);
  setF64(out, 2, fraction);
}
