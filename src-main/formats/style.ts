import type { ColourScale } from '../../src-common/graphics/colour-scale';
import { contourInterval } from '../../src-common/graphics/contours';
import { type StyledData, layerScale } from '../../src-common/graphics/look';
import type { LayerStyle } from '../../src-common/data/layer-style';
import { requireContours, requireRelief } from '../../src-common/graphics/contour-overlay';
import type { Dataset } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import type { Grid } from '../../src-common/data/grid';
import type { Overlay } from '../../src-common/data/overlay';
import { formatMeasure } from '../../src-common/data/units';

/** A dataset as the map would show it. */
export function styled(dataset: Dataset, style: LayerStyle): StyledData {
  return { dataset, layer: { id: 0, name: dataset.name, opacity: 1, style } };
}

export function requireScale(grid: Grid, style: LayerStyle): ColourScale {
  const scale = layerScale(styled(grid, style));
  if (scale) return scale;
  throw new InputError(`"${grid.name}" is blank everywhere, so it has no colours; write a .tif.`);
}

/** The interval (SI) at which the map shows contours, or would if they were switched on. */
export function styledInterval(grid: Grid, style: LayerStyle): number {
  return contourInterval(requireScale(grid, style), style.contourInterval);
}

export function styledContours(grid: Grid, style: LayerStyle, notes: string[]): Overlay {
  requireRelief(grid);
  const interval = styledInterval(grid, style);
  notes.push(
    `The grid is written as its contours, every ${formatMeasure(interval, grid.quantity)}.`,
  );
  return requireContours(grid, interval, (message) => notes.push(message));
}
