import { withScratch } from './simd/arena';
import { grainFor, parallelKernel } from './simd/kernel';

/** A symmetric positive definite system A x = b. */
export interface SymmetricSystem {
  /** Writes z ≈ A⁻¹ r, by a symmetric positive definite approximation, and then A z exactly. */
  precondition(r: Float64Array, z: Float64Array, az: Float64Array): void;
  /** Judges an iteration by the largest change that it made to x and by its residual. */
  done(change: number, residual: Float64Array, iteration: number): boolean;
  maxIterations: number;
}

export interface Solution {
  x: Float64Array;
  iterations: number;
  converged: boolean;
}

type Vector = Float64Array;
type Blocks = [size: number, length: number, parts: Vector];

const blockProducts = parallelKernel<[...Blocks, a: Vector, b: Vector]>('blockProducts');
const turnDirection =
  parallelKernel<[...Blocks, p: Vector, ap: Vector, z: Vector, az: Vector, share: number]>(
    'turnDirection',
  );
const stepAlong =
  parallelKernel<[...Blocks, x: Vector, residual: Vector, p: Vector, ap: Vector, step: number]>(
    'stepAlong',
  );

/** Sums are taken over blocks of this many elements, so that they do not depend on the threads. */
const BLOCK = 4096;

/**
 * Preconditioned conjugate gradients from x = 0. The system is handed vectors that kernels can
 * reach. It gives the product A z too, because multigrid has that almost for nothing.
 */
export function conjugateGradients(system: SymmetricSystem, right: Vector): Solution {
  return withScratch((scratch) => {
    // The kernels take elements in pairs, so an odd length is followed by a zero.
    const length = right.length + (right.length & 1);
    const [b, x, z, az, p, ap] = Array.from({ length: 6 }, () =>
      scratch.f64(length).subarray(0, right.length),
    );
    b.set(right);
    const parts = scratch.f64(Math.ceil(length / BLOCK));
    const loop = { count: parts.length, grain: grainFor(4 * BLOCK) };
    const blocks: Blocks = [BLOCK, length, parts];
    const total = (): number => parts.reduce((sum, part) => sum + part, 0);
    let before = Infinity;
    for (let iterations = 1; iterations <= system.maxIterations; iterations++) {
      system.precondition(b, z, az);
      blockProducts(loop, ...blocks, b, z);
      const size = total();
      if (size === 0) return { x: x.slice(), iterations, converged: true };
      turnDirection(loop, ...blocks, p, ap, z, az, size / before);
      const step = size / total();
      before = size;
      stepAlong(loop, ...blocks, x, b, p, ap, step);
      const change = Math.abs(step) * parts.reduce((most, part) => Math.max(most, part));
      if (system.done(change, b, iterations)) return { x: x.slice(), iterations, converged: true };
    }
    return { x: x.slice(), iterations: system.maxIterations, converged: false };
  });
}
