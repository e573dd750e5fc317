import { measureTicks } from '../../ticks';
import { withUnit } from '../../../data/format';
import type { Quantity } from '../../../data/units';
import type { Span } from '../figure';
import type { Frame } from './frame';
import type { Box, Point, SectionPen } from './pen';

/** Pixels between ticks, roughly. */
const SPACING = { across: 90, down: 36 };

function distanceTicks({ camera, box }: Frame): ReturnType<typeof measureTicks> {
  return measureTicks(
    'distance',
    [camera.from, camera.to],
    Math.max((box.right - box.left) / SPACING.across, 2),
  );
}

export interface Side {
  label: string;
  quantity: Quantity;
  /** The values that get ticks. */
  span: Span;
  y(value: number): number;
}

/** A panel's grid, its contents, and its border with the scale at its left. */
export function drawPanel(
  pen: SectionPen,
  frame: Frame,
  box: Box,
  side: Side,
  contents: () => void,
): void {
  const { left, right, top, bottom } = box;
  const { unit, ticks } = measureTicks(
    side.quantity,
    side.span,
    Math.max((bottom - top) / SPACING.down, 2),
  );
  const columns = distanceTicks(frame).ticks.map(({ value }) => pen.snap(frame.x(value)));
  pen.faded(0.55, () => {
    for (const x of columns) pen.box(x, top, 1, bottom - top, pen.ink.border);
    for (const { value } of ticks)
      pen.box(left, pen.snap(side.y(value)), right - left, 1, pen.ink.border);
  });
  pen.clipped(box, contents);
  const [xs, ys] = [
    [left, right],
    [top, bottom],
  ].map((ends) => ends.map((at) => pen.snap(at) + 0.5));
  const border = [0, 1, 3, 2, 0, 1].map((corner): Point => [xs[corner % 2], ys[corner >> 1]]);
  pen.paths([border], { stroke: pen.ink.muted });
  for (const x of columns) pen.box(x, bottom, 1, 4, pen.ink.muted);
  for (const { value, label } of ticks) {
    const y = pen.snap(side.y(value));
    pen.box(left - 4, y, 4, 1, pen.ink.muted);
    // A tiny residual's zeros would run into the title.
    const short = /^−?0\.000/.test(label)
      ? Number(label.replace('−', '-')).toExponential().replace('0e+0', '0')
      : label;
    pen.text(short, [left - 7, Math.min(Math.max(y + 1, top + 3), bottom - 2)], { align: 'right' });
  }
  const title = withUnit(side.label, unit);
  const style = { angle: -Math.PI / 2, colour: pen.ink.muted };
  pen.text(
    pen.measure(title) < bottom - top + 8 ? title : side.label,
    [12, (top + bottom) / 2],
    style,
  );
}

export function drawDistanceAxis(pen: SectionPen, frame: Frame, ends: string[]): void {
  const { left, right, bottom } = frame.box;
  const { unit, ticks } = distanceTicks(frame);
  const muted = { colour: pen.ink.muted };
  for (const { value, label } of ticks) pen.text(label, [frame.x(value), bottom + 14]);
  const { exaggeration } = frame.camera;
  const title = `${withUnit('Distance', unit)}  ·  ${exaggeration === 1 ? 'true scale' : `vertical ×${exaggeration}`}`;
  pen.text(title, [(left + right) / 2, bottom + 31], muted);
  const room = (right - left - pen.measure(title)) / 2 - 10;
  ends.forEach((end, i) => {
    pen.text(pen.shorten(end, room), [i ? right : left, bottom + 31], {
      ...muted,
      align: i ? 'right' : 'left',
    });
  });
}
