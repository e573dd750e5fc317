// Covariances between readings. `rows` and `columns` each hold four arrays, one after another:
// the places along and across the strike, the gains, and the distances down to the field.
import { f64Address, f64At, setF64 } from '../../../numerics/simd/assembly/lib/arrays';

/** Adds to each row of `out`. A band is its length, its stretch to the power −2, and its weight. */
export function addBandRows(
  from: i32,
  to: i32,
  rows: usize,
  m: i32,
  columns: usize,
  n: i32,
  bands: usize,
  bandCount: i32,
  profile: bool,
  lower: bool,
  out: usize,
): void {
  for (let i = from; i < to; i++) {
    const gain = f64At(rows, 2 * m + i);
    if (gain === 0) continue;
    const end = lower ? i + 1 : n;
    for (let j = 0; j < end; j += 2) {
      const gains = v128.load(f64Address(columns, 2 * n + j));
      if (!v128.any_true(gains)) continue;
      const along = f64x2.sub(v128.load(f64Address(columns, j)), f64x2.splat(f64At(rows, i))),
        across = f64x2.sub(v128.load(f64Address(columns, n + j)), f64x2.splat(f64At(rows, m + i))),
        apart = f64x2.add(
          v128.load(f64Address(columns, 3 * n + j)),
          f64x2.splat(f64At(rows, 3 * m + i)),
        );
      const alongSquared = f64x2.mul(along, along),
        acrossSquared = f64x2.mul(across, across);
      let sum = f64x2.splat(0);
      for (let band = 0; band < 3 * bandCount; band += 3) {
        const depth = f64x2.add(apart, f64x2.splat(f64At(bands, band)));
        const squared = f64x2.add(
          f64x2.add(f64x2.mul(depth, depth), acrossSquared),
          f64x2.mul(alongSquared, f64x2.splat(f64At(bands, band + 1))),
        );
        const divisor = profile ? squared : f64x2.mul(squared, f64x2.sqrt(squared));
        const weight = f64x2.splat(f64At(bands, band + 2));
        sum = f64x2.add(sum, f64x2.div(f64x2.mul(weight, depth), divisor));
      }
      sum = f64x2.mul(sum, f64x2.mul(gains, f64x2.splat(gain)));
      const at = i * n + j;
      setF64(out, at, f64At(out, at) + f64x2.extract_lane(sum, 0));
      if (j + 1 < end) setF64(out, at + 1, f64At(out, at + 1) + f64x2.extract_lane(sum, 1));
    }
  }
}
