import { cellSize } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { minus, norm, plus } from '../../numerics/vectors';
import { clip } from '../core/bounds';
import { type Inversion, type Iterate, type Solution, type Stop, evaluate } from './problem';

const LENGTHS = [1, 0.5, 0.2, 0.06];

/** A singular field grows without bound as the interface nears a station, so a step closes only this share of the gap. */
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
  const { guess, reference, height, response, frame } = problem;
  const relief = statisticsOf(minus(guess, reference));
  const least = Math.max(relief.max, -relief.min, cellSize(frame).height);
  const bounded = step.map((change, cell) => {
    const gap = Math.abs(current.depths[cell] + height);
    const reach = Math.max(gap, least);
    return Math.min(Math.max(change, response.singular ? -CLOSEST_APPROACH * gap : -reach), reach);
  });
  for (const length of LENGTHS) {
    const next = evaluate(problem, clip(problem, plus(current.depths, bounded, length)));
    if (next.misfit < current.misfit)
      return { ...next, cut: length < 1 || norm(minus(bounded, step)) > WHOLE * norm(step) };
  }
  return undefined;
}

/** The share of the misfit that must go for a run to be making progress. */
const PROGRESS = 0.01;

/** The models that a solver has been through, and the last that was a real gain. */
export class Path {
  /** The misfit of the start and of each iteration. */
  readonly history: number[];
  private gain: { model: Iterate; iteration: number };

  constructor(public current: Iterate) {
    this.history = [current.misfit];
    this.gain = { model: current, iteration: 0 };
  }

  get iterations(): number {
    return this.history.length - 1;
  }

  /** For how many iterations nothing has been gained. */
  get idle(): number {
    return this.iterations - this.gain.iteration;
  }

  advance(model: Iterate): void {
    this.current = model;
    this.history.push(model.misfit);
    if (model.misfit < (1 - PROGRESS) * this.gain.model.misfit)
      this.gain = { model, iteration: this.iterations };
  }

  finish(stop: Stop): Solution {
    return { ...this.current, history: this.history, stop };
  }

  /** Ends a stalled run at its last real gain, for later models only add roughness. */
  retreat(): Solution {
    const { model, iteration } = this.gain;
    return { ...model, history: this.history.slice(0, iteration + 1), stop: 'stalled' };
  }
}
