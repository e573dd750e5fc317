import { cellSize } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { minus, norm, plus } from '../../numerics/vectors';
import { type Inversion, type Iterate, evaluate, withinLimits } from './problem';

const LENGTHS = [1, 0.5, 0.2, 0.06];

/** A gradient grows without bound as the interface nears a station, so a step closes only this share of the gap. */
const CLOSEST_APPROACH = 0.6;

/** A step that is changed by less than this share of itself counts as taken whole. */
const WHOLE = 0.1;

export interface Move extends Iterate {
  /** The step had to be cut, so the linearisation did not hold over it. */
  cut?: boolean;
}

/**
 * Moves along a step as far as improves the fit; undefined if no length does. No cell moves
 * farther than the interface is deep, for the linearisation cannot hold beyond that.
 */
export function descend(
  problem: Inversion,
  current: Iterate,
  step: Float64Array,
): Move | undefined {
  const { guess, reference, height, component, frame } = problem;
  const relief = statisticsOf(minus(guess, reference));
  const least = Math.max(relief.max, -relief.min, cellSize(frame).height);
  const bounded = step.map((change, cell) => {
    const gap = Math.abs(current.depths[cell] + height);
    const reach = Math.max(gap, least);
    return Math.min(
      Math.max(change, component === 'g_zz' ? -CLOSEST_APPROACH * gap : -reach),
      reach,
    );
  });
  for (const length of LENGTHS) {
    const next = evaluate(problem, withinLimits(problem, plus(current.depths, bounded, length)));
    if (next.misfit < current.misfit)
      return { ...next, cut: length < 1 || norm(minus(bounded, step)) > WHOLE * norm(step) };
  }
  return undefined;
}

/** The share of the misfit that must go for a run to be making progress. */
const PROGRESS = 0.01;

/** Remembers the last model that was a real gain, which is the one to keep if the run stalls. */
export class Plateau {
  private best: Iterate;
  private since = 0;

  constructor(start: Iterate) {
    this.best = start;
  }

  /** Takes the model of an iteration, and says for how many iterations nothing has been gained. */
  lengthAt(iteration: number, model: Iterate): number {
    if (model.misfit < (1 - PROGRESS) * this.best.misfit)
      [this.best, this.since] = [model, iteration];
    return iteration - this.since;
  }

  /** The model at which the plateau began, and its iteration. */
  get start(): [Iterate, number] {
    return [this.best, this.since];
  }
}
