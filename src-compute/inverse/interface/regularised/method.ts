import { statisticsOf } from '../../../../src-common/data/statistics';
import { type Modes, modeGains } from '../modes';
import type { Inversion, Iterate } from '../problem';
import type { PenaltyName, RegularisedSettings, ScheduleName } from './settings';

/** One iteration's linear problem. */
export interface Linearised {
  /** The change of depths that the method asks for, when regularised towards `reference`. */
  step(reference: Float64Array): Float64Array;
  /** The change that a residual would ask for by itself. Tikhonov's filter can keep it to `free` cells. */
  response(residual: Float64Array, free?: Float64Array): Float64Array;
}

/** An iteratively regularised method. */
export interface Method {
  at(current: Iterate, alpha: number): Linearised;
  /** The share of a mode's data left unfitted, given its gain on a scale of 0 to 1. */
  leaves(mode: number, gain: number, alpha: number): number;
  /** Told when a step failed, or gained little though the fit is far from the noise. */
  failed?(current: Iterate): void;
  /** Its penalty fills in the cells under poor stations. One on size would leave them holes. */
  smooths?: boolean;
  schedule: ScheduleName;
  exponent: number;
  maxIterations: number;
  /** It has stalled after this many iterations without gain, if not the schedule's own number. */
  patience?: number;
  /** α starts this many times lower than is needed, for a method that its slowness regularises. */
  margin?: number;
  /** If the first α was not given, it is divided by this whenever a slow schedule gains too little. */
  lowering: number;
  /** α starts no higher, for a filter that would then pass nothing. */
  ceiling?: number;
}

export interface MethodContext {
  problem: Inversion;
  settings: RegularisedSettings;
  modes: Modes;
  /** The largest gain of any mode, which makes α a pure number whatever the units. */
  unit: number;
}

export function unitGain(problem: Inversion, modes: Modes): number {
  return statisticsOf(modeGains(problem, modes, problem.guess)).max;
}

export const NEWTON_DEFAULTS = {
  schedule: 'exponential',
  exponent: 1,
  maxIterations: 100,
  lowering: Math.E,
} as const;

/** A step is only one of many, so it need not be exact. */
export const USUAL_ACCURACY = 0.05;

/** Krylov steps for one linear problem: few where each is dear, and enough to finish a small one. */
export function krylovSteps({ start, observed }: Inversion): number {
  return Math.max(40, Math.min(200, Math.round(1e8 / (start.length * observed.length))));
}

const PENALTY_POWERS: Record<PenaltyName, number> = { size: 0, slope: 1, curvature: 2 };

/** TᵀT in each mode. It is 1 for waves longer than the model, so that T can be inverted. */
export function penaltiesOf({ modes, settings }: MethodContext): Float64Array {
  const power = PENALTY_POWERS[settings.penalty ?? 'curvature'];
  return modes.wavenumbers.map((k) => (1 + (k / (2 * modes.lowest)) ** 2) ** power);
}
