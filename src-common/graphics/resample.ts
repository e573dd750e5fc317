import { drawnRegion, patchLattice, patchValues } from './patch';
import type { Grid } from '../data/grid';
import { breathe } from './pace';

/** Rows resampled between two chances for the window to respond. */
const BAND = 32;

/** Part of a grid in about `budget` samples or fewer, fit for drawing. */
export async function resamplePatch(
  grid: Grid,
  budget: number,
  region = drawnRegion(grid),
): Promise<Grid> {
  const lattice = patchLattice(grid.lattice, region, budget);
  const { nx, ny, y0, dy } = lattice;
  const values = new Float64Array(nx * ny);
  for (let row = 0; row < ny; row += BAND) {
    const band = { ...lattice, y0: y0 + row * dy, ny: Math.min(BAND, ny - row) };
    values.set(patchValues(grid, band), row * nx);
    await breathe();
  }
  return { ...grid, lattice, values };
}
