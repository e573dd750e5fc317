// The field of points of the sphere's sheets, added to `out` for each depth. The station is at
// radius r, `belows` are the sheets' depths below it, and a point is a haversine and a solid angle.
import { f64At, splatAt } from '../../../../numerics/simd/assembly/lib/arrays';
import {
  add,
  addProduct,
  div,
  mul,
  splat,
  sub,
} from '../../../../numerics/simd/assembly/lib/lanes';
import { Component, type Shells } from './shells';
import { highPair, lowPair, singlesOf } from '../../../../numerics/simd/assembly/lib/singles';

/** `offsets` are those of `SphereQuadrature`, and `forward/derivative.ts` has the formula. */
export function addPoints(
  shells: Shells,
  out: usize,
  r: f64,
  belows: usize,
  points: usize,
  offsets: usize,
  count: i32,
): void {
  const component = shells.component as i32,
    width = shells.width,
    twiceR = splat(2 * r);
  const horizontal = shells.east + shells.north,
    second = horizontal + (component % 3) === 2;
  const diagonal = splat(shells.east === 1 || shells.north === 1 ? 0 : 1);
  for (let k: usize = 0; k < width; k += 16) {
    const below = v128.load(belows + k),
      radius = sub(splat(r), below);
    const level = mul(below, below),
      diameter = add(radius, radius);
    let sum = splat(0);
    for (let i = 0; i < count; i++) {
      const bend = mul(diameter, splatAt(points, 2 * i));
      const squared = addProduct(level, twiceR, bend),
        down = add(below, bend);
      let over = splatAt(points, 2 * i + 1),
        under = f64x2.sqrt(squared);
      if (component !== Component.Potential) {
        let product = horizontal ? mul(radius, splatAt(offsets, i)) : down;
        if (second) {
          product = mul(mul(splat(3), product), horizontal === 2 ? radius : down);
          product = sub(product, mul(diagonal, squared));
          under = mul(under, squared);
        }
        over = mul(over, product);
        under = mul(under, squared);
      }
      sum = add(sum, div(over, under));
    }
    v128.store(out + k, addProduct(v128.load(out + k), mul(radius, radius), sum));
  }
}

/**
 * The same in single precision, whose roots and quotients are three times as quick. It is for a
 * vertical component of patches of low order, whose quadrature errs more than this rounds.
 */
export function addDistantPoints(
  shells: Shells,
  out: usize,
  r: f64,
  belows: usize,
  points: usize,
  count: i32,
): void {
  const component = shells.component as i32,
    width = shells.width,
    twiceR = f32x4.splat((2 * r) as f32);
  for (let k: usize = 0; k < width; k += 32) {
    const below = singlesOf(belows + k);
    const level = f32x4.mul(below, below),
      diameter = f32x4.sub(twiceR, f32x4.add(below, below));
    let sum = f32x4.splat(0);
    for (let i = 0; i < count; i++) {
      const bend = f32x4.mul(diameter, f32x4.splat(f64At(points, 2 * i) as f32));
      const squared = f32x4.add(level, f32x4.mul(twiceR, bend)),
        down = f32x4.add(below, bend);
      let over = f32x4.splat(f64At(points, 2 * i + 1) as f32),
        under = f32x4.sqrt(squared);
      if (component !== Component.Potential) {
        under = f32x4.mul(under, squared);
        over = f32x4.mul(over, component === Component.Gz ? down : verticalShare(down, squared));
      }
      sum = f32x4.add(sum, f32x4.div(over, under));
    }
    const low = sub(splat(r), v128.load(belows + k)),
      high = sub(splat(r), v128.load(belows + k, 16));
    v128.store(out + k, addProduct(v128.load(out + k), mul(low, low), lowPair(sum)));
    v128.store(out + k, addProduct(v128.load(out + k, 16), mul(high, high), highPair(sum)), 16);
  }
}

/** 3 cos² - 1 of the angle from the vertical. */
// @inline
function verticalShare(down: v128, squared: v128): v128 {
  return f32x4.sub(
    f32x4.div(f32x4.mul(f32x4.splat(3), f32x4.mul(down, down)), squared),
    f32x4.splat(1),
  );
}
