/** What the layers weigh, column by column. */
import { type LaidLayer, densityAt } from '../../../src-common/data/laid-model';
import type { LayerBlock } from '../../forward/layers/operator';

/** Rock denser than this, in kg/m³, is mantle. */
const MANTLE = 3100;

export function isMantle({ density }: LaidLayer): boolean {
  return densityAt(density, 0) > MANTLE;
}

/** The density at a layer's base. The last has none, so it is that at its top. */
function baseDensity(layers: LaidLayer[], index: number, cell: number): number {
  const { top, density } = layers[index];
  return densityAt(density, cell, top[cell] - (layers.at(index + 1)?.top ?? top)[cell]);
}

/** The mass that a column gains, in kg/m², when a top rises by a metre. */
export function topContrast(layers: LaidLayer[], index: number): Float64Array {
  return layers[index].top.map(
    (_, cell) =>
      baseDensity(layers, index, cell) - (index > 0 ? baseDensity(layers, index - 1, cell) : 0),
  );
}

/** The mass that a column gains when the density at a layer's top rises by 1 kg/m³. */
function densityThickness(layers: LaidLayer[], index: number): Float64Array {
  const { top, density } = layers[index];
  const scale = density.compaction?.scale;
  return top.map((height, cell) => {
    const thickness = height - (layers.at(index + 1)?.top[cell] ?? 0);
    return scale ? -scale * Math.expm1(-thickness / scale) : thickness;
  });
}

/** The mass that a column gains for a unit of a block. */
export function blockMass(layers: LaidLayer[], { of, layer }: LayerBlock): Float64Array {
  return (of === 'top' ? topContrast : densityThickness)(layers, layer);
}

/** The mass of each column in kg/m², less that of the last layer filled to sea level. */
export function columnMass(layers: LaidLayer[]): Float64Array {
  const mass = new Float64Array(layers[0].top.length);
  layers.forEach(({ top, density }, index) => {
    const weighted = densityThickness(layers, index);
    for (let cell = 0; cell < mass.length; cell++) {
      const deep = densityAt(density, cell, Infinity);
      const thickness = top[cell] - (layers.at(index + 1)?.top[cell] ?? 0);
      mass[cell] += deep * thickness + (densityAt(density, cell) - deep) * weighted[cell];
    }
  });
  return mass;
}
