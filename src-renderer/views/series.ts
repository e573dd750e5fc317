import { isoDay } from '../../src-common/data/calendar';
import { type GridSeries, gridAt } from '../../src-common/data/series';
import type { LayerStyle } from '../../src-main/api/types';
import { heldScale } from '../../src-common/graphics/look';
import type { ShownLayer } from './view';

/** The step that a style asks for, kept within the series. */
export function shownStep({ times }: Pick<GridSeries, 'times'>, { step = 0 }: LayerStyle): number {
  return Math.min(step, times.length - 1);
}

const steps = new WeakMap<ShownLayer, ShownLayer>();

/** A series as the grid of its chosen date, under one colour scale for all dates. */
export function atStep(shown: ShownLayer): ShownLayer {
  const { layer, dataset } = shown;
  if (dataset.kind !== 'series') return shown;
  const step = shownStep(dataset, layer.style);
  const name = `${isoDay(dataset.times[step])} · ${layer.name}`;
  const style = { hillShade: false, contours: false, ...layer.style, ...heldScale(shown) };
  const made = steps.get(shown) ?? {
    layer: { ...layer, name, style },
    dataset: gridAt(dataset, step),
  };
  steps.set(shown, made);
  return made;
}
