/**
 * The ground as ordered layers, each with a top and a density. Every level here is a height above
 * sea level in metres, and every grid and point is in the model's own system.
 */
import type { Crs } from './crs';
import type { Coefficient } from './density';
import { InputError } from './errors';
import type { Grid } from './grid';
import type { VelocityRelation } from './velocity';

/** One height everywhere, or a grid of heights on a lattice of its own. */
export type Surface = number | Grid;

/** A place where a top has been seen. */
export interface TopPoint {
  x: number;
  y: number;
  height: number;
  /** The standard deviation of `height`, where one is stated. */
  error?: number;
}

export interface SeismicPick extends TopPoint {
  line?: string;
}

export interface WellTop extends TopPoint {
  name: string;
  /** If not, the well stopped at `height` and the top lies somewhere below. */
  reached: boolean;
}

/** The ends of a 95% interval. `lower` is the smaller number, so for a top it is the deeper. */
export interface Band {
  lower: Grid;
  upper: Grid;
}

export interface Top {
  /** Only a free top may have none. */
  surface?: Surface;
  /** An inversion may move it. */
  free?: boolean;
  /** The standard deviation of `surface`, for a free top that should stay near it. */
  uncertainty?: number;
  /** It is meant to be cut off where it rises through a top above it. */
  clip?: boolean;
  /** `surface` was drawn through its own picks or wells, so it is no evidence beside them. */
  sketched?: boolean;
  picks?: SeismicPick[];
  wells?: WellTop[];
  /** Fixes the top wherever it is not blank. */
  known?: Grid;
  /** The top is no higher than this: its minimum depth. A blank sets no limit. */
  ceiling?: Surface;
  /** The top is no lower than this: its maximum depth. A blank sets no limit. */
  floor?: Surface;
  band?: Band;
}

/**
 * An absolute density in kg/m³.
 * - `constant`: `value` at every depth. As a grid it varies sideways.
 * - `burial`: `deep - (deep - surface) exp(-burial / scale)`, with burial from the layer's own top.
 * - `velocity`: from a P-wave velocity in m/s, by a `relation`.
 *
 * `uncertainty` is the standard deviation of a shift of `value`, `surface` or the velocity's
 * density. A density that has one is free in an inversion.
 */
export type LayerDensity = { uncertainty?: number } & (
  | { type: 'constant'; value: Coefficient }
  | { type: 'burial'; surface: Coefficient; deep: Coefficient; scale: number }
  | { type: 'velocity'; velocity: Coefficient; relation: VelocityRelation }
);

/** In A/m, and degrees down from level and east of north. */
export interface Remanence {
  strength: number;
  inclination: number;
  declination: number;
}

export interface EarthLayer {
  /** Unique in its model. */
  name: string;
  top: Top;
  density: LayerDensity;
  /** In SI. */
  susceptibility?: Coefficient;
  remanence?: Remanence;
  thicknessBand?: Band;
  /** The interval velocity in m/s, which turns seismic times into depths. */
  velocity?: number;
  /** As `#rrggbb`. */
  colour?: string;
}

/** A geographic model lies on the sphere, and any other on the plane. */
export interface LayeredModel {
  kind: 'layers';
  name: string;
  crs: Crs;
  /** It is a section of infinite strike: x is distance, y is 0, and each grid has one row. */
  profile?: boolean;
  /** From the top down. Each top is the base of the layer above, and the last layer has no base. */
  layers: EarthLayer[];
}

export function isGrid(value: Coefficient | undefined): value is Grid {
  return typeof value === 'object';
}

/** The index of the layer of that name, in any letter case. */
export function findLayer(model: LayeredModel, name: string, parameter?: string): number {
  const names = model.layers.map((layer) => layer.name);
  const index = names.includes(name)
    ? names.indexOf(name)
    : names.findIndex((each) => each.toLowerCase() === name.trim().normalize().toLowerCase());
  if (index >= 0) return index;
  throw new InputError(
    `"${model.name}" has no layer "${name}"; its layers are ${names.join(', ')}.`,
    parameter,
  );
}

/** The model with one layer changed. */
export function withLayer(
  model: LayeredModel,
  index: number,
  change: Partial<EarthLayer>,
): LayeredModel {
  return { ...model, layers: model.layers.with(index, { ...model.layers[index], ...change }) };
}

/** The same plain data with each grid in it, however deep, replaced. */
function replaceGrids<T>(value: T, map: (grid: Grid) => Grid): T {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  if ('kind' in value) return map(value as unknown as Grid) as T;
  const entries = Object.entries(value).map(([key, each]) => [key, replaceGrids(each, map)]);
  return Object.fromEntries(entries) as T;
}

/** Every grid that a layer holds. */
export function layerGrids(layer: EarthLayer): Grid[] {
  const grids: Grid[] = [];
  replaceGrids(layer, (grid) => {
    grids.push(grid);
    return grid;
  });
  return grids;
}

/** A top's picks, and the wells that reached it. */
export function seenPoints({ picks = [], wells = [] }: Top): TopPoint[] {
  return [...picks, ...wells.filter(({ reached }) => reached)];
}

/** The model in another system, given what becomes of a grid and of a position. */
export function moveModel(
  model: LayeredModel,
  crs: Crs,
  moveGrid: (grid: Grid) => Grid,
  move: (x: number, y: number) => [number, number],
): LayeredModel {
  const movePoint = <T extends TopPoint>(point: T): T => {
    const [x, y] = move(point.x, point.y);
    return { ...point, x, y };
  };
  const layers = model.layers.map((given) => {
    const layer = replaceGrids(given, moveGrid);
    const { picks, wells } = layer.top;
    const points = {
      ...(picks && { picks: picks.map(movePoint) }),
      ...(wells && { wells: wells.map(movePoint) }),
    };
    return { ...layer, top: { ...layer.top, ...points } };
  });
  return { ...model, crs, layers };
}
