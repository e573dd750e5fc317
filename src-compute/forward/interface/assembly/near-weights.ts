// The weights of the cells near stations; see `forward/interface/near-field.ts`.
import {
  f64Address,
  f64At,
  i32At,
  setF64,
  splatAt,
} from '../../../numerics/simd/assembly/lib/arrays';
import { addProduct, splat, sub } from '../../../numerics/simd/assembly/lib/lanes';
import type { Neighbourhood } from './lib/neighbourhood';
import { neighbourhoodAt } from './lib/neighbourhood';
import { clear } from '../../../numerics/simd/assembly/lib/real-tile';
import { claimForSheets, sheetsOfRow, standAt } from './lib/sheets';
import type { Shells } from './lib/shells';
import { toCoefficients } from './lib/shells';
import { singlesOf } from '../../../numerics/simd/assembly/lib/singles';
import { claim } from '../../../numerics/simd/assembly/lib/workspace';

/**
 * The sheets that a node sees from each of `levels` heights, in `rows` from `south`, at 0 up to
 * `columns` columns from it. An item is one row at one height.
 */
export function nodeSheets(
  from: i32,
  to: i32,
  shells: Shells,
  nodeRow: i32,
  heights: usize,
  south: i32,
  rows: i32,
  columns: i32,
  table: usize,
): void {
  claimForSheets(shells, columns);
  for (let item = from; item < to; item++) {
    const row = item % rows,
      follows = item > from && row > 0;
    if (!follows) standAt(shells, 0, nodeRow, f64At(heights, item / rows));
    sheetsOfRow(shells, table + shells.width * columns * item, 0, columns, south + row, follows);
  }
}

// The stencils, and for each row of nodes its table's address, `south`, `rows` and `columns`.
let order = 0;
let levels = 0;
let tables: usize = 0;
/** A weight and an address for each node that a sum is over. */
let shares: usize = 0;
let sources: usize = 0;

/** Writes `bytes` of the sum of the first `count` sources, each times its share. */
function combine(out: usize, bytes: usize, count: i32): void {
  const weights = shares,
    addresses = sources;
  let at: usize = 0;
  for (; at + 64 <= bytes; at += 64) {
    let a = splat(0),
      b = a,
      c = a,
      d = a;
    for (let i = 0; i < count; i++) {
      const from = at + i32At(addresses, i),
        weight = splatAt(weights, i);
      a = addProduct(a, weight, v128.load(from));
      b = addProduct(b, weight, v128.load(from, 16));
      c = addProduct(c, weight, v128.load(from, 32));
      d = addProduct(d, weight, v128.load(from, 48));
    }
    v128.store(out + at, a);
    v128.store(out + at, b, 16);
    v128.store(out + at, c, 32);
    v128.store(out + at, d, 48);
  }
  for (; at < bytes; at += 16) {
    let sum = splat(0);
    for (let i = 0; i < count; i++)
      sum = addProduct(sum, splatAt(weights, i), v128.load(at + i32At(addresses, i)));
    v128.store(out + at, sum);
  }
}

/** Interpolates a row's sheets between the stencil's rows and heights, for each offset in columns. */
function fold(out: usize, width: usize, near: Neighbourhood, stencil: usize, row: i32): void {
  for (let j = 0, i = 0; j < order; j++) {
    const table = tables + (((near.nodeRow + j) << 4) as usize);
    for (let level = 0; level < levels; level++, i++) {
      const line = level * i32At(table, 2) + row - i32At(table, 1);
      setF64(shares, i, f64At(stencil, order + j) * f64At(stencil, 2 * order + level));
      store<usize>(sources + ((i << 2) as usize), width * line * i32At(table, 3) + i32At(table, 0));
    }
  }
  const west = near.west - near.nodeColumn;
  combine(out, width * max(order - west, west + near.columns), order * levels);
}

/** A stencil's weights across, negated for the nodes east of a cell, as an odd kernel is. */
function oddWeights(stencil: usize, offset: i32): usize {
  for (let i = 0; i < order; i++) setF64(shares, i, (i > offset ? -1 : 1) * f64At(stencil, i));
  return shares;
}

/** Takes from a cell's samples what interpolation gives for it, `offset` columns from the stencil. */
function takeInterpolated(
  samples: usize,
  width: usize,
  folded: usize,
  stencil: usize,
  offset: i32,
): void {
  const count = order;
  for (let k: usize = 0; k < width; k += 32) {
    let low = splat(0),
      high = low;
    for (let i = 0; i < count; i++) {
      const from = folded + k + width * abs(offset - i),
        weight = splatAt(stencil, i);
      low = addProduct(low, weight, v128.load(from));
      high = addProduct(high, weight, v128.load(from, 16));
    }
    v128.store(samples + k, sub(v128.load(samples + k), low));
    v128.store(samples + k, sub(v128.load(samples + k, 16), high), 16);
  }
}

// @inline
function touches(near: Neighbourhood, column: i32, row: i32, nx: i32): bool {
  if (row < near.touchingSouth || row >= near.touchingSouth + near.touchingRows) return false;
  return (column - near.touchingWest + 2 * nx) % nx < near.touchingColumns;
}

/**
 * Writes each neighbourhood's weights: singles for each row, each cell and each moment. `sites`
 * is the column, row and height of each station. `widest` bounds the columns of any neighbourhood
 * or table, and `firstRow` is the row of nodes that `nodeTables` starts with.
 */
export function nearWeights(
  from: i32,
  to: i32,
  all: usize,
  shells: Shells,
  nx: i32,
  sites: usize,
  stencils: usize,
  stencilOrder: i32,
  stencilLevels: i32,
  nodeTables: usize,
  firstRow: i32,
  widest: i32,
  weights: usize,
): void {
  const width = shells.width,
    odd = shells.east === 1;
  order = stencilOrder;
  levels = stencilLevels;
  tables = nodeTables - ((firstRow << 4) as usize);
  shares = claim(f64Address(0, order * levels));
  sources = claim(f64Address(0, order * levels));
  const samples = claim(width * widest),
    folded = claim(width * widest),
    coefficients = claim(width);
  claimForSheets(shells, widest);
  for (let item = from; item < to; item++) {
    const near = neighbourhoodAt(all, item);
    const site = f64Address(sites, 3 * near.station),
      stencil = f64Address(stencils, near.station * (2 * order + levels));
    let out = weights + (width >> 1) * near.before;
    standAt(shells, f64At(site, 0), f64At(site, 1), f64At(site, 2));
    for (let row = near.south; row < near.south + near.rows; row++) {
      sheetsOfRow(shells, samples, near.west, near.columns, row, row > near.south);
      if (near.interpolated) fold(folded, width, near, stencil, row);
      for (let i = 0, cell = samples; i < near.columns; i++, cell += width) {
        if (touches(near, near.west + i, row, nx)) clear(cell, width);
        const offset = near.west + i - near.nodeColumn;
        if (near.interpolated)
          takeInterpolated(
            cell,
            width,
            folded,
            odd ? oddWeights(stencil, offset) : stencil,
            offset,
          );
        toCoefficients(shells, cell, coefficients);
        for (let k: usize = 0; k < width; k += 32, out += 16)
          v128.store(out, singlesOf(coefficients + k));
      }
    }
  }
}
