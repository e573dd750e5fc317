/** The legend of the model's panel, in a strip of its own so that it hides nothing. */
import { withUnit } from '../../../data/format';
import { drawFitted } from '../../axes';
import { BAR_THICKNESS, type Legend, drawColourBar } from '../../legend';
import { type Box, type Pen, type Point, boxAt } from '../../pen';
import { KEY_ROW, type KeyItem, arrangeKey, drawKey, keyLength } from '../../series';

const BAR = { width: 190, row: 32, gap: 32 };

/** The strip's height is needed before there is a pen, so letters are taken at this generous width. */
const LETTER = 6.6;

interface Strip {
  scales: Legend[];
  lines: KeyItem[];
  /** Everything shares one row of scales, with the lines in two rows at its left. */
  compact: boolean;
  height: number;
}

const captionOf = ({ title, unit }: Legend): string => withUnit(title, unit);

function rowsFor(lines: KeyItem[], width: number): number {
  let [rows, used] = [0, Infinity];
  for (const { label } of lines) {
    const length = keyLength(LETTER * label.length);
    [rows, used] = used + length > width ? [rows + 1, length] : [rows, used + length];
  }
  return rows;
}

/** Where one row would cut names short, each scale has a row of its own, over those of the lines. */
export function arrangeStrip(legends: Legend[], width: number): Strip {
  const scales = legends.filter(({ key }) => typeof key !== 'string').slice(0, 2);
  const lines = legends.flatMap(({ title: label, key, dashed, symbol }): KeyItem[] =>
    typeof key === 'string'
      ? [{ label, colour: key, mark: symbol ?? (dashed ? 'guide' : 'line') }]
      : [],
  );
  const left = scales.reduce(
    (room, each) => room - BAR.width - BAR.gap - LETTER * captionOf(each).length,
    width,
  );
  const fits = lines.every(({ label }) => keyLength(LETTER * label.length) <= left);
  const compact = left >= 0 && fits && rowsFor(lines, left) <= 2;
  const stacked = BAR.row * scales.length + KEY_ROW * rowsFor(lines, width) + 4;
  return { scales, lines, compact, height: legends.length && (compact ? BAR.row : stacked) };
}

export function drawLegendStrip(pen: Pen, box: Box, legends: Legend[]): void {
  const whole = box.right - box.left;
  const { scales, lines, compact } = arrangeStrip(legends, whole);
  let { right, top } = box;
  for (const legend of scales) {
    if (typeof legend.key === 'string') continue;
    const width = Math.min(BAR.width, 0.45 * whole);
    const bar = boxAt(right - width - 8, top + 1, width, BAR_THICKNESS);
    drawColourBar(pen, legend.key, bar);
    const at: Point = [bar.left - 8, top + 7];
    const taken = drawFitted(pen, captionOf(legend), at, at[0] - 8, { align: 'right' });
    if (compact) right -= width + BAR.gap + taken;
    else top += BAR.row;
  }
  const rows = compact ? 2 : Math.floor((box.bottom - top) / KEY_ROW);
  drawKey(pen, arrangeKey(pen, lines, right - box.left, rows), { left: box.left, top });
}
