import { chebyshevNodes, chebyshevRate, chebyshevTransform } from '../../numerics/chebyshev';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';

/** The fast operator's error, as a share of the attraction of a plate as thick as the relief. */
export const TOLERANCE = 1e-6;

export interface DepthRange {
  top: number;
  bottom: number;
}

/** Kernels take the shells this many at a time, so their number is a multiple of it. */
export const GROUP = 4;

const basisPositions =
  parallelKernel<
    [depths: Float64Array, level: number, width: number, middle: number, half: number]
  >('basisPositions');

/** The most shells used. Plans keep the need below it unless the relief is 10⁴ cells deep. */
const MAX_SHELLS = 48;

/**
 * Chebyshev polynomials across a range of depths, enough to follow the attraction of any cell.
 *
 * That attraction is singular at complex depths `level ± i b`, for a station at depth `level`
 * and a piece of the cell a distance b ≥ `clearance` aside. The polynomials are taken in
 * s = asinh((depth - level) / clearance), which puts all those points π/2 off the axis. Shells
 * thus crowd towards the stations, and their number grows only as the logarithm of the range.
 */
export class DepthBasis {
  readonly range: DepthRange;
  readonly count: number;
  /** Where the attraction is sampled. */
  readonly depths: Float64Array;
  /** Takes samples at those depths to coefficients, row by row. */
  readonly transform: Float64Array;
  private readonly level: number;
  private readonly width: number;
  private readonly middle: number;
  private readonly half: number;

  /** `levels` are the depths of the highest and the lowest station. */
  constructor(
    range: DepthRange,
    levels: DepthRange,
    clearance: number,
    { tolerance = TOLERANCE, maxShells = MAX_SHELLS } = {},
  ) {
    this.range = range;
    const near = (depth: number): number => Math.min(Math.max(depth, levels.top), levels.bottom);
    const upper = near(range.top),
      lower = near(range.bottom);
    this.level = (upper + lower) / 2;
    const spread = (lower - upper) / 2;
    const aside = Math.max(clearance, 1e-6 * (range.bottom - range.top));
    this.width = Math.hypot(aside, spread);
    const start = this.stretch(range.top),
      end = this.stretch(range.bottom);
    this.middle = (start + end) / 2;
    this.half = (end - start) / 2;

    let rate = Infinity;
    for (const [x, y] of this.singularities(spread / this.width, aside / this.width)) {
      rate = Math.min(rate, chebyshevRate((x - this.middle) / this.half, y / this.half));
    }
    const needed = Math.ceil(Math.log(tolerance) / -Math.log(rate));
    this.count = Math.min(GROUP * Math.max(Math.ceil(needed / GROUP), 1), maxShells);
    this.depths = chebyshevNodes(this.count).map((x) => this.depthAt(x));
    this.transform = chebyshevTransform(this.count);
  }

  /** The depth at a position from -1 (top) to 1 (bottom). */
  depthAt(x: number): number {
    return this.level + this.width * Math.sinh(this.middle + x * this.half);
  }

  /** The inverse of `depthAt`, in place, on an array of an arena. */
  toPositions(depths: Float64Array): void {
    const loop = { count: depths.length, grain: grainFor(50) };
    basisPositions(loop, depths, this.level, this.width, this.middle, this.half);
  }

  private stretch(depth: number): number {
    return Math.asinh((depth - this.level) / this.width);
  }

  /** The images in s of the worst singular points: the nearest ones, and one right over the range. */
  private singularities(x: number, y: number): [number, number][] {
    const sine = (Math.hypot(x, y + 1) - Math.hypot(x, y - 1)) / 2;
    const real = Math.acosh(Math.max(1, (Math.hypot(x, y + 1) + Math.hypot(x, y - 1)) / 2));
    const imaginary = Math.asin(Math.min(1, sine));
    return [
      [Math.min(Math.max(this.middle, -real), real), imaginary],
      [this.middle, Math.PI / 2],
    ];
  }
}
