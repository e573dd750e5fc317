// `PlaneGeometry.sheet` without G, for rows of cells, which share their corners.
import { f64At, setF64 } from '../../../../numerics/simd/assembly/lib/arrays';
import {
  add,
  addProduct,
  div,
  mul,
  splat,
  sub,
} from '../../../../numerics/simd/assembly/lib/lanes';
import { angleOf, logRatio } from '../../../../numerics/simd/assembly/lib/odd-series';
import type { Shells } from './shells';
import { Component } from './shells';
import { claim } from '../../../../numerics/simd/assembly/lib/workspace';

/** Each sheet's height over the station. */
let heights: usize = 0;
/** For each cell of the last row, its north-east corner less its north-west one. */
let edges: usize = 0;
let stationU: f64 = 0;
let stationV: f64 = 0;

export function claimForPlane(shells: Shells, columns: i32): void {
  heights = claim(shells.width);
  edges = claim(shells.width * columns);
}

export function standOnPlane(shells: Shells, u: f64, v: f64, height: f64): void {
  stationU = u;
  stationV = v;
  for (let k = 0; k < (shells.count as i32); k++) {
    const below = f64At(shells.depths, k) + height;
    setF64(heights, k, Math.abs(below) < 1e-9 ? -shells.clearance : -below);
  }
}

/** ln(a + r), where r² = a² + rest, without cancellation for negative a. */
function logSum(a: f64, r: v128, rest: v128): v128 {
  const sum = add(splat(Math.abs(a)), r);
  return logRatio(a >= 0 ? sum : rest, a >= 0 ? splat(1) : sum);
}

/** -atan(x y / (z r)). */
// @inline
function gravityCorner(xy: v128, z: v128, r: v128): v128 {
  return v128.xor(angleOf(mul(f64x2.abs(z), r), f64x2.neg(xy)), v128.and(z, splat(-0.0)));
}

/** For an eastward derivative; a northward one is its mirror image in the diagonal. */
function eastCorner(component: i32, x: f64, y: f64, z: v128): v128 {
  const xx = addProduct(splat(x * x), z, z);
  const r = f64x2.sqrt(add(xx, splat(y * y)));
  if (component === Component.Gen) return div(splat(1), r);
  if (component === Component.Ge || component === Component.Gn) return f64x2.neg(logSum(y, r, xx));
  const mixed = component === Component.Gez || component === Component.Gnz;
  return div(mul(splat(y), mixed ? z : splat(-x)), mul(xx, r));
}

// @inline
function verticalCorner(component: i32, x: f64, y: f64, z: v128): v128 {
  const xx = addProduct(splat(x * x), z, z),
    yy = addProduct(splat(y * y), z, z),
    xy = splat(x * y);
  const r = f64x2.sqrt(add(xx, splat(y * y)));
  let value =
    component === Component.Gzz
      ? div(mul(xy, add(xx, yy)), mul(mul(xx, yy), r))
      : gravityCorner(xy, z, r);
  if (component === Component.Potential)
    value = addProduct(
      addProduct(mul(z, value), splat(x), logSum(y, r, xx)),
      splat(y),
      logSum(x, r, yy),
    );
  return value;
}

// @inline
function northEdge(
  shells: Shells,
  out: usize,
  west: i32,
  columns: i32,
  row: i32,
  vertical: bool,
): void {
  const component = shells.component as i32,
    width = shells.width,
    dx = shells.dx,
    edge = edges;
  const start = (west as f64) - 0.5 - stationU,
    y = ((row as f64) + 0.5 - stationV) * shells.dy;
  for (let k: usize = 0; k < width; k += 16) {
    const z = v128.load(heights + k);
    let previous = splat(0);
    for (let i = 0, at = k - width; i <= columns; i++, at += width) {
      const x = (start + i) * dx;
      const next = vertical
        ? verticalCorner(component, x, y, z)
        : component < Component.Ge
          ? eastCorner(component, y, x, z)
          : eastCorner(component, x, y, z);
      const along = sub(next, previous);
      previous = next;
      if (i === 0) continue;
      v128.store(out + at, sub(along, v128.load(edge + at)));
      v128.store(edge + at, along);
    }
  }
}

/** `follows` says that the last call was for the same columns of the row to the south. */
export function planeSheets(
  shells: Shells,
  out: usize,
  west: i32,
  columns: i32,
  row: i32,
  follows: bool,
): void {
  for (let edge = follows ? row : row - 1; edge <= row; edge++) {
    // Inlined twice, which keeps the choice and the call out of the vertical components' loop.
    if (shells.component > Component.Gzz) northEdge(shells, out, west, columns, edge, false);
    else northEdge(shells, out, west, columns, edge, true);
  }
}
