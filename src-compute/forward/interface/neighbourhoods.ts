import type { Arena } from '../../numerics/simd/arena';
import type { Geometry, Sites } from './geometry';
import { type Plan, type Window, firstNode, windowAround } from './plan';

/** A slice's weights, which are made at one go, number at most this unless one station has more. */
const SLICE_WEIGHTS = 2 ** 23;

/** On the sphere each row of nodes has a table of its own, so a slice keeps to a few. */
const SLICE_ROWS = 8;

/** The integers of a `Neighbourhood` of `assembly/lib/neighbourhood.ts`. */
const RECORD = 13;

/** Rows of cells, and how many columns each way from a node. */
export interface Reach {
  south: number;
  north: number;
  columns: number;
}

/** Stations that follow each other from south to north, with the cells near them. */
export interface Slice {
  /** A `Neighbourhood` for each of `size` stations. */
  records: Int32Array;
  size: number;
  /** Summed over the stations. */
  cells: number;
  /** Bounds every station's cells. */
  reach: Reach;
  /** The rows of nodes that the stations are interpolated from, ascending. */
  nodeRows: number[];
}

const NOWHERE: Reach = { south: Infinity, north: -Infinity, columns: 0 };
const NO_CELLS: Window = { west: 0, east: -1, south: 0, north: -1 };

export function widest(a: Reach = NOWHERE, b: Reach): Reach {
  return {
    south: Math.min(a.south, b.south),
    north: Math.max(a.north, b.north),
    columns: Math.max(a.columns, b.columns),
  };
}

function stationsInNeed({ near, alone }: Plan, { v }: Sites): number[] {
  const stations: number[] = [];
  if (near < 0 && !alone.includes(1)) return stations;
  for (let i = 0; i < alone.length; i++) if (near >= 0 || alone[i]) stations.push(i);
  return stations.sort((a, b) => v[a] - v[b]);
}

function extents({ west, east, south, north }: Window): number[] {
  return [west, east - west + 1, south, north - south + 1];
}

/**
 * The cells near each station that has any, in slices. `reaches` tells, for each row of nodes
 * that a stencil starts in, which cells its stations need.
 */
export function findNeighbourhoods(
  arena: Arena,
  geometry: Geometry,
  sites: Sites,
  plan: Plan,
): { slices: Slice[]; reaches: Map<number, Reach> } {
  const { nx, ny } = geometry.lattice;
  const { order, alone, basis } = plan;
  const stations = stationsInNeed(plan, sites);
  const records = arena.i32(RECORD * stations.length);
  const slices: Slice[] = [];
  const reaches = new Map<number, Reach>();
  let at = 0;
  for (const station of stations) {
    const [u, v] = [sites.u[station], sites.v[station]];
    const window = alone[station]
      ? { west: 0, east: nx - 1, south: 0, north: ny - 1 }
      : windowAround(geometry, u, v, plan.near);
    const [west, columns, south, rows] = extents(window);
    if (columns <= 0 || rows <= 0) continue;
    const [column, row] = alone[station] ? [0, 0] : [firstNode(u, order), firstNode(v, order)];
    let slice = slices.at(-1);
    const tall =
      geometry.surface === 'sphere' &&
      !alone[station] &&
      row >= (slice?.nodeRows[0] ?? row) + SLICE_ROWS;
    if (!slice || tall || (slice.cells + columns * rows) * basis.count > SLICE_WEIGHTS) {
      slice = { records: records.subarray(at), size: 0, cells: 0, reach: NOWHERE, nodeRows: [] };
      slices.push(slice);
    }
    const touching = plan.touching < 0 ? NO_CELLS : windowAround(geometry, u, v, plan.touching);
    records.set(
      [
        station,
        slice.cells,
        west,
        columns,
        south,
        rows,
        ...extents(touching),
        1 - alone[station],
        column,
        row,
      ],
      at,
    );
    at += RECORD;
    const offsets = Math.max(columns, column + order - west, west + columns - column);
    const reach = { south, north: window.north, columns: offsets };
    slice.size++;
    slice.cells += columns * rows;
    slice.reach = widest(slice.reach, reach);
    if (alone[station]) continue;
    reaches.set(row, widest(reaches.get(row), reach));
    for (
      let next = Math.max(row, (slice.nodeRows.at(-1) ?? -Infinity) + 1);
      next < row + order;
      next++
    )
      slice.nodeRows.push(next);
  }
  return { slices, reaches };
}
