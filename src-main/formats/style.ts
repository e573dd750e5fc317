import type { ColourScale } from '../../src-compute/model/cartography/colour-scale';
import { contourInterval } from '../../src-compute/model/cartography/contours';
import { type StyledData, scaleOf } from '../../src-compute/model/cartography/look';
import { requireContours, requireRelief } from '../../src-compute/model/contour-overlay';
import type { Dataset } from '../../src-compute/model/dataset';
import { InputError } from '../../src-compute/model/errors';
import type { Grid } from '../../src-compute/model/grid';
import type { Overlay } from '../../src-compute/model/overlay';
import type { ExportStyle } from '../../src-compute/model/reading';
import { formatMeasure } from '../../src-compute/model/units';

/** A dataset as the map would show it. */
export function styled(dataset: Dataset, style: ExportStyle): StyledData {
  return { dataset, layer: { id: 0, opacity: 1, style } };
}

export function requireScale(grid: Grid, style: ExportStyle): ColourScale {
  const scale = scaleOf(styled(grid, style));
  if (scale) return scale;
  throw new InputError(`"${grid.name}" is blank everywhere, so it has no colours; write a .tif.`);
}

/** The interval (SI) at which the map shows contours, or would if they were switched on. */
export function styledInterval(grid: Grid, style: ExportStyle): number {
  return contourInterval(requireScale(grid, style), style.contourInterval);
}

export function styledContours(grid: Grid, style: ExportStyle, notes: string[]): Overlay {
  requireRelief(grid);
  const interval = styledInterval(grid, style);
  notes.push(
    `The grid is written as its contours, every ${formatMeasure(interval, grid.quantity)}.`,
  );
  return requireContours(grid, interval, (message) => notes.push(message));
}
