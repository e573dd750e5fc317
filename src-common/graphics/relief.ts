import { DEGREE } from '../data/constants';
import type { Grid } from '../data/grid';
import { type ColourScale, colourStep } from './colour-scale';

/** Red, green, blue and alpha for each pixel, top row first. */
export interface Raster {
  width: number;
  height: number;
  pixels: Uint8Array | Uint8ClampedArray;
}

/** How far full shadow moves a colour towards black, and full light towards white. */
const SHADOW = 0.5;
const HIGHLIGHT = 0.45;

/** The slope that gives half the full shade, as a multiple of the mean slope. */
const HALF_SHADE = 2.2;

/** North-west turns full circle at a pole, so the shade fades out beyond this latitude. */
const FADING_LATITUDE = 82;

/** The rise for each step from `before` to `after`, or on one side where the other is blank. */
function rise(before: number, here: number, after: number): number {
  if (Number.isNaN(before)) return Number.isNaN(after) ? 0 : after - here;
  return Number.isNaN(after) ? here - before : (after - before) / 2;
}

/**
 * Light from the north-west, from -1 (shadow) to 1 (facing it); 0 on level ground. Slopes are
 * measured against the grid's mean slope, so any quantity shades well. Depths count downwards.
 */
export function hillShade({ crs, lattice, quantity, values }: Grid): Float32Array {
  const { nx, ny, y0, dx, dy } = lattice;
  const shade = new Float32Array(values.length);
  let [total, count] = [0, 0];
  for (let j = 0; j < ny; j++) {
    const narrowing = crs.kind === 'geographic' ? Math.cos((y0 + j * dy) * DEGREE) : 1;
    const aspect = dy / (dx * Math.max(narrowing, 0.05));
    const fading = Math.min(1, Math.abs(narrowing) / Math.cos(FADING_LATITUDE * DEGREE)) ** 2;
    for (let i = 0, at = j * nx; i < nx; i++, at++) {
      const here = values[at];
      if (Number.isNaN(here)) continue;
      const east = rise(i ? values[at - 1] : NaN, here, i < nx - 1 ? values[at + 1] : NaN);
      const north = rise(j ? values[at - nx] : NaN, here, j < ny - 1 ? values[at + nx] : NaN);
      shade[at] = fading * (east * aspect - north);
      total += Math.abs(shade[at]);
      count++;
    }
  }
  const half = (HALF_SHADE * total) / count || 1;
  const sign = quantity === 'depth' ? -1 : 1;
  for (let i = 0; i < shade.length; i++) shade[i] = (sign * shade[i]) / (Math.abs(shade[i]) + half);
  return shade;
}

/** Red, green, blue and alpha for each value, in the same order. Blanks are all zero. */
export function paintValues(
  values: Float64Array,
  scale: ColourScale,
  shade?: Float32Array,
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * values.length);
  const { table } = scale;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const entry = 3 * colourStep(scale, values[i]);
    const light = shade ? shade[i] : 0;
    const kept = light < 0 ? 1 + SHADOW * light : 1 - HIGHLIGHT * light;
    const white = light > 0 ? 255 * HIGHLIGHT * light : 0;
    pixels[4 * i] = table[entry] * kept + white;
    pixels[4 * i + 1] = table[entry + 1] * kept + white;
    pixels[4 * i + 2] = table[entry + 2] * kept + white;
    pixels[4 * i + 3] = 255;
  }
  return pixels;
}
