// One term of a station's row in forward/mesh/interpolated-rows.ts.
import {
  f64Address,
  f64At,
  pairAt,
  setF64,
  setPair,
  splatAt,
} from '../../../numerics/simd/assembly/lib/arrays';
import { addProduct, splat } from '../../../numerics/simd/assembly/lib/lanes';

@unmanaged
class Shape {
  stencil: i32;
  levels: i32;
  /** Of the table, for each level. */
  sideX: i32;
  sideY: i32;
  layers: i32;
  /** The near box: its start from the first node and the lowest layer, and its sides. */
  west: i32;
  south: i32;
  bottom: i32;
  nx: i32;
  ny: i32;
  nz: i32;
}

/** out[i] = Σ weights[n] × values[i + n × stride]. An odd `count` writes one more. */
// @inline
function filter(
  values: usize,
  stride: i32,
  weights: usize,
  taps: i32,
  count: i32,
  out: usize,
): void {
  for (let i = 0; i < count; i += 2) {
    let sum = splat(0);
    for (let n = 0; n < taps; n++)
      sum = addProduct(sum, splatAt(weights, n), pairAt(values, i + n * stride));
    setPair(out, i, sum);
  }
}

/**
 * Given the weights of the nodes to the east, the north and upwards, takes from the near steps of
 * `row` what those make of their potentials, and adds their products to the entries that follow.
 */
export function addInterpolation(
  shape: Shape,
  weights: usize,
  table: usize,
  work: usize,
  row: usize,
): void {
  const stencil = shape.stencil,
    nx = shape.nx,
    ny = shape.ny,
    area = shape.sideX * shape.sideY;
  const northward = f64Address(weights, stencil),
    upward = f64Address(weights, 2 * stencil);
  const width = nx + stencil - 1,
    rows = ny + stencil - 1;
  const line = f64Address(work, area + 1),
    given = f64Address(line, width + 1),
    across = f64Address(given, nx + 1);
  let at = 0;
  for (let k = shape.bottom; k < shape.bottom + shape.nz; k++) {
    filter(f64Address(table, k * area), shape.layers * area, upward, shape.levels, area, work);
    for (let j = 0; j < rows; j++) {
      const start = abs(shape.south + j + 1 - stencil) * shape.sideX;
      for (let i = 0; i < width; i++)
        setF64(line, i, f64At(work, start + abs(shape.west + i + 1 - stencil)));
      filter(f64Address(line, stencil - 1), -1, weights, stencil, nx, f64Address(across, j * nx));
    }
    for (let j = 0; j < ny; j++) {
      filter(f64Address(across, (j + stencil - 1) * nx), -nx, northward, stencil, nx, given);
      for (let i = 0; i < nx; i++, at++) setF64(row, at, f64At(row, at) - f64At(given, i));
    }
  }
  for (let j = 0; j < stencil; j++) {
    for (let i = 0; i < stencil; i++) {
      const weight = f64At(northward, j) * f64At(weights, i);
      for (let level = 0; level < shape.levels; level++, at++)
        setF64(row, at, f64At(row, at) + weight * f64At(upward, level));
    }
  }
}
