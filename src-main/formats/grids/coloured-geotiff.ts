import { layerLook } from '../../../src-common/graphics/look';
import type { LayerStyle } from '../../../src-common/data/layer-style';
import { hillShade, paintValues } from '../../../src-common/graphics/relief';
import type { Grid } from '../../../src-common/data/grid';
import { formatMeasure } from '../../../src-common/data/units';
import type { Written } from '../format';
import { requireScale, styled } from '../style';
import { fromDateLine } from './date-line';
import { outgoingOf, rowsFromNorth } from './export';
import { bytesOf } from './binary';
import { encodeGeoTiff } from './geotiff-writer';

/** TIFF's numbers for red, green and blue, and for an alpha band that they are not multiplied by. */
const [RGB, UNASSOCIATED_ALPHA] = [2, 2];

/** One pixel for each cell, in the map's colours. Blanks are transparent. */
export async function writeColouredGeoTiff(whole: Grid, style: LayerStyle): Promise<Written> {
  const scale = requireScale(whole, style);
  const grid = fromDateLine(whole, true);
  const shade = layerLook(styled(whole, style)).hillShade ? hillShade(grid) : undefined;
  const pixels = paintValues(grid.values, scale, shade);
  // Each pixel travels as one number through the turn to the axes of its system.
  const packed = new Float64Array(new Uint32Array(pixels.buffer));
  const picture = await outgoingOf({ ...grid, quantity: 'number', values: packed });
  const rows = rowsFromNorth(picture).map((row) => bytesOf(new Uint32Array(row)));
  const bytes = await encodeGeoTiff(picture, rows, {
    bitsPerSample: Uint16Array.of(8, 8, 8, 8),
    photometric: Uint16Array.of(RGB),
    samplesPerPixel: Uint16Array.of(4),
    extraSamples: Uint16Array.of(UNASSOCIATED_ALPHA),
  });
  const [from, to] = [scale.min, scale.max].map((end) => formatMeasure(end, grid.quantity));
  const note = `The file holds colours from ${from} to ${to}, not values; a plain .tif holds those.`;
  return { bytes, notes: [note] };
}
