import { prismField } from '../../src-compute/forward/prism';
import { tesseroidField } from '../../src-compute/forward/tesseroid';
import { makeGrid } from '../../src-common/data/grid';
import { cellSize } from '../../src-common/data/lattice';
import { seededRandom } from '../../src-compute/numerics/random';

export const DENSITIES = { rock: 2670, water: 1030 };

/** Mountains about `mean`: waves of every length and direction, each with slopes up to 0.3. */
export function mountains(crs, lattice, mean) {
  const random = seededRandom(1);
  const { nx, ny } = lattice;
  const cell = cellSize({ crs, lattice }).height;
  const values = new Float64Array(nx * ny).fill(mean);
  for (let length = nx; length > 3; length /= 1.5) {
    const [bearing, phase] = [random.uniform() * 2 * Math.PI, random.uniform() * 2 * Math.PI];
    const [u, v] = [Math.cos(bearing), Math.sin(bearing)].map((c) => (2 * Math.PI * c) / length);
    const size = Math.min(700, 0.05 * length * cell);
    for (let i = 0; i < values.length; i++) {
      values[i] += size * Math.sin(u * (i % nx) + v * Math.floor(i / nx) + phase);
    }
  }
  return makeGrid({ crs, lattice }, 'mountains', 'height', values);
}

/** Stations anywhere on the tops of the cells, or afloat above them. */
export function stationsOn({ lattice, values }, count) {
  const random = seededRandom(2);
  const { nx, ny, x0, y0, dx, dy } = lattice;
  return Array.from({ length: count }, () => {
    const [u, v] = [random.uniform() * (nx - 1), random.uniform() * (ny - 1)];
    const ground = values[Math.round(v) * nx + Math.round(u)];
    const place = { x: x0 + u * dx, y: y0 + v * dy, height: Math.max(ground, 0) };
    return { ...place, ground, slabDensity: ground < 0 ? 1640 : 2670, tied: false };
  });
}

/** What `reliefAttraction` stands for, cell by cell. `share(x, y)` weighs a cell. */
export function directRelief({ crs, lattice, values }, station, share = () => 1) {
  const { nx, x0, y0, dx, dy } = lattice;
  const { x, y, height, ground, slabDensity } = station;
  const column = (cell, to, density) => {
    const body = { ...cell, bottom: Math.min(0, to), top: Math.max(0, to) };
    const signed = density * Math.sign(to);
    return crs.kind === 'geographic'
      ? tesseroidField('g_z', body, signed, { longitude: x, latitude: y, height })
      : prismField('g_z', body, signed, { easting: x, northing: y, upward: height });
  };
  return values.reduce((sum, top, i) => {
    const [east, north] = [x0 + (i % nx) * dx, y0 + Math.floor(i / nx) * dy];
    const weight = share(east, north);
    if (Number.isNaN(top) || weight === 0) return sum;
    const cell = {
      west: east - dx / 2,
      east: east + dx / 2,
      south: north - dy / 2,
      north: north + dy / 2,
    };
    const own = column(cell, top, top < 0 ? 1640 : 2670);
    return sum + weight * (own - column(cell, ground, slabDensity));
  }, 0);
}
