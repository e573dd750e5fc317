import { valueAt } from '../../src-compute/forward/interface/contrast';
import { prismField } from '../../src-compute/forward/prism';

/** The gravity at a point of the prisms between `depths` and the reference, one by one. */
export function plainPrismLayer({ nx, x0, y0, dx, dy }, depths, reference, contrast) {
  return (easting, northing, upward) =>
    depths.reduce((sum, depth, cell) => {
      const [west, south] = [
        x0 + ((cell % nx) - 0.5) * dx,
        y0 + (Math.floor(cell / nx) - 0.5) * dy,
      ];
      const sides = { west, east: west + dx, south, north: south + dy };
      const prism = { ...sides, bottom: -valueAt(reference, cell), top: -depth };
      const at = { easting, northing, upward };
      return sum + prismField('g_z', prism, valueAt(contrast, cell), at);
    }, 0);
}
