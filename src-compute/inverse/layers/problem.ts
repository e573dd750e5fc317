import type { GradientComponent } from '../../../src-common/data/component';
import type { LaidLayer, LaidModel } from '../../../src-common/data/laid-model';
import type { LayeredModel } from '../../../src-common/data/layered-model';
import type { Stations } from '../../forward/interface/model';
import type { LayerBlock, LayeredField } from '../../forward/layers/operator';

/** One measured field, in SI. Its level is unknown. */
export interface LayerSurvey {
  stations: Stations;
  values: Float64Array;
  /** Standard deviations. Without them the noise is estimated. */
  errors?: Float64Array;
  simulation: Pick<LayeredField, 'forward' | 'linearise'>;
  /** The standard deviation of its regional field, where the data are not to choose it. */
  regional?: number;
  /** For gradients and magnetics: the survey as a sum of the gradients of gravity, by their weights. */
  gradients?: Partial<Record<GradientComponent, number>>;
  /**
   * The priors take a block as a thin sheet. This is the attraction of an endless one for a unit of
   * the block, in each cell. Without it, it is that of the block's mass.
   */
  sheet?(layers: LaidLayer[], block: LayerBlock): Float64Array;
}

export interface LayersProblem {
  model: LayeredModel;
  /** The model on the cells that are solved for, with every free top started. */
  start: LaidModel;
  surveys: LayerSurvey[];
}
