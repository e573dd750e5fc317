import { paintValues } from './relief';
import { type Table, rowCount } from '../data/table';
import { type StyledData, layerScale, colouredValues, layerLook } from './look';
import { colourChannels } from './palettes';

const GREY = 140;

/** Red, green, blue and alpha for each row: grey without a value, and alpha 0 when switched off. */
export function stationColours(shown: StyledData, table: Table): Uint8ClampedArray<ArrayBuffer> {
  const [scale, column] = [layerScale(shown), colouredValues(shown)];
  const colours =
    scale && column
      ? paintValues(column.values, scale)
      : new Uint8ClampedArray(4 * rowCount(table));
  const plain = scale ? [GREY, GREY, GREY] : colourChannels(layerLook(shown).colour);
  for (let row = 0; 4 * row < colours.length; row++) {
    const off = table.excluded?.[row];
    if (!off && colours[4 * row + 3]) continue;
    for (let k = 0; k < 3; k++) colours[4 * row + k] = off ? GREY : plain[k];
    colours[4 * row + 3] = off ? 0 : 255;
  }
  return colours;
}

/** A fragment shader's disc with a dark rim, or a ring where alpha is 0. It is premultiplied. */
export const STATION_SYMBOL = `
vec4 stationSymbol(vec4 colour, float diameter, float pixel) {
  float inside = diameter / 2.0 - length(gl_PointCoord - 0.5) * (diameter + 1.0);
  float cover = clamp(inside + 0.5, 0.0, 1.0);
  if (colour.a < 0.5) return vec4(colour.rgb, 1.0) * cover * clamp(1.6 * pixel + 0.5 - inside, 0.0, 1.0);
  float rim = clamp(0.8 * pixel + 0.5 - inside, 0.0, 1.0) * smoothstep(3.5, 7.0, diameter / pixel);
  return vec4(mix(colour.rgb, vec3(0.07), 0.85 * rim), 1.0) * cover;
}`;
