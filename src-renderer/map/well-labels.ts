/** The labels of wells, and the symbol of those that stopped short of their target. */
import { lookOf } from '../../src-common/graphics/look';
import { placeWellLabels, stoppedSymbol, wellMarks } from '../../src-common/graphics/well-marks';
import type { CanvasPen } from '../views/canvas';
import type { Entry } from './layer-stack';
import { type Viewport, copyNear } from './plane';
import type { StationDrawing } from './station-drawing';

const TEXT = { size: 11, weight: 600, align: 'left', colour: '#111', halo: '#fff' } as const;
const LINE_HEIGHT = 14;

export function drawWellLabels(
  pen: CanvasPen,
  viewport: Viewport,
  stations: Entry<StationDrawing>[],
): void {
  const wells = stations.flatMap(({ shown, drawing }) => {
    const marks = shown.dataset.kind === 'table' ? wellMarks(shown.dataset) : undefined;
    const radius = marks ? lookOf(shown).pointSize / 2 : 0;
    return (marks ?? []).map((mark) => {
      const [east, south] = drawing.placeOf(mark.row);
      const [x, y] = viewport.toScreen([copyNear(east, viewport.centre[0]), south]);
      return { ...mark, x, y, radius };
    });
  });
  for (const { x, y, radius } of wells.filter(({ reached }) => !reached)) {
    const corners = stoppedSymbol(x, y, radius + 0.5);
    pen.paths([[...corners, corners[0]]], { fill: '#fff', stroke: '#111' });
  }
  const sizeOf = (label: string): { width: number; height: number } => ({
    width: pen.measure(label, TEXT),
    height: LINE_HEIGHT,
  });
  const gap = 2 * Math.max(0, ...wells.map(({ radius }) => radius));
  const frame = { x: 0, y: 0, width: pen.width, height: pen.height };
  for (const { label, x, y, height } of placeWellLabels(wells, sizeOf, gap, frame)) {
    pen.text(label, [x, y + height / 2 + 1], TEXT);
  }
}
