import type { LinearOperator } from '../../numerics/linear-operator';
import { type Contrast, type PerCell, contrastIn, profileOf, valueAt } from './contrast';
import type { Geometry, Site, Sites } from './geometry';

/**
 * An interface seen from a set of stations. Its field is that of the contrast (below minus above)
 * between the interface and the reference depth: a rise adds mass, and a sag takes mass away.
 */
export interface InterfaceProblem {
  geometry: Geometry;
  sites: Sites;
  contrast: Contrast;
  reference: PerCell;
}

/** All that a solver sees of the physics. Depths are in metres, one for each cell, never blank. */
export interface InterfaceOperator {
  /** The field at each station, in SI. */
  forward(depths: Float64Array): Float64Array;
  /** The Jacobian at these depths: from changes of depth to changes of the field. */
  linearise(depths: Float64Array): LinearOperator;
}

/** One cell's share of the field at one station. */
export function cellField(
  problem: InterfaceProblem,
  at: Site,
  cell: number,
  depth: number,
): number {
  const { geometry, contrast } = problem;
  const reference = valueAt(problem.reference, cell);
  if (depth === reference) return 0;
  const { nx } = geometry.lattice;
  const top = Math.min(depth, reference),
    bottom = Math.max(depth, reference);
  const profile = profileOf(contrast, cell);
  const field = geometry.block(at, cell % nx, Math.floor(cell / nx), top, bottom, profile);
  return depth < reference ? field : -field;
}

/** The derivative of `cellField` with respect to the cell's depth. */
export function cellSlope(
  problem: InterfaceProblem,
  at: Site,
  cell: number,
  depth: number,
): number {
  const { nx } = problem.geometry.lattice;
  const sheet = problem.geometry.sheet(at, cell % nx, Math.floor(cell / nx), depth);
  return -contrastIn(problem.contrast, cell, depth) * sheet;
}
