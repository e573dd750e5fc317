import { G } from '../../../src-common/data/constants';
import { type Mesh, meshSize } from '../../../src-common/data/mesh';
import type { LinearOperator } from '../../numerics/linear-operator';
import type { Residence } from '../../numerics/simd/resident';
import { joined } from '../../numerics/vectors';
import type { Corner } from '../prism';
import { type CellKernel, type Field, cellKernel } from './cell-kernel';

export type MeshGeometry = Pick<Mesh, 'x' | 'y' | 'z'>;

/** In metres, with heights positive up. Under a profile `x` is distance and `y` is not read. */
export interface MeshStations {
  x: Float64Array;
  y?: Float64Array;
  height: Float64Array;
}

export interface Building {
  progress?: (fraction: number) => void;
  /** Where the sensitivities stay, if another operator is to be used in turn with this one. */
  residence?: Residence;
}

/** One way to apply the sensitivities, priced before anything large is allocated. */
export interface Plan {
  form: 'stored' | 'convolution' | 'interpolated' | 'compressed';
  bytes: number;
  /** Rough times on one core: to set up, and for one product with a vector. */
  setupSeconds: number;
  productSeconds: number;
  build(building?: Building): LinearOperator;
}

/** Rough times of one closed form at a corner, and of one multiply-add in a long loop. */
export const CORNER_SECONDS = 7e-8;
export const TERM_SECONDS = 1.3e-9;

/** The same for an entry of a matrix, which the kernels multiply. */
export const ENTRY_SECONDS = 4e-10;

export type Triple<T> = [x: T, y: T, z: T];

/** One field, read at some stations. */
export interface Readings {
  stations: MeshStations;
  field: Field;
}

/** A mesh and its readings, set after set, with all three axes present. */
export interface Scene {
  profile: boolean;
  edges: Triple<Float64Array>;
  stations: Triple<Float64Array>;
  cells: number;
  /** That of each set, and the set of each station. */
  kernels: CellKernel[];
  sets: Int32Array;
}

export function sceneOf(mesh: MeshGeometry, readings: Readings[]): Scene {
  const { nx, ny, nz } = meshSize(mesh);
  const profile = !mesh.y;
  const all = (of: (stations: MeshStations, set: number) => Float64Array): Float64Array =>
    joined(readings.map(({ stations }, set) => of(stations, set)));
  const north = ({ x, y }: MeshStations): Float64Array => {
    if (profile) return new Float64Array(x.length);
    if (!y) throw new TypeError('Stations over a 3D mesh need northings.');
    return y;
  };
  return {
    profile,
    edges: [mesh.x, mesh.y ?? Float64Array.of(0, 1), mesh.z],
    stations: [all(({ x }) => x), all(north), all(({ height }) => height)],
    cells: nx * ny * nz,
    kernels: readings.map(({ field }) => cellKernel(field, profile)),
    sets: Int32Array.from(all(({ x }, set) => x.map(() => set))),
  };
}

export function kernelAt({ kernels, sets }: Scene, station: number): CellKernel {
  return kernels[sets[station]];
}

/** A rough time for the closed form at one corner, as a mean over the stations. */
export function cornerSeconds({ kernels, sets }: Scene): number {
  const terms = sets.reduce((sum, set) => sum + kernels[set].terms.length, 0);
  return (CORNER_SECONDS * terms) / sets.length;
}

/** How many stations are tried to price the rest. */
const SAMPLE = 24;

/** The sum of `size` over all the stations, from a few of them. */
export function estimateTotal({ sets }: Scene, size: (station: number) => number): number {
  const tried = Math.min(sets.length, SAMPLE);
  let sum = 0;
  for (let i = 0; i < tried; i++) sum += size(Math.floor(((i + 0.5) * sets.length) / tried));
  return (sum * sets.length) / tried;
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
 * Writes, from `at` on, the field in SI of a unit value in each cell between edges that are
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
