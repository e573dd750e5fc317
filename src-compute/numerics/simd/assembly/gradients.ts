// The vector steps of conjugate gradients. An item is a block of `size` elements, the last cut short
// at `length`; both are even. Each block leaves its own share of a sum in `parts`.
import { pairAt, setF64, setPair } from './lib/arrays';
import { addProduct, splat, sumOfLanes } from './lib/lanes';

export function blockProducts(
  from: i32,
  to: i32,
  size: i32,
  length: i32,
  parts: usize,
  a: usize,
  b: usize,
): void {
  for (let block = from; block < to; block++) {
    let sum = splat(0);
    for (let i = block * size, end = min(i + size, length); i < end; i += 2)
      sum = addProduct(sum, pairAt(a, i), pairAt(b, i));
    setF64(parts, block, sumOfLanes(sum));
  }
}

/** Makes the next direction p and its image A p. The parts add up to pᵀ A p. */
export function turnDirection(
  from: i32,
  to: i32,
  size: i32,
  length: i32,
  parts: usize,
  p: usize,
  ap: usize,
  z: usize,
  az: usize,
  share: f64,
): void {
  const both = splat(share);
  for (let block = from; block < to; block++) {
    let sum = splat(0);
    for (let i = block * size, end = min(i + size, length); i < end; i += 2) {
      const direction = addProduct(pairAt(z, i), both, pairAt(p, i)),
        image = addProduct(pairAt(az, i), both, pairAt(ap, i));
      setPair(p, i, direction);
      setPair(ap, i, image);
      sum = addProduct(sum, direction, image);
    }
    setF64(parts, block, sumOfLanes(sum));
  }
}

/** Steps along p. Each part is the largest size of p in its block. */
export function stepAlong(
  from: i32,
  to: i32,
  size: i32,
  length: i32,
  parts: usize,
  x: usize,
  residual: usize,
  p: usize,
  ap: usize,
  step: f64,
): void {
  const forth = splat(step),
    back = splat(-step);
  for (let block = from; block < to; block++) {
    let largest = splat(0);
    for (let i = block * size, end = min(i + size, length); i < end; i += 2) {
      setPair(x, i, addProduct(pairAt(x, i), forth, pairAt(p, i)));
      setPair(residual, i, addProduct(pairAt(residual, i), back, pairAt(ap, i)));
      largest = f64x2.pmax(largest, f64x2.abs(pairAt(p, i)));
    }
    setF64(parts, block, max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
  }
}
