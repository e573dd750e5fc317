import type { AttractionComponent } from '../../../src-common/data/component';
import { G } from '../../../src-common/data/constants';
import { type Mesh, meshSize } from '../../../src-common/data/mesh';
import type { LinearOperator } from '../../numerics/linear-operator';
import { type Corner, CORNERS } from '../prism';

export type MeshGeometry = Pick<Mesh, 'x' | 'y' | 'z'>;

/** In metres, with heights positive up. Under a profile `x` is distance and `y` is not read. */
export interface MeshStations {
  x: Float64Array;
  y?: Float64Array;
  height: Float64Array;
}

/** One way to apply the sensitivities, priced before anything large is allocated. */
export interface Plan {
  form: 'stored' | 'convolution' | 'compressed';
  bytes: number;
  /** Rough times on one core: to set up, and for one product with a vector. */
  setupSeconds: number;
  productSeconds: number;
  build(progress?: (fraction: number) => void): LinearOperator;
}

/** Rough times of one closed form at a corner, and of one multiply-add in a long loop. */
export const CORNER_SECONDS = 7e-8;
export const TERM_SECONDS = 1.3e-9;

/** The same for an entry of a matrix, which the kernels multiply. */
export const ENTRY_SECONDS = 4e-10;

/** Twice the integral of b / (a² + b²) over a and b. */
function stripCorner(a: number, b: number): number {
  const logarithm = a === 0 ? 0 : a * Math.log(a * a + b * b);
  return b === 0 ? logarithm : logarithm + 2 * b * Math.atan(a / b);
}

/** An endless cell is given the edges 0 and 1 along strike, so that one code serves both kinds. */
const STRIP: Record<AttractionComponent, Corner> = {
  g_z: (x, y, z) => (y === 0 ? 0 : -stripCorner(x, z)),
  g_e: (x, y, z) => (y === 0 ? 0 : stripCorner(z, x)),
  g_n: () => 0,
};

export type Triple<T> = [x: T, y: T, z: T];

/** A mesh and its stations with all three axes present. */
export interface Scene {
  profile: boolean;
  edges: Triple<Float64Array>;
  stations: Triple<Float64Array>;
  cells: number;
  component: AttractionComponent;
  corner: Corner;
}

export function sceneOf(
  mesh: MeshGeometry,
  stations: MeshStations,
  component: AttractionComponent,
): Scene {
  const { nx, ny, nz } = meshSize(mesh);
  const profile = !mesh.y;
  const north = profile ? new Float64Array(stations.x.length) : stations.y;
  if (!north) throw new TypeError('Stations over a 3D mesh need northings.');
  return {
    profile,
    edges: [mesh.x, mesh.y ?? Float64Array.of(0, 1), mesh.z],
    stations: [stations.x, north, stations.height],
    cells: nx * ny * nz,
    component,
    corner: (profile ? STRIP : CORNERS)[component],
  };
}

/** Coordinates as seen from one station. */
export function seenFrom(
  { stations }: Scene,
  station: number,
  axes: Triple<Float64Array>,
): Triple<Float64Array> {
  const shifted = axes.map((values, axis) => values.map((at) => at - stations[axis][station]));
  return shifted as Triple<Float64Array>;
}

/**
 * Writes, from `at` on, the attraction in m/s² of 1 kg/m³ in each cell between edges that are
 * measured from the station. Neighbours share corners, so a cell costs about one closed form.
 */
export function writeCells(
  corner: Corner,
  [x, y, z]: Triple<Float64Array>,
  out: Float64Array | Float32Array,
  at: number,
): void {
  const width = x.length;
  const plane = new Float64Array(width * y.length);
  const rise = new Float64Array(plane.length);
  for (let k = 0; k < z.length; k++) {
    for (let j = 0, node = 0; j < y.length; j++) {
      for (let i = 0; i < width; i++, node++) {
        const value = corner(x[i], y[j], z[k]);
        rise[node] = value - plane[node];
        plane[node] = value;
      }
    }
    for (let j = 1; k > 0 && j < y.length; j++) {
      for (let node = j * width + 1, end = (j + 1) * width; node < end; node++) {
        out[at++] = G * (rise[node] - rise[node - 1] - rise[node - width] + rise[node - width - 1]);
      }
    }
  }
}
