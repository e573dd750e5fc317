import type { Grid } from '../../../src-common/data/grid';
import { cellSize } from '../../../src-common/data/lattice';
import { levelSlopes, modulus } from './slopes';
import { type Contact, strongGradient } from './tilt-depth';

/**
 * The crests of the horizontal gradient: where it peaks along the field's own slope, placed between
 * the cells by a parabola. `weakest` is a share of the strong gradients.
 */
export function gradientCrests(grid: Grid, weakest: number): Omit<Contact, 'depth'>[] {
  const { nx, ny } = grid.lattice;
  const { width, height } = cellSize(grid);
  const [east, north] = levelSlopes(grid);
  const level = modulus([east, north]);
  const floor = weakest * strongGradient(level);
  const crests = [];
  for (let row = 2; row < ny - 2; row++) {
    for (let column = 2; column < nx - 2; column++) {
      const cell = row * nx + column;
      const strength = level[cell];
      if (!(strength > floor)) continue;
      // One step along the slope ends between a side's neighbour and a corner's.
      const [u, v] = [east[cell] / width, north[cell] / height];
      const [across, up] = [u, v].map((part) => part / Math.max(Math.abs(u), Math.abs(v)));
      const corner = Math.sign(v) * nx + Math.sign(u);
      const side = Math.abs(u) > Math.abs(v) ? Math.sign(u) : Math.sign(v) * nx;
      const share = Math.abs(across * up);
      const [behind, ahead] = [-1, 1].map(
        (way) => (1 - share) * level[cell + way * side] + share * level[cell + way * corner],
      );
      if (!(strength > behind && strength >= ahead)) continue;
      const shift = (ahead - behind) / (2 * (2 * strength - ahead - behind));
      crests.push({ column: column + shift * across, row: row + shift * up, strength });
    }
  }
  return crests;
}
