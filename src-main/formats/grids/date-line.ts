import type { Grid } from '../../../src-common/data/grid';
import { columnsAround } from '../../../src-common/data/lattice';

/**
 * The grid at longitudes from -180, where a GIS draws its base map and our vector files lie. One
 * that goes round the Earth from another meridian is cut at the date line only if it may `roll`.
 */
export function fromDateLine(grid: Grid, roll: boolean): Grid {
  const { nx, ny, x0, dx } = grid.lattice;
  if (grid.crs.kind !== 'geographic') return grid;
  const around = columnsAround(grid);
  if (!around) {
    // A grid that starts west of -180 and reaches across it is as near as it can be.
    const turns = x0 < 0 && x0 + nx * dx > -180 ? 0 : Math.floor((x0 + 180) / 360);
    return turns ? { ...grid, lattice: { ...grid.lattice, x0: x0 - 360 * turns } } : grid;
  }
  const shift = Math.ceil((-180 - x0) / dx - 1e-6);
  if (!roll || shift === 0) return grid;
  const first = ((shift % around) + around) % around;
  const values = new Float64Array(around * ny).map(
    (_, i) => grid.values[Math.floor(i / around) * nx + (((i % around) + first) % around)],
  );
  return { ...grid, lattice: { ...grid.lattice, nx: around, x0: x0 + shift * dx }, values };
}
