/** Where a mesh is cut, by its style or by default, and its slice for a map. */
import type { LayerStyle } from '../data/layer-style';
import { formatMeasure } from '../data/units';
import { type Grid, makeGrid } from '../data/grid';
import { type Mesh, meshSize } from '../data/mesh';
import { type Threshold, within } from '../data/body';
import { usualThreshold } from '../data/body-threshold';
import type { SolidMesh } from '../data/isosurface';
import { cellAlong, columnLattice } from '../data/mesh-cells';

export const AXES = ['x', 'y', 'z'] as const;

export type MeshAxis = (typeof AXES)[number];

export interface MeshCuts {
  threshold: Threshold;
  /** Along each axis, the index of the cells that are cut. */
  cuts: Record<MeshAxis, number>;
}

/** Along each axis, the slice with the most cells of the body; of equals, the middle one. */
function fullestCuts(mesh: Mesh, threshold: Threshold): MeshCuts['cuts'] {
  const { nx, ny, nz } = meshSize(mesh);
  const counts = [nx, ny, nz].map((length) => new Array<number>(length).fill(0));
  for (let cell = 0; cell < mesh.values.length; cell++) {
    if (!within(threshold, mesh.values[cell])) continue;
    counts[0][cell % nx]++;
    counts[1][Math.floor(cell / nx) % ny]++;
    counts[2][Math.floor(cell / (nx * ny))]++;
  }
  const [x, y, z] = counts.map((along) => {
    const most = along.reduce((a, b) => Math.max(a, b));
    const fullest = along.flatMap((count, i) => (count === most ? i : []));
    return fullest[fullest.length >> 1];
  });
  return { x, y, z };
}

const usual = new WeakMap<Mesh, MeshCuts>();

export function meshCuts(mesh: Mesh, style: LayerStyle): MeshCuts {
  let defaults = usual.get(mesh);
  if (!defaults) {
    const threshold = usualThreshold(mesh);
    usual.set(mesh, (defaults = { threshold, cuts: fullestCuts(mesh, threshold) }));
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
