import type { Lattice } from '../../../src-common/data/lattice';
import type { LinearComponent } from '../derivative';
import type { DepthProfile } from './contrast';

/** A station's place: fractional column `u` and row `v` of the model's lattice, and its height. */
export interface Site {
  u: number;
  v: number;
  height: number;
}

export interface Sites {
  u: Float64Array;
  v: Float64Array;
  height: Float64Array;
}

export function siteAt(sites: Sites, index: number): Site {
  return { u: sites.u[index], v: sites.v[index], height: sites.height[index] };
}

/** The columns of a model on the plane or the sphere, and one field that they give. */
export interface Geometry {
  readonly surface: 'plane' | 'sphere';
  readonly component: LinearComponent;
  readonly lattice: Lattice;
  /** How many columns would go once round the Earth, if a whole number does. */
  readonly period: number | undefined;
  /** In metres. */
  readonly cellHeight: number;
  /** In metres, at a row that may lie outside the lattice. */
  cellWidth(row: number): number;
  /**
   * The field of a thin sheet of unit surface density that fills a cell. A sheet at the station's
   * own level counts as just below it.
   */
  sheet(at: Site, column: number, row: number, depth: number): number;
  /** The field of the mass in a cell between two depths, `top` above `bottom`. */
  block(
    at: Site,
    column: number,
    row: number,
    top: number,
    bottom: number,
    density: DepthProfile,
  ): number;
}
