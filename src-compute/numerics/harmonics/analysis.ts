import { DEGREE } from '../../../src-common/data/constants';
import type { Lattice } from '../../../src-common/data/lattice';
import { orderCount, rowSpectra } from '../row-spectra';
import type { Coefficients } from './coefficients';
import { latitudeWeighting } from './latitude-weights';
import { ringsOf, rowsOf, spreadFromRings } from './legendre';

/** The highest degree that a global lattice determines: 179 at one degree. */
export function resolvedDegree({ dx, dy }: Lattice): number {
  return Math.min(Math.round(180 / dy) - 1, (Math.round(360 / dx) - 1) >> 1);
}

/** The rows with their first meridian once only; where it is stored twice, the mean of the two. */
function onceAround(values: Float64Array, { nx, ny }: Lattice, around: number): Float64Array {
  if (nx === around) return values;
  const rows = new Float64Array(around * ny);
  for (let row = 0; row < ny; row++) {
    rows.set(values.subarray(row * nx, row * nx + around), row * around);
    rows[row * around] = (values[row * nx] + values[row * nx + around]) / 2;
  }
  return rows;
}

/**
 * The coefficients of a grid without blanks that covers the sphere, its outer rows on the poles
 * or half a cell from them. They are exact for a field with nothing above `resolvedDegree`.
 */
export function analyse(
  values: Float64Array,
  lattice: Lattice,
  maxDegree = resolvedDegree(lattice),
): Coefficients {
  const { ny, x0, dx } = lattice;
  const around = Math.round(360 / dx);
  const [spectra, orders] = [
    rowSpectra(onceAround(values, lattice, around), around),
    orderCount(around),
  ];
  const [rings, weigh] = [ringsOf(rowsOf(lattice)), latitudeWeighting(lattice)];
  const column = new Float64Array(2 * ny);
  return spreadFromRings(maxDegree, rings, (m, parts) => {
    if (m >= orders) return void parts.fill(0);
    // 1/4π of the integral; the shortest wave of an even row is its own mirror image.
    const scale = 1 / (2 * m === around ? 4 * around : 2 * around);
    const angle = ((m * x0) % 360) * DEGREE;
    const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
    for (let row = 0, at = 2 * m; row < ny; row++, at += 2 * orders) {
      column[2 * row] = spectra[at] * cos + spectra[at + 1] * sin;
      column[2 * row + 1] = spectra[at] * sin - spectra[at + 1] * cos;
    }
    weigh(column, m);
    rings.forEach(({ circle, mirror }, ring) => {
      for (let part = 0; part < 2; part++) {
        const opposite = mirror === undefined ? 0 : column[2 * mirror + part];
        parts[4 * ring + part] = column[2 * circle + part] + opposite;
        parts[4 * ring + 2 + part] = column[2 * circle + part] - opposite;
      }
    });
  });
}
