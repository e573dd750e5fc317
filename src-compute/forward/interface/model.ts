import type { VerticalComponent } from '../../../src-common/data/component';
import type { Crs } from '../../../src-common/data/crs';
import { type DensityLaw, mapCoefficients } from '../../../src-common/data/density';
import { type Frame, columnAt } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import type { LinearComponent } from '../derivative';
import { type PerCell, contrastOf } from './contrast';
import { directField } from './direct';
import { FastOperator } from './fast-operator';
import type { Geometry, Sites } from './geometry';
import type { InterfaceOperator, InterfaceProblem } from './operator';
import { Padding } from './padding';
import { PlaneGeometry } from './plane';
import { ProfileOperator } from './profile';
import type { FastOptions } from './response-lease';
import { SphereGeometry } from './sphere';

/** Positions in the coordinates of the model's frame, and heights above sea level in metres. */
export interface Stations extends Positions {
  height: Float64Array;
}

/** The cells of a grid, or those of a profile: one row of infinite strike, whose x is distance. */
export interface ModelFrame extends Frame {
  /** `track` is where a profile's cells lie on the map, if that is known. */
  profile?: { track?: Positions & { crs: Crs } };
}

/**
 * Everything about an interface but its depths, on the cells of a grid. A geographic frame is
 * modelled on the sphere and any other on the plane. The operators take any component; the solvers'
 * flat-earth responses are those of the vertical ones.
 */
export interface InterfaceModel<Measured extends LinearComponent = VerticalComponent> {
  frame: ModelFrame;
  law: DensityLaw<PerCell>;
  reference: PerCell;
  /** The width of the border in which the edge cells are repeated, in metres. */
  padding: number;
  component: Measured;
}

export function geometryOn({ crs, lattice }: Frame, component: LinearComponent): Geometry {
  return new (crs.kind === 'geographic' ? SphereGeometry : PlaneGeometry)(lattice, component);
}

export function sitesOn(frame: Frame, { x, y, height }: Stations): Sites {
  const { y0, dy } = frame.lattice;
  return {
    u: x.map((east) => columnAt(frame, east)),
    v: y.map((north) => (north - y0) / dy),
    height,
  };
}

function padProblem(
  model: InterfaceModel<LinearComponent>,
  stations: Stations,
): [InterfaceProblem, Padding] {
  const padding = new Padding(model.frame, model.padding);
  const problem = {
    geometry: geometryOn(padding.frame, model.component),
    sites: sitesOn(padding.frame, stations),
    contrast: contrastOf(mapCoefficients(model.law, (values) => padding.extendPerCell(values))),
    reference: padding.extendPerCell(model.reference),
  };
  return [problem, padding];
}

export function fastOperator(
  model: InterfaceModel<LinearComponent>,
  stations: Stations,
  options?: FastOptions,
): InterfaceOperator {
  if (model.frame.profile) return new ProfileOperator(model, stations);
  const [problem, padding] = padProblem(model, stations);
  return padding.around(new FastOperator(problem, options));
}

/** The same field as `fastOperator` gives, by summing every cell at every station. */
export function directSum(
  model: InterfaceModel<LinearComponent>,
  stations: Stations,
  depths: Float64Array,
  progress?: (fraction: number) => void,
): Float64Array {
  if (model.frame.profile) return new ProfileOperator(model, stations).forward(depths);
  const [problem, padding] = padProblem(model, stations);
  return directField(problem, padding.extend(depths), progress);
}
