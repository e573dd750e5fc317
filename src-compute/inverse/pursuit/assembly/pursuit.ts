// The kernels of matching pursuit on the unit ball (inverse/pursuit/functions.ts).
import { f64Address, f64At, setF64, splatAt } from '../../../numerics/simd/assembly/lib/arrays';
import { addProduct, div, mul, splat, sub } from '../../../numerics/simd/assembly/lib/lanes';
import { alongVector, pointField, twoOf } from '../../../forward/points/assembly/lib/point-field';

/** A kernel is the unit vector to its centre, a radius or ratio, and a gain. */
const KERNEL_LENGTH = 5;

/** Writes a row of `images` for each kernel: its gain times the field of a point mass at its radius. */
export function kernelImages(
  from: i32,
  to: i32,
  kernels: usize,
  directions: usize,
  radii: usize,
  count: i32,
  derivative: i32,
  images: usize,
): void {
  for (let row = from; row < to; row++) {
    const kernel = f64Address(kernels, KERNEL_LENGTH * row),
      image = f64Address(images, row * count);
    const h = splatAt(kernel, 3),
      gain = splatAt(kernel, 4);
    for (let i = 0; i < count; i += 2) {
      const next = min(i + 1, count - 1);
      const along = mul(
        h,
        alongVector(
          twoOf(directions, 0, i, next),
          twoOf(directions, 1, i, next),
          twoOf(directions, 2, i, next),
          kernel,
        ),
      );
      const below = sub(f64x2(f64At(radii, i), f64At(radii, next)), along);
      const field = mul(
        gain,
        pointField(derivative, sub(addProduct(mul(below, below), h, h), mul(along, along)), below),
      );
      setF64(image, i, f64x2.extract_lane(field, 0));
      setF64(image, next, f64x2.extract_lane(field, 1));
    }
  }
}

/** Adds along each direction every kernel's gain times 4π `kernelSeries` at its ratio q. */
export function addKernelDensities(
  from: i32,
  to: i32,
  kernels: usize,
  count: i32,
  directions: usize,
  sums: usize,
): void {
  const end = f64Address(kernels, KERNEL_LENGTH * count);
  for (let i = from; i < to; i += 2) {
    const next = min(i + 1, to - 1);
    const x = twoOf(directions, 0, i, next),
      y = twoOf(directions, 1, i, next),
      z = twoOf(directions, 2, i, next);
    let sum = f64x2(f64At(sums, i), f64At(sums, next));
    for (let kernel = kernels; kernel < end; kernel += 8 * KERNEL_LENGTH) {
      const q = splatAt(kernel, 3),
        qq = mul(q, q),
        t = alongVector(x, y, z, kernel);
      const square = addProduct(sub(splat(1), mul(mul(splat(2), q), t)), q, q);
      const shape = addProduct(
        mul(sub(splat(3), mul(splat(7), qq)), square),
        mul(mul(splat(6), q), sub(splat(1), qq)),
        sub(t, q),
      );
      sum = addProduct(
        sum,
        splatAt(kernel, 4),
        div(shape, mul(mul(square, square), f64x2.sqrt(square))),
      );
    }
    setF64(sums, i, f64x2.extract_lane(sum, 0));
    setF64(sums, next, f64x2.extract_lane(sum, 1));
  }
}
