/** The labels of wells, and the symbol of those that stopped short of their target. */
import { boxAt } from '../../../src-common/graphics/pen';
import {
  type WellMark,
  placeWellLabels,
  stoppedSymbol,
} from '../../../src-common/graphics/well-marks';
import { INK, type Mark, WHITE, label } from '../page/marks';
import { textWidth } from '../page/text';
import type { StationRoom } from './stations';

const TEXT = { size: 6.5, bold: true, colour: INK };

export function stoppedMark(x: number, y: number, radius: number, fill: string): Mark {
  const runs = [stoppedSymbol(x, y, radius).flat()];
  return { type: 'path', runs, closed: true, fill, stroke: INK, width: radius / 5 };
}

export function wellLabels(
  wells: (WellMark & { x: number; y: number })[],
  { view, crowd, radius }: StationRoom,
): Mark[] {
  const sizeOf = (text: string): { width: number; height: number } => ({
    width: textWidth(text, TEXT),
    height: 1.2 * TEXT.size,
  });
  return placeWellLabels(wells, sizeOf, 2 * radius, view.frame).map(({ label: text, ...box }) => {
    crowd.take(boxAt(box.x, box.y, box.width, box.height));
    return label(text, box.x, box.y + box.height / 2, { ...TEXT, anchor: 'middle', halo: WHITE });
  });
}
