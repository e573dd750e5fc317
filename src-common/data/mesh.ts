import type { Crs } from './crs';
import type { Quantity } from './units';

/**
 * A rectilinear mesh with one value in each cell, in SI; cells in the air are NaN. The axes are
 * cell edges in metres, ascending. Cell (i, j, k) has index `(k * ny + j) * nx + i`, from the
 * bottom up. Under a profile there is no `y`: x is distance, and cells have no end along strike.
 */
export interface Mesh {
  kind: 'mesh';
  name: string;
  /** Never geographic. */
  crs: Crs;
  x: Float64Array;
  y?: Float64Array;
  /** Heights above sea level. */
  z: Float64Array;
  quantity: Quantity;
  values: Float64Array;
}

export interface MeshSize {
  nx: number;
  /** 1 under a profile. */
  ny: number;
  nz: number;
}

export function meshSize({ x, y, z }: Pick<Mesh, 'x' | 'y' | 'z'>): MeshSize {
  return { nx: x.length - 1, ny: y ? y.length - 1 : 1, nz: z.length - 1 };
}

/** The centres of the cells between ascending edges. */
export function centresOf(edges: Float64Array): Float64Array {
  return edges.slice(1).map((edge, i) => (edges[i] + edge) / 2);
}
