import { EARTH_RADIUS, G } from '../../../src-common/data/constants';
import type { Arena } from '../../numerics/simd/arena';
import { DERIVATIVES } from '../derivative';
import { FACE_CLEARANCE } from '../tesseroid';
import type { DepthBasis } from './depth-basis';
import type { Geometry } from './geometry';
import { SHEET_RATIOS } from './sphere';

/** About how many operations a cell's sheet at one depth takes. */
export const SHEET_COST = 100;

/** The cells and the depths at which they are sampled, as the `Shells` that the kernels read. */
export function shellsFor(arena: Arena, geometry: Geometry, basis: DepthBasis): Float64Array {
  const { count, depths, transform } = basis;
  const { dx, dy, y0 } = geometry.lattice;
  const { order2, order3, order4 } = SHEET_RATIOS;
  const radius = geometry.surface === 'sphere' ? EARTH_RADIUS : 0;
  const byDepth = transform.map(
    (_, i) => G * transform[(i % count) * count + Math.floor(i / count)],
  );
  const { east, north, down } = DERIVATIVES[geometry.component];
  const head = [count, 9 * east + 3 * north + down, dx, dy, y0, radius, FACE_CLEARANCE];
  return arena.f64([...head, order2, order3, order4, ...depths, ...byDepth]);
}

/** The workspace for the sheets of rows of `columns` cells, and for `cells` cells' worth besides. */
export function sheetsRoom({ count }: DepthBasis, columns: number, cells: number): number {
  const quadrature = 640;
  return 8 * count * (1 + columns + cells) + quadrature;
}
