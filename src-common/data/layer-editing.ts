/** Changes to the list of a model's layers. */
import { InputError } from './errors';
import { type EarthLayer, type LayerDensity, type LayeredModel, isGrid } from './layered-model';
import { statisticsOf } from './statistics';
import { densityFromVelocity } from './velocity';
import type { Coefficient } from './density';

/** A layer added at the foot of a model starts this much denser than the last, in kg/m³. */
const DENSER_BELOW = 200;

const meanOf = (value: Coefficient): number =>
  isGrid(value) ? statisticsOf(value.values).mean : value;

/** One number for a density of any kind: that at the layer's top, averaged over its grid. */
export function typicalDensity(density: LayerDensity): number {
  if (density.type === 'velocity')
    return densityFromVelocity(meanOf(density.velocity), density.relation);
  return meanOf(density.type === 'constant' ? density.value : density.surface);
}

/** The density as another kind, starting from ordinary values for sediments where it has none. */
export function densityOfType(density: LayerDensity, type: LayerDensity['type']): LayerDensity {
  const [{ uncertainty }, value] = [density, Math.round(typicalDensity(density))];
  if (type === 'constant') return { type, value, uncertainty };
  if (type === 'velocity') return { type, velocity: 4000, relation: 'nafe-drake', uncertainty };
  return { type, surface: value, deep: Math.max(value, 2650), scale: 3000, uncertainty };
}

/** Adds a layer under the one at `index`. Its top is free, and so starts between its neighbours. */
export function insertLayer(model: LayeredModel, index: number): LayeredModel {
  const { layers } = model;
  let name = 'New layer';
  for (let n = 2; layers.some((layer) => layer.name === name); n++) name = `New layer ${n}`;
  const [above, below] = layers
    .slice(index, index + 2)
    .map(({ density }) => typicalDensity(density));
  const value = Math.round(index + 1 < layers.length ? (above + below) / 2 : above + DENSER_BELOW);
  const added: EarthLayer = { name, top: { free: true }, density: { type: 'constant', value } };
  const thinned = { ...layers[index], thicknessBand: undefined };
  return { ...model, layers: layers.toSpliced(index, 1, thinned, added) };
}

/** The layer above takes its room. */
export function removeLayer(model: LayeredModel, index: number): LayeredModel {
  if (model.layers.length === 1) throw new InputError('A model needs at least one layer.');
  const layers = model.layers.map((layer, i) =>
    i === index - 1 ? { ...layer, thicknessBand: undefined } : layer,
  );
  return { ...model, layers: layers.toSpliced(index, 1) };
}

/** Two layers change places. The surfaces stay as they are, since they may not cross. */
export function swapLayers(model: LayeredModel, a: number, b: number): LayeredModel {
  const { layers } = model;
  const put = (rock: number, place: number): EarthLayer => {
    const { top, thicknessBand } = layers[place];
    return { ...layers[rock], top, thicknessBand };
  };
  return { ...model, layers: layers.with(a, put(b, a)).with(b, put(a, b)) };
}
