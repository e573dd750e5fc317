/** A section as plain data in SI, from which the window and the page are drawn. Layouts store it. */
import type { LayerStyle } from '../../data/layer-style';
import type { ColourScale } from '../colour-scale';
import type { Legend } from '../legend';
import type { Mesh } from '../../data/mesh';
import type { PolygonModel } from '../../data/polygons';
import type { Quantity } from '../../data/units';
import type { Stations } from '../../data/section/profile';

export type Span = [least: number, greatest: number];

export interface Camera {
  from: number;
  to: number;
  /** The depth at the top of the model's panel. */
  top: number;
  exaggeration: number;
}

/** Values at ascending distances, in SI. NaN breaks a line. */
export interface Curve {
  label: string;
  quantity: Quantity;
  mark: 'line' | 'points' | 'rings';
  /** The text's colour if left out. */
  colour?: string;
  distance: Float64Array;
  values: Float64Array;
  deviations?: Float64Array;
}

export interface Circle {
  distance: number;
  depth: number;
  radius: number;
  /** It lies beside the section, which does not cut it. */
  beside: boolean;
  label: string;
  colour: string;
}

/** Depths are below sea level, in metres. */
export interface Well {
  name: string;
  distance: number;
  /** The depth of its collar, if known. */
  collar?: number;
  /** At a `minimum` the well stopped short, and its target lies deeper. */
  tops: { depth: number; label: string; minimum?: boolean }[];
  colour: string;
}

/** The ground between two depths, filled in. NaN breaks it, and Infinity has no end. */
export interface Area {
  /** What its thickness is called. */
  label: string;
  /** Written in it after its label, where there is room. Without one, nothing is. */
  caption?: string;
  distance: Float64Array;
  top: Float64Array;
  bottom: Float64Array;
  colour: string;
  opacity: number;
}

/** The curves of one field. */
export interface FieldPlot {
  curves: Curve[];
  residual?: Curve;
  /** Of the residual, in SI. */
  rms?: number;
  level?: number;
}

/** The upper panels. */
export interface Plot extends FieldPlot {
  /** In a panel of its own, beside a model's gravity. */
  magnetic?: FieldPlot;
  stations?: Stations & { scattered: boolean };
}

/** The model's panel. Each list is top first. */
export interface Scenery {
  pictures: {
    bytes: Uint8Array;
    opacity: number;
    extent: NonNullable<LayerStyle['extent']>;
  }[];
  /** One that is all blank has no scale. */
  meshes: { mesh: Mesh; opacity: number; scale?: ColourScale }[];
  /** The model that is filled in, and others drawn as dashes to compare with it. */
  bodies?: { model: PolygonModel; opacity: number };
  ghosts: { model: PolygonModel; opacity: number; colour: string }[];
  areas?: Area[];
  /** The depths that a fitted view shows, if not those of what is drawn: the same for every cut. */
  depths?: Span;
  /** The axis counts heights up from sea level, as suits ground that is all above it. */
  elevations?: boolean;
  /** Depths. */
  horizons: Curve[];
  /** Heights. */
  grounds: Curve[];
  circles: Circle[];
  wells: Well[];
  key: Legend[];
}

export interface SectionFigure {
  scenery: Scenery;
  plot: Plot;
  /** The distances that there is something to show along. */
  span: Span;
  /** Where the two ends lie on the map, in words. */
  ends: string[];
  /** The user's own view; without it, everything is fitted in. */
  camera?: Camera;
  /** For a fitted view, in place of the one that fills the panel. */
  exaggeration?: number;
  /** The depth to which that view reached in the window. A page of another shape reaches it too. */
  reach?: number;
}

/** The fields that have curves, from the top panel down. */
export function plottedFields(plot: Plot): FieldPlot[] {
  return [plot.magnetic ?? [], plot].flat().filter(({ curves }) => curves.length > 0);
}
