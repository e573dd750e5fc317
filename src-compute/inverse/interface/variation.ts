import { minus } from '../../numerics/vectors';
import { clip } from '../core/bounds';
import { type Simulation, weighted } from '../core/simulation';
import { type Inversion, uniformField } from './problem';

/** A change to what an inversion assumes. */
export interface Variation {
  /** Multiplies the contrast. */
  scale: number;
  /** Lowers the reference depth, in metres. */
  shift: number;
  /** A constant regional field, to be taken off the data. */
  level: number;
}

export const UNVARIED: Variation = { scale: 1, shift: 0, level: 0 };

/** The problem under other assumptions. It shares the operator, so nothing is set up again. */
export function varied(problem: Inversion, { scale, shift, level }: Variation): Inversion {
  const { operator, contrast } = problem;
  const reference = problem.reference.map((depth) => depth + shift);
  // The slab between the two references no longer counts.
  const slab = shift ? operator.forward(reference) : problem.observed.map(() => 0);
  const shifted: Simulation = {
    forward: (depths) => minus(operator.forward(depths), slab),
    linearise: (depths) => operator.linearise(depths),
  };
  const terms = contrast.terms.map(({ curve, weight }) => ({
    curve: (depth: number) => scale * curve(depth),
    weight,
  }));
  const relief = minus(problem.guess, problem.reference);
  return {
    ...problem,
    reference,
    contrast: { ...contrast, terms },
    observed: minus(problem.observed, uniformField(problem, level)),
    start: problem.start.map((depth) => depth + shift),
    guess: clip(
      problem,
      reference.map((depth, cell) => depth + relief[cell] / scale),
    ),
    operator: weighted(shifted, scale),
  };
}
