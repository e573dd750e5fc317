import type { Lattice } from '../../../src-common/data/lattice';
import type { BurialLaw } from '../../forward/basin/columns';
import type { Stations } from '../../forward/interface/model';
import type { Field } from '../../forward/mesh/cell-kernel';
import type { Observations } from '../core/observations';

export interface BasinWell {
  x: number;
  y: number;
  /** Below the ground: of the bedrock if it was `reached`, and otherwise a lower limit to that. */
  depth: number;
  error: number;
  reached: boolean;
}

/** What is known of the ground, in metres on a plane. A profile is a lattice of one row. */
export interface BasinSite {
  lattice: Lattice;
  /** On the sphere, x and y are arcs along the parallel and the meridian through this latitude. */
  latitude?: number;
  /** The height of each cell. */
  ground: Float64Array;
  /** The ground is from a terrain model, not guessed between stations, so its forms mean something. */
  terrain?: boolean;
  /** 1 in each cell where bedrock is at the surface. Undefined without a geological map. */
  outcrop?: Uint8Array;
  /** Traces, as x, y pairs. */
  faults: Float64Array[];
}

/** Gradients that are corrected for the terrain, or a total-field anomaly. */
export interface FlownSurvey {
  name: string;
  stations: Stations;
  /** Each `field` weighs the gradients of the fill's lack of mass, or for `magnetic` those of its volume. */
  channels: { field: Field; values: Float64Array; errors?: Float64Array }[];
  magnetic?: { susceptibility: number };
}

export interface BasinProblem extends BasinSite {
  /** The Bouguer anomaly, with its regional field. */
  gravity: Observations<Stations>;
  /** Gradients before magnetics. */
  flown?: FlownSurvey[];
  wells: BasinWell[];
  /** Bedrock less fill, as a mean over the fill's volume, and its standard deviation. */
  contrast: number;
  contrastUncertainty: number;
  /** By cell of the lattice. It takes the place of `contrast`, with the same relative uncertainty. */
  law?: BurialLaw;
}

/** Whether the thickness is known anywhere. Gravity alone cannot see an even layer of fill. */
export function isTied({ outcrop, wells }: BasinProblem): boolean {
  return outcrop !== undefined || wells.some(({ reached }) => reached);
}
