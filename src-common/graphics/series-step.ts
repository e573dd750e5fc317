import { isoDay } from '../data/calendar';
import { type GridSeries, gridAt } from '../data/series';
import type { LayerStyle } from '../data/layer-style';
import { type StyledData, heldScale } from './look';

/** The step that a style asks for, kept within the series. */
export function shownStep({ times }: Pick<GridSeries, 'times'>, { step = 0 }: LayerStyle): number {
  return Math.min(step, times.length - 1);
}

const steps = new WeakMap<StyledData, StyledData>();

/** A series as the grid of its chosen date, under one colour scale for all dates. */
export function atStep<Shown extends StyledData>(shown: Shown): Shown {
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
  return made as Shown;
}
