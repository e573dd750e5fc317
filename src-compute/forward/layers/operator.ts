/**
 * The field of a layered model, less that of a flat normal column. So a flat model has none, and
 * nor has the last layer's missing base. The column has the mean tops and densities of the model's
 * rim, and is cut off at sea level, or at the lowest station if that is lower.
 */
import type { GradientComponent } from '../../../src-common/data/component';
import { DEGREE } from '../../../src-common/data/constants';
import {
  type LaidDensity,
  type LaidLayer,
  type LaidModel,
  densityAt,
  shifted,
} from '../../../src-common/data/laid-model';
import { type Frame, columnsAround } from '../../../src-common/data/lattice';
import { extentOf } from '../../numerics/extent';
import type { LinearOperator } from '../../numerics/linear-operator';
import { type PerCell, valueAt } from '../interface/contrast';
import type { Stations } from '../interface/model';
import { type Body, type Mass, MassOperator, type MassOptions, uniformBody } from './masses';

/** One unknown in each cell: a top's height in metres, or the density at a layer's top in kg/m³. */
export interface LayerBlock {
  layer: number;
  of: 'top' | 'density';
}

/** All that a solver sees of a layered model's physics. */
export interface LayeredField {
  /** At each station, in SI. */
  forward(layers: LaidLayer[]): Float64Array;
  /** The Jacobian for these blocks, joined end to end. */
  linearise(layers: LaidLayer[], blocks: LayerBlock[]): LinearOperator;
  /** Each layer's part of `forward`, against rock of the `background` density. The first has the air's too. */
  shares(layers: LaidLayer[], background?: number): Float64Array[];
}

export interface LayersOptions extends MassOptions {
  component?: 'g_z' | GradientComponent;
}

/** The usual density of the upper crust, in kg/m³. */
export const BACKGROUND_DENSITY = 2670;

/** A last layer that compacts is followed for this many of its scales, to 10⁻⁶ of its deficit. */
const SCALES_FOLLOWED = 14;

interface NormalLayer {
  /** As depths. */
  top: number;
  base: number;
  surface: number;
  deep: number;
}

/** The mean along a frame's rim or at a profile's ends, or by area over one that goes round the Earth. */
function rimMean(values: PerCell, frame: Frame): number {
  if (typeof values === 'number') return values;
  const { nx, ny, y0, dy } = frame.lattice;
  const closed = columnsAround(frame) !== undefined;
  let [sum, total] = [0, 0];
  values.forEach((value, cell) => {
    const [column, row] = [cell % nx, Math.floor(cell / nx)];
    const onRim = column === 0 || column === nx - 1 || (ny > 1 && (row === 0 || row === ny - 1));
    const weight = closed ? Math.abs(Math.cos((y0 + row * dy) * DEGREE)) : Number(onRim);
    // About the first value, so that a level top is its own mean exactly.
    sum += weight * (value - values[0]);
    total += weight;
  });
  return values[0] + sum / total;
}

const deepDensity = ({ surface, compaction }: LaidDensity): PerCell => compaction?.deep ?? surface;

/** The depths of a layer's top below sea level. */
export const topDepths = ({ top }: LaidLayer): Float64Array => top.map((height) => 0 - height);

/** The last layer's density may vary sideways down to the deepest point of its top. */
function normalColumn(model: LaidModel, stations: Stations): NormalLayer[] {
  const highest = Math.min(0, extentOf(stations.height).min);
  const tops = model.layers.map(({ top }) => 0 - Math.min(rimMean(top, model), highest));
  const deepest = Math.max(0 - extentOf(model.layers[tops.length - 1].top).min, ...tops);
  return model.layers.map(({ density }, i) => ({
    top: tops[i],
    base: tops[i + 1] ?? deepest,
    surface: rimMean(density.surface, model),
    deep: rimMean(deepDensity(density), model),
  }));
}

/** A density that starts as `atTop` in each cell and dies away with burial. */
function decaying(
  depths: Float64Array,
  reference: PerCell,
  scale: number,
  atTop: (cell: number) => number,
): Body {
  const surface = depths.map((depth, cell) => atTop(cell) * Math.exp(depth / scale));
  return { depths, reference, law: { type: 'exponential', surface, deep: 0, scale } };
}

export class LayersOperator implements LayeredField {
  private readonly masses: MassOperator;
  private readonly normal: NormalLayer[];

  /** The normal column is that of `model`, whatever layers are computed later. */
  constructor(model: LaidModel, stations: Stations, options?: LayersOptions) {
    this.masses = new MassOperator(model, stations, options);
    this.normal = normalColumn(model, stations);
  }

  forward(layers: LaidLayer[]): Float64Array {
    return this.masses.field(layers.flatMap((_, index) => this.bodies(layers, index, 0)));
  }

  shares(layers: LaidLayer[], background = BACKGROUND_DENSITY): Float64Array[] {
    const groups = layers.map((_, index) => this.bodies(layers, index, background));
    groups[0].push(uniformBody(topDepths(layers[0]), this.normal[0].top, background));
    return this.masses.fields(groups);
  }

  linearise(layers: LaidLayer[], blocks: LayerBlock[]): LinearOperator {
    return this.masses.scaled(
      blocks.map(({ layer, of }) =>
        of === 'top' ? this.raised(layers, layer) : [this.denser(layers, layer)],
      ),
    );
  }

  /** The depths down to which a layer's density is followed. */
  private base(layers: LaidLayer[], index: number): PerCell {
    if (index + 1 < layers.length) return topDepths(layers[index + 1]);
    const scale = layers[index].density.compaction?.scale ?? 0;
    return this.normal[index].base + SCALES_FOLLOWED * scale;
  }

  /** How a layer departs from the normal column's: at its top, at its base, sideways and by burial. */
  private bodies(layers: LaidLayer[], index: number, background: number): Body[] {
    const { density } = layers[index];
    const normal = this.normal[index];
    const [top, base] = [topDepths(layers[index]), this.base(layers, index)];
    const level = top.map(() => normal.top);
    const deep = deepDensity(density);
    const bodies = [
      uniformBody(top, normal.top, shifted(deep, -background)),
      uniformBody(level, normal.base, shifted(deep, -normal.deep)),
    ];
    const last = typeof base === 'number';
    if (!last) bodies.push(uniformBody(base, normal.base, shifted(deep, -background, -1)));
    if (!density.compaction) return bodies;
    const { scale } = density.compaction;
    return [
      ...bodies,
      decaying(top, base, scale, (cell) => valueAt(density.surface, cell) - valueAt(deep, cell)),
      decaying(level, last ? base : normal.base, scale, () => normal.deep - normal.surface),
    ];
  }

  /** A top that rises by a metre takes a sheet from the layer above, and buries its own layer deeper. */
  private raised(layers: LaidLayer[], index: number): Mass[] {
    const { top, density } = layers[index];
    const above = index > 0 ? layers[index - 1] : undefined;
    const depths = topDepths(layers[index]);
    const perArea = top.map(
      (height, cell) =>
        densityAt(density, cell) -
        (above ? densityAt(above.density, cell, above.top[cell] - height) : 0),
    );
    if (!density.compaction) return [{ depths, perArea }];
    const { deep, scale } = density.compaction;
    const slope = (cell: number): number =>
      (valueAt(deep, cell) - valueAt(density.surface, cell)) / scale;
    return [{ depths, perArea }, decaying(depths, this.base(layers, index), scale, slope)];
  }

  private denser(layers: LaidLayer[], index: number): Body {
    const { compaction } = layers[index].density;
    const [top, base] = [topDepths(layers[index]), this.base(layers, index)];
    return compaction ? decaying(top, base, compaction.scale, () => 1) : uniformBody(top, base, 1);
  }
}
