/** The legend of the model's panel, in a strip of its own so that it hides nothing. */
import { COLOUR_STEPS, cssColour } from '../../palettes';
import { measureTicks } from '../../ticks';
import { withUnit } from '../../../data/format';
import type { KeyEntry } from '../figure';
import { GHOST_DASHES } from './bodies';
import { type Box, type Point, type SectionPen, level } from './pen';

const BAR = { width: 190, height: 8 };

/** A bar where a well met its target, or an open arrowhead where it stopped short. */
export function drawWellFoot(
  pen: SectionPen,
  [x, y]: Point,
  colour: string,
  stopped?: boolean,
): void {
  if (!stopped) return pen.paths([level(x - 5, x + 5, y)], { stroke: colour, width: 2.5 });
  const arrowhead: Point[] = [...level(x - 4.5, x + 4.5, y), [x, y + 8], [x - 4.5, y]];
  pen.paths([arrowhead], { fill: pen.ink.paper, stroke: colour, width: 1.5 });
}

function drawSample(
  pen: SectionPen,
  [x, y]: Point,
  entry: Omit<KeyEntry, 'key'>,
  colour: string,
): void {
  const { symbol, dashed } = entry;
  if (typeof symbol === 'number') pen.faded(symbol, () => pen.box(x, y - 5, 15, 10, colour));
  else if (symbol === 'stopped') drawWellFoot(pen, [x + 7.5, y - 4], colour, true);
  else if (symbol) drawWellFoot(pen, [x + 7.5, y], colour);
  else {
    const dashes = dashed ? GHOST_DASHES : [];
    pen.paths([level(x, x + 15, y)], { stroke: colour, width: 2, dashes });
  }
}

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
  lines.slice(0, 2 * columns).forEach(({ colour, ...entry }, i) => {
    const [x, y] = [box.left + Math.floor(i / 2) * width, box.top + 7 + 14 * (i % 2)];
    drawSample(pen, [x, y], entry, colour);
    pen.text(pen.shorten(entry.title, width - 28), [x + 21, y], { align: 'left' });
  });
}
