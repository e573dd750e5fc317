/** The legend of the model's panel, in a strip of its own so that it hides nothing. */
import { COLOUR_STEPS, cssColour } from '../../palettes';
import { measureTicks } from '../../ticks';
import { withUnit } from '../../../data/format';
import type { KeyEntry } from '../figure';
import { GHOST_DASHES } from './bodies';
import { type Box, type SectionPen, level } from './pen';

const BAR = { width: 190, height: 8 };

/** Returns the left end of what it drew. */
function drawScale(
  pen: SectionPen,
  { title, unit, key }: KeyEntry,
  right: number,
  top: number,
  room: number,
): number {
  if (typeof key === 'string') return right;
  const width = Math.min(BAR.width, 0.6 * room);
  const left = right - width - 8;
  for (let x = 0; x < width; x++)
    pen.box(
      left + x,
      top + 2,
      1.5,
      BAR.height,
      cssColour(key.table, Math.floor((x / width) * COLOUR_STEPS)),
    );
  for (const { value, label } of measureTicks(key.quantity, [key.min, key.max], width / 60).ticks) {
    const x = left + ((value - key.min) / (key.max - key.min)) * width;
    pen.box(pen.snap(x), top + 2 + BAR.height, 1, 3, pen.ink.muted);
    pen.text(label, [x, top + 20], { size: 10.5 });
  }
  const name = withUnit(pen.shorten(title, Math.min(170, room - width - 60)), unit);
  pen.text(name, [left - 8, top + 7], { align: 'right' });
  return left - pen.measure(name) - 24;
}

/** Colour scales at the right, and lines in two rows at the left. */
export function drawKey(pen: SectionPen, box: Box, legends: KeyEntry[]): void {
  const scales = legends.filter(({ key }) => typeof key !== 'string').slice(0, 2);
  const room = (box.right - box.left) / Math.max(scales.length, 1.5);
  const right = scales.reduce(
    (end, legend) => drawScale(pen, legend, end, box.top, room),
    box.right,
  );
  const lines = legends.flatMap(({ key, ...rest }) =>
    typeof key === 'string' ? [{ ...rest, colour: key }] : [],
  );
  const columns = Math.max(
    Math.min(Math.ceil(lines.length / 2), Math.floor((right - box.left) / 90)),
    1,
  );
  const width = Math.min((right - box.left) / columns, 230);
  lines.slice(0, 2 * columns).forEach(({ title, colour, dashed }, i) => {
    const [x, y] = [box.left + Math.floor(i / 2) * width, box.top + 7 + 14 * (i % 2)];
    pen.paths([level(x, x + 15, y)], {
      stroke: colour,
      width: 2,
      dashes: dashed ? GHOST_DASHES : [],
    });
    pen.text(pen.shorten(title, width - 28), [x + 21, y], { align: 'left' });
  });
}
