// Products with a mesh's sensitivities (forward/mesh/box-rows.ts), and passes between its levels.
import { f64Address, f64At, i32At, setF64 } from '../../../numerics/simd/assembly/lib/arrays';
import { add, addProduct, mul, splat, sumOfLanes } from '../../../numerics/simd/assembly/lib/lanes';

/** `boxes` and `entries` are addresses. */
@unmanaged
class Row {
  boxes: usize;
  count: i32;
  entries: usize;
}

@unmanaged
class Box {
  start: i32;
  width: i32;
  length: i32;
  height: i32;
  lineStride: i32;
  layerStride: i32;
}

// @inline
function twoSingles(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

/** The row times `values`; or, if `adding`, adds `factor` times the row to them. */
// @inline
function useRow(row: Row, values: usize, adding: bool, factor: f64): f64 {
  const both = splat(factor);
  let entry = row.entries,
    total: f64 = 0;
  for (let b = 0; b < row.count; b++) {
    const box = changetype<Box>(row.boxes + (b as usize) * offsetof<Box>());
    const width = box.width,
      fours = ((width & ~3) as usize) << 3,
      step = (box.lineStride as usize) << 3;
    let one = splat(0),
      other = splat(0),
      rest: f64 = 0;
    for (let k = 0; k < box.height; k++) {
      let line = f64Address(values, box.start + k * box.layerStride);
      for (let j = box.length; j > 0; j--, line += step) {
        let at = line;
        for (const end = line + fours; at < end; at += 32, entry += 16) {
          if (adding) {
            v128.store(at, addProduct(v128.load(at), both, twoSingles(entry)));
            v128.store(at, addProduct(v128.load(at, 16), both, twoSingles(entry + 8)), 16);
          } else {
            one = addProduct(one, twoSingles(entry), v128.load(at));
            other = addProduct(other, twoSingles(entry + 8), v128.load(at, 16));
          }
        }
        if (width & 2) {
          if (adding) v128.store(at, addProduct(v128.load(at), both, twoSingles(entry)));
          else one = addProduct(one, twoSingles(entry), v128.load(at));
          at += 16;
          entry += 8;
        }
        if (width & 1) {
          if (adding) store<f64>(at, load<f64>(at) + factor * (load<f32>(entry) as f64));
          else rest += load<f64>(at) * (load<f32>(entry) as f64);
          entry += 4;
        }
      }
    }
    if (!adding) total += sumOfLanes(add(one, other)) + rest;
  }
  return total;
}

// @inline
function rowAt(rows: usize, index: i32): Row {
  return changetype<Row>(rows + (index as usize) * offsetof<Row>());
}

export function boxRowProducts(from: i32, to: i32, rows: usize, values: usize, out: usize): void {
  for (let i = from; i < to; i++) setF64(out, i, useRow(rowAt(rows, i), values, false, 0));
}

/** An item is one of `groups` runs of the rows, which it adds up in its own `size` of `sums`. */
export function addBoxRows(
  from: i32,
  to: i32,
  rows: usize,
  count: i32,
  groups: i32,
  factors: usize,
  sums: usize,
  size: i32,
): void {
  for (let group = from; group < to; group++) {
    const own = f64Address(sums, group * size);
    for (let i = 0; i < size; i++) setF64(own, i, 0);
    for (let i = (group * count) / groups; i < ((group + 1) * count) / groups; i++)
      useRow(rowAt(rows, i), own, true, f64At(factors, i));
  }
}

// @inline
function shareOut(value: v128, to: usize, step: usize, a: v128, b: v128, c: v128): void {
  v128.store(to, addProduct(v128.load(to), a, value));
  v128.store(to + step, addProduct(v128.load(to + step), b, value));
  v128.store(to + 2 * step, addProduct(v128.load(to + 2 * step), c, value));
}

/**
 * Adds `fine` to `coarse` along one axis whose neighbours are `stride` apart, or the reverse. Each
 * of the axis's `count` nodes has three shares, of the coarse nodes from its first. An item is
 * everything at one place on the slower axes.
 */
export function passAlong(
  from: i32,
  to: i32,
  firsts: usize,
  shares: usize,
  count: i32,
  coarseCount: i32,
  stride: i32,
  fine: usize,
  coarse: usize,
  up: bool,
): void {
  const step = (stride as usize) << 3,
    pairs = ((stride & ~1) as usize) << 3;
  for (let item = from; item < to; item++) {
    for (let i = 0; i < count; i++) {
      const a = f64At(shares, 3 * i),
        b = f64At(shares, 3 * i + 1),
        c = f64At(shares, 3 * i + 2);
      let at = f64Address(fine, (item * count + i) * stride);
      let other = f64Address(coarse, (item * coarseCount + i32At(firsts, i)) * stride);
      for (const end = at + pairs; at < end; at += 16, other += 16) {
        if (up) shareOut(v128.load(at), other, step, splat(a), splat(b), splat(c));
        else {
          const two = addProduct(
            mul(splat(a), v128.load(other)),
            splat(b),
            v128.load(other + step),
          );
          v128.store(
            at,
            add(v128.load(at), addProduct(two, splat(c), v128.load(other + 2 * step))),
          );
        }
      }
      if (!(stride & 1)) continue;
      const value = load<f64>(at),
        p = load<f64>(other),
        q = load<f64>(other + step),
        r = load<f64>(other + 2 * step);
      if (up) {
        store<f64>(other, p + a * value);
        store<f64>(other + step, q + b * value);
        store<f64>(other + 2 * step, r + c * value);
      } else store<f64>(at, value + (a * p + b * q + c * r));
    }
  }
}
