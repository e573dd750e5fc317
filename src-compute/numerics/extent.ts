import { withScratch } from './simd/arena';
import { serialKernel } from './simd/kernel';

export interface Extent {
  min: number;
  max: number;
  /** The farthest that any value is from a whole number. */
  fraction: number;
}

const kernel = serialKernel<[values: Float64Array, count: number, out: Float64Array]>('extentOf');

/** Leaves out NaN. It is a kernel because a loop in JavaScript is slow until it has been compiled. */
export function extentOf(values: ArrayLike<number>): Extent {
  return withScratch((scratch) => {
    const out = scratch.f64(3);
    kernel(scratch.f64(values), values.length, out);
    return { min: out[0], max: out[1], fraction: out[2] };
  });
}
