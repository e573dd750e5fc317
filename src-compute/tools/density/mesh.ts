import type { MeshGeometry, MeshStations } from '../../forward/mesh/operator';
import { widthsOf } from '../../../src-common/data/mesh-cells';
import { LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { detectLattice } from '../../../src-common/data/lattice';
import { LIMITS } from '../../../src-common/data/limits';
import { type Mesh, centresOf, meshSize } from '../../../src-common/data/mesh';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import type { Table } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { roundSpacing } from '../../processing/editing/frames';
import type { RunContext } from '../kit/tool';
import { type Places, groundAt, interpolateHeights } from './ground';
import type { Survey } from './parts/survey';

/** A proposed mesh is padded by this share of the survey's length, and reaches this share of it down. */
const PADDING = 0.1;
const DEPTH = 0.3;

/** It has no more cells than these along the survey, unless a cell size is given. */
const MOST_ACROSS = { profile: 250, map: 80 };

/** The solvers hold about twenty numbers for each cell. */
export const BYTES_PER_CELL = 160;

export interface LayoutRequest {
  mesh?: Mesh;
  cell?: number;
  maxDepth?: number;
  padding?: number;
  topography?: Grid | Table;
}

/** Where the cells are, and which of them are rock. */
export interface Layout {
  geometry: MeshGeometry;
  /** Zero in rock and NaN in the air. */
  blank: Float64Array;
  /** The height of the ground under each station. */
  underStations: Float64Array;
}

function lengthOf({ x, y }: Places): number {
  return Math.max(...[x, y ?? x].map(statisticsOf).map(({ min, max }) => max - min));
}

export function median(values: Float64Array): number {
  return quantilesOf(values, [0.5])[0];
}

/** The stations' spacing, halved where they are scattered; a multiple of it where they are many. */
function proposeCell({ x, y }: Places): number {
  const length = lengthOf({ x, y });
  const lattice = y && detectLattice({ x, y }, LOCAL)?.lattice;
  const scattered = (): number => roundSpacing(length / (2 * Math.sqrt(x.length)), LOCAL).value;
  const spacing = y
    ? (lattice?.dx ?? scattered())
    : Number(median(widthsOf(x.toSorted()).filter((gap) => gap > 0)).toPrecision(6));
  return spacing * Math.ceil(length / spacing / MOST_ACROSS[y ? 'map' : 'profile']);
}

function checkSize(counts: number[], parameter: string): void {
  const cells = counts.reduce((product, count) => product * count);
  if (cells <= LIMITS.densityCells) return;
  throw new InputError(
    `A mesh of ${counts.join(' × ')} cells would need ${Math.round((cells * BYTES_PER_CELL) / 1e9)} GB of memory; use larger cells or a smaller depth.`,
    parameter,
  );
}

function evenEdges(start: number, count: number, cell: number): Float64Array {
  return new Float64Array(count + 1).map((_, i) => start + i * cell);
}

/** The centres of a mesh's columns, in the order of a layer. */
export function columnsOfMesh({ x, y }: Omit<MeshGeometry, 'z'>): Places {
  const across = centresOf(x);
  if (!y) return { x: across };
  const along = centresOf(y);
  const layer = new Float64Array(across.length * along.length);
  return {
    x: layer.map((_, i) => across[i % across.length]),
    y: layer.map((_, i) => along[Math.floor(i / across.length)]),
  };
}

/** How deep the mesh must at least be, known without the slow step of finding the ground. */
function leastThickness(stations: MeshStations, { maxDepth, topography }: LayoutRequest): number {
  if (maxDepth === undefined) return DEPTH * lengthOf(stations);
  return topography ? 0 : statisticsOf(stations.height).min + maxDepth;
}

function proposeColumns(
  at: MeshStations,
  cell: number,
  request: LayoutRequest,
): Omit<MeshGeometry, 'z'> {
  const { padding } = request;
  const margin = Math.ceil((padding ?? Math.max(PADDING * lengthOf(at), 2 * cell)) / cell - 1e-9);
  const axes = (at.y ? [at.x, at.y] : [at.x]).map(statisticsOf).map(({ min, max }) => {
    const count = Math.round((max - min) / cell) + 1 + 2 * margin;
    return { start: (min + max - count * cell) / 2, count };
  });
  const counts = axes.map(({ count }) => count);
  checkSize([...counts, Math.max(Math.floor(leastThickness(at, request) / cell), 1)], 'cell');
  const [x, ...rest] = axes.map(({ start, count }) => evenEdges(start, count, cell));
  return rest.length ? { x, y: rest[0] } : { x };
}

function proposeLayers(
  ground: Float64Array,
  length: number,
  cell: number,
  maxDepth?: number,
): Float64Array {
  const { min, max } = statisticsOf(ground);
  const bottom =
    maxDepth === undefined
      ? max - cell * Math.max(3, Math.round((max - min + DEPTH * length) / cell))
      : -maxDepth;
  const count = Math.round((max - bottom) / cell);
  if (count < 1) {
    throw new InputError(
      `A greatest depth of ${formatMeasure(-bottom, 'depth')} below sea level leaves no room for cells of ${formatMeasure(cell, 'length')} under ground at a height of ${formatMeasure(max, 'height')}.`,
      'maxDepth',
    );
  }
  checkSize([ground.length, count], 'cell');
  // Level ground is met exactly, so that stations on it do not lie inside cells.
  return evenEdges(min === max ? max - count * cell : bottom, count, cell);
}

function checkCover(mesh: Mesh, { x, y }: MeshStations, context: RunContext): void {
  const off = (edges: Float64Array | undefined, at = 0): boolean =>
    edges !== undefined && (at < edges[0] || at > edges[edges.length - 1]);
  const outside = x.filter((east, i) => off(mesh.x, east) || off(mesh.y, y?.[i])).length;
  if (outside === x.length) {
    throw new InputError(
      `No station lies over "${mesh.name}"; check that both have the same coordinates and unit.`,
      'mesh',
    );
  }
  if (outside) context.warn(`${outside} of ${x.length} stations lie beyond the sides of the mesh.`);
}

/** The ground over each column and under each station. */
async function groundOver(
  columns: Places,
  { stations, crs }: Survey,
  topography: Grid | Table | undefined,
  context: RunContext,
): Promise<[Float64Array, Float64Array]> {
  if (!topography) return [interpolateHeights(stations, stations.height, columns), stations.height];
  const x = Float64Array.from([...columns.x, ...stations.x]);
  const y = columns.y && stations.y && Float64Array.from([...columns.y, ...stations.y]);
  const heights = await groundAt(topography, { x, y }, crs, context);
  return [heights.subarray(0, columns.x.length), heights.subarray(columns.x.length)];
}

/** The mesh given or one proposed from the survey, with air in each cell whose centre is above ground. */
export async function layoutOf(
  survey: Survey,
  request: LayoutRequest,
  context: RunContext,
): Promise<Layout> {
  const { mesh, topography, maxDepth, padding, cell: givenCell } = request;
  const { stations } = survey;
  const length = lengthOf(stations);
  if (mesh) {
    if ((givenCell ?? maxDepth ?? padding) !== undefined) {
      throw new InputError('Give a mesh, or a cell size, depth and padding, but not both.', 'mesh');
    }
    checkSize(Object.values(meshSize(mesh)), 'mesh');
    checkCover(mesh, stations, context);
  } else if (length === 0) {
    throw new InputError(
      'The stations are all at one place, so no mesh can be laid out.',
      'gravity',
    );
  }
  const cell = mesh ? NaN : (givenCell ?? proposeCell(stations));
  const { x, y } = mesh ?? proposeColumns(stations, cell, request);
  const [ground, underStations] = await groundOver(
    columnsOfMesh({ x, y }),
    survey,
    topography,
    context,
  );
  const z = mesh?.z ?? proposeLayers(ground, length, cell, maxDepth);
  const geometry = y ? { x, y, z } : { x, z };
  // A mesh that is blank throughout came without a model, and says nothing of the air.
  const air = mesh ? mesh.values.filter(Number.isNaN).length : 0;
  if (mesh && !topography && air > 0 && air < mesh.values.length) {
    return { geometry, underStations, blank: mesh.values.map((value) => 0 * value + 0) };
  }
  const heights = centresOf(z);
  const blank = new Float64Array(ground.length * heights.length).map((_, i) =>
    heights[Math.floor(i / ground.length)] > ground[i % ground.length] ? NaN : 0,
  );
  if (!blank.includes(0)) {
    throw new InputError(
      'The whole mesh lies above the ground; check the heights of both.',
      'mesh',
    );
  }
  if (!topography && (!mesh || blank.includes(NaN))) {
    context.note('No topography was given, so the ground is taken to pass through the stations.');
  }
  return { geometry, blank, underStations };
}
