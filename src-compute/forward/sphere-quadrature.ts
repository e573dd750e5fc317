import { DEGREE, EARTH_RADIUS } from '../../src-common/data/constants';
import type { Region } from '../../src-common/data/lattice';
import { gaussLegendre } from '../numerics/quadrature';
import { DERIVATIVES, type Derivative } from './derivative';

/** Degrees on the sphere, and metres above it. */
export interface SpherePoint {
  longitude: number;
  latitude: number;
  height: number;
}

/**
 * The least distance-to-size ratio (D of Cui and Wang 2023, eq. 7) for each Gauss-Legendre order.
 * A patch closer than `order4` is split. The error of order n is about (4 D)^(-2n).
 */
export interface Ratios {
  order2: number;
  order3: number;
  order4: number;
}

/** Splitting stops at this size, in metres. Such a patch holds under 1e-6 mGal. */
const SMALLEST_PATCH = 1e-5;

/** Near a pole a patch can be small yet curl round it, which a low order would not follow. */
const WIDEST_PATCH = 10 * DEGREE;

/**
 * Quadrature over a patch of the sphere, split as finely as its distance from a station needs.
 * Angles are kept relative to the station, so that tiny distances keep their precision.
 */
export class SphereQuadrature {
  /** sin²(ψ/2) at each point, where ψ is its angle from the station. */
  haversines = new Float64Array(1024);
  /** The solid angle that each point stands for. */
  weights = new Float64Array(1024);
  /**
   * For a component with a horizontal axis, the product of each point's offsets from the station
   * along those axes, on a sphere of unit radius.
   */
  offsets = new Float64Array(1024);
  count = 0;
  /** Whether splitting had to stop short, because the station is in the patch. */
  reachesStation = false;

  private readonly ratios: Ratios;
  private readonly across = new Float64Array(4);
  private sinLatitude = 0;
  private cosLatitude = 1;
  private gapSquared = 0;
  private derivative = DERIVATIVES.g_z;

  constructor(ratios: Ratios) {
    this.ratios = ratios;
  }

  /** Lays the points over a patch that comes no nearer than `gap` metres vertically. */
  cover(patch: Region, at: SpherePoint, gap: number, derivative: Derivative): void {
    this.derivative = derivative;
    this.sinLatitude = Math.sin(at.latitude * DEGREE);
    this.cosLatitude = Math.sin((90 - Math.abs(at.latitude)) * DEGREE);
    this.gapSquared = (gap / EARTH_RADIUS) ** 2;
    this.count = 0;
    this.reachesStation = false;
    const turns = 360 * Math.round(((patch.west + patch.east) / 2 - at.longitude) / 360);
    this.split(
      (patch.west - at.longitude - turns) * DEGREE,
      (patch.east - at.longitude - turns) * DEGREE,
      (patch.south - at.latitude) * DEGREE,
      (patch.north - at.latitude) * DEGREE,
    );
  }

  private split(west: number, east: number, south: number, north: number): void {
    const x = (west + east) / 2,
      y = (south + north) / 2;
    const sine = Math.sin(y / 2);
    const cosine = this.cosineAt(sine);
    const haversine = sine * sine + this.cosLatitude * cosine * Math.sin(x / 2) ** 2;
    const distance = Math.sqrt(4 * Math.max(haversine, 0) + this.gapSquared);
    const height = north - south;
    const width = (east - west) * Math.min(1, cosine + height / 2);
    const largest = Math.max(distance / this.ratios.order4, SMALLEST_PATCH / EARTH_RADIUS);
    if (height > largest && height >= width) {
      this.split(west, east, south, y);
      this.split(west, east, y, north);
    } else if (width > largest || east - west > WIDEST_PATCH) {
      this.split(west, x, south, north);
      this.split(x, east, south, north);
    } else {
      this.reachesStation ||= distance < SMALLEST_PATCH / EARTH_RADIUS;
      this.place(
        x,
        east - west,
        this.order(distance / width),
        y,
        height,
        this.order(distance / height),
      );
    }
  }

  /** The cosine of a latitude, from the sine of half its angle north of the station. */
  private cosineAt(sine: number): number {
    const squared = sine * sine;
    return (
      this.cosLatitude * (1 - 2 * squared) - 2 * this.sinLatitude * sine * Math.sqrt(1 - squared)
    );
  }

  private order(ratio: number): number {
    return ratio >= this.ratios.order2 ? 2 : ratio >= this.ratios.order3 ? 3 : 4;
  }

  private place(
    x: number,
    dx: number,
    orderX: number,
    y: number,
    dy: number,
    orderY: number,
  ): void {
    if (this.count + 16 > this.weights.length) this.grow();
    const { across, haversines, weights, derivative } = this;
    const ruleX = gaussLegendre(orderX),
      ruleY = gaussLegendre(orderY);
    for (let i = 0; i < orderX; i++) across[i] = Math.sin(x / 2 + (dx / 4) * ruleX.nodes[i]) ** 2;
    for (let j = 0; j < orderY; j++) {
      const sine = Math.sin(y / 2 + (dy / 4) * ruleY.nodes[j]);
      const cosine = this.cosineAt(sine);
      const weight = (cosine * ruleY.weights[j] * dx * dy) / 4;
      for (let i = 0; i < orderX; i++) {
        if (derivative.horizontal) {
          const east = cosine * Math.sin(x + (dx / 2) * ruleX.nodes[i]);
          const north =
            2 * (sine * Math.sqrt(1 - sine * sine) + this.sinLatitude * cosine * across[i]);
          this.offsets[this.count] = east ** derivative.east * north ** derivative.north;
        }
        haversines[this.count] = Math.abs(sine * sine + this.cosLatitude * cosine * across[i]);
        weights[this.count++] = weight * ruleX.weights[i];
      }
    }
  }

  private grow(): void {
    for (const key of ['haversines', 'weights', 'offsets'] as const) {
      const larger = new Float64Array(2 * this[key].length);
      larger.set(this[key]);
      this[key] = larger;
    }
  }
}
