/** The labels of wells, and the symbol of those that stopped short of their target. */
import { TEXT_SIZE, boxAt } from '../../src-common/graphics/pen';
import { layerLook } from '../../src-common/graphics/look';
import { drawWellMarks, wellMarks } from '../../src-common/graphics/well-marks';
import type { CanvasPen } from '../views/canvas';
import type { Entry } from './layer-stack';
import { type Viewport, copyNear } from './plane';
import type { StationDrawing } from './station-drawing';

export function drawWellLabels(
  pen: CanvasPen,
  viewport: Viewport,
  stations: Entry<StationDrawing>[],
): void {
  const wells = stations.flatMap(({ shown, drawing }) => {
    const { layer, dataset } = shown;
    const marks = dataset.kind === 'table' ? wellMarks(dataset, layer.style.column) : undefined;
    const radius = marks ? layerLook(shown).pointSize / 2 + 0.5 : 0;
    return (marks ?? []).map((mark) => {
      const [east, south] = drawing.placeOf(mark.row);
      const [x, y] = viewport.toScreen([copyNear(east, viewport.centre[0]), south]);
      return { ...mark, x, y, radius };
    });
  });
  drawWellMarks(pen, wells, boxAt(0, 0, pen.width, pen.height), TEXT_SIZE);
}
