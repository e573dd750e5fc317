import type { Frame } from '../../../src-common/data/lattice';
import type { Contrast } from '../../forward/interface/contrast';
import type { FlatResponse } from '../../forward/interface/flat-response';
import type { InterfaceOperator } from '../../forward/interface/operator';
import type { Bounds } from '../core/bounds';

/**
 * What every interface solver is given. Depths are in metres and data in SI, with no blanks. The
 * data and the operator's rows are multiplied by the `weights`, so all data have the same noise.
 */
export interface Inversion extends Bounds {
  frame: Frame;
  operator: InterfaceOperator;
  response: FlatResponse;
  /** The mean height of the stations. */
  height: number;
  contrast: Contrast;
  /** The depths that give no anomaly. */
  reference: Float64Array;
  /** A rough answer, which tells how deep the interface is before it has been found. */
  guess: Float64Array;
  observed: Float64Array;
  /** Their mean square is 1. Without them, all stations count alike. */
  weights?: Float64Array;
  /** The standard deviation of the data's errors, if it is known. */
  noise: number | undefined;
  start: Float64Array;
  /** Carries weighted values at the stations to the cells, filling those that have no station. */
  toCells(values: Float64Array): Float64Array;
  /** Makes the cells that hold only poor stations follow those around them. */
  blend?: (cells: Float64Array) => Float64Array;
  /** Averages the slivers that cells become round a pole, which no datum tells apart. */
  widen?: (cells: Float64Array) => Float64Array;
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

/** Why a solver stopped. `noise` stands for any rule that is set by the noise. */
export type Stop = 'noise' | 'corner' | 'converged' | 'stalled' | 'count';

export interface Solution extends Iterate {
  /** The misfit of the start and of each iteration up to the one returned. */
  history: number[];
  stop: Stop;
}

export type Solver = (problem: Inversion) => Solution;

export function evaluate({ operator, observed }: Inversion, depths: Float64Array): Iterate {
  const predicted = operator.forward(depths);
  let squares = 0;
  for (let i = 0; i < observed.length; i++) squares += (observed[i] - predicted[i]) ** 2;
  return { depths, predicted, misfit: Math.sqrt(squares / observed.length) };
}

/** Weighted values at the stations as the field itself. */
export function unweighted({ weights }: Inversion, values: Float64Array): Float64Array {
  return weights ? values.map((value, i) => value / weights[i]) : values;
}

/** A constant field, weighted as the data are. */
export function uniformField({ observed, weights }: Inversion, level: number): Float64Array {
  return observed.map((_, i) => level * (weights?.[i] ?? 1));
}
