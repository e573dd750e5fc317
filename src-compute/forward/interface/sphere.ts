import { DEGREE, EARTH_RADIUS, G, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import type { Lattice, Region } from '../../../src-common/data/lattice';
import { DERIVATIVES, type LinearComponent } from '../derivative';
import { type SpherePoint, SphereQuadrature } from '../sphere-quadrature';
import { FACE_CLEARANCE, tesseroidField } from '../tesseroid';
import { type DepthProfile, slices } from './contrast';
import type { Geometry, Site } from './geometry';

/** Each order is good to about 1e-6 of a cell's own field at these ratios, and better beyond. */
export const SHEET_RATIOS = { order2: 9, order3: 3, order4: 1.7 };

const quadrature = new SphereQuadrature(SHEET_RATIOS);

/** Straight slices that stand for one e-fold of a curved density; they miss by under 1e-6. */
const SLICES_PER_SCALE = 32;

/** Columns as tesseroids. Latitudes are taken as spherical, for cells and stations alike. */
export class SphereGeometry implements Geometry {
  readonly surface = 'sphere';
  readonly component: LinearComponent;
  readonly lattice: Lattice;
  readonly period: number | undefined;
  readonly cellHeight: number;

  constructor(lattice: Lattice, component: LinearComponent) {
    const columns = Math.round(360 / lattice.dx);
    const closes =
      Math.abs(columns * lattice.dx - 360) < 1e-4 * lattice.dx || lattice.nx === columns;
    this.period = closes ? columns : undefined;
    this.lattice = closes ? { ...lattice, dx: 360 / columns } : lattice;
    this.component = component;
    this.cellHeight = lattice.dy * METRES_PER_DEGREE;
  }

  cellWidth(row: number): number {
    const { dx, y0, dy } = this.lattice;
    return dx * METRES_PER_DEGREE * Math.abs(Math.cos((y0 + row * dy) * DEGREE));
  }

  sheet(at: Site, column: number, row: number, depth: number): number {
    const derivative = DERIVATIVES[this.component];
    const { order, horizontal, diagonal } = derivative;
    const below = Math.abs(depth + at.height) < FACE_CLEARANCE ? FACE_CLEARANCE : depth + at.height;
    quadrature.cover(this.patch(column, row), this.point(at), Math.abs(below), derivative);
    const { count, haversines, weights, offsets } = quadrature;
    const r = EARTH_RADIUS + at.height,
      radius = r - below;
    const scale = radius ** horizontal;
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const bend = 2 * radius * haversines[i];
      const squared = below * below + 2 * r * bend;
      let product = horizontal ? scale * offsets[i] : 1;
      for (let k = 0; k < derivative.down; k++) product *= below + bend;
      if (order === 2) product = (3 * product) / squared - diagonal;
      sum += (weights[i] * product) / ((order ? squared : 1) * Math.sqrt(squared));
    }
    return G * radius * radius * sum;
  }

  block(
    at: Site,
    column: number,
    row: number,
    top: number,
    bottom: number,
    density: DepthProfile,
  ): number {
    const { west, east, south, north } = this.patch(column, row);
    const point = this.point(at);
    const edges = slices(top, bottom, density.kinks, density.scale / SLICES_PER_SCALE);
    let sum = 0;
    for (let slice = 1; slice < edges.length; slice++) {
      const upper = edges[slice - 1],
        lower = edges[slice];
      // The line through the two Gauss points has the curve's own mass and centre of mass.
      const middle = (upper + lower) / 2,
        offset = (lower - upper) / Math.sqrt(12);
      const above = density.at(middle - offset),
        below = density.at(middle + offset);
      const mean = (above + below) / 2,
        rise = ((below - above) * Math.sqrt(3)) / 2;
      const tesseroid = { west, east, south, north, bottom: -lower, top: -upper };
      sum += tesseroidField(
        this.component,
        tesseroid,
        { bottom: mean + rise, top: mean - rise },
        point,
      );
    }
    return sum;
  }

  /** Longitudes are counted from the first column. A cell on a pole ends there. */
  private patch(column: number, row: number): Region {
    const { dx, y0, dy } = this.lattice;
    return {
      west: (column - 0.5) * dx,
      east: (column + 0.5) * dx,
      south: Math.max(y0 + (row - 0.5) * dy, -90),
      north: Math.min(y0 + (row + 0.5) * dy, 90),
    };
  }

  private point({ u, v, height }: Site): SpherePoint {
    const { dx, y0, dy } = this.lattice;
    return { longitude: u * dx, latitude: y0 + v * dy, height };
  }
}
