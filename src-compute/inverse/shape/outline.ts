/** A level set as outlines and as a mesh. */
import { type Crs, LOCAL } from '../../../src-common/data/crs';
import { makeGrid } from '../../../src-common/data/grid';
import type { Mesh } from '../../../src-common/data/mesh';
import type { PolygonModel } from '../../../src-common/data/polygons';
import { crossingsAt, signedArea } from '../../../src-common/data/ring';
import { type Place, joinOutlines } from '../../../src-common/data/section/outline';
import { findContours } from '../../../src-common/graphics/contours';
import type { Domain } from './domain';
import { type Contrast } from './domain';

/** A vertex within this share of a cell of the line between its neighbours is left out. */
const STRAIGHT = 0.03;

/** The body's outlines when it is seen along one axis, or in its own plane if that is left out. */
export function silhouette(domain: Domain, phi: Float64Array, along?: number): Float64Array[] {
  const { axes, strides, cell, room } = domain;
  const [a, b] = [...axes.keys()].filter((axis) => axis !== along);
  const [nx, ny] = [axes[a].length, axes[b].length];
  const [depth, step] = along === undefined ? [1, 0] : [axes[along].length, strides[along]];
  const values = new Float64Array(nx * ny).fill(-Infinity);
  for (let node = 0; node < values.length; node++) {
    const first = (node % nx) * strides[a] + Math.floor(node / nx) * strides[b];
    for (let k = 0, i = first; k < depth; k++, i += step) {
      values[node] = Math.max(values[node], Math.min(phi[i], room[i]));
    }
  }
  const lattice = { nx, ny, x0: axes[a][0], y0: axes[b][0], dx: cell, dy: cell };
  // An interval beyond all values leaves the zero contour alone. It ends on its first point.
  const contours = findContours(makeGrid({ crs: LOCAL, lattice }, 'φ', 'number', values), 1e9);
  return contours.map(({ points }) => points.subarray(2));
}

function thinned(ring: Float64Array, tolerance: number): Place[] {
  const all = Array.from({ length: ring.length / 2 }, (_, i): Place => [
    ring[2 * i],
    0 - ring[2 * i + 1],
  ]);
  const kept = [all[0]];
  for (let i = 1, from = 0; i < all.length; i++) {
    const [a, b] = [all[from], all[(i + 1) % all.length]];
    const off = (p: Place): number =>
      Math.abs((p[0] - a[0]) * (b[1] - a[1]) - (p[1] - a[1]) * (b[0] - a[0]));
    const limit = tolerance * Math.hypot(b[0] - a[0], b[1] - a[1]);
    if (all.slice(from + 1, i + 1).some((p) => off(p) >= limit)) kept.push(all[(from = i)]);
  }
  return kept;
}

function meanContrast(ring: Float64Array, { axes }: Domain, contrast: Contrast): number {
  let [sum, total] = [0, 0];
  for (const height of axes[1]) {
    const widths = crossingsAt(ring, height).map((at, k) => (k % 2 ? at : -at));
    const width = widths.reduce((a, b) => a + b, 0);
    sum += width * contrast([ring[0], height]);
    total += width;
  }
  return total ? Number((sum / total).toPrecision(10)) : contrast([ring[0], ring[1]]);
}

/** A hole in a body becomes a body of the opposite contrast. */
export function outlineOf(domain: Domain, phi: Float64Array, contrast: Contrast): PolygonModel {
  const rings = silhouette(domain, phi).sort((a, b) => signedArea(b) - signedArea(a));
  const bodies = rings.map((ring, i) => ({
    name: `${signedArea(ring) > 0 ? 'Body' : 'Hole'} ${i + 1}`,
    contrast: Math.sign(signedArea(ring)) * meanContrast(ring, domain, contrast),
    places: thinned(ring, STRAIGHT * domain.cell),
  }));
  return joinOutlines(
    'Body outline',
    bodies.filter(({ places }) => places.length > 2),
  );
}

/** The mesh without its rim, with air blank. */
export function meshOf(
  domain: Domain,
  crs: Crs,
  value: (cell: number) => number,
): Omit<Mesh, 'name' | 'quantity'> {
  const { x, y, z } = domain.geometry;
  const values = Float64Array.from(domain.inner, (i) => (domain.room[i] > 0 ? value(i) + 0 : NaN));
  return {
    kind: 'mesh',
    crs,
    x: x.slice(1, -1),
    ...(y && { y: y.slice(1, -1) }),
    z: z.slice(1, -1),
    values,
  };
}
