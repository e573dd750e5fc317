import { Vector3 } from 'three';
import { DEGREE, EARTH_RADIUS, METRES_PER_DEGREE } from '../../data/constants';
import type { Crs } from '../../data/crs';
import type { Region } from '../../data/lattice';

/** A place in a coordinate system, with its height above sea level in metres. */
export type Place = [x: number, y: number, height: number];

/** The longer side of a region, in metres. */
export function regionSize(crs: Crs, { west, east, south, north }: Region): number {
  if (crs.kind !== 'geographic') return Math.max(east - west, north - south);
  const widest = Math.cos(Math.min(Math.max(0, south), north) * DEGREE);
  return Math.min(Math.max((east - west) * widest, north - south), 115) * METRES_PER_DEGREE;
}

/**
 * Takes places to the scene, in which x is east, y north and z up at the middle of the region, and
 * the region is about one unit across. Longitudes and latitudes lie on the sphere.
 */
export class Space {
  readonly curved: boolean;
  /** So much of the sphere that it has no sides to stand axes on. */
  readonly wraps: boolean;
  readonly #size: number;
  readonly #middle: [number, number];
  readonly #sin: number;
  readonly #cos: number;

  constructor(
    readonly crs: Crs,
    readonly region: Region,
    readonly exaggeration: number,
  ) {
    this.curved = crs.kind === 'geographic';
    this.wraps = this.curved && region.east - region.west > 200;
    this.#size = regionSize(crs, region);
    this.#middle = [(region.west + region.east) / 2, (region.south + region.north) / 2];
    // The whole Earth stands on its pole, so that it turns about its own axis.
    const polar = this.#middle[1] < -30 ? -90 : 90;
    const latitude = (this.wraps ? polar : this.#middle[1]) * DEGREE;
    [this.#sin, this.#cos] = [Math.sin(latitude), Math.cos(latitude)];
  }

  toScene(x: number, y: number, height: number, target = new Vector3()): Vector3 {
    const east = x - this.#middle[0];
    const up = height * this.exaggeration;
    if (!this.curved) return target.set(east, y - this.#middle[1], up).divideScalar(this.#size);
    const across = (EARTH_RADIUS + up) * Math.cos(y * DEGREE);
    const out = across * Math.cos(east * DEGREE);
    const axial = (EARTH_RADIUS + up) * Math.sin(y * DEGREE);
    return target
      .set(
        across * Math.sin(east * DEGREE),
        axial * this.#cos - out * this.#sin,
        axial * this.#sin + out * this.#cos - EARTH_RADIUS,
      )
      .divideScalar(this.#size);
  }

  fromScene(point: Vector3): Place {
    const { x, y, z } = point.clone().multiplyScalar(this.#size);
    const [x0, y0] = this.#middle;
    if (!this.curved) return [x0 + x, y0 + y, z / this.exaggeration];
    const axial = y * this.#cos + (z + EARTH_RADIUS) * this.#sin;
    const out = (z + EARTH_RADIUS) * this.#cos - y * this.#sin;
    return [
      x0 + Math.atan2(x, out) / DEGREE,
      Math.atan2(axial, Math.hypot(x, out)) / DEGREE,
      (Math.hypot(x, out, axial) - EARTH_RADIUS) / this.exaggeration,
    ];
  }
}
