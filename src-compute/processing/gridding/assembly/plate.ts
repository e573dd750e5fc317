// The matrix of a plate on springs (processing/gridding/plate.ts).
import { f64Address, f64At, i32At, setF64 } from '../../../numerics/simd/assembly/lib/arrays';
import { REACH, type Stencil, couplingsOf } from './lib/stencil';

/** Writes the sum of the products of three bands along x with three along y, each three in a row. */
export function writePlate(from: i32, to: i32, stencil: Stencil, across: usize, up: usize): void {
  const nx = stencil.nx,
    ny = stencil.ny;
  const x1 = f64Address(across, 3 * nx),
    x2 = f64Address(across, 6 * nx);
  for (let row = from; row < to; row++) {
    for (let north = 0; north <= REACH; north++) {
      const at = 3 * row + north;
      const y0 = f64At(up, at),
        y1 = f64At(up, at + 3 * ny),
        y2 = f64At(up, at + 6 * ny);
      for (let east = 0; east <= REACH; east++) {
        const own = couplingsOf(stencil, row, east, north);
        const mirrored = north ? f64Address(couplingsOf(stencil, row, -east, north), east) : own;
        for (let i = 0, k = east; i < nx; i++, k += 3) {
          const value = f64At(across, k) * y0 + f64At(x1, k) * y1 + f64At(x2, k) * y2;
          setF64(own, i, value);
          setF64(mirrored, i, value);
        }
      }
    }
  }
}

/** Each spring holds 3 × 3 nodes from its first column and row, by three weights along each axis. */
export function addSprings(
  stencil: Stencil,
  count: i32,
  columns: usize,
  across: usize,
  rows: usize,
  up: usize,
  stiffness: f64,
): void {
  const stride = stencil.stride;
  for (let i = 0; i < count; i++) {
    const wx = f64Address(across, 3 * i),
      wy = f64Address(up, 3 * i);
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++) {
        const weight = stiffness * f64At(wx, column) * f64At(wy, row);
        if (weight === 0) continue;
        const node = f64Address(
          couplingsOf(stencil, i32At(rows, i) + row, 0, 0),
          i32At(columns, i) + column,
        );
        for (let r = row; r < 3; r++) {
          const pull = weight * f64At(wy, r);
          for (let c = r === row ? column : 0; c < 3; c++) {
            const at = (5 * (r - row) + c - column) * stride;
            setF64(node, at, f64At(node, at) + pull * f64At(wx, c));
          }
        }
      }
    }
  }
}
