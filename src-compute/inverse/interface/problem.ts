import type { Contrast } from '../../forward/interface/contrast';
import type { InterfaceOperator } from '../../forward/interface/operator';
import type { VerticalComponent } from '../../../src-common/data/component';
import type { Frame } from '../../../src-common/data/lattice';

/** What every interface solver is given. Depths are in metres and data in SI, with no blanks. */
export interface Inversion {
  frame: Frame;
  operator: InterfaceOperator;
  /** What the data are. Magnetic data are the gradient of an equivalent density. */
  component: VerticalComponent;
  /** The mean height of the stations. */
  height: number;
  contrast: Contrast;
  /** The depths that give no anomaly. */
  reference: Float64Array;
  /** A rough answer, which tells how deep the interface is before it has been found. */
  guess: Float64Array;
  observed: Float64Array;
  /** The standard deviation of the data's errors, if it is known. */
  noise: number | undefined;
  start: Float64Array;
  /** The least and the greatest depth allowed in each cell. */
  shallowest: Float64Array;
  deepest: Float64Array;
  /** Carries values at the stations to the cells, filling those that have no station. */
  toCells(values: Float64Array): Float64Array;
  /** Asked after each iteration; true ends the run there. */
  halt?: () => boolean;
}

/** One model on the way to the answer. */
export interface Iterate {
  depths: Float64Array;
  predicted: Float64Array;
  /** The RMS of observed minus predicted. */
  misfit: number;
}

/** Why a solver stopped. */
export type Stop = 'noise' | 'corner' | 'converged' | 'stalled' | 'count';

export interface Solution extends Iterate {
  /** The misfit of the start and of each iteration up to the one returned. */
  history: number[];
  stop: Stop;
}

export type Solver = (problem: Inversion) => Solution;

export function withinLimits(
  { shallowest, deepest }: Inversion,
  depths: Float64Array,
): Float64Array {
  const held = new Float64Array(depths.length);
  for (let cell = 0; cell < held.length; cell++) {
    held[cell] = Math.min(Math.max(depths[cell], shallowest[cell]), deepest[cell]);
  }
  return held;
}

export function evaluate({ operator, observed }: Inversion, depths: Float64Array): Iterate {
  const predicted = operator.forward(depths);
  let squares = 0;
  for (let i = 0; i < observed.length; i++) squares += (observed[i] - predicted[i]) ** 2;
  return { depths, predicted, misfit: Math.sqrt(squares / observed.length) };
}

/**
 * 1 for each cell that may move, and 0 for each that is at a limit and would be pushed past it.
 * Undefined when all may move.
 */
export function freeCells(
  { shallowest, deepest }: Inversion,
  depths: Float64Array,
  push: Float64Array,
): Float64Array | undefined {
  const free = depths.map((depth, cell) =>
    (push[cell] < 0 ? depth <= shallowest[cell] : depth >= deepest[cell]) ? 0 : 1,
  );
  return free.includes(0) ? free : undefined;
}
