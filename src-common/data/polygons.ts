import type { InducingField } from './inducing-field';
import type { Remanence } from './layered-model';

/** A body in a vertical section. */
export interface Body {
  name: string;
  /** Its outline, in either direction, as indices of the model's vertices. */
  outline: number[];
  /** Its density less that of its host, in kg/m³. */
  contrast: number;
  /** How far it reaches to the left and the right of the section, in metres; endless if left out. */
  strike?: [left: number, right: number];
  /** Less that of its host, in SI. */
  susceptibility?: number;
  remanence?: Remanence;
  /** A fit may change its contrast. */
  free?: boolean;
  freeSusceptibility?: boolean;
  freeRemanence?: boolean;
}

export const FREEDOMS = ['none', 'depth', 'distance', 'both'] as const;

/** Which of a vertex's coordinates a fit may change. */
export type Freedom = (typeof FREEDOMS)[number];

/** Bodies under a profile. Those that touch share vertices, so that they move together. */
export interface PolygonModel {
  kind: 'polygons';
  name: string;
  /** Distance along the profile and depth below sea level of each vertex in turn, in metres. */
  vertices: Float64Array;
  bodies: Body[];
  /** For each vertex; all are fixed if it is left out. */
  free?: Freedom[];
  /** Added to the calculated gravity, in m/s². `auto` matches the mean of the observations. */
  level?: number | 'auto';
  /** The same for the magnetic anomaly, in tesla. */
  magneticLevel?: number | 'auto';
  /** The way that distance grows, in degrees clockwise from the north of the declinations. */
  azimuth?: number;
  field?: InducingField;
}

export function isMagnetised({ susceptibility, remanence }: Body): boolean {
  return !!susceptibility || !!remanence?.strength;
}

/** Where a model keeps the level of one kind of data. */
export function levelSetting(channel: 'g_z' | 'total_field'): 'level' | 'magneticLevel' {
  return channel === 'g_z' ? 'level' : 'magneticLevel';
}
