/** A layer's colours as CSS, for the views and the style panel. */
import { type ColourScale, valueColour } from '../../src-common/graphics/colour-scale';
import { scaleOf } from '../../src-common/graphics/look';
import {
  COLOUR_STEPS,
  allPalettes,
  colourTable,
  tableColour,
} from '../../src-common/graphics/palettes';
import type { LayerStyle } from '../../src-main/api/types';
import type { ShownLayer } from './view';

export { type Look, colouredValues, lookOf, spreadIn } from '../../src-common/graphics/look';

export interface LayerScale extends ColourScale {
  /** A CSS gradient from low, on the left, to high. */
  css: string;
  colour(value: number): string;
}

const GRADIENT_STOPS = 18;

function gradient(table: Uint8Array): string {
  const stops = Array.from({ length: GRADIENT_STOPS }, (_, i) =>
    tableColour(table, Math.round((i * (COLOUR_STEPS - 1)) / (GRADIENT_STOPS - 1))),
  );
  return `linear-gradient(to right, ${stops.join(', ')})`;
}

export const PALETTES = allPalettes().map((palette) => ({
  name: palette.name,
  label: palette.label,
  css: gradient(colourTable(palette, false)),
}));

/** Undefined for a layer that has no values to colour. */
export function colourScaleOf(shown: ShownLayer): LayerScale | undefined {
  const scale = scaleOf(shown);
  if (!scale) return undefined;
  const colour = (value: number): string => valueColour(scale, value);
  return { ...scale, css: gradient(scale.table), colour };
}

/** The style that gives other data the colours that this layer has. */
export function heldScale(shown: ShownLayer): LayerStyle {
  const scale = colourScaleOf(shown);
  return scale
    ? { palette: scale.palette, reversed: scale.reversed, range: [scale.min, scale.max] }
    : {};
}
