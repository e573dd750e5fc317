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

/** The address of the weights of a cell, by its row of the model and its place in that row. */
// @inline
function weightsAt(weights: usize, near: Neighbourhood, row: i32, place: i32, count: i32): usize {
  return (
    weights + (((near.before + (row - near.south) * near.columns + place) * count) as usize) * 4
  );
}

/** Adds to the field at each neighbourhood's station. A row that goes round the globe is two runs. */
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
    const west = (near.west + nx) % nx,
      run = min(near.columns, nx - west);
    let sum: f64 = 0;
    for (let row = near.south; row < near.south + near.rows; row++) {
      const cells = f64Address(moments, row * nx * count);
      sum += runField(
        weightsAt(weights, near, row, 0, count),
        f64Address(cells, west * count),
        run * count,
      );
      if (run < near.columns)
        sum += runField(
          weightsAt(weights, near, row, run, count),
          cells,
          (near.columns - run) * count,
        );
    }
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
    for (let row = max(near.south, firstRow + from); row < end; row++) {
      const west = (near.west + nx) % nx,
        run = min(near.columns, nx - west);
      const cells = f64Address(moments, row * nx * count),
        value = splatAt(field, near.station);
      addRun(
        weightsAt(weights, near, row, 0, count),
        f64Address(cells, west * count),
        run * count,
        value,
      );
      if (run < near.columns)
        addRun(
          weightsAt(weights, near, row, run, count),
          cells,
          (near.columns - run) * count,
          value,
        );
    }
  }
}
