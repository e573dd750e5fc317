/** A mesh that suits a survey: cubes, which may grow below the ground's relief and beyond the stations. */
import { LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { detectLattice } from '../../../src-common/data/lattice';
import { LIMITS } from '../../../src-common/data/limits';
import { type PlanPlaces, widthsOf } from '../../../src-common/data/mesh-cells';
import { median, statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import type { MeshGeometry, MeshStations } from '../../forward/mesh/kernel';
import { roundSpacing } from '../../processing/editing/frames';

/** A proposed mesh is padded by this share of the survey's length, and reaches this share of it down. */
const PADDING_SHARE = 0.1;

const DEPTH_SHARE = 0.3;

/** It has no more cells than these along the survey, unless a cell size is given. */
const MAX_CELLS_ACROSS = { profile: 250, map: 80 };

/** The solvers hold about twenty numbers for each cell. */
export const BYTES_PER_CELL = 160;

export interface MeshLimits {
  maxDepth?: number;
  padding?: number;
  /** The factor from each layer to the next below it, and from each cell of padding to the next. */
  growth?: number;
  /** Anything, if the ground does not pass through the stations. */
  topography?: unknown;
}

/** Where the cells are, and which of them are rock. */
export interface MeshLayout {
  geometry: MeshGeometry;
  /** Zero in rock and NaN in the air. */
  blank: Float64Array;
}

export function lengthOf({ x, y }: PlanPlaces): number {
  return Math.max(...[x, y ?? x].map(statisticsOf).map(({ min, max }) => max - min));
}

/** The stations' spacing, halved where they are scattered; a multiple of it where they are many. */
export function proposeCell({ x, y }: PlanPlaces): number {
  const length = lengthOf({ x, y });
  const lattice = y && detectLattice({ x, y }, LOCAL)?.lattice;
  const scattered = (): number => roundSpacing(length / (2 * Math.sqrt(x.length)), LOCAL).value;
  const spacing = y
    ? (lattice?.dx ?? scattered())
    : Number(median(widthsOf(x.toSorted()).filter((gap) => gap > 0)).toPrecision(6));
  return spacing * Math.ceil(length / spacing / MAX_CELLS_ACROSS[y ? 'map' : 'profile']);
}

export function checkSize(counts: number[], parameter: string): void {
  const cells = counts.reduce((product, count) => product * count);
  if (cells <= LIMITS.densityCells) return;
  throw new InputError(
    `A mesh of ${counts.join(' × ')} cells would need ${Math.round((cells * BYTES_PER_CELL) / 1e9)} GB of memory; use larger cells or a smaller depth.`,
    parameter,
  );
}

/** How deep the mesh must at least be, known without the slow step of finding the ground. */
function minThickness(stations: MeshStations, { maxDepth, topography }: MeshLimits): number {
  if (maxDepth === undefined) return DEPTH_SHARE * lengthOf(stations);
  return topography ? 0 : statisticsOf(stations.height).min + maxDepth;
}

export function paddingCells(at: PlanPlaces, cell: number, padding?: number): number {
  return Math.ceil((padding ?? Math.max(PADDING_SHARE * lengthOf(at), 2 * cell)) / cell - 1e-9);
}

/** Sizes from 1 up, each `growth` times the last and then `rounded`, until they add up to `total`. */
function growingSizes(total: number, growth: number, rounded = (size: number) => size): number[] {
  const sizes: number[] = [];
  for (let sum = 0; sum < total - 1e-9; sum += sizes[sizes.length - 1])
    sizes.push(rounded(growth ** (sizes.length + 1)));
  return sizes;
}

/** The edges from `start` on of cells that are these multiples of `cell`. */
function edgesFrom(start: number, sizes: number[], cell: number): Float64Array {
  let sum = 0;
  return Float64Array.from([0, ...sizes], (size) => start + (sum += size) * cell);
}

const ones = (count: number): number[] => new Array<number>(count).fill(1);

/** Padding is whole cells wide, which the quick forms of the sensitivities need. */
export function proposeColumns(
  at: MeshStations,
  cell: number,
  request: MeshLimits,
): Omit<MeshGeometry, 'z'> {
  const { growth = 1 } = request;
  const margin = paddingCells(at, cell, request.padding);
  const axes = (at.y ? [at.x, at.y] : [at.x]).map(statisticsOf);
  const counts = axes.map(({ min, max }) => Math.round((max - min) / cell) + 1);
  const layers = Math.max(Math.floor(minThickness(at, request) / cell), 1);
  checkSize(growth > 1 ? counts : [...counts.map((count) => count + 2 * margin), layers], 'cell');
  const padding = growingSizes(margin, growth, Math.round);
  const [x, ...rest] = axes.map(({ min, max }, axis) => {
    const sizes = [...padding.toReversed(), ...ones(counts[axis]), ...padding];
    return edgesFrom((min + max - cell * sizes.reduce((a, b) => a + b)) / 2, sizes, cell);
  });
  return rest.length ? { x, y: rest[0] } : { x };
}

export function proposeLayers(
  ground: Float64Array,
  length: number,
  cell: number,
  { maxDepth, growth = 1 }: MeshLimits,
): Float64Array {
  const { min, max } = statisticsOf(ground);
  const bottom =
    maxDepth === undefined
      ? max - cell * Math.max(3, Math.round((max - min + DEPTH_SHARE * length) / cell))
      : -maxDepth;
  const count = Math.round((max - bottom) / cell);
  if (count < 1) {
    throw new InputError(
      `A maximum depth of ${formatMeasure(-bottom, 'depth')} below sea level leaves no room for cells of ${formatMeasure(cell, 'length')} under ground at a height of ${formatMeasure(max, 'height')}.`,
      'maxDepth',
    );
  }
  const cubes = growth > 1 ? Math.min(count, Math.ceil((max - min) / cell) + 1) : count;
  const deep = growingSizes(count - cubes, growth).reverse();
  checkSize([ground.length, cubes + deep.length], 'cell');
  const squeeze = (count - cubes) / deep.reduce((sum, size) => sum + size, 0);
  const sizes = [...deep.map((size) => size * squeeze), ...ones(cubes)];
  // Level ground is met exactly, so that stations on it do not lie inside cells.
  const edges = edgesFrom(min === max ? max - count * cell : bottom, sizes, cell);
  return min === max ? edges.fill(max, -1) : edges;
}
