import { G } from '../../src-common/data/constants';
import { DERIVATIVES, type LinearComponent } from './derivative';

/** Faces in metres; `bottom` and `top` are heights, positive up. */
export interface Prism {
  west: number;
  east: number;
  south: number;
  north: number;
  bottom: number;
  top: number;
}

export interface Point {
  easting: number;
  northing: number;
  upward: number;
}

/**
 * ln(a + r), where r² = a² + rest, without cancellation for negative a. On the line of an edge it
 * leaves out ln(rest), which is the same at both of its ends.
 */
function logSum(a: number, r: number, rest: number): number {
  return r === 0 ? 0 : Math.log(a >= 0 ? a + r : (rest || 1) / (r - a));
}

/** atan(a / b); 0 where b is 0, the mean of its two limits. */
function angle(a: number, b: number): number {
  return b === 0 ? 0 : Math.atan(a / b);
}

/** A field's antiderivative at a corner (x, y, z) measured from the station, z up. */
export type Corner = (x: number, y: number, z: number) => number;

/** Nagy, Papp and Benedek (2000), J. Geodesy 74, eq. 4. */
const potentialCorner: Corner = (x, y, z) => {
  const xx = x * x,
    yy = y * y,
    zz = z * z,
    r = Math.sqrt(xx + yy + zz);
  const logs =
    x * y * logSum(z, r, xx + yy) + y * z * logSum(x, r, yy + zz) + z * x * logSum(y, r, zz + xx);
  const angles = xx * angle(y * z, x * r) + yy * angle(z * x, y * r) + zz * angle(x * y, z * r);
  return logs - angles / 2;
};

/** The attraction towards negative z. It is also the potential of a thin plate at height z. */
export const gravityCorner: Corner = (x, y, z) => {
  const xx = x * x,
    yy = y * y,
    zz = z * z,
    r = Math.sqrt(xx + yy + zz);
  return x * logSum(y, r, xx + zz) + y * logSum(x, r, yy + zz) - z * angle(x * y, z * r);
};

/** The second derivative along z. */
const diagonalCorner: Corner = (x, y, z) => -angle(x * y, z * Math.sqrt(x * x + y * y + z * z));

/** The mixed derivative along x and y. */
const mixedCorner: Corner = (x, y, z) => logSum(z, Math.sqrt(x * x + y * y + z * z), x * x + y * y);

/** The alternating sum of `corner` over a rectangle's four corners at one height. */
export function overRectangle(
  corner: Corner,
  west: number,
  east: number,
  south: number,
  north: number,
  z: number,
): number {
  return (
    corner(east, north, z) -
    corner(west, north, z) -
    corner(east, south, z) +
    corner(west, south, z)
  );
}

export const CORNERS: Record<LinearComponent, Corner> = {
  potential: potentialCorner,
  g_z: gravityCorner,
  g_e: (x, y, z) => -gravityCorner(y, z, x),
  g_n: (x, y, z) => -gravityCorner(z, x, y),
  g_ee: (x, y, z) => diagonalCorner(y, z, x),
  g_nn: (x, y, z) => diagonalCorner(z, x, y),
  g_zz: diagonalCorner,
  g_en: mixedCorner,
  g_ez: (x, y, z) => -mixedCorner(z, x, y),
  g_nz: (x, y, z) => -mixedCorner(y, z, x),
};

/** Stands for zero where the side from which a face is approached matters. */
const JUST_OFF = 1e-100;

/**
 * A component of a uniform prism's field, in closed form and valid everywhere. A gradient is the
 * limit from outside on a level face, the mean of both sides on an upright one, and NaN on an edge.
 */
export function prismField(
  component: LinearComponent,
  prism: Prism,
  density: number,
  at: Point,
): number {
  if (prism.top === prism.bottom) return 0;
  const west = prism.west - at.easting,
    east = prism.east - at.easting;
  const south = prism.south - at.northing,
    north = prism.north - at.northing;
  let bottom = prism.bottom - at.upward,
    top = prism.top - at.upward;
  const { order, horizontal } = DERIVATIVES[component];
  const across = west * east,
    along = south * north;
  if (horizontal === 2 && across === 0 && along === 0 && bottom * top < 0) return NaN;
  if (order === 2 && bottom * top === 0) {
    if (across <= 0 && along <= 0 && across * along === 0) return NaN;
    if (top === 0) top = -JUST_OFF;
    else bottom = JUST_OFF;
  }
  const corner = CORNERS[component];
  const upper = overRectangle(corner, west, east, south, north, top);
  return G * density * (upper - overRectangle(corner, west, east, south, north, bottom));
}
