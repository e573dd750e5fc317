// The product of the weights of `near-weights.ts` with the moments, of which a cell has `count`.
import { f64Address, f64At, setF64, splatAt } from '../../../numerics/simd/assembly/lib/arrays';
import { add, addProduct, splat, sumOfLanes } from '../../../numerics/simd/assembly/lib/lanes';
import type { Neighbourhood } from './lib/neighbourhood';
import { neighbourhoodAt } from './lib/neighbourhood';
import { highPair, lowPair } from '../../../numerics/simd/assembly/lib/singles';

function runField(weights: usize, moments: usize, length: i32): f64 {
  let low = splat(0),
    high = low;
  for (let i = 0; i < length; i += 4, weights += 16, moments += 32) {
    const four = v128.load(weights);
    low = addProduct(low, lowPair(four), v128.load(moments));
    high = addProduct(high, highPair(four), v128.load(moments, 16));
  }
  return sumOfLanes(add(low, high));
}

function addRun(weights: usize, moments: usize, length: i32, value: v128): void {
  for (let i = 0; i < length; i += 4, weights += 16, moments += 32) {
    const four = v128.load(weights);
    v128.store(moments, addProduct(v128.load(moments), lowPair(four), value));
    v128.store(moments, addProduct(v128.load(moments, 16), highPair(four), value), 16);
  }
}

/**
 * The field of one row of a neighbourhood; or, if `transposed`, adds `value` times its weights to
 * the moments. A row that goes round the globe is two runs.
 */
// @inline
function useRow(
  near: Neighbourhood,
  row: i32,
  weights: usize,
  moments: usize,
  nx: i32,
  count: i32,
  transposed: bool,
  value: v128,
): f64 {
  let sum: f64 = 0;
  for (let done = 0, west = (near.west + nx) % nx; done < near.columns; west = 0) {
    const run = min(near.columns - done, nx - west),
      before = near.before + (row - near.south) * near.columns + done;
    const own = weights + ((before * count) as usize) * 4,
      cells = f64Address(moments, (row * nx + west) * count);
    if (transposed) addRun(own, cells, run * count, value);
    else sum += runField(own, cells, run * count);
    done += run;
  }
  return sum;
}

/** Adds to the field at each neighbourhood's station. */
export function nearField(
  from: i32,
  to: i32,
  all: usize,
  weights: usize,
  moments: usize,
  nx: i32,
  count: i32,
  field: usize,
): void {
  for (let item = from; item < to; item++) {
    const near = neighbourhoodAt(all, item);
    let sum: f64 = 0;
    for (let row = near.south; row < near.south + near.rows; row++)
      sum += useRow(near, row, weights, moments, nx, count, false, splat(0));
    setF64(field, near.station, f64At(field, near.station) + sum);
  }
}

/** The transpose, for `size` neighbourhoods. Item i is row `firstRow + i`, so threads share no cell. */
export function nearMoments(
  from: i32,
  to: i32,
  firstRow: i32,
  all: usize,
  size: i32,
  weights: usize,
  moments: usize,
  nx: i32,
  count: i32,
  field: usize,
): void {
  for (let item = 0; item < size; item++) {
    const near = neighbourhoodAt(all, item);
    const end = min(near.south + near.rows, firstRow + to);
    for (let row = max(near.south, firstRow + from); row < end; row++)
      useRow(near, row, weights, moments, nx, count, true, splatAt(field, near.station));
  }
}
