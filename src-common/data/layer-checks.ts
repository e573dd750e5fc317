/** What can be wrong with a layered model. Each message names the layer and the cause. */
import type { Coefficient } from './density';
import { InputError } from './errors';
import { counted, formatRange } from './format';
import { makeGrid } from './grid';
import {
  type LaidLayer,
  ONE_CELL,
  isWater,
  layApart,
  modelLattice,
  partialOnLattice,
  startsLevel,
} from './laid-model';
import { type Frame, type Lattice, cellSize, columnAt, sameLattice } from './lattice';
import { requireSystem } from './layer-inputs';
import {
  type EarthLayer,
  type LayeredModel,
  isGrid,
  layerGrids,
  seenPoints,
} from './layered-model';
import { DEPTH_LIMITS } from './limits';
import { sampleContinued } from './spread';
import { statisticsOf } from './statistics';
import { formatMeasure, formatNumber } from './units';
import { VELOCITY_RANGES } from './velocity';

export const MAX_LAYERS = 64;

/** In kg/m³. A density under the first, but for none at all, is in g/cm³. */
const [LIGHTEST, DENSEST] = [25, 25_000];

/** A law of burial with a shorter scale, in metres, was meant in km. */
const MIN_SCALE = 20;

/** The exponential of more scales than this is too large a number. */
const MAX_SCALES = 600;

/** Rounding lets surfaces that meet cross by this many metres. */
const ROUNDING = 1;

/** Grids on different cells cross where a layer pinches out, but not over this share of a model. */
const MAX_CROSSED = 0.25;

/** A buried top less deep than this, under cells this much wider, was probably meant in km. */
const [SHALLOW, WIDE_CELLS] = [100, 50];

/** The error, naming the layer if it is the user's. */
export function inLayer(name: string, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(`Layer "${name}": ${error.message}`, error.parameter);
}

const rangeOf = (value: Coefficient): { min: number; max: number } =>
  statisticsOf(isGrid(value) ? value.values : [value]);

function checkDensityValue(value: Coefficient): void {
  const { min, max } = rangeOf(value);
  const stated = `Its density is ${formatRange(min, max, 'density')}`;
  if (min < 0) throw new InputError(`${stated}; give absolute densities, not contrasts.`);
  if (max > DENSEST) throw new InputError(`${stated}, which is more than any rock's.`);
  if (max === 0 || max >= LIGHTEST) return;
  throw new InputError(
    `${stated}, which looks like g/cm3; densities are in kg/m3, so write ${formatNumber(1000 * max)}.`,
  );
}

function checkDensity({ density, velocity }: EarthLayer, doubts: string[]): void {
  if (density.type === 'constant') checkDensityValue(density.value);
  if (density.type === 'burial') {
    [density.surface, density.deep].forEach(checkDensityValue);
    if (!(density.scale >= MIN_SCALE))
      throw new InputError(`The scale of its density is ${density.scale} m; is that in km?`);
  }
  if (density.uncertainty && density.uncertainty < 1) {
    throw new InputError(
      `The uncertainty of its density is ${density.uncertainty}, which looks like g/cm3; give it in kg/m3.`,
    );
  }
  for (const each of [velocity, density.type === 'velocity' ? density.velocity : undefined]) {
    if (each !== undefined && rangeOf(each).min < 100)
      throw new InputError(
        `Its velocity is ${formatNumber(rangeOf(each).min)} m/s; is that in km/s?`,
      );
  }
  if (density.type !== 'velocity') return;
  const [given, valid] = [rangeOf(density.velocity), VELOCITY_RANGES[density.relation]];
  if (given.min >= valid.min && given.max <= valid.max) return;
  doubts.push(
    `Its velocity is ${formatRange(given.min, given.max, 'velocity')}, but the ${density.relation} relation holds for ${formatRange(valid.min, valid.max, 'velocity')}.`,
  );
}

function checkLevels({ top, density }: EarthLayer, lattice: Lattice): void {
  if (top.surface === undefined && !top.free)
    throw new InputError('Its top has no depth or grid, and is not free.');
  const points = statisticsOf(seenPoints(top).map(({ height }) => height));
  const levels = [top.surface, top.known].filter((each) => each !== undefined).map(rangeOf);
  for (const { min, max } of [...levels, points]) {
    if (-max < DEPTH_LIMITS.min || -min > DEPTH_LIMITS.max) {
      throw new InputError(
        `Its top lies at heights of ${formatRange(min, max, 'height')}. Depths are positive down and heights up; check their sign, their unit and the value for blanks.`,
      );
    }
    if (density.type === 'burial' && Math.max(-min, max) > MAX_SCALES * density.scale)
      throw new InputError('The scale of its density is too short to model at that depth.');
  }
  const [ceiling, floor] = [top.ceiling, top.floor].map((each) => partialOnLattice(each, lattice));
  if (ceiling.some((height, cell) => height < floor[cell] - ROUNDING))
    throw new InputError('Its minimum depth is greater than its maximum depth.');
}

/** How far a place lies outside a frame's cells, in lengths of the frame. */
export function lengthsOutside(frame: Frame, x: number, y: number): number {
  const { nx, ny, y0, dy } = frame.lattice;
  const [u, v] = [columnAt(frame, x) - (nx - 1) / 2, (y - y0) / dy - (ny - 1) / 2];
  const { width, height } = cellSize(frame);
  const beyond = Math.max((Math.abs(u) - nx / 2) * width, (Math.abs(v) - ny / 2) * height);
  return beyond / Math.max(nx * width, ny * height);
}

const middleOf = ({ nx, ny, x0, y0, dx, dy }: Lattice): [number, number] => [
  x0 + ((nx - 1) * dx) / 2,
  y0 + ((ny - 1) * dy) / 2,
];

/** Things that lie far from the model's first grid are in another system, though they do not say so. */
function checkPlaces(layer: EarthLayer, { crs, layers }: LayeredModel): void {
  const first = layers.flatMap(layerGrids).at(0);
  const astray = (what: string): InputError =>
    new InputError(`${what} far from "${first?.name}"; is the coordinate system the same?`);
  for (const grid of layerGrids(layer)) {
    requireSystem(grid, crs);
    const apart = (a: Frame, b: Frame): boolean => lengthsOutside(a, ...middleOf(b.lattice)) > 1;
    if (first && apart(first, grid) && apart(grid, first)) throw astray(`"${grid.name}" lies`);
  }
  const points = seenPoints(layer.top);
  const grids = layers.flatMap(layerGrids);
  const near = points.some(({ x, y }) => grids.some((grid) => lengthsOutside(grid, x, y) < 1));
  if (first && points.length > 0 && !near) throw astray('Its picks or wells lie');
}

/** What would bring most of the `lower` heights under the `upper` ones, where most are above. */
function likelyCause(upper: ArrayLike<number>, lower: number[]): string | undefined {
  const mostlyUnder = (above: number, below: number): boolean =>
    lower.filter((height, i) => below * height <= above * upper[i] + ROUNDING).length >
    lower.length / 2;
  if (lower.length === 0 || mostlyUnder(1, 1)) return undefined;
  if (statisticsOf(lower).rms < SHALLOW && mostlyUnder(1, 1000)) return 'Is it in km?';
  if (mostlyUnder(1, -1) || mostlyUnder(-1, 1))
    return 'Are depths given as heights, or heights as depths? Depths are positive down.';
  return 'Are the layers in order from the top down?';
}

/** Compares a layer's top with that of the nearest layer above whose top is fixed. */
function checkOrder(
  model: LayeredModel,
  laid: LaidLayer[],
  index: number,
  lattice: Lattice,
  doubts: string[],
): void {
  const over = model.layers.findLastIndex(({ top }, i) => i < index && !top.free);
  if (over < 0) return;
  const [{ top }, upper] = [model.layers[index], model.layers[over]];
  const above = makeGrid({ crs: model.crs, lattice }, upper.name, 'height', laid[over].top);
  const isSea = over === 0 && index === 1 && startsLevel(model) && isWater(laid[0].density.surface);
  const points = seenPoints(top);
  const atPoints = points.map(({ x, y }) => sampleContinued(above, x, y));
  const wrongPicks = likelyCause(
    atPoints,
    points.map(({ height }) => height),
  );
  if (wrongPicks && !isSea)
    throw new InputError(`Most of its picks lie above the top of "${upper.name}". ${wrongPicks}`);

  const { top: heights, free } = laid[index];
  const cells = [...heights.keys()].filter((cell) => top.surface !== undefined || !free?.[cell]);
  const gaps = cells.map((cell) => heights[cell] - above.values[cell]);
  const crossed = gaps.filter((gap) => gap > ROUNDING);
  if (crossed.length === 0 || top.clip || (isSea && gaps.some((gap) => gap < 0))) return;
  const where =
    lattice === ONE_CELL ? '' : ` in ${counted(crossed.length, 'cell')} of ${heights.length}`;
  const fact = `Its top crosses that of "${upper.name}": it is higher${where}, by up to ${formatMeasure(statisticsOf(crossed).max, 'length', 3)}.`;
  const cause = likelyCause(
    cells.map((cell) => above.values[cell]),
    cells.map((cell) => heights[cell]),
  );
  const [a, b] = [top.surface, upper.top.surface];
  const resampled = isGrid(a) && isGrid(b) && !sameLattice(a.lattice, b.lattice);
  const slight = top.free || (resampled && crossed.length < MAX_CROSSED * heights.length);
  if (cause) throw new InputError(`${fact} ${cause}`);
  if (!slight)
    throw new InputError(
      `${fact} If "${upper.name}" pinches out there, give this top "clip": true.`,
    );
  doubts.push(`${fact} It is cut off there.`);
}

function questionDepth(layers: LaidLayer[], index: number, frame: Frame, doubts: string[]): void {
  const { min, max } = statisticsOf(layers[index].top);
  const cell = cellSize(frame).height;
  if (index === 0 || max > 0 || min > -1 || -min > SHALLOW || cell < -min * WIDE_CELLS) return;
  doubts.push(
    `Its top is at most ${formatMeasure(-min, 'depth')} deep, under cells ${formatMeasure(cell, 'length', 3)} wide. Is it in km?`,
  );
}

/** Throws an `InputError` for a model that cannot be used, and returns its lesser faults as sentences. */
export function checkLayeredModel(model: LayeredModel): string[] {
  const { layers, crs } = model;
  if (layers.length === 0 || layers.length > MAX_LAYERS)
    throw new InputError(`A model has 1 to ${MAX_LAYERS} layers, not ${layers.length}.`);
  const doubts: string[] = [];
  const eachLayer = (check: (layer: EarthLayer, index: number, own: string[]) => void): void =>
    layers.forEach((layer, index) => {
      const own: string[] = [];
      try {
        check(layer, index, own);
      } catch (error) {
        throw inLayer(layer.name, error);
      }
      doubts.push(...own.map((doubt) => `Layer "${layer.name}": ${doubt}`));
    });
  eachLayer((layer, index, own) => {
    if (layers.findIndex(({ name }) => name.toLowerCase() === layer.name.toLowerCase()) < index)
      throw new InputError('Another layer has the same name.');
    checkPlaces(layer, model);
    checkDensity(layer, own);
  });
  const lattice = modelLattice(model) ?? ONE_CELL;
  eachLayer((layer) => checkLevels(layer, lattice));
  const laid = layApart(model, lattice);
  eachLayer((_, index, own) => {
    checkOrder(model, laid, index, lattice, own);
    if (lattice !== ONE_CELL) questionDepth(laid, index, { crs, lattice }, own);
  });
  return doubts;
}
