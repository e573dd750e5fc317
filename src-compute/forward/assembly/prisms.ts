import { f64Address, f64At, setF64 } from '../../numerics/simd/assembly/lib/arrays';
import { addProduct, splat, sub } from '../../numerics/simd/assembly/lib/lanes';
import { rectanglePotential } from './lib/rectangle';

/** A face is the x, y and z of its centre, its half width and half length, and its weight. */
const FACE_LENGTH = 6;

/** The weighted sum of the potentials of level faces, at each station. */
export function sumFaces(
  from: i32,
  to: i32,
  x: usize,
  y: usize,
  z: usize,
  sums: usize,
  faces: usize,
  count: i32,
): void {
  const end = f64Address(faces, FACE_LENGTH * count);
  for (let i = from; i < to; i += 2) {
    const next = min(i + 1, to - 1);
    const east = f64x2(f64At(x, i), f64At(x, next));
    const north = f64x2(f64At(y, i), f64At(y, next));
    const up = f64x2(f64At(z, i), f64At(z, next));
    let sum = splat(0);
    for (let face = faces; face < end; face += 8 * FACE_LENGTH) {
      const potential = rectanglePotential(
        sub(v128.load64_splat(face), east),
        sub(v128.load64_splat(face, 8), north),
        sub(v128.load64_splat(face, 16), up),
        v128.load64_splat(face, 24),
        v128.load64_splat(face, 32),
      );
      sum = addProduct(sum, v128.load64_splat(face, 40), potential);
    }
    setF64(sums, i, f64x2.extract_lane(sum, 0));
    setF64(sums, next, f64x2.extract_lane(sum, 1));
  }
}
