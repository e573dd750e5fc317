import { G } from '../../../src-common/data/constants';
import type { Lattice } from '../../../src-common/data/lattice';
import { gaussLegendre } from '../../numerics/quadrature';
import { DERIVATIVES, type LinearComponent } from '../derivative';
import { CORNERS, type Corner, overRectangle, prismField } from '../prism';
import { FACE_CLEARANCE } from '../tesseroid';
import { type DepthProfile, slices } from './contrast';
import type { Geometry, Site } from './geometry';

/** The integral over y of 1 / r³. */
const alongY: Corner = (x, y, z) => y / ((x * x + z * z) * Math.sqrt(x * x + y * y + z * z));

/** The fields of a thin plate are the vertical derivatives of a prism's. */
const PLATE_CORNERS: Record<LinearComponent, Corner> = {
  potential: CORNERS.g_z,
  g_e: CORNERS.g_ez,
  g_n: CORNERS.g_nz,
  g_z: CORNERS.g_zz,
  g_ee: (x, y, z) => -x * alongY(x, y, z),
  g_nn: (x, y, z) => -y * alongY(y, x, z),
  g_zz(x, y, z) {
    const xx = x * x + z * z,
      yy = y * y + z * z;
    return (x * y * (xx + yy)) / (xx * yy * Math.sqrt(xx + y * y));
  },
  g_en: (x, y, z) => 1 / Math.sqrt(x * x + y * y + z * z),
  g_ez: (x, y, z) => z * alongY(x, y, z),
  g_nz: (x, y, z) => z * alongY(y, x, z),
};

/** Panels grow by this factor away from the station; six points then integrate each to 1e-7. */
const GRADING = 3;
const PANEL = gaussLegendre(6);

/** Columns as right rectangular prisms. */
export class PlaneGeometry implements Geometry {
  readonly surface = 'plane';
  readonly period = undefined;
  readonly component: LinearComponent;
  readonly lattice: Lattice;
  readonly cellHeight: number;
  private readonly corner: Corner;

  constructor(lattice: Lattice, component: LinearComponent) {
    this.lattice = lattice;
    this.component = component;
    this.cellHeight = lattice.dy;
    this.corner = PLATE_CORNERS[component];
  }

  cellWidth(): number {
    return this.lattice.dx;
  }

  sheet(at: Site, column: number, row: number, depth: number): number {
    const { dx, dy } = this.lattice;
    const west = (column - 0.5 - at.u) * dx,
      south = (row - 0.5 - at.v) * dy;
    const z = Math.abs(depth + at.height) < 1e-9 ? -FACE_CLEARANCE : -depth - at.height;
    return G * overRectangle(this.corner, west, west + dx, south, south + dy, z);
  }

  /**
   * A uniform prism with the density found nearest the station, in closed form, plus the rest of
   * the density by quadrature. The rest vanishes just where the integrand is sharp.
   */
  block(
    at: Site,
    column: number,
    row: number,
    top: number,
    bottom: number,
    density: DepthProfile,
  ): number {
    const { dx, dy } = this.lattice;
    const west = (column - 0.5 - at.u) * dx,
      east = west + dx;
    const south = (row - 0.5 - at.v) * dy,
      north = south + dy;
    const level = -at.height;
    const nearest = density.at(Math.min(Math.max(level, top), bottom));
    const prism = { west, east, south, north, bottom: -bottom, top: -top };
    const onFace = level === top && DERIVATIVES[this.component].order === 2;
    const upward = at.height + (onFace ? FACE_CLEARANCE : 0);
    let sum = prismField(this.component, prism, nearest, { easting: 0, northing: 0, upward });
    const straight = density.scale === Infinity && density.kinks.length === 0;
    if (straight && density.at(top) === density.at(bottom)) return sum;

    const edge =
      Math.hypot(Math.max(west, -east, 0), Math.max(south, -north, 0)) ||
      Math.min(-west, east, -south, north);
    const breaks = [level, ...density.kinks];
    const reach = Math.max(bottom - level, level - top);
    for (let step = Math.max(edge, reach / 1000); step < reach; step *= GRADING) {
      breaks.push(level - step, level + step);
    }
    const edges = slices(
      top,
      bottom,
      breaks.sort((a, b) => a - b),
      2 * density.scale,
    );
    for (let panel = 1; panel < edges.length; panel++) {
      const half = (edges[panel] - edges[panel - 1]) / 2;
      for (let i = 0; i < PANEL.nodes.length; i++) {
        const depth = edges[panel] + half * (PANEL.nodes[i] - 1);
        const rest = (density.at(depth) - nearest) * half * PANEL.weights[i];
        if (rest === 0) continue;
        sum += G * rest * overRectangle(this.corner, west, east, south, north, level - depth);
      }
    }
    return sum;
  }
}
