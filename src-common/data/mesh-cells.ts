/** Finding a mesh's cells by position, and laying its columns out as a grid. */
import type { SolidMesh } from './isosurface';
import type { Lattice, Region } from './lattice';
import { type Mesh, centresOf, meshSize } from './mesh';

/** A grid made from a mesh has about this many cells along an axis at most. */
const MOST_NODES = 1500;

/** Cells up to this much wider than the narrowest are the core; the rest are padding. */
const CORE_WIDTH = 1.001;

/** The cell between ascending edges that holds a coordinate, or -1. */
export function cellAlong(edges: Float64Array, at: number): number {
  let [low, high] = [0, edges.length - 1];
  if (!(at >= edges[low] && at <= edges[high])) return -1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (at < edges[middle]) high = middle;
    else low = middle;
  }
  return low;
}

/** The cell that holds a place, or -1. Under a profile `north` is not read. */
export function cellHolding(
  mesh: Pick<Mesh, 'x' | 'y' | 'z'>,
  east: number,
  north: number,
  height: number,
): number {
  const { nx, ny } = meshSize(mesh);
  const [i, j, k] = [
    cellAlong(mesh.x, east),
    mesh.y ? cellAlong(mesh.y, north) : 0,
    cellAlong(mesh.z, height),
  ];
  return Math.min(i, j, k) < 0 ? -1 : (k * ny + j) * nx + i;
}

export function widthsOf(edges: Float64Array): Float64Array {
  return edges.slice(1).map((edge, i) => edge - edges[i]);
}

/** Even steps of the narrowest cell's width that cover the axis, and fall on that cell's centre. */
function evenAxis(edges: Float64Array): { start: number; step: number; cells: Int32Array } {
  const widths = widthsOf(edges);
  const least = widths.reduce((a, b) => Math.min(a, b));
  const anchor = edges[widths.findIndex((width) => width <= least * CORE_WIDTH)];
  const [first, last] = [edges[0], edges[edges.length - 1]];
  const coarsening = Math.ceil((last - first) / least / Math.max(MOST_NODES, widths.length + 1));
  const step = Number((least * coarsening).toPrecision(10));
  const [before, after] = [anchor - first, last - anchor].map((reach) => Math.round(reach / step));
  const start = anchor + (0.5 - before) * step;
  const cells = Int32Array.from({ length: before + after }, (_, i) =>
    cellAlong(edges, Math.min(Math.max(start + i * step, first), last)),
  );
  return { start, step, cells };
}

/** The cells that grow outwards at the ends of an axis are padding, unless nearly all do. */
function coreSpan(edges: Float64Array): [from: number, to: number] {
  const widths = widthsOf(edges);
  let [first, last] = [0, widths.length - 1];
  while (widths[first] > CORE_WIDTH * widths[first + 1]) first++;
  while (widths[last] > CORE_WIDTH * widths[last - 1]) last--;
  return last - first > 1 ? [edges[first], edges[last + 1]] : [edges[0], edges[widths.length]];
}

/** A mesh in plan, without its padding. */
export function coreRegion({ x, y }: Pick<SolidMesh, 'x' | 'y'>): Region {
  const [[west, east], [south, north]] = [coreSpan(x), coreSpan(y)];
  return { west, east, south, north };
}

export interface ColumnLattice {
  lattice: Lattice;
  /** Takes one value for each column of the mesh, x fastest, to the lattice. */
  spread(columns: Float64Array): Float64Array;
}

/** An even lattice over a mesh. Each node takes the column it is in, so wide cells repeat. */
export function columnLattice({ x, y }: Pick<SolidMesh, 'x' | 'y'>): ColumnLattice {
  const [across, up] = [evenAxis(x), evenAxis(y)];
  const [nx, ny] = [across.cells.length, up.cells.length];
  return {
    lattice: { nx, ny, x0: across.start, y0: up.start, dx: across.step, dy: up.step },
    spread: (columns) =>
      new Float64Array(nx * ny).map(
        (_, node) =>
          columns[up.cells[Math.floor(node / nx)] * (x.length - 1) + across.cells[node % nx]],
      ),
  };
}

/** PlanPlaces on a map, or without `y` along a profile. */
export interface PlanPlaces {
  x: Float64Array;
  y?: Float64Array;
}

/** The centres of a mesh's columns, in the order of a layer. */
export function columnsOfMesh({ x, y }: Pick<Mesh, 'x' | 'y'>): PlanPlaces {
  const across = centresOf(x);
  if (!y) return { x: across };
  const along = centresOf(y);
  const layer = new Float64Array(across.length * along.length);
  return {
    x: layer.map((_, i) => across[i % across.length]),
    y: layer.map((_, i) => along[Math.floor(i / across.length)]),
  };
}

/** Each cell's volume, or its area under a profile. */
export function cellVolumes({ x, y, z }: Pick<Mesh, 'x' | 'y' | 'z'>): Float64Array {
  const [across, along, up] = [x, y ?? Float64Array.of(0, 1), z].map(widthsOf);
  const area = across.length * along.length;
  return new Float64Array(area * up.length).map(
    (_, cell) =>
      across[cell % across.length] *
      along[Math.floor((cell % area) / across.length)] *
      up[Math.floor(cell / area)],
  );
}

/** Which edge of a mesh a cell lies at, if any. The top is none, since the ground ends there. */
export function edgeAt(
  mesh: Pick<Mesh, 'x' | 'y' | 'z'>,
  cell: number,
): 'side' | 'bottom' | undefined {
  const { nx, ny } = meshSize(mesh);
  const atEnd = (index: number, count: number): boolean => count > 1 && (index + 1) % count < 2;
  if (atEnd(cell % nx, nx) || atEnd(Math.floor(cell / nx), ny)) return 'side';
  return cell < nx * ny ? 'bottom' : undefined;
}
