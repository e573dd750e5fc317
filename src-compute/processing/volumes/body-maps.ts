import { type Threshold, within } from '../../../src-common/data/body';
import { isSolid } from '../../../src-common/data/isosurface';
import { columnLattice } from '../../../src-common/data/mesh-cells';
import { LOCAL } from '../../../src-common/data/crs';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { type Mesh, centresOf, meshSize } from '../../../src-common/data/mesh';
import type { Table } from '../../../src-common/data/table';

export type BodyMaps = Record<'top' | 'base' | 'thickness', Grid | Table>;

/**
 * The depths below sea level of a body's top and base, blank beside it, and the summed height of
 * its cells, which is zero beside it and leaves out gaps. A 3D mesh gives grids, a 2D one profiles.
 */
export function bodyMaps(mesh: Mesh, threshold: Threshold): BodyMaps {
  const { z, values } = mesh;
  const { nx, ny, nz } = meshSize(mesh);
  const [top, base, thickness] = [NaN, NaN, 0].map((none) => new Float64Array(nx * ny).fill(none));
  for (let k = 0; k < nz; k++) {
    for (let column = 0; column < nx * ny; column++) {
      if (!within(threshold, values[k * nx * ny + column])) continue;
      if (thickness[column] === 0) base[column] = 0 - z[k];
      top[column] = 0 - z[k + 1];
      thickness[column] += z[k + 1] - z[k];
    }
  }
  const even = isSolid(mesh) && columnLattice(mesh);
  const map = (name: string, quantity: 'depth' | 'thickness', of: Float64Array): Grid | Table => {
    if (even)
      return makeGrid({ crs: mesh.crs, lattice: even.lattice }, name, quantity, even.spread(of));
    const distance = { name: 'distance', quantity: 'distance', values: centresOf(mesh.x) } as const;
    const columns = [distance, { name: quantity, quantity, values: of }];
    return { kind: 'table', name, crs: LOCAL, columns, main: quantity };
  };
  return {
    top: map('Depth to top', 'depth', top),
    base: map('Depth to base', 'depth', base),
    thickness: map('Thickness', 'thickness', thickness),
  };
}
