import type { Grid } from '../../../src-common/data/grid';
import { horizontalDerivative } from '../filters/horizontal';
import { downwardDerivative } from '../filters/vertical';

/** A field's derivatives per metre towards the east, the north and down. */
export type Slopes = [east: Float64Array, north: Float64Array, down: Float64Array];

export function levelSlopes(grid: Grid): [east: Float64Array, north: Float64Array] {
  return [horizontalDerivative(grid, 'east'), horizontalDerivative(grid, 'north')];
}

export function allSlopes(grid: Grid): Slopes {
  return [...levelSlopes(grid), downwardDerivative(grid, 1)];
}

export function modulus(parts: Float64Array[]): Float64Array {
  return parts[0].map((_, i) => Math.sqrt(parts.reduce((sum, part) => sum + part[i] ** 2, 0)));
}

/** A place among a grid's cells, and how far below the grid a source lies there, in metres. */
export interface Source {
  column: number;
  row: number;
  depth: number;
}
