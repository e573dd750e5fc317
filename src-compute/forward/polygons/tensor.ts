/**
 * The second derivatives of a body's potential, and its pull along strike, edge by edge. The axes
 * are x along the profile, y to its left and z down. By Gauss's theorem each is a sum over the
 * faces, and a face's integral has a closed form at its four corners.
 */
import type { Body } from '../../../src-common/data/polygons';
import type { Place } from '../../../src-common/data/section/outline';
import type { Stations } from '../../../src-common/data/section/profile';

export const TENSOR_TERMS = ['xx', 'xy', 'xz', 'yy', 'yz', 'zz'] as const;

export type TensorTerm = (typeof TENSOR_TERMS)[number];

/** The tensor jumps across a face, so a station on one counts as this many metres above it. */
const LIFT = 1e-6;

/** It is infinite along a corner, so a station counts as at least this many metres from one. */
export const CORNER_RADIUS = 0.1;

/** An edge as a station sees it: its offset `h` along the outward normal, and its ends' places along it. */
interface Seen {
  h: number;
  s1: number;
  s2: number;
}

function direction(from: Place, to: Place): [tx: number, tz: number] {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}

function seenFrom(from: Place, to: Place, { distance, height }: Stations): Seen[] {
  const [tx, tz] = direction(from, to);
  return Array.from(distance, (at, i) => {
    const x1 = from[0] - at,
      z1 = from[1] + height[i] + LIFT;
    const x2 = to[0] - at,
      z2 = to[1] + height[i] + LIFT;
    // The far end of a layer would cost the offset its digits.
    const h = Math.abs(x1) < Math.abs(x2) ? x1 * tz - z1 * tx : x2 * tz - z2 * tx;
    return { h, s1: x1 * tx + z1 * tz, s2: x2 * tx + z2 * tz };
  });
}

/** From the station to an end of the edge, within the section. */
function reach(h: number, s: number): number {
  return Math.max(Math.sqrt(h * h + s * s), CORNER_RADIUS);
}

/** The angle that the edge subtends, with the sign of `h`. */
function planeAngle({ h, s1, s2 }: Seen): number {
  return Math.atan2(h * (s2 - s1), h * h + s1 * s2);
}

/** The solid angle of the edge's face from the section out to `y`, with the signs of `h` and `y`. */
function solidAngle({ h, s1, s2 }: Seen, y: number): number {
  const far1 = Math.sqrt(h * h + s1 * s1 + y * y),
    far2 = Math.sqrt(h * h + s2 * s2 + y * y);
  return Math.atan2(y * h * (s2 * far1 - s1 * far2), h * h * far1 * far2 + y * y * s1 * s2);
}

/** The integral of 1 / R along the edge, moved to `y`. */
function alongEdge({ h, s1, s2 }: Seen, y: number): number {
  const offset = reach(h, y);
  return Math.asinh(s2 / offset) - Math.asinh(s1 / offset);
}

/**
 * One edge's share of each term at each station. It has no unit: times G and the density it is
 * s⁻². As in `edgeShare`, the shares of an outline of positive `signedArea` add up to the whole.
 */
export function tensorShares(
  from: Place,
  to: Place,
  strike: Body['strike'],
  stations: Stations,
): Record<TensorTerm, Float64Array> {
  const [xx, xy, xz, yy, yz, zz] = TENSOR_TERMS.map(
    () => new Float64Array(stations.distance.length),
  );
  const [tx, tz] = direction(from, to);
  // An edge of no length has no direction, and no share.
  const seen = Number.isNaN(tx) ? [] : seenFrom(from, to, stations);
  seen.forEach((edge, i) => {
    const near1 = reach(edge.h, edge.s1),
      near2 = reach(edge.h, edge.s2);
    // The face's integrals of r / R³: along the edge, along its normal (tz, −tx), and along strike.
    let along = 2 * Math.log(near2 / near1);
    let normal = 2 * planeAngle(edge);
    if (strike) {
      const [left, right] = strike;
      const span = (near: number): number => Math.asinh(left / near) + Math.asinh(right / near);
      along = span(near1) - span(near2);
      normal = solidAngle(edge, left) + solidAngle(edge, right);
      const across = alongEdge(edge, right) - alongEdge(edge, left);
      xy[i] = -tz * across;
      yz[i] = tx * across;
      yy[i] = normal - (Math.sign(left) + Math.sign(right)) * planeAngle(edge);
    }
    xx[i] = -tz * (tx * along + tz * normal);
    xz[i] = -tz * (tz * along - tx * normal);
    zz[i] = tx * (tz * along - tx * normal);
  });
  return { xx, xy, xz, yy, yz, zz };
}

/** One edge's share of the pull to the left, in metres: the potential of the right end less the left's. */
export function strikeShare(
  from: Place,
  to: Place,
  strike: Body['strike'],
  stations: Stations,
): Float64Array {
  if (!strike || Number.isNaN(direction(from, to)[0]))
    return new Float64Array(stations.distance.length);
  const [left, right] = strike.map(Math.abs);
  return Float64Array.from(seenFrom(from, to, stations), (edge) => {
    const end = (y: number): number =>
      edge.h * alongEdge(edge, y) + y * (solidAngle(edge, y) - planeAngle(edge));
    return end(right) - end(left);
  });
}
