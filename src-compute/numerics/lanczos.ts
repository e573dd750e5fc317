import { dot } from './dense';
import { combineRows, timesRows } from './row-matrix';
import { type Arena, withScratch } from './simd/arena';
import { type Tridiagonal, firstColumnOf } from './tridiagonal';
import { addTo, minus, norm, times } from './vectors';

type Product = (vector: Float64Array) => Float64Array;

/** A new direction this small beside the first eigenvalue estimate means the space is spanned. */
const EXHAUSTED = 1e-13;

/**
 * A symmetric matrix seen in the Krylov space of one vector, where it is tridiagonal: the Lanczos
 * process with full reorthogonalisation. The last of `beside` leads out of the space.
 */
export class Lanczos implements Tridiagonal {
  readonly diagonal: number[] = [];
  readonly beside: number[] = [];
  /** The norm of the starting vector. */
  readonly size: number;
  private readonly product: Product;
  private readonly length: number;
  private readonly maxSteps: number;
  /** A vector to each row. Those not reached take no real memory. */
  private readonly basis: Float64Array;
  private next: Float64Array;

  constructor(product: Product, start: Float64Array, maxSteps: number, arena: Arena) {
    [this.product, this.length, this.size] = [product, start.length, norm(start)];
    this.maxSteps = Math.min(maxSteps, start.length);
    this.basis = arena.unsetF64(this.maxSteps * start.length);
    this.next = times(start, 1 / (this.size || 1));
  }

  /** It can grow no more: the matrix maps the space into itself, or the steps are used up. */
  get complete(): boolean {
    return this.beside.at(-1) === 0 || this.diagonal.length === this.maxSteps;
  }

  growTo(steps: number): void {
    while (!this.complete && this.diagonal.length < steps) this.step();
  }

  /** The vector that has these coordinates in the basis. */
  combine(coordinates: Float64Array): Float64Array {
    return combineRows(this.rows(0, coordinates.length), coordinates);
  }

  private rows(from: number, to: number): Float64Array {
    return this.basis.subarray(from * this.length, to * this.length);
  }

  private step(): void {
    const { diagonal, beside } = this;
    const last = this.rows(diagonal.length, diagonal.length + 1);
    last.set(this.next);
    const image = this.product(this.next);
    const steps = diagonal.push(dot(image, last));
    // The last two take off nearly all of it, so that one pass over them all is then enough.
    if (steps > 1) addTo(image, this.rows(steps - 2, steps - 1), -beside[steps - 2]);
    addTo(image, last, -diagonal[steps - 1]);
    addTo(image, this.combine(timesRows(this.rows(0, steps), image)), -1);
    const length = norm(image);
    const spanned = steps === this.length || length <= EXHAUSTED * Math.abs(diagonal[0]);
    beside.push(spanned ? 0 : length);
    this.next = times(image, 1 / length);
  }
}

export interface LanczosSettings {
  maxSteps: number;
  /** Judges an estimate by how far it has moved since the last, which had 30% fewer steps. */
  done(estimate: Float64Array, moved: number): boolean;
}

const FIRST_CHECK = 6;
const CHECK_GROWTH = 1.4;

/**
 * f(A) b for a symmetric matrix known only by its products, by the Lanczos process with full
 * reorthogonalisation. It holds one vector for each step. A jump in f is softened until the
 * eigenvalues on either side of it have been told apart.
 */
export function matrixFunction(
  product: Product,
  b: Float64Array,
  f: (eigenvalue: number) => number,
  settings: LanczosSettings,
): Float64Array {
  if (norm(b) === 0) return b.slice();
  return withScratch((scratch) => {
    const space = new Lanczos(product, b, settings.maxSteps, scratch);
    let before: Float64Array | undefined;
    for (let check = FIRST_CHECK; ; check *= CHECK_GROWTH) {
      space.growTo(check);
      const estimate = times(space.combine(firstColumnOf(f, space)), space.size);
      if (space.complete || (before && settings.done(estimate, norm(minus(estimate, before)))))
        return estimate;
      before = estimate;
    }
  });
}
