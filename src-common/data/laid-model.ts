/** A layered model on one lattice: what is computed, drawn and inverted. */
import { longitudeNear } from './crs';
import type { Coefficient } from './density';
import { InputError } from './errors';
import { type Grid, makeGrid, sampleGrid } from './grid';
import {
  type Frame,
  type Lattice,
  cellCentres,
  centreRegion,
  columnAt,
  sameLattice,
} from './lattice';
import {
  type EarthLayer,
  type LayerDensity,
  type LayeredModel,
  type Remanence,
  type Surface,
  type Top,
  isGrid,
  layerGrids,
  seenPoints,
  withLayer,
} from './layered-model';
import { spreadOnLattice, spreadValues } from './spread';
import { densityFromVelocity } from './velocity';

/** One value for all cells, or one for each. */
export type PerCell = number | Float64Array;

export function valueAt(values: PerCell, cell: number): number {
  return typeof values === 'number' ? values : values[cell];
}

/** `surface` is the density at the layer's top, and at every depth unless it compacts. */
export interface LaidDensity {
  surface: PerCell;
  compaction?: { deep: PerCell; scale: number };
}

export interface LaidLayer {
  name: string;
  /** Heights above sea level. None is blank, or above the top before it. */
  top: Float64Array;
  /** 1 in each cell where the top may move: it is free, and not known there. */
  free?: Uint8Array;
  density: LaidDensity;
  susceptibility?: PerCell;
  remanence?: Remanence;
}

export interface LaidModel extends Frame {
  layers: LaidLayer[];
}

/** The density of a layer in one cell, `burial` metres under its top. */
export function densityAt({ surface, compaction }: LaidDensity, cell: number, burial = 0): number {
  if (!compaction) return valueAt(surface, cell);
  const deep = valueAt(compaction.deep, cell);
  return deep - (deep - valueAt(surface, cell)) * Math.exp(-burial / compaction.scale);
}

/** The model's own lattice has at most about this many cells. */
const MAX_OWN_CELLS = 1_000_000;

/** Where no top under it gives a scale, a top with no evidence starts this far down, in metres. */
const UNSEEN_THICKNESS = 1000;

/** Stands in for the cells of a model that has no grid. */
export const ONE_CELL: Lattice = { nx: 1, ny: 1, x0: 0, y0: 0, dx: 1, dy: 1 };

/** The cells of the model's finest grid, carried on to hold all the others; undefined if it has none. */
export function modelLattice({ layers, crs }: LayeredModel): Lattice | undefined {
  const lattices = layers.flatMap(layerGrids).map(({ lattice }) => lattice);
  const finest = lattices.toSorted((a, b) => a.dx * a.dy - b.dx * b.dy).at(0);
  if (!finest || lattices.every((each) => sameLattice(each, finest))) return finest;
  const middle = ({ x0, nx, dx }: Lattice): number => x0 + ((nx - 1) * dx) / 2;
  const regions = lattices.map((each) => {
    const turn =
      crs.kind === 'geographic' ? longitudeNear(middle(each), middle(finest)) : undefined;
    return centreRegion({ ...each, x0: each.x0 + (turn ?? middle(each)) - middle(each) });
  });
  const axis = (start: number, step: number, ends: number[]): [number, number] => {
    const nodes = ends.map((end) => Math.round((end - start) / step));
    return [start + Math.min(...nodes) * step, Math.max(...nodes) - Math.min(...nodes) + 1];
  };
  const eastings = regions.flatMap(({ west, east }) => [west, east]);
  const northings = regions.flatMap(({ south, north }) => [south, north]);
  for (let factor = 1; ; factor++) {
    const [dx, dy] = [factor * finest.dx, factor * finest.dy];
    const [[x0, columns], [y0, ny]] = [
      axis(finest.x0, dx, eastings),
      axis(finest.y0, dy, northings),
    ];
    const nx = crs.kind === 'geographic' ? Math.min(columns, Math.round(360 / dx)) : columns;
    if (nx * ny <= Math.max(MAX_OWN_CELLS, finest.nx * finest.ny))
      return { nx, ny, x0, y0, dx, dy };
  }
}

/** A limit or a known area in each cell: blank where it says nothing, as beyond its grid. */
export function partialOnLattice(surface: Surface | undefined, lattice: Lattice): Float64Array {
  if (!isGrid(surface)) return new Float64Array(lattice.nx * lattice.ny).fill(surface ?? NaN);
  if (sameLattice(surface.lattice, lattice)) return surface.values.slice();
  const { x, y } = cellCentres(lattice);
  return x.map((east, cell) => sampleGrid(surface, east, y[cell]));
}

function layValues(value: Coefficient, lattice: Lattice): PerCell {
  return isGrid(value) ? spreadOnLattice(value, lattice) : value;
}

function layDensity(density: LayerDensity, lattice: Lattice): LaidDensity {
  if (density.type === 'constant') return { surface: layValues(density.value, lattice) };
  if (density.type === 'burial') {
    const compaction = { deep: layValues(density.deep, lattice), scale: density.scale };
    return { surface: layValues(density.surface, lattice), compaction };
  }
  const velocity = layValues(density.velocity, lattice);
  const convert = (each: number): number => densityFromVelocity(each, density.relation);
  return { surface: typeof velocity === 'number' ? convert(velocity) : velocity.map(convert) };
}

/** A membrane through a top's known area and points. A point outside counts at the nearest edge. */
function startFromEvidence(top: Top, frame: Frame): Float64Array | undefined {
  const { lattice } = frame;
  const { nx, ny, y0, dy } = lattice;
  const nearest = (at: number, count: number): number =>
    Math.min(Math.max(Math.round(at), 0), count - 1);
  const [sums, counts] = [0, 1].map(() => new Float64Array(nx * ny));
  for (const { x, y, height } of seenPoints(top)) {
    const cell = nearest((y - y0) / dy, ny) * nx + nearest(columnAt(frame, x), nx);
    sums[cell] += height;
    counts[cell]++;
  }
  const heights = partialOnLattice(top.known, lattice).map((known, cell) =>
    Number.isNaN(known) ? sums[cell] / counts[cell] : known,
  );
  if (!heights.every(Number.isNaN)) return spreadValues(heights, lattice);
  return top.known && spreadOnLattice(top.known, lattice);
}

function ownHeights(top: Top, frame: Frame): Float64Array | undefined {
  if (top.surface === undefined) return startFromEvidence(top, frame);
  if (isGrid(top.surface)) return spreadOnLattice(top.surface, frame.lattice);
  return partialOnLattice(top.surface, frame.lattice);
}

/** Tops with no evidence share out the room between their neighbours. */
function startUnseen(tops: (Float64Array | undefined)[], [first]: EarthLayer[]): Float64Array[] {
  let above = tops[0];
  return tops.map((own, index) => {
    if (!above)
      throw new InputError(`Layer "${first.name}" needs a top: a depth, a grid or picks.`);
    const next = tops.findIndex((each, i) => each && i > index);
    const below = tops[next];
    above =
      own ??
      above.map((height, cell) =>
        below ? height + (below[cell] - height) / (next - index + 1) : height - UNSEEN_THICKNESS,
      );
    return above;
  });
}

/** Brings a top within its limits and onto its known area. Returns where it may still move. */
function constrain(heights: Float64Array, top: Top, lattice: Lattice): Uint8Array | undefined {
  const [known, ceiling, floor] = [top.known, top.ceiling, top.floor].map((surface) =>
    partialOnLattice(surface, lattice),
  );
  for (let cell = 0; cell < heights.length; cell++) {
    if (top.free && heights[cell] > ceiling[cell]) heights[cell] = ceiling[cell];
    if (top.free && heights[cell] < floor[cell]) heights[cell] = floor[cell];
    if (!Number.isNaN(known[cell])) heights[cell] = known[cell];
  }
  return top.free ? Uint8Array.from(known, (height) => Number(Number.isNaN(height))) : undefined;
}

/**
 * The rule that surfaces never cross, applied in place. A free top gives way to a fixed one, and
 * otherwise the lower is cut off at the upper, where the layer between them pinches out.
 */
export function uncross(layers: Pick<LaidLayer, 'top' | 'free'>[]): void {
  for (let cell = 0; cell < layers[0].top.length; cell++) {
    let fixedBelow = -Infinity;
    for (let i = layers.length - 1; i >= 0; i--) {
      const { top, free } = layers[i];
      if (free?.[cell]) top[cell] = Math.max(top[cell], fixedBelow);
      else fixedBelow = top[cell];
    }
    for (let i = 1; i < layers.length; i++)
      layers[i].top[cell] = Math.min(layers[i].top[cell], layers[i - 1].top[cell]);
  }
}

/** Each layer as it is given, before the rule that surfaces never cross. */
export function layApart(model: LayeredModel, lattice: Lattice): LaidLayer[] {
  const frame = { crs: model.crs, lattice };
  const given = model.layers.map(({ top }) => ownHeights(top, frame));
  return startUnseen(given, model.layers).map((heights, index) => {
    const { name, top, density, susceptibility, remanence } = model.layers[index];
    const free = constrain(heights, top, lattice);
    return {
      name,
      top: heights,
      ...(free && { free }),
      density: layDensity(density, lattice),
      ...(susceptibility !== undefined && { susceptibility: layValues(susceptibility, lattice) }),
      ...(remanence && { remanence }),
    };
  });
}

/** Whether the first top is level, as the sea's is. Land that rises through it is kept. */
export function startsLevel({ layers }: LayeredModel): boolean {
  return typeof layers[0].top.surface === 'number' && layers.length > 1;
}

/**
 * The model on a lattice in its own system. Grids go on outwards from their edges, and a free top
 * with no surface starts from its picks, wells and known area.
 */
export function layModel(model: LayeredModel, lattice: Lattice): LaidModel {
  const layers = layApart(model, lattice);
  if (startsLevel(model)) {
    const [sea, { top: ground, free }] = layers;
    const started = model.layers[1].top.surface !== undefined;
    sea.top = sea.top.map((level, cell) =>
      started || !free?.[cell] ? Math.max(level, ground[cell]) : level,
    );
  }
  uncross(layers);
  return { crs: model.crs, lattice, layers };
}

/** The thickness of a layer in each cell; undefined for the last, which has no base. */
export function layerThickness({ layers }: LaidModel, index: number): Float64Array | undefined {
  const base = layers.at(index + 1)?.top;
  return base && layers[index].top.map((height, cell) => height - base[cell]);
}

/** The model with one top's surface replaced by heights on a lattice. Its bands are dropped. */
export function withSurface(
  model: LayeredModel,
  index: number,
  lattice: Lattice,
  heights: Float64Array,
): LayeredModel {
  const { name, top } = model.layers[index];
  const surface: Grid = makeGrid({ crs: model.crs, lattice }, `Top of ${name}`, 'height', heights);
  const sketched = (top.surface === undefined || !!top.band) && seenPoints(top).length > 0;
  const moved = withLayer(model, index, {
    top: { ...top, surface, band: undefined, ...(sketched && { sketched }) },
    thicknessBand: undefined,
  });
  return index > 0 ? withLayer(moved, index - 1, { thicknessBand: undefined }) : moved;
}

/** Between these densities, in kg/m³, a layer is water: ice is lighter, and any rock denser. */
const [FRESH_WATER, BRINE] = [990, 1300];

export function isWater(density: unknown): boolean {
  return typeof density === 'number' && density > FRESH_WATER && density < BRINE;
}

/** `sign (values + by)`. */
export function shifted(values: PerCell, by: number, sign = 1): PerCell {
  return typeof values === 'number' ? sign * (values + by) : values.map((v) => sign * (v + by));
}

/**
 * The layers whose field is a Bouguer anomaly of this density: it is taken from every layer, and a
 * first layer of water has been replaced by it.
 */
export function bouguerLayers(layers: LaidLayer[], bouguer: number): LaidLayer[] {
  return layers.map((layer, index) => {
    const { surface, compaction } = layer.density;
    const density = {
      surface: index === 0 && isWater(surface) ? 0 : shifted(surface, -bouguer),
      compaction: compaction && { ...compaction, deep: shifted(compaction.deep, -bouguer) },
    };
    return { ...layer, density };
  });
}
