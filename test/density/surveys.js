import { prismField } from '../../src-compute/forward/prism';
import { centresOf, meshSize } from '../../src-common/data/mesh';
import { seededRandom } from '../../src-compute/numerics/random';

export const series = (length, at) => Float64Array.from({ length }, (_, i) => at(i));

/** A table in local metres. Each key is a column's name and quantity, less any digits. */
export function tableOf(columns, name = 'Survey') {
  return {
    kind: 'table',
    name,
    crs: { kind: 'local' },
    columns: Object.entries(columns).map(([name, values]) => ({
      name,
      quantity: name.replace(/\d/g, ''),
      values: Float64Array.from(values),
    })),
  };
}

/** The closed-form gravity of a block with seeded noise: on a map, or without `ny` along a profile. */
export function blockSurvey({ nx, ny, spacing, block, contrast, noise, ground = () => 0 }) {
  const random = seededRandom(4);
  const x = series(nx * (ny ?? 1), (i) => spacing * (i % nx));
  const y = x.map((_, i) => spacing * Math.floor(i / nx));
  const height = x.map((east, i) => ground(east, y[i]));
  const prism = { south: -1e7, north: 1e7, ...block };
  const gravity = x.map((easting, i) => {
    const at = { easting, northing: y[i], upward: height[i] };
    return prismField('g_z', prism, contrast, at) + noise * random.normal();
  });
  return tableOf({ ...(ny ? { easting: x, northing: y } : { distance: x }), height, gravity });
}

/** Every cell of a mesh, with its centre and volume. */
export function cellsOf(mesh) {
  const { nx, ny } = meshSize(mesh);
  const edges = [mesh.x, mesh.y ?? Float64Array.of(0, 1), mesh.z];
  const [x, y, z] = edges.map(centresOf);
  return Array.from(mesh.values, (density, cell) => {
    const [i, j, k] = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / nx / ny)];
    const volume = [i, j, k].reduce(
      (size, at, axis) => size * (edges[axis][at + 1] - edges[axis][at]),
      1,
    );
    return { x: x[i], y: y[j], height: z[k], volume, density };
  });
}

/** The centroid and volume of the cells beyond a density; by default, half the greatest. */
export function bodyCentroid(
  mesh,
  threshold = mesh.values.reduce((a, b) => (b > a ? b : a), 0) / 2,
) {
  const body = cellsOf(mesh).filter(({ density }) => density / threshold > 1);
  const total = (of) => body.reduce((sum, cell) => sum + cell.volume * of(cell), 0);
  const volume = total(() => 1);
  const [x, y, height] = ['x', 'y', 'height'].map((key) => total((cell) => cell[key]) / volume);
  return { x, y, height, volume };
}
