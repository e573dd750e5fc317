/** A layered model as it is drawn: on cells of its own, and in colours. */
import { type Grid, makeGrid } from '../data/grid';
import {
  type LaidModel,
  densityAt,
  layModel,
  layerThickness,
  modelLattice,
  partialOnLattice,
} from '../data/laid-model';
import type { LayerStyle } from '../data/layer-style';
import { type EarthLayer, type LayeredModel, seenPoints } from '../data/layered-model';
import { ownLattice } from '../data/own-lattice';
import { statisticsOf } from '../data/statistics';

const laidModels = new WeakMap<LayeredModel, LaidModel | undefined>();

/** Worked out once for each model. Undefined for one that has no place on the map, or no first top. */
export function drawnModel(model: LayeredModel): LaidModel | undefined {
  if (!laidModels.has(model)) {
    const [{ top }] = model.layers;
    const placed = top.surface !== undefined || top.known || seenPoints(top).length > 0;
    const bounded =
      modelLattice(model) || model.layers.some((each) => seenPoints(each.top).length > 0);
    laidModels.set(model, placed && bounded ? layModel(model, ownLattice(model)) : undefined);
  }
  return laidModels.get(model);
}

/** The last layer has no base, and is drawn down to this share of the others' thickness below them. */
const FOOT = 0.15;

/** The heights between which a model is drawn. */
export function heightRange({ layers }: LaidModel): [lowest: number, highest: number] {
  const [highest, deepest] = [
    statisticsOf(layers[0].top).max,
    statisticsOf(layers[layers.length - 1].top).min,
  ];
  return [deepest - (FOOT * (highest - deepest) || 1000), highest];
}

const NAMED_COLOURS: [RegExp, string][] = [
  [/\b(water|sea|ocean|lake)\b/i, '#8ecae6'],
  [/\bice\b/i, '#d5eef2'],
  [/\bsalt\b/i, '#e9a6c9'],
  [/\bmantle\b/i, '#7fae7a'],
];
const ROCK_COLOURS = ['#f2d06b', '#d99a77', '#a98fbf', '#c9b79c', '#8f9fb3', '#e0b04f', '#b5736b'];

/** Each layer's own colour, or else one that suits its name or its place among the rocks. */
export function layerColours(layers: EarthLayer[]): string[] {
  let rocks = 0;
  return layers.map(({ name, colour }) => {
    const named = NAMED_COLOURS.find(([pattern]) => pattern.test(name))?.[1];
    const usual = named ?? ROCK_COLOURS[rocks++ % ROCK_COLOURS.length];
    return colour ?? usual;
  });
}

export type MappedPart = NonNullable<LayerStyle['mapped']>['part'];

export const PART_NAMES: Record<MappedPart, string> = {
  top: 'Top',
  thickness: 'Thickness',
  density: 'Density at the top',
  band: '95% band',
};

/** What there is to map of a layer. */
export function mappableParts({ layers }: LayeredModel, index: number): MappedPart[] {
  const has = { thickness: index < layers.length - 1, band: !!layers[index].top.band };
  return (Object.keys(PART_NAMES) as MappedPart[]).filter(
    (part) => ({ top: true, density: true, ...has })[part],
  );
}

/** What a style asks for if the model has it, and otherwise the first free top, or the second top. */
export function mappedPart(
  model: LayeredModel,
  { mapped }: LayerStyle,
): { index: number; part: MappedPart } {
  const { layers } = model;
  const index = [
    layers.findIndex(({ name }) => name === mapped?.layer),
    layers.findIndex(({ top }) => top.free),
    Math.min(1, layers.length - 1),
  ].filter((each) => each >= 0)[0];
  return {
    index,
    part: mappableParts(model, index).find((each) => each === mapped?.part) ?? 'top',
  };
}

/** One of a layer's `mappableParts`. Its top is given as a depth. */
export function partGrid(
  model: LayeredModel,
  laid: LaidModel,
  index: number,
  part: MappedPart,
): Grid {
  const { name, top, density } = laid.layers[index];
  const title = `${PART_NAMES[part]} of ${name}`;
  const { band } = model.layers[index].top;
  const thickness = part === 'thickness' && layerThickness(laid, index);
  if (thickness) return makeGrid(laid, title, 'thickness', thickness);
  if (part === 'density') {
    return makeGrid(
      laid,
      title,
      'density',
      top.map((_, cell) => densityAt(density, cell)),
    );
  }
  if (part === 'band' && band) {
    const [lower, upper] = [band.lower, band.upper].map((end) =>
      partialOnLattice(end, laid.lattice),
    );
    return makeGrid(
      laid,
      title,
      'thickness',
      upper.map((height, cell) => height - lower[cell]),
    );
  }
  return makeGrid(
    laid,
    title,
    'depth',
    top.map((height) => 0 - height),
  );
}
