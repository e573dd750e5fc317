import type { Chart } from '../../../../src-common/data/chart';
import type { DensityModel } from '../../../../src-common/data/density';
import type { Metric } from '../../../../src-common/data/run';
import type { InterfaceModel } from '../../../forward/interface/model';
import type { ChoiceEvidence } from '../../../inverse/core/verdict';
import type { Weighting } from '../../../inverse/core/weighting';
import type { ControlPoint } from '../../../inverse/interface/control';
import type { Inversion, Solution } from '../../../inverse/interface/problem';
import type { CellSurvey } from '../../kit/cell-survey';
import type { Control } from '../../kit/control';
import type { GroundedModel } from '../../kit/interface-model';
import type { RunContext, ValuesOf } from '../../kit/tool';
import type {
  CONTROL_PARAMETERS,
  METHOD_PARAMETERS,
  MODEL_PARAMETERS,
  REGULARISED_METHODS,
  UNCERTAINTY_PARAMETERS,
} from './solver-parameters';

type Shared = typeof CONTROL_PARAMETERS &
  typeof UNCERTAINTY_PARAMETERS &
  typeof METHOD_PARAMETERS &
  typeof MODEL_PARAMETERS;

export type InversionValues = ValuesOf<Shared> & {
  method: keyof typeof REGULARISED_METHODS | 'bott' | 'parker';
  noise?: number;
  contrast?: number;
  contrastGradient?: number;
  densityModel?: DensityModel;
  smoothing?: number;
  cutoff?: number;
  classic?: boolean;
};

/** An inversion as the user asked for it, with its inputs read and checked. */
export interface Job {
  values: InversionValues;
  quantity: 'gravity' | 'magnetic';
  data: CellSurvey & Weighting;
  model: InterfaceModel & GroundedModel;
  problem: Inversion;
  control?: Control;
  /** Those of `control`, or none. */
  points: ControlPoint[];
  context: RunContext;
}

/** A solution, with the problem that it solves once every choice has been made. */
export interface Answer {
  problem: Inversion;
  solution: Solution;
  /** The field at the stations that was set aside as not the interface's. */
  regional?: Float64Array;
  /** The misfit at each of the job's points when it was withheld. */
  withheld?: Float64Array;
  /** Standard deviations of the contrast, as a share of it, and of the reference depth. */
  spread?: { contrast: number; reference: number };
  /** What was chosen from the control points, for the verdict. */
  choices?: ChoiceEvidence[];
  figures?: Metric[];
  charts?: Chart[];
}
