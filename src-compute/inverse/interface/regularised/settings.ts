export type MethodName =
  'gradient' | 'newton' | 'gauss-newton' | 'truncated-newton' | 'frozen-gauss-newton';
export type FilterName = 'tikhonov' | 'landweber' | 'truncation' | 'modified-truncation';
export type PenaltyName = 'size' | 'slope' | 'curvature';
export type ScheduleName = 'logarithmic' | 'power' | 'exponential';
export type RuleName = 'discrepancy' | 'generalised' | 'modified' | 'liu';

/** What is left out is chosen to suit the method and the data. */
export interface RegularisedSettings {
  method: MethodName;
  filter?: FilterName;
  /** How many times Tikhonov's filter is iterated. */
  repeats?: number;
  penalty?: PenaltyName;
  /** Regularise towards the latest model instead of the starting one (Liu 2015, eq. 2.21). */
  updateReference?: boolean;
  schedule?: ScheduleName;
  /** Of the power schedule. */
  exponent?: number;
  /** The first α, on the scale where the Jacobian's largest singular value is about 1. */
  regularisation?: number;
  /** The schedule's index at the first step, for a paper that counts from 1. */
  countFrom?: number;
  stopping?: RuleName;
  /** Multiplies the level at which the rule stops. */
  tolerance?: number;
  /** Every step is this long, whatever it does to the fit. */
  stepLength?: number;
  /** Take this many steps instead of stopping by rule. */
  iterations?: number;
  /** The relative error allowed in each step's linear algebra. */
  accuracy?: number;
  /** Solve each Tikhonov step in full, which only a small problem can afford. */
  exact?: boolean;
  /** A model to go on from. The problem's `start` is still the one regularised towards. */
  resume?: Float64Array;
  /** Called with the misfits so far, and the latest model. */
  progress?: (history: number[], depths: Float64Array) => void;
}
