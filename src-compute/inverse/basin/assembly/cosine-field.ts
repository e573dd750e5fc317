// Sums of products of cosines along x and y, on some cells of a lattice. The cells are given as
// runs along its rows: the row, first column and length of each. The workspace holds ny × kx doubles.
import { f64Address, i32At } from '../../../numerics/simd/assembly/lib/arrays';
import { addRows } from '../../../numerics/simd/assembly/lib/four-rows';
import { workspace } from '../../../numerics/simd/assembly/lib/workspace';

/** Each item's values on the cells, to its ky × kx terms. `across` is nx × kx and `up` ky × ny. */
export function cosineTerms(
  from: i32,
  to: i32,
  values: usize,
  cells: i32,
  runs: usize,
  runCount: i32,
  across: usize,
  kx: i32,
  up: usize,
  ky: i32,
  ny: i32,
  terms: usize,
): void {
  const lines = workspace();
  for (let item = from; item < to; item++) {
    memory.fill(lines, 0, ((ny * kx) as usize) << 3);
    for (let run = 0, cell = item * cells; run < runCount; run++) {
      const line = f64Address(lines, i32At(runs, 3 * run) * kx),
        waves = f64Address(across, i32At(runs, 3 * run + 1) * kx),
        length = i32At(runs, 3 * run + 2);
      addRows(0, kx, waves, length, kx, f64Address(values, cell), line);
      cell += length;
    }
    for (let k = 0; k < ky; k++)
      addRows(
        0,
        kx,
        lines,
        ny,
        kx,
        f64Address(up, k * ny),
        f64Address(terms, (item * ky + k) * kx),
      );
  }
}

/** The transpose of `cosineTerms`. Here `across` is kx × nx and `up` ny × ky. */
export function cosineValues(
  from: i32,
  to: i32,
  terms: usize,
  cells: i32,
  runs: usize,
  runCount: i32,
  across: usize,
  kx: i32,
  nx: i32,
  up: usize,
  ky: i32,
  values: usize,
): void {
  const line = workspace();
  for (let item = from; item < to; item++) {
    for (let run = 0, cell = item * cells; run < runCount; run++) {
      const weights = f64Address(up, i32At(runs, 3 * run) * ky),
        waves = f64Address(across, i32At(runs, 3 * run + 1)),
        length = i32At(runs, 3 * run + 2);
      memory.fill(line, 0, (kx as usize) << 3);
      addRows(0, kx, f64Address(terms, item * ky * kx), ky, kx, weights, line);
      addRows(0, length, waves, kx, nx, line, f64Address(values, cell));
      cell += length;
    }
  }
}
