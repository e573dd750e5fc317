import { rootsOfUnity, transformCost } from './fft';
import { withScratch } from './simd/arena';
import { grainFor, parallelKernel } from './simd/kernel';

const cosineLines =
  parallelKernel<
    [
      data: Float64Array,
      roots: Float64Array,
      turns: Float64Array,
      length: number,
      lineStep: number,
      pointStep: number,
      inverse: boolean,
    ]
  >('cosineLines');

/** `count` lines of `length` values, with the steps between lines and along one. */
interface Lines {
  count: number;
  length: number;
  lineStep: number;
  pointStep: number;
  roots: Float64Array;
  /** The cosine and sine of πk / (2 length), for k up to length / 2. */
  turns: Float64Array;
}

function linesOf(count: number, length: number, lineStep: number, pointStep: number): Lines {
  const turns = new Float64Array(length + 2).map((_, i) =>
    (i & 1 ? Math.sin : Math.cos)((Math.PI * (i >> 1)) / (2 * length)),
  );
  return { count, length, lineStep, pointStep, roots: rootsOfUnity(length), turns };
}

/**
 * The orthonormal cosine transform of `ny` rows of `nx` values, which takes them as mirrored at
 * every edge. Term (i, j) has index `j * nx + i`, and i half-waves along a row.
 */
export class CosineTransform {
  private readonly size: number;
  private readonly passes: Lines[];

  constructor(nx: number, ny: number) {
    this.size = nx * ny;
    this.passes = [linesOf(ny, nx, nx, 1), linesOf(nx, ny, 1, nx)];
  }

  forward(values: Float64Array): Float64Array {
    return this.copied(values, false);
  }

  inverse(terms: Float64Array): Float64Array {
    return this.copied(terms, true);
  }

  /** Either of those, on an array of an arena. */
  inPlace(data: Float64Array, inverse: boolean): void {
    if (data.length !== this.size)
      throw new RangeError(`The transform takes ${this.size} values, not ${data.length}.`);
    withScratch((scratch) => {
      for (const { count, length, lineStep, pointStep, roots, turns } of this.passes) {
        const grain = grainFor(transformCost(length) / 2, 8);
        const loop = { count, grain, workspace: 128 * (length + 1) };
        cosineLines(
          loop,
          data,
          scratch.f64(roots),
          scratch.f64(turns),
          length,
          lineStep,
          pointStep,
          inverse,
        );
      }
    });
  }

  private copied(values: Float64Array, inverse: boolean): Float64Array {
    return withScratch((scratch) => {
      const data = scratch.f64(values);
      this.inPlace(data, inverse);
      return data.slice();
    });
  }
}
