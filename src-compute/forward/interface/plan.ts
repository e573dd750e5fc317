import type { Lattice } from '../../../src-common/data/lattice';
import { chebyshevNodes, chebyshevRate } from '../../numerics/chebyshev';
import { type Extent, extentOf } from '../../numerics/extent';
import { DERIVATIVES } from '../derivative';
import type { Nodes } from './convolution';
import { DepthBasis, type DepthRange, TOLERANCE } from './depth-basis';
import type { Geometry, Sites } from './geometry';

/**
 * How the fast operator treats a set of stations. Each station feels
 * - far cells by interpolation between nodes, where FFT gives the field;
 * - near cells, which that interpolation would blur, by weights of their own for each shell;
 * - touching cells, which not even the shells can follow, by direct integration.
 * Stations on nodes at one height, clear of the relief, have no near or touching cells.
 */
export interface Plan {
  /** As asked for. Stations on nodes get the full one, which costs them little. */
  accuracy: Accuracy;
  basis: DepthBasis;
  /** Left out when no station is interpolated. */
  nodes?: Nodes;
  /** How many nodes each way a station is interpolated from: 1 for stations on nodes. */
  order: number;
  /** 1 for each station that is not interpolated, so that every cell is near it. */
  alone: Uint8Array;
  /** Cells within these distances, in metres east or north, are near or touching; -1 for none. */
  near: number;
  touching: number;
}

/** Off nodes, `order` points interpolate the field of cells `smoothCells` or more away to the `tolerance`. */
export interface Accuracy {
  order: number;
  smoothCells: number;
  tolerance: number;
  /** Stations among the masses ask for many shells, for the sake of a few cells. */
  maxShells?: number;
}

export const FULL: Accuracy = { order: 8, smoothCells: 7, tolerance: TOLERANCE };

/** Its near cells are just those under the stencil, so it keeps a tenth of the weights. */
export const ROUGH: Accuracy = { order: 6, smoothCells: 2.5, tolerance: 1e-4, maxShells: 20 };

/** The full weights of more scattered stations than this cannot all be kept. */
const MAX_FULL_STATIONS = 30_000;

/** For an inversion, which applies its operator many times and needs it only well below the noise. */
export function inversionAccuracy(stations: number): Accuracy {
  return stations > MAX_FULL_STATIONS ? ROUGH : FULL;
}

/** Stations this close to a node, in cells, are on it. */
const ON_NODE = 1e-7;

/** Shells alone can follow this much relief for each metre below the stations, or beside a node. */
const RELIEF_PER_GAP = 50;
const RELIEF_PER_CLEARANCE = 5000;

/** Samples that a pair of rows on the sphere, and a cell on the plane, cost to set up. */
const SAMPLES_PER_ROW_PAIR = 60;
const SAMPLES_PER_CELL = 2;

/** The first of the columns or rows of nodes that a position is interpolated from. */
export function firstNode(position: number, order: number): number {
  return order === 1 ? Math.round(position) : Math.floor(position) - (order / 2 - 1);
}

/**
 * Marks the stations far outside the model, which would stretch the block of nodes for all the
 * others. Gives the number of the rest, and the extent of their columns and rows.
 */
function setApart(
  sites: Sites,
  all: Extent[],
  { nx, ny }: Lattice,
): { alone: Uint8Array; interpolated: number; extents: Extent[] } {
  const outside = (at: number, count: number): boolean =>
    at < -count - FULL.order || at > 2 * count + FULL.order;
  const beyond = (u: number, v: number): boolean => outside(u, nx) || outside(v, ny);
  const alone = new Uint8Array(sites.u.length);
  if (!beyond(all[0].min, all[1].min) && !beyond(all[0].max, all[1].max))
    return { alone, interpolated: alone.length, extents: all };
  alone.forEach((_, i) => (alone[i] = +beyond(sites.u[i], sites.v[i])));
  const rest = [sites.u, sites.v].map((axis) => axis.filter((_, i) => !alone[i]));
  return { alone, interpolated: rest[0].length, extents: rest.map(extentOf) };
}

function nodesAround([u, v]: Extent[], order: number, heights: Float64Array): Nodes {
  const [column, row] = [firstNode(u.min, order), firstNode(v.min, order)];
  const [nx, ny] = [
    firstNode(u.max, order) + order - column,
    firstNode(v.max, order) + order - row,
  ];
  return { column, row, nx, ny, heights };
}

/** Heights between which to interpolate, when the cells concerned are `distance` away or more. */
function heightsFor(
  lowest: number,
  highest: number,
  distance: number,
  tolerance: number,
): Float64Array {
  const half = (highest - lowest) / 2;
  if (half <= tolerance * distance) return Float64Array.of(lowest + half);
  const count = Math.ceil(Math.log(tolerance) / -Math.log(chebyshevRate(0, distance / half)));
  return chebyshevNodes(count).map((x) => lowest + half * (1 + x));
}

export function planFor(geometry: Geometry, sites: Sites, range: DepthRange, wanted = FULL): Plan {
  const { nx, ny } = geometry.lattice;
  const heights = extentOf(sites.height);
  const levels = { top: -heights.max, bottom: -heights.min };
  // Negative when some station lies within the range of depths.
  const gap = Math.max(range.top - levels.bottom, levels.top - range.bottom);
  const widths = Float64Array.from({ length: ny }, (_, row) => geometry.cellWidth(row));
  // A cell on a pole is a wedge. From its tip, a vertical component is as smooth as the whole disc's.
  const wedge = DERIVATIVES[geometry.component].horizontal ? 0 : geometry.cellHeight;
  const { min: narrowest, max: widest } = extentOf(
    widths.map((width) => (width < 1e-3 ? wedge : width)),
  );
  const smallest = Math.min(narrowest, geometry.cellHeight);
  const largest = Math.max(widest, geometry.cellHeight);
  const places = [sites.u, sites.v].map(extentOf);
  const onNodes = places.every(({ fraction }) => fraction < ON_NODE);
  const accuracy = onNodes ? FULL : wanted;

  let clearance = onNodes ? smallest / 2 : 0;
  let touching = -1;
  const relief = range.bottom - range.top;
  if (gap < 0 || relief > RELIEF_PER_GAP * gap + RELIEF_PER_CLEARANCE * clearance) {
    const overlap = Math.min(range.bottom, levels.bottom) - Math.max(range.top, levels.top);
    touching = clearance = Math.max(0.45 * Math.max(smallest, largest / 4), overlap / 4);
  }
  const basis = new DepthBasis(range, levels, clearance, accuracy);

  const above = Math.max(gap, 0);
  const spread = ((heights.max - heights.min) * accuracy.smoothCells) / FULL.smoothCells;
  const smooth = Math.max(onNodes ? 0 : accuracy.smoothCells * largest, spread);
  const blurred = touching >= 0 || Math.hypot(clearance, above) < smooth;
  const near = blurred ? Math.max(Math.sqrt(Math.max(smooth ** 2 - above ** 2, 0)), touching) : -1;
  const order = onNodes ? 1 : accuracy.order;

  const { alone, interpolated, extents } = setApart(sites, places, geometry.lattice);
  const plan = { accuracy: wanted, basis, order, alone, near, touching };
  if (interpolated === 0) return plan;
  const levelsUsed = heightsFor(
    heights.min,
    heights.max,
    Math.hypot(Math.max(near, clearance), above),
    accuracy.tolerance,
  );
  const nodes = nodesAround(extents, order, levelsUsed);
  const samples =
    geometry.surface === 'sphere'
      ? SAMPLES_PER_ROW_PAIR * nodes.ny * ny
      : SAMPLES_PER_CELL * Math.max(nodes.nx, nx) * Math.max(nodes.ny, ny);
  if (interpolated * nx * ny <= samples * levelsUsed.length)
    return { ...plan, alone: alone.fill(1) };
  return { ...plan, nodes };
}

/** A block of cells. Its columns may run past the lattice's ends, to be taken round the globe. */
export interface Window {
  west: number;
  east: number;
  south: number;
  north: number;
}

/** The cells with any part within `distance` of a station, east-west and north-south. */
export function windowAround(geometry: Geometry, u: number, v: number, distance: number): Window {
  const { nx, ny, y0, dy } = geometry.lattice;
  const rows = distance / geometry.cellHeight + 0.5;
  const [south, north] = [Math.max(Math.ceil(v - rows), 0), Math.min(Math.floor(v + rows), ny - 1)];
  const [low, high] = [v - rows + 0.5, v + rows - 0.5];
  const overPole = geometry.surface === 'sphere' && (y0 + low * dy <= -90 || y0 + high * dy >= 90);
  const width = overPole ? 0 : Math.min(geometry.cellWidth(low), geometry.cellWidth(high));
  const columns = distance / width + 0.5;
  const [west, east] = [Math.ceil(u - columns), Math.floor(u + columns)];
  const around = geometry.surface === 'sphere' ? 360 / geometry.lattice.dx : Infinity;
  const wraps = west <= nx - 1 - around || east >= around;
  if (wraps && nx === geometry.period && east - west < nx) return { west, east, south, north };
  if (wraps) return { west: 0, east: nx - 1, south, north };
  return { west: Math.max(west, 0), east: Math.min(east, nx - 1), south, north };
}
