/**
 * The trial functions of Fischer and Michel (2012) on the unit ball, each of unit L² norm, and
 * their fields. Lengths are in Earth radii; a coefficient in kg/m³ makes a function a density.
 */
import { DEGREE, EARTH_RADIUS, G } from '../../../src-common/data/constants';
import type { Positions } from '../../../src-common/data/projection';
import { type Arena, withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import { addTo } from '../../numerics/vectors';

type Vector = [x: number, y: number, z: number];

/** Eq. 2.15 untruncated, centred on the surface. Its field is that of a point mass at radius `h`. */
interface Kernel {
  h: number;
  longitude: number;
  latitude: number;
  centre: Vector;
  /** One over the norm of eq. 2.17. */
  scale: number;
}

/** Eq. 2.1 with m = 0. A negative order stands for the sine. */
export interface Polynomial {
  degree: number;
  order: number;
}

export type Atom = Kernel | Polynomial;

export interface Term {
  atom: Atom;
  /** kg/m³. */
  coefficient: number;
}

/** How often the potential is differentiated downwards: gravity is 1, the radial gradient 2. */
export type Derivative = 0 | 1 | 2;

export interface Stations extends Positions {
  /** Unit vectors, as x, y, z triples. */
  directions: Float64Array;
  radii: Float64Array;
  derivative: Derivative;
}

export function directionTo(longitude: number, latitude: number): Vector {
  const [east, north] = [longitude * DEGREE, latitude * DEGREE];
  return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
}

export function directionsOf({ x, y }: Positions): Float64Array {
  const directions = new Float64Array(3 * x.length);
  x.forEach((longitude, i) => directions.set(directionTo(longitude, y[i]), 3 * i));
  return directions;
}

/** `heights` are metres above the sphere. */
export function stationsAt(at: Positions, heights: Float64Array, derivative: Derivative): Stations {
  const radii = heights.map((height) => 1 + height / EARTH_RADIUS);
  return { x: at.x, y: at.y, directions: directionsOf(at), radii, derivative };
}

/** Σ (2n + 3)(2n + 1) qⁿ Pn(t) / 4π in closed form. */
function kernelSeries(q: number, t: number): number {
  const inverse = 1 / (1 - 2 * q * t + q * q);
  const shape = 3 - 7 * q * q + 6 * q * (1 - q * q) * (t - q) * inverse;
  return shape * inverse * Math.sqrt(inverse) * (0.25 / Math.PI);
}

export function kernelScale(h: number): number {
  return 1 / Math.sqrt(kernelSeries(h * h, 1));
}

export function kernelAt(h: number, longitude: number, latitude: number): Kernel {
  return {
    h,
    longitude,
    latitude,
    centre: directionTo(longitude, latitude),
    scale: kernelScale(h),
  };
}

/** The kernel's value at its centre. */
export function peakOf({ h, scale }: Kernel): number {
  return scale * kernelSeries(h, 1);
}

/** Takes a field on the unit ball with G = 1 to SI. */
export function fieldUnit(derivative: Derivative): number {
  return G * EARTH_RADIUS ** (2 - derivative);
}

/** Of a unit mass at radius `h`, at a station at radius `r` on whose vertical it projects to `along`. */
function pointField(derivative: Derivative, r: number, h: number, along: number): number {
  const below = r - along;
  const inverse = 1 / Math.sqrt(below * below + h * h - along * along);
  if (derivative === 0) return inverse;
  const square = inverse * inverse;
  return (derivative === 1 ? below : 3 * below * below * square - 1) * square * inverse;
}

/** The polynomial on the surface: √(2n + 3) times an orthonormal spherical harmonic. */
function onSurface({ degree, order }: Polynomial, x: number, y: number, z: number): number {
  const m = Math.abs(order);
  let cos = 1,
    sin = 0,
    square = ((m ? 2 : 1) * (2 * degree + 3) * (2 * degree + 1)) / (4 * Math.PI);
  for (let k = 1; k <= m; k++) {
    const turned = cos * x - sin * y;
    sin = cos * y + sin * x;
    cos = turned;
    square *= (2 * k - 1) ** 2 / ((degree + k) * (degree - k + 1));
  }
  let last = 0,
    value = 1;
  for (let n = m + 1; n <= degree; n++) {
    const next = ((2 * n - 1) * z * value - (n + m - 1) * last) / (n - m);
    last = value;
    value = next;
  }
  return Math.sqrt(square) * value * (order < 0 ? sin : cos);
}

/** The field at the stations for a coefficient of 1 kg/m³, in SI (eq. 3.6 to 3.8). */
export function imageOf(atom: Atom, stations: Stations): Float64Array {
  const { directions: at, radii, derivative } = stations;
  const image = new Float64Array(radii.length);
  if ('degree' in atom) {
    const n = atom.degree;
    const slope = [1, n + 1, (n + 1) * (n + 2)][derivative];
    const gain = (fieldUnit(derivative) * 4 * Math.PI * slope) / ((2 * n + 1) * (2 * n + 3));
    return radii.map(
      (r, i) =>
        (gain * onSurface(atom, at[3 * i], at[3 * i + 1], at[3 * i + 2])) /
        r ** (n + 1 + derivative),
    );
  }
  const { h, centre, scale } = atom;
  const [x, y, z, gain] = [
    h * centre[0],
    h * centre[1],
    h * centre[2],
    scale * fieldUnit(derivative),
  ];
  for (let i = 0, k = 0; i < image.length; i++, k += 3) {
    image[i] =
      gain * pointField(derivative, radii[i], h, x * at[k] + y * at[k + 1] + z * at[k + 2]);
  }
  return image;
}

type Values = Float64Array;

const kernelImages =
  parallelKernel<
    [
      kernels: Values,
      directions: Values,
      radii: Values,
      count: number,
      derivative: number,
      images: Values,
    ]
  >('kernelImages');
const addKernelDensities =
  parallelKernel<[kernels: Values, count: number, directions: Values, sums: Values]>(
    'addKernelDensities',
  );

/** Arithmetic operations for one kernel at one place. */
const KERNEL_OPERATIONS = 30;

/** `imageOf` for each kernel, as the rows of a matrix in `arena`. A polynomial's row is left at zero. */
export function imagesOf(atoms: Atom[], stations: Stations, arena: Arena): Float64Array {
  const { directions, radii, derivative } = stations;
  const kernels = atoms.flatMap((atom) =>
    'degree' in atom
      ? [0, 0, 0, 0, 0]
      : [...atom.centre, atom.h, atom.scale * fieldUnit(derivative)],
  );
  const images = arena.unsetF64(atoms.length * radii.length);
  const loop = { count: atoms.length, grain: grainFor(KERNEL_OPERATIONS * radii.length) };
  const places = [arena.f64(directions), arena.f64(radii), radii.length] as const;
  kernelImages(loop, arena.f64(kernels), ...places, derivative, images);
  return images;
}

/** Adds the terms' density at one radius along each of the directions `at`. */
export function addDensity(sums: Values, terms: Term[], at: Values, radius: number): void {
  const kernels: number[][] = [];
  for (const { atom, coefficient } of terms) {
    if ('degree' in atom) {
      const gain = coefficient * radius ** atom.degree;
      for (let i = 0, k = 0; i < sums.length; i++, k += 3) {
        sums[i] += gain * onSurface(atom, at[k], at[k + 1], at[k + 2]);
      }
    } else
      kernels.push([...atom.centre, atom.h * radius, (coefficient * atom.scale) / (4 * Math.PI)]);
  }
  withScratch((scratch) => {
    const own = scratch.f64(sums);
    const loop = { count: sums.length, grain: grainFor(KERNEL_OPERATIONS * kernels.length, 2) };
    addKernelDensities(loop, scratch.f64(kernels.flat()), kernels.length, scratch.f64(at), own);
    sums.set(own);
  });
}

/** In kg/m³, `depth` metres below the surface. */
export function densityOf(terms: Term[], places: Positions, depth = 0): Float64Array {
  const [at, sums] = [directionsOf(places), new Float64Array(places.x.length)];
  addDensity(sums, terms, at, 1 - depth / EARTH_RADIUS);
  return sums;
}

/** The L² product. A kernel picks out the other function's value at its own point mass. */
export function overlapOf(a: Atom, b: Atom): number {
  if ('degree' in a) {
    return 'degree' in b ? Number(a.degree === b.degree && a.order === b.order) : overlapOf(b, a);
  }
  const p = a.centre;
  if ('degree' in b) return a.scale * a.h ** b.degree * onSurface(b, p[0], p[1], p[2]);
  const q = b.centre;
  return a.scale * b.scale * kernelSeries(a.h * b.h, p[0] * q[0] + p[1] * q[1] + p[2] * q[2]);
}

/** The L² product of a sum of terms with one function. */
export function overlapWith(terms: Term[], other: Atom): number {
  let sum = 0;
  for (const { atom, coefficient } of terms) sum += coefficient * overlapOf(atom, other);
  return sum;
}

/** The field of a sum of functions at the stations. */
export function fieldOfTerms(terms: Term[], stations: Stations): Float64Array {
  const field = new Float64Array(stations.radii.length);
  for (const { atom, coefficient } of terms) addTo(field, imageOf(atom, stations), coefficient);
  return field;
}
