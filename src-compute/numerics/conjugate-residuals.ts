import type { Solution } from './krylov';
import { dot } from './dense';
import { addTo, norm, times } from './vectors';

export interface SquareSystem {
  apply(vector: Float64Array): Float64Array;
  /** An approximation to the inverse. */
  precondition(residual: Float64Array): Float64Array;
  /** The share of the right-hand side that may be left. */
  tolerance: number;
  maxIterations: number;
  /** Told the share that is left after each step. */
  progress?(left: number): void;
}

/**
 * Minimises ‖b − A x‖ by generalised conjugate residuals (Eisenstat, Elman and Schultz 1983). It holds
 * two vectors for each step, but A need not be symmetric, and its product may be only approximate.
 */
export function conjugateResiduals(system: SquareSystem, b: Float64Array): Solution {
  const x = new Float64Array(b.length);
  const residual = b.slice();
  const enough = system.tolerance * norm(b);
  const past: { direction: Float64Array; image: Float64Array }[] = [];
  while (past.length < Math.min(system.maxIterations, b.length) && norm(residual) > enough) {
    const direction = system.precondition(residual);
    const image = system.apply(direction);
    for (const earlier of past) {
      const overlap = dot(image, earlier.image);
      addTo(image, earlier.image, -overlap);
      addTo(direction, earlier.direction, -overlap);
    }
    const size = norm(image);
    if (!(size > 0)) break;
    past.push({ direction: times(direction, 1 / size), image: times(image, 1 / size) });
    const step = dot(residual, image) / size ** 2;
    addTo(x, direction, step);
    addTo(residual, image, -step);
    system.progress?.(norm(residual) / norm(b));
  }
  return { x, iterations: past.length, converged: norm(residual) <= enough };
}
