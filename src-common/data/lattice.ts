import { DEGREE, METRES_PER_DEGREE } from './constants';
import { type Crs, longitudeNear, unwrapLongitudes } from './crs';
import type { Positions } from './projection';

/**
 * Evenly spaced cell centres. Cell (column, row) has index `row * nx + column`; columns run
 * east from `x0` and rows north from `y0`, so both spacings are positive.
 */
export interface Lattice {
  nx: number;
  ny: number;
  x0: number;
  y0: number;
  dx: number;
  dy: number;
}

/** A lattice with its place: what a grid is, less its values. */
export interface Frame {
  crs: Crs;
  lattice: Lattice;
}

export interface Region {
  west: number;
  east: number;
  south: number;
  north: number;
}

/** Whether two regions share any point, edges included. Longitudes count as they are written. */
export function regionsOverlap(a: Region | undefined, b: Region | undefined): boolean {
  if (!a || !b) return false;
  return a.west <= b.east && b.west <= a.east && a.south <= b.north && b.south <= a.north;
}

/** The outermost cell centres. */
export function centreRegion({ nx, ny, x0, y0, dx, dy }: Lattice): Region {
  return { west: x0, east: x0 + (nx - 1) * dx, south: y0, north: y0 + (ny - 1) * dy };
}

/** The outer edges of the outermost cells. */
export function edgeRegion({ nx, ny, x0, y0, dx, dy }: Lattice): Region {
  const [west, south] = [x0 - dx / 2, y0 - dy / 2];
  return { west, east: west + nx * dx, south, north: south + ny * dy };
}

/** A region's middle, then its corners. */
export function middleAndCorners({ west, east, south, north }: Region): [number, number][] {
  return [
    [(west + east) / 2, (south + north) / 2],
    [west, south],
    [east, south],
    [west, north],
    [east, north],
  ];
}

export function cellCentres({ nx, ny, x0, y0, dx, dy }: Lattice): Positions {
  const x = new Float64Array(nx * ny);
  const y = new Float64Array(nx * ny);
  for (let i = 0; i < x.length; i++) {
    x[i] = x0 + (i % nx) * dx;
    y[i] = y0 + Math.floor(i / nx) * dy;
  }
  return { x, y };
}

export function sameLattice(a: Lattice, b: Lattice): boolean {
  const [p, q] = [centreRegion(a), centreRegion(b)];
  const offX = Math.max(Math.abs(p.west - q.west), Math.abs(p.east - q.east));
  const offY = Math.max(Math.abs(p.south - q.south), Math.abs(p.north - q.north));
  return a.nx === b.nx && a.ny === b.ny && offX < 1e-4 * a.dx && offY < 1e-4 * a.dy;
}

/** Cell width and height in metres; on the sphere, at the middle latitude. */
export function cellSize({ crs, lattice }: Frame): { width: number; height: number } {
  if (crs.kind !== 'geographic') return { width: lattice.dx, height: lattice.dy };
  const { south, north } = centreRegion(lattice);
  const width = lattice.dx * METRES_PER_DEGREE * Math.cos(((south + north) / 2) * DEGREE);
  return { width, height: lattice.dy * METRES_PER_DEGREE };
}

/**
 * How many columns go once round the Earth, if the frame does; otherwise undefined.
 * It is `nx - 1` when the first meridian is stored twice, as in 0..360.
 */
export function columnsAround({ crs, lattice }: Frame): number | undefined {
  const columns = Math.round(360 / lattice.dx);
  const closes = Math.abs(columns * lattice.dx - 360) < 0.01 * lattice.dx;
  return crs.kind === 'geographic' && closes && lattice.nx >= columns ? columns : undefined;
}

/** The fractional column of `x`. A longitude is matched whichever way it is written. */
export function columnAt({ crs, lattice }: Frame, x: number): number {
  const { x0, dx, nx } = lattice;
  const near = crs.kind === 'geographic' ? longitudeNear(x, x0 + ((nx - 1) * dx) / 2) : x;
  return (near - x0) / dx;
}

/** Printed coordinates are rounded, so they may miss their node by this share of a cell. */
const NODE_TOLERANCE = 0.02;

/** The share of a lattice's cells that points must fill to count as a grid with blanks. */
const LEAST_FILL = 0.25;

function fitAxis(values: Float64Array): { start: number; step: number; count: number } | undefined {
  const sorted = values.slice().sort();
  const [start, span] = [sorted[0], sorted[sorted.length - 1] - sorted[0]];
  if (!(span > 0)) return undefined;
  const gaps: number[] = [];
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[i - 1] > span * 1e-6) gaps.push(sorted[i] - sorted[i - 1]);
  }
  const usual = gaps.toSorted((a, b) => a - b)[(gaps.length - 1) >> 1];
  const steps = gaps.reduce((sum, gap) => sum + Math.round(gap / usual), 0);
  const step = Number((span / steps).toPrecision(14));
  const onNodes = sorted.every((value) => {
    const position = (value - start) / step;
    return Math.abs(position - Math.round(position)) <= NODE_TOLERANCE;
  });
  return onNodes ? { start, step, count: steps + 1 } : undefined;
}

/**
 * The lattice on which the points lie, in any order and with gaps, and each point's cell.
 * Undefined when they are scattered, too sparse, or two share a cell.
 */
export function detectLattice(
  points: Positions,
  crs: Crs,
): { lattice: Lattice; cells: Int32Array } | undefined {
  const x = crs.kind === 'geographic' ? unwrapLongitudes(points.x) : points.x;
  const across = fitAxis(x);
  const up = across && fitAxis(points.y);
  if (!across || !up || x.length < LEAST_FILL * across.count * up.count) return undefined;
  // A few points of a line, or a handful anywhere, fit some lattice by chance.
  if (x.length < 2 * Math.max(across.count, up.count) - 1) return undefined;
  const [nx, ny] = [across.count, up.count];
  const lattice = { nx, ny, x0: across.start, y0: up.start, dx: across.step, dy: up.step };
  const taken = new Uint8Array(nx * ny);
  const cells = new Int32Array(x.length);
  for (let i = 0; i < x.length; i++) {
    const row = Math.round((points.y[i] - lattice.y0) / lattice.dy);
    cells[i] = row * nx + Math.round((x[i] - lattice.x0) / lattice.dx);
    if (taken[cells[i]]) return undefined;
    taken[cells[i]] = 1;
  }
  return { lattice, cells };
}
