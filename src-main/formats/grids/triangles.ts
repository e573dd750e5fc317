import { LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Lattice, detectLattice } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Upright } from './raster';

export interface Triangles extends Positions {
  z: Float64Array;
  /** Indices of vertices, three for each triangle. */
  corners: number[];
}

/** The cells along the longer side of a grid of triangles whose vertices form no lattice. */
const [MIN_SIDE, MAX_SIDE] = [100, 2000];

/** A node this far outside a triangle, as a share of the triangle, is on its edge. */
const ON_EDGE = 1e-6;

/** Nodes tried for each node and triangle. Only a heap of slivers needs more. */
const MAX_TRIES = 200;

/** That of the vertices if they form one; otherwise about two cells to a triangle's side. */
function latticeFor({ x, y, corners }: Triangles): Lattice {
  const own = detectLattice({ x, y }, LOCAL)?.lattice;
  if (own && Math.max(own.nx, own.ny) >= MIN_SIDE / 10) return own;
  const [across, up] = [statisticsOf(x), statisticsOf(y)];
  const [width, height] = [across.max - across.min, up.max - up.min];
  const side = Math.max(width, height);
  const natural = Math.sqrt((width * height) / corners.length);
  const step = Number(Math.min(Math.max(natural, side / MAX_SIDE), side / MIN_SIDE).toPrecision(1));
  if (!(step > 0 && Number.isFinite(side))) throw noArea();
  const [x0, y0] = [across.min, up.min].map((least) => step * Math.floor(least / step));
  const [nx, ny] = [across.max - x0, up.max - y0].map((span) => Math.ceil(span / step) + 1);
  if (!(Math.max(nx, ny) <= 2 * MAX_SIDE)) throw noArea();
  return { nx, ny, x0, y0, dx: step, dy: step };
}

function noArea(): InputError {
  return new InputError(
    'Its triangles cover no area on the map, as if the surface were vertical; export a horizon.',
  );
}

/** The surface at each node of a lattice. Where it is `folded` over itself, `pick` chooses. */
export function gridTriangles(
  triangles: Triangles,
  pick: (a: number, b: number) => number,
): Upright & { folded: number } {
  const { z, corners } = triangles;
  if (corners.length === 0) throw noArea();
  const lattice = latticeFor(triangles);
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const [u, v] = [triangles.x.map((x) => (x - x0) / dx), triangles.y.map((y) => (y - y0) / dy)];
  const values = new Float64Array(nx * ny).fill(NaN);
  const folds = new Set<number>();
  const { min, max } = statisticsOf(z);
  const sameHeight = 100 * ON_EDGE * (max - min) + 1e-9 * Math.abs(max);
  let tries = MAX_TRIES * (values.length + corners.length);
  const span = (at: number[], count: number): number[] => [
    Math.max(Math.ceil(Math.min(...at) - ON_EDGE), 0),
    Math.min(Math.floor(Math.max(...at) + ON_EDGE), count - 1),
  ];
  for (let k = 0; k < corners.length; k += 3) {
    const [a, b, c] = corners.slice(k, k + 3);
    const area = (u[b] - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (v[b] - v[a]);
    const [[left, right], [bottom, top]] = [
      span([u[a], u[b], u[c]], nx),
      span([v[a], v[b], v[c]], ny),
    ];
    tries -= (right - left + 1) * (top - bottom + 1);
    if (tries < 0)
      throw new InputError('Its triangles overlap too much to be gridded; remesh the surface.');
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++) {
        const p = ((column - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (row - v[a])) / area;
        const q = ((u[b] - u[a]) * (row - v[a]) - (column - u[a]) * (v[b] - v[a])) / area;
        if (!(p >= -ON_EDGE && q >= -ON_EDGE && p + q <= 1 + ON_EDGE)) continue;
        const [cell, value] = [row * nx + column, z[a] + p * (z[b] - z[a]) + q * (z[c] - z[a])];
        if (Math.abs(values[cell] - value) > sameHeight) folds.add(cell);
        values[cell] = Number.isNaN(values[cell]) ? value : pick(values[cell], value);
      }
    }
  }
  if (values.every(Number.isNaN)) throw noArea();
  return { lattice, values, folded: folds.size };
}
