// The moments of columns and their derivatives; see `forward/interface/moments.ts`.
// A cell has `count` moments, a multiple of four.
import {
  f64Address,
  f64At,
  pairAt,
  setF64,
  setPair,
} from '../../../numerics/simd/assembly/lib/arrays';
import {
  add,
  addProduct,
  mul,
  splat,
  sub,
  sumOfLanes,
} from '../../../numerics/simd/assembly/lib/lanes';
import { clear } from '../../../numerics/simd/assembly/lib/real-tile';
import { claim } from '../../../numerics/simd/assembly/lib/workspace';

/** The depth basis's position, from -1 to 1, of each depth, in place. */
export function basisPositions(
  from: i32,
  to: i32,
  depths: usize,
  level: f64,
  width: f64,
  middle: f64,
  half: f64,
): void {
  for (let i = from; i < to; i++)
    setF64(depths, i, (Math.asinh((f64At(depths, i) - level) / width) - middle) / half);
}

/** Writes `scale` × T₀(x), T₁(x), …, in pairs, by the recurrence that steps two degrees. */
function chebyshevPairs(out: usize, count: i32, x: f64, scale: f64): void {
  const second = 2 * x * x - 1,
    twice = splat(2 * second);
  let previous = f64x2(scale * second, scale * x),
    value = f64x2(scale, scale * x);
  for (let k = 0; k < count; k += 2) {
    setPair(out, k, value);
    const next = sub(mul(twice, value), previous);
    previous = value;
    value = next;
  }
}

/**
 * Writes for each knot the integrals from the first knot of a curve times each polynomial, and
 * then their slopes. A knot has `points` positions and `weights`: those of the quadrature that
 * leads up to it, and last its own with the curve's value there.
 */
export function tabulateMoments(
  from: i32,
  to: i32,
  positions: usize,
  weights: usize,
  points: i32,
  count: i32,
  table: usize,
): void {
  for (let knot = from; knot < to; knot++) {
    const sums = f64Address(table, 2 * knot * count),
      slopes = f64Address(sums, count);
    for (let k = 0; k < count; k += 2)
      setPair(sums, k, knot ? pairAt(sums, k - 2 * count) : splat(0));
    for (let i = knot * points, own = i + points - 1; i <= own; i++) {
      chebyshevPairs(slopes, count, f64At(positions, i), f64At(weights, i));
      for (let k = 0; i < own && k < count; k += 2)
        setPair(sums, k, add(pairAt(sums, k), pairAt(slopes, k)));
    }
  }
}

/** The integrals down to a depth, by the cubic between the knots on either side. */
function integrals(
  out: usize,
  depth: f64,
  knots: usize,
  knotCount: i32,
  table: usize,
  count: i32,
): void {
  let low = 0;
  for (let span = knotCount - 1; span > 1;) {
    const half = span >> 1;
    low += half & -i32(f64At(knots, low + half) <= depth);
    span -= half;
  }
  const step = f64At(knots, low + 1) - f64At(knots, low);
  const t = (depth - f64At(knots, low)) / step,
    s = 1 - t;
  const fromValue = splat(s * s * (1 + 2 * t)),
    fromSlope = splat(step * s * s * t);
  const toValue = splat(t * t * (1 + 2 * s)),
    toSlope = splat(-step * t * t * s);
  const row = f64Address(table, 2 * low * count);
  for (let k = 0; k < count; k += 2) {
    const start = addProduct(mul(fromValue, pairAt(row, k)), fromSlope, pairAt(row, k + count));
    const end = addProduct(
      mul(toValue, pairAt(row, k + 2 * count)),
      toSlope,
      pairAt(row, k + 3 * count),
    );
    setPair(out, k, add(start, end));
  }
}

/**
 * One term's moments of the mass from `tops` down to `bottoms`, added to those of the terms before
 * unless it is the `first`. A step is 1 for a value in each cell, and 0 for one in all.
 */
export function columnMoments(
  from: i32,
  to: i32,
  moments: usize,
  count: i32,
  tops: usize,
  bottoms: usize,
  bottomStep: i32,
  weights: usize,
  weightStep: i32,
  knots: usize,
  knotCount: i32,
  table: usize,
  first: bool,
): void {
  const width = f64Address(0, count),
    upper = claim(width),
    lower = claim(width);
  let known = NaN;
  for (let cell = from; cell < to; cell++) {
    const bottom = f64At(bottoms, cell * bottomStep),
      weight = splat(f64At(weights, cell * weightStep));
    const out = moments + width * cell;
    if (bottom !== known) integrals(lower, bottom, knots, knotCount, table, count);
    known = bottom;
    integrals(upper, f64At(tops, cell), knots, knotCount, table, count);
    if (first) clear(out, width);
    for (let k = 0; k < count; k += 2)
      setPair(out, k, addProduct(pairAt(out, k), weight, sub(pairAt(lower, k), pairAt(upper, k))));
  }
}

/** The moments of a sheet in each cell, at a position in the basis and of a surface density. */
export function sheetMoments(
  from: i32,
  to: i32,
  moments: usize,
  count: i32,
  positions: usize,
  densities: usize,
): void {
  for (let cell = from; cell < to; cell++)
    chebyshevPairs(
      f64Address(moments, cell * count),
      count,
      f64At(positions, cell),
      f64At(densities, cell),
    );
}

/** The transpose of `sheetMoments`, which writes `densities`. */
export function sheetDensities(
  from: i32,
  to: i32,
  moments: usize,
  count: i32,
  positions: usize,
  densities: usize,
): void {
  const values = claim(f64Address(0, count));
  for (let cell = from; cell < to; cell++) {
    chebyshevPairs(values, count, f64At(positions, cell), 1);
    let sum = splat(0);
    for (let k = 0; k < count; k += 2)
      sum = addProduct(sum, pairAt(values, k), pairAt(moments, cell * count + k));
    setF64(densities, cell, sumOfLanes(sum));
  }
}
