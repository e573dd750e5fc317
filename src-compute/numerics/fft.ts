import { withScratch } from './simd/arena';
import { grainFor, parallelKernel } from './simd/kernel';

/** The least length of at least `n` with no prime factor above 5, which transforms fastest. */
export function fastLength(n: number): number {
  for (let length = Math.max(1, Math.ceil(n)); ; length++) {
    let rest = length;
    for (const prime of [2, 3, 5]) while (rest % prime === 0) rest /= prime;
    if (rest === 1) return length;
  }
}

/** exp(-2πi k / length) for each k, as the kernels' transforms need them. */
export function rootsOfUnity(length: number): Float64Array {
  const roots = new Float64Array(2 * length);
  roots[0] = 1;
  for (let k = 1; 2 * k <= length; k++) {
    const angle = (2 * Math.PI * k) / length;
    roots[2 * k] = roots[2 * (length - k)] = Math.cos(angle);
    roots[2 * k + 1] = -(roots[2 * (length - k) + 1] = Math.sin(angle));
  }
  return roots;
}

/** About how many operations a transform takes. */
export function transformCost(length: number): number {
  return 5 * length * Math.log2(2 * length);
}

const fftLines =
  parallelKernel<
    [
      data: Float64Array,
      roots: Float64Array,
      length: number,
      lineStep: number,
      pointStep: number,
      inverse: boolean,
    ]
  >('fftLines');

/** `count` lines of complex numbers; the steps between lines and along one count those. */
interface Lines {
  roots: Float64Array;
  count: number;
  lineStep: number;
  pointStep: number;
}

/** Data that are in an arena already are not copied. */
function transform(data: Float64Array, inverse: boolean, ...passes: Lines[]): void {
  withScratch((scratch) => {
    const shared = data.buffer instanceof SharedArrayBuffer ? data : scratch.f64(data);
    for (const { roots, count, lineStep, pointStep } of passes) {
      const length = roots.length / 2;
      const loop = { count, grain: grainFor(transformCost(length), 4), workspace: 128 * length };
      fftLines(loop, shared, scratch.f64(roots), length, lineStep, pointStep, inverse);
    }
    if (shared !== data) data.set(shared);
  });
}

function checkSize(data: Float64Array, points: number): void {
  if (data.length < 2 * points)
    throw new RangeError(`${data.length} values are too few for ${points} complex numbers.`);
}

/**
 * Discrete Fourier transforms of one length, in place, on interleaved real and imaginary parts.
 * Any length works, as grids that go round the Earth need; see `fastLength` when there is a choice.
 * With `batch`, the data are `length` rows of `batch` numbers and every column is transformed.
 */
export class Fft {
  readonly length: number;
  private readonly roots: Float64Array;

  constructor(length: number) {
    this.length = length;
    this.roots = rootsOfUnity(length);
  }

  /** X[k] = Σ x[j] exp(-2πi jk / length). */
  forward(data: Float64Array, batch = 1): void {
    this.columns(data, batch, false);
  }

  /** Undoes `forward`, scale included. */
  inverse(data: Float64Array, batch = 1): void {
    this.columns(data, batch, true);
  }

  /** Transforms every row of `length` complex numbers instead. */
  rows(data: Float64Array, direction: 'forward' | 'inverse'): void {
    const { roots, length } = this;
    const count = Math.floor(data.length / (2 * length));
    transform(data, direction === 'inverse', { roots, count, lineStep: length, pointStep: 1 });
  }

  private columns(data: Float64Array, count: number, inverse: boolean): void {
    checkSize(data, this.length * count);
    transform(data, inverse, { roots: this.roots, count, lineStep: 1, pointStep: count });
  }
}

/** The same for `ny` rows of `nx` complex numbers. */
export class Fft2 {
  private readonly points: number;
  private readonly passes: Lines[];

  constructor(nx: number, ny: number) {
    this.points = nx * ny;
    this.passes = [
      { roots: rootsOfUnity(nx), count: ny, lineStep: nx, pointStep: 1 },
      { roots: rootsOfUnity(ny), count: nx, lineStep: 1, pointStep: nx },
    ];
  }

  forward(data: Float64Array): void {
    checkSize(data, this.points);
    transform(data, false, ...this.passes);
  }

  inverse(data: Float64Array): void {
    checkSize(data, this.points);
    transform(data, true, ...this.passes);
  }
}

/** The angular wavenumber of each term of a transform of `n` samples `step` apart. */
export function wavenumbers(n: number, step: number): Float64Array {
  return Float64Array.from(
    { length: n },
    (_, k) => (2 * Math.PI * (k > n / 2 ? k - n : k)) / (n * step),
  );
}
