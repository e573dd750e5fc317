/**
 * Synthetic basins that are as hard as real ones. The data hold what an inversion does not model:
 * fill that varies sideways, uneven basement rocks, blunders and a wrong guess at the contrast.
 */
import { type Crs, LOCAL } from '../../../src-common/data/crs';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { type Lattice, cellCentres } from '../../../src-common/data/lattice';
import type { Overlay, Shape } from '../../../src-common/data/overlay';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Column, type Table, positionColumns } from '../../../src-common/data/table';
import { type Random, seededRandom } from '../../numerics/random';
import { valuesOn } from '../interface/synthetic';
import { type BasinFamily, between } from './families';
import { type Borehole, type Site, drill, drillWells, mapOutcrop, stationSites } from './fieldwork';
import { ASPECT, type Geology, makeGeology } from './geology';
import { fillAnomaly, regionalField } from './gravity';

export interface BasinRecipe {
  family: BasinFamily;
  /** The map's width in metres: 3 to 100 km. */
  size: number;
  seed: number;
  stations?: number;
  blunders?: number;
}

export interface MapRecipe extends BasinRecipe {
  wells?: { reached: number; stopped: number };
  /** Where the map's centre lies; at the origin of local metres if left out. */
  centre?: Site & { crs: Crs };
}

/** What a user has, under the names of `invert-basin`'s parameters, and what is really there. */
export interface SyntheticBasin<Given, Thickness> {
  inputs: { gravity: Table; wells: Table } & Given;
  parameters: { contrast: number; contrastUncertainty: number };
  truth: {
    thickness: Thickness;
    /** Averaged over the fill's volume. */
    meanContrast: number;
    /** Within the map. */
    volume: number;
    /** The regional field at the stations. */
    regional: Float64Array;
    /** The stations' names. */
    blunders: string[];
  };
}

/** Cells across the map, of the prisms and of the grids alike. */
const CELLS = 200;
/** The errors of stations on roads and of older ones, over the fill's greatest anomaly. */
const ERRORS = { road: 0.008, older: 0.03 };

function mapLattice(size: number): Lattice {
  const [nx, ny, cell] = [CELLS, CELLS * ASPECT, size / CELLS];
  return { nx, ny, x0: ((1 - nx) * cell) / 2, y0: ((1 - ny) * cell) / 2, dx: cell, dy: cell };
}

function heightAt(geology: Geology, { x, y }: Site): number {
  return geology.ground(x, y, geology.level(x, y));
}

function numbers<T>(items: T[], value: (item: T) => number): Float64Array {
  return Float64Array.from(items, value);
}

function table(name: string, crs: Crs, columns: Column[], main: string): Table {
  return { kind: 'table', name: `${name} (synthetic)`, crs, columns, main };
}

/** The stations' columns, but for their positions. */
function survey(
  geology: Geology,
  sites: (Site & { onRoad: boolean })[],
  blunderCount: number,
  random: Random,
): { columns: Column[]; regional: Float64Array; blunders: string[] } {
  const heights = numbers(sites, (site) => heightAt(geology, site));
  const points = sites.map(({ x, y }, s) => ({ easting: x, northing: y, upward: heights[s] }));
  const fill = fillAnomaly(geology, mapLattice(geology.size), points);
  const peak = -statisticsOf(fill).min;
  const regional = regionalField(geology, peak, points, random);
  const errors = numbers(sites, ({ onRoad }) =>
    Number((peak * (onRoad ? ERRORS.road : ERRORS.older)).toPrecision(1)),
  );
  const values = fill.map((value, s) => value + regional[s] + errors[s] * random.normal());
  const names = sites.map((_, s) => `S${s + 1}`);
  const blunders = Array.from({ length: blunderCount }, (_, k) => {
    const s = Math.floor(((k + random.uniform()) * sites.length) / blunderCount);
    values[s] += Math.sign(random.normal()) * between(random, 0.25, 0.6) * peak;
    return names[s];
  });
  const columns: Column[] = [
    { name: 'station', quantity: 'text', values: names },
    { name: 'height', quantity: 'height', values: heights },
    { name: 'bouguer', quantity: 'gravity', values },
    { name: 'sigma', quantity: 'gravity', uncertainty: true, values: errors },
  ];
  return { columns, regional, blunders };
}

function wellColumns(wells: Borehole[]): Column[] {
  const depths = numbers(wells, ({ depth }) => Math.round(10 * depth) / 10);
  const reached = wells.map((well) => (well.reached ? 'yes' : 'no'));
  return [
    { name: 'well', quantity: 'text', values: wells.map((_, i) => `W${i + 1}`) },
    { name: 'depth_below_ground', quantity: 'depth', reference: 'ground', values: depths },
    { name: 'reached_bedrock', quantity: 'text', values: reached },
  ];
}

function measureFill(geology: Geology): { volume: number; meanContrast: number } {
  const lattice = mapLattice(geology.size);
  const { x, y } = cellCentres(lattice);
  let [sum, deficit] = [0, 0];
  x.forEach((east, cell) => {
    const thickness = geology.thickness(east, y[cell]);
    if (thickness === 0) return;
    sum += thickness;
    deficit += thickness * geology.contrast(0, thickness) * geology.facies(east, y[cell]);
  });
  return { volume: sum * lattice.dx * lattice.dy, meanContrast: deficit / sum };
}

/** From 10 to 20% out either way, and said to be good to a fifth. */
function guessContrast(truth: number, random: Random): SyntheticBasin<never, never>['parameters'] {
  const guess = truth * (1 + Math.sign(random.normal()) * between(random, 0.1, 0.2));
  return {
    contrast: 10 * Math.round(guess / 10),
    contrastUncertainty: 10 * Math.round(guess / 50),
  };
}

export function syntheticBasin(
  recipe: MapRecipe,
): SyntheticBasin<{ surface: Grid; outcrop: Overlay; faults?: Overlay }, Grid> {
  const { family, size, seed, stations = 600, blunders: blunderCount = 4 } = recipe;
  const { wells: counts = { reached: 7, stopped: 10 }, centre = { crs: LOCAL, x: 0, y: 0 } } =
    recipe;
  const { crs } = centre;
  const random = seededRandom(seed);
  const geology = makeGeology(family, size, random);
  const fill = measureFill(geology);
  const parameters = guessContrast(fill.meanContrast, random);
  const sites = stationSites(geology, stations, random);
  const { columns, regional, blunders } = survey(geology, sites, blunderCount, random);
  const wells = drillWells(geology, counts, random);

  const lattice = mapLattice(size);
  const placed = { ...lattice, x0: lattice.x0 + centre.x, y0: lattice.y0 + centre.y };
  const grid = (name: string, quantity: Grid['quantity'], at: (site: Site) => number): Grid => {
    const values = valuesOn({ crs, lattice }, (x, y) => at({ x, y }));
    return makeGrid({ crs, lattice: placed }, `${name} (synthetic)`, quantity, values);
  };
  const positions = (of: Site[]): Column[] =>
    positionColumns(crs, {
      x: numbers(of, ({ x }) => x + centre.x),
      y: numbers(of, ({ y }) => y + centre.y),
    });
  const moved = (part: Float64Array): Float64Array =>
    part.map((value, i) => value + (i % 2 ? centre.y : centre.x));
  const overlay = (name: string, shapes: Shape[]): Overlay => ({
    kind: 'overlay',
    name: `${name} (synthetic)`,
    crs,
    shapes: shapes.map((shape) => ({ ...shape, parts: shape.parts.map(moved) })),
  });
  const { faultTrace } = geology;
  const inputs = {
    gravity: table('Stations', crs, [...positions(sites), ...columns], 'bouguer'),
    surface: grid('Ground', 'height', (site) => heightAt(geology, site)),
    outcrop: overlay('Outcrop', mapOutcrop(geology, lattice)),
    wells: table('Wells', crs, [...positions(wells), ...wellColumns(wells)], 'depth_below_ground'),
    ...(faultTrace && {
      faults: overlay('Faults', [{ type: 'line', parts: [faultTrace], properties: {} }]),
    }),
  };
  const thickness = grid('True thickness', 'thickness', ({ x, y }) => geology.thickness(x, y));
  return { inputs, parameters, truth: { thickness, ...fill, regional, blunders } };
}

const PROFILE_WELLS = 5;
const PROFILE_SAMPLES = 201;
/** How far a profile goes on beyond each rim, as a share of the basin's width there. */
const BEYOND_RIM = 0.06;

/** The offsets across the basin's axis, in map widths, between which a line crosses its fill. */
function rimsAt(geology: Geology, along: number): [number, number] {
  const [start, end] = [-1, 1].map((side) => {
    let across = 0;
    while (Math.abs(across) < 0.4 && geology.level(...geology.place(along, across)) > 0) {
      across += side * 0.001;
    }
    return across;
  });
  return [start, end];
}

/**
 * A line across the basin from rim to rim, with five wells to bedrock and no map of outcrop. Its
 * gravity is that of the whole basin, which is not the same all along its strike.
 */
export function syntheticProfile(recipe: BasinRecipe): SyntheticBasin<{ surface: Table }, Table> {
  const { family, size, seed, stations = 45, blunders: blunderCount = 1 } = recipe;
  const random = seededRandom(seed);
  const geology = makeGeology(family, size, random);
  const fill = measureFill(geology);
  const parameters = guessContrast(fill.meanContrast, random);
  const along = between(random, -0.15, 0.05);
  const [near, far] = rimsAt(geology, along);
  const [start, span] = [near - BEYOND_RIM * (far - near), (1 + 2 * BEYOND_RIM) * (far - near)];
  const spread = (count: number, share: (i: number) => number): (Site & { distance: number })[] =>
    Array.from({ length: count }, (_, i) => {
      const offset = span * share(i);
      const [x, y] = geology.place(along, start + offset);
      return { x, y, distance: offset * size };
    });
  const line = (name: string, of: { distance: number }[], rest: Column[], main: string): Table => {
    const values = numbers(of, ({ distance }) => distance);
    return table(name, LOCAL, [{ name: 'distance', quantity: 'distance', values }, ...rest], main);
  };

  const sites = spread(stations, (i) => (i + between(random, 0.2, 0.8)) / stations);
  const onRoad = sites.map((site) => ({ ...site, onRoad: true }));
  const { columns, regional, blunders } = survey(geology, onRoad, blunderCount, random);
  const holes = spread(PROFILE_WELLS, (i) => 0.1 + (0.8 * (i + random.uniform())) / PROFILE_WELLS);
  const wells = wellColumns(holes.map((site) => drill(geology, site, random)));
  const samples = spread(PROFILE_SAMPLES, (i) => i / (PROFILE_SAMPLES - 1));
  const sampled = (
    name: string,
    quantity: 'height' | 'thickness',
    at: (site: Site) => number,
  ): Table =>
    line(name, samples, [{ name: quantity, quantity, values: numbers(samples, at) }], quantity);
  const inputs = {
    gravity: line('Stations', sites, columns, 'bouguer'),
    surface: sampled('Ground', 'height', (site) => heightAt(geology, site)),
    wells: line('Wells', holes, wells, 'depth_below_ground'),
  };
  const thickness = sampled('True thickness', 'thickness', ({ x, y }) => geology.thickness(x, y));
  return { inputs, parameters, truth: { thickness, ...fill, regional, blunders } };
}
