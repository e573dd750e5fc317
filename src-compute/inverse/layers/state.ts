/** From the fields to the layers that they make. */
import {
  type LaidLayer,
  partialOnLattice,
  uncross,
  valueAt,
} from '../../../src-common/data/laid-model';
import { minus, plus } from '../../numerics/vectors';
import type { LayersPrior } from './prior';
import type { LayersProblem } from './problem';

/** A top is linearised about its changes at more than this share of the map's width. */
const SMOOTHING = 0.15;

/** The heights between which a free top must stay: its limits, and the nearest fixed tops. Blank if open. */
export function topRange(
  { model, start }: LayersProblem,
  layer: number,
): Record<'ceiling' | 'floor', Float64Array> {
  const side = (limit: 'ceiling' | 'floor', up: 1 | -1): Float64Array =>
    partialOnLattice(model.layers[layer].top[limit], start.lattice).map((given, cell) => {
      let other = layer - up;
      while (start.layers[other]?.free?.[cell]) other -= up;
      const fixed = start.layers[other]?.top[cell] ?? NaN;
      return up * given < up * fixed || Number.isNaN(fixed) ? given : fixed;
    });
  return { ceiling: side('ceiling', 1), floor: side('floor', -1) };
}

/** A top at these heights where it is free, within its range. */
export function limitTop(
  problem: LayersProblem,
  layer: number,
  heights: Float64Array,
): Float64Array {
  const { top, free } = problem.start.layers[layer];
  const { ceiling, floor } = topRange(problem, layer);
  return heights.map((height, cell) => {
    if (!free?.[cell]) return top[cell];
    return height > ceiling[cell] ? ceiling[cell] : height < floor[cell] ? floor[cell] : height;
  });
}

/** The layers whose blocks depart so from their means, within their limits and not crossing. */
export function layersWith(
  problem: LayersProblem,
  prior: LayersPrior,
  departures: Float64Array[],
): LaidLayer[] {
  const layers = problem.start.layers.map((layer): LaidLayer => ({
    ...layer,
    top: layer.top.slice(),
  }));
  prior.blocks.forEach(({ of, layer }, field) => {
    const own = layers[layer];
    if (of === 'top')
      own.top = limitTop(problem, layer, plus(prior.fields[field].mean, departures[field]));
    else {
      const surface = departures[field].map((by, cell) => valueAt(own.density.surface, cell) + by);
      own.density = { ...own.density, surface };
    }
  });
  uncross(layers);
  return layers;
}

/**
 * The layers with only the long waves of what the inversion has changed, to linearise about. A
 * Jacobian that held the fitted short waves would draw tops up and contrasts wide, wherever that
 * lets smaller relief explain the data: the bias of a joint mode against the marginal posterior.
 */
export function smoothLayers(
  { start }: LayersProblem,
  { plane }: LayersPrior,
  layers: LaidLayer[],
): LaidLayer[] {
  const blur = (values: Float64Array): Float64Array => plane.blur(values, SMOOTHING * plane.extent);
  const smooth = layers.map((layer, i) => {
    const { top, free } = start.layers[i];
    const change = blur(blur(minus(layer.top, top)));
    return { ...layer, top: top.map((height, cell) => height + (free?.[cell] ? change[cell] : 0)) };
  });
  uncross(smooth);
  return smooth;
}
