/** The legend of the model's panel, in a strip of its own so that it hides nothing. */
import { withUnit } from '../../../data/format';
import { drawFitted } from '../../axes';
import { BAR_THICKNESS, type Legend, drawColourBar } from '../../legend';
import { type Box, type Pen, type Point, boxAt } from '../../pen';
import { type KeyItem, arrangeKey, drawKey } from '../../series';

const BAR_WIDTH = 190;

/** Colour scales at the right, and lines in two rows at the left. */
export function drawLegendStrip(pen: Pen, box: Box, legends: Legend[]): void {
  const scales = legends.filter(({ key }) => typeof key !== 'string').slice(0, 2);
  const lines = legends.flatMap(({ title: label, key, dashed, symbol }): KeyItem[] =>
    typeof key === 'string'
      ? [{ label, colour: key, mark: symbol ?? (dashed ? 'guide' : 'line') }]
      : [],
  );
  const room = (box.right - box.left) / (scales.length + (lines.length ? 0.5 : 0));
  let { right } = box;
  for (const legend of scales) {
    if (typeof legend.key === 'string') continue;
    const width = Math.min(BAR_WIDTH, 0.45 * room);
    const bar = boxAt(right - width - 8, box.top + 1, width, BAR_THICKNESS);
    drawColourBar(pen, legend.key, bar);
    const caption = withUnit(legend.title, legend.unit);
    const at: Point = [bar.left - 8, box.top + 7];
    right = bar.left - 24 - drawFitted(pen, caption, at, room - width - 24, { align: 'right' });
  }
  drawKey(pen, arrangeKey(pen, lines, right - box.left, 2), box);
}
