import { f64At } from '../../../../numerics/simd/assembly/lib/arrays';
import { addProduct, div, mul, splat, sub } from '../../../../numerics/simd/assembly/lib/lanes';

/** One coordinate of two points that are stored as x, y, z triples. */
// @inline
export function twoOf(xyz: usize, axis: i32, one: i32, other: i32): v128 {
  return f64x2(f64At(xyz, 3 * one + axis), f64At(xyz, 3 * other + axis));
}

/** The product of two vectors (x, y, z) with the one at an address. */
// @inline
export function alongVector(x: v128, y: v128, z: v128, vector: usize): v128 {
  return addProduct(
    addProduct(mul(x, v128.load64_splat(vector)), y, v128.load64_splat(vector, 8)),
    z,
    v128.load64_splat(vector, 16),
  );
}

/**
 * One over the distance to a point mass, differentiated downwards up to twice. The mass is at a
 * squared distance `square`, and `below` lower along the vertical.
 */
// @inline
export function pointField(derivative: i32, square: v128, below: v128): v128 {
  const distance = f64x2.sqrt(square);
  return derivative === 0
    ? div(splat(1), distance)
    : derivative === 1
      ? div(below, mul(square, distance))
      : div(sub(mul(splat(3), mul(below, below)), square), mul(mul(square, square), distance));
}
