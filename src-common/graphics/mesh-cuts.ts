/** Where a mesh is cut, by its style or by default, and its slice for a map. */
import type { LayerStyle } from '../data/layer-style';
import { formatMeasure, formatNumber } from '../data/units';
import { type Grid, makeGrid } from '../data/grid';
import { type Mesh, meshSize } from '../data/mesh';
import { type Threshold, within } from '../data/body';
import type { Direction } from '../data/section/trace';
import { usualThreshold } from '../data/body-threshold';
import type { SolidMesh } from '../data/isosurface';
import { cellAlong, cellVolumes, columnLattice, coreRegion } from '../data/mesh-cells';

export const AXES = ['x', 'y', 'z'] as const;

export const AXIS_QUANTITIES = { x: 'easting', y: 'northing', z: 'height' } as const;

export type MeshAxis = (typeof AXES)[number];

export interface MeshCuts {
  threshold: Threshold;
  /** Along each axis, the index of the cells that are cut. */
  cuts: Record<MeshAxis, number>;
}

/**
 * Along each axis, the slice that halves the body's mass. Mass counts only above the threshold,
 * so that the faint halo of a smooth model, which spreads with depth, does not outweigh its core.
 */
function middleCuts(mesh: Mesh, threshold: Threshold): MeshCuts['cuts'] {
  const { nx, ny, nz } = meshSize(mesh);
  const masses = [nx, ny, nz].map((length) => new Float64Array(length));
  const [volumes, level] = [cellVolumes(mesh), threshold[0] < 0 ? threshold[1] : threshold[0]];
  mesh.values.forEach((value, cell) => {
    const mass = within(threshold, value) ? Math.abs(value - level) * volumes[cell] : 0;
    masses[0][cell % nx] += mass;
    masses[1][Math.floor(cell / nx) % ny] += mass;
    masses[2][Math.floor(cell / (nx * ny))] += mass;
  });
  const [x, y, z] = masses.map((along) => {
    let left = along.reduce((sum, mass) => sum + mass) / 2;
    return left > 0 ? along.findIndex((mass) => (left -= mass) < 0) : along.length >> 1;
  });
  return { x, y, z };
}

const usual = new WeakMap<Mesh, MeshCuts>();

export function meshCuts(mesh: Mesh, style: LayerStyle): MeshCuts {
  let defaults = usual.get(mesh);
  if (!defaults) {
    const threshold = usualThreshold(mesh);
    usual.set(mesh, (defaults = { threshold, cuts: middleCuts(mesh, threshold) }));
  }
  const cuts = { ...defaults.cuts };
  for (const axis of AXES) {
    const edges = mesh[axis];
    const chosen = edges ? cellAlong(edges, style.slices?.[axis] ?? NaN) : -1;
    if (chosen >= 0) cuts[axis] = chosen;
  }
  return {
    threshold: style.threshold ?? defaults.threshold,
    cuts,
  };
}

/** The coordinate of the middle of the cells with this index. */
export function cellMiddle(edges: Float64Array, index: number): number {
  return (edges[index] + edges[index + 1]) / 2;
}

const levels = new WeakMap<Mesh, { index: number; grid: Grid }>();

/** The cells of one level, counted from the bottom, as a grid. */
function levelGrid(mesh: SolidMesh, index: number): Grid {
  const kept = levels.get(mesh);
  if (kept?.index === index) return kept.grid;
  const { nx, ny } = meshSize(mesh);
  const { lattice, spread } = columnLattice(mesh);
  const values = spread(mesh.values.subarray(index * nx * ny, (index + 1) * nx * ny));
  const grid = makeGrid({ crs: mesh.crs, lattice }, mesh.name, mesh.quantity, values);
  levels.set(mesh, { index, grid });
  return grid;
}

/** The slice of a mesh that a map shows, and what its legend says of it. */
export function mapSlice(mesh: SolidMesh, style: LayerStyle): { grid: Grid; note: string } {
  const { z } = meshCuts(mesh, style).cuts;
  const height = formatMeasure(cellMiddle(mesh.z, z), 'height').replace('-', '−');
  return { grid: levelGrid(mesh, z), note: `Slice at height ${height}` };
}

/** Why a mesh cannot be cut at a place; undefined if it can. */
export function cutFault(mesh: SolidMesh, axis: MeshAxis, at: number): string | undefined {
  const [edges, quantity] = [mesh[axis], AXIS_QUANTITIES[axis]];
  if (cellAlong(edges, at) >= 0) return undefined;
  const [asked, from, to] = [at, edges[0], edges[edges.length - 1]].map(
    (each) => `${formatNumber(each, 7)} m`,
  );
  return `"${mesh.name}" has no cells at ${quantity} ${asked}; its ${quantity}s run from ${from} to ${to}.`;
}

/** The line of a section across a mesh's core, as x, y pairs: at a northing or an easting, or else where its style cuts it. */
export function meshLine(
  mesh: SolidMesh,
  style: LayerStyle,
  direction: Direction,
  at?: number,
): number[] {
  const { cuts } = meshCuts(mesh, style);
  const { west, east, south, north } = coreRegion(mesh);
  const [x, y] = [at ?? cellMiddle(mesh.x, cuts.x), at ?? cellMiddle(mesh.y, cuts.y)];
  return direction === 'west-east' ? [west, y, east, y] : [x, south, x, north];
}
