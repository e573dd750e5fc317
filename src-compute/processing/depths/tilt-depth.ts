import type { Grid } from '../../../src-common/data/grid';
import { quantilesOf } from '../../../src-common/data/statistics';
import { type Source, levelSlopes, modulus, allSlopes } from './slopes';

export interface Contact extends Source {
  /** The horizontal gradient, per metre. */
  strength: number;
}

/** A grid's strong gradients are those that this share of its cells lie under. */
const STRONG = 0.99;

export function strongGradient(gradient: Float64Array): number {
  return quantilesOf(gradient, [STRONG])[0];
}

/**
 * Over a vertical contact at the pole the tilt is atan(x / depth) (Salem et al. 2007), so it is zero
 * above the contact, and the depth is the inverse of its slope there: the horizontal gradient of the
 * field over that of its vertical derivative. `weakest` is a share of the strong gradients.
 */
export function tiltDepths(grid: Grid, weakest: number): Contact[] {
  const { nx, ny } = grid.lattice;
  const [east, north, down] = allSlopes(grid);
  const level = modulus([east, north]);
  const [downEast, downNorth] = levelSlopes({ ...grid, values: down });
  // Along the field's own slope, so that the far side of a halo, where the two oppose, is no contact.
  const steepness = level.map(
    (size, i) => (downEast[i] * east[i] + downNorth[i] * north[i]) / size,
  );
  const floor = weakest * strongGradient(level);
  const contacts: Contact[] = [];
  const between = (column: number, row: number, across: number, up: number): void => {
    const [a, b] = [row * nx + column, (row + up) * nx + column + across];
    const share = down[a] / (down[a] - down[b]);
    if (!(share >= 0 && share < 1)) return;
    const at = (values: Float64Array): number => (1 - share) * values[a] + share * values[b];
    const [strength, depth] = [at(level), at(level) / at(steepness)];
    if (!(strength > floor && depth > 0)) return;
    contacts.push({ column: column + share * across, row: row + share * up, depth, strength });
  };
  for (let row = 1; row < ny - 2; row++) {
    for (let column = 1; column < nx - 2; column++) {
      between(column, row, 1, 0);
      between(column, row, 0, 1);
    }
  }
  return contacts;
}
