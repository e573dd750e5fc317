import { measureTicks } from '../../ticks';
import { withUnit } from '../../../data/format';
import type { Quantity } from '../../../data/units';
import type { Span } from '../figure';
import type { Frame } from './frame';
import { type Graduation, drawRuling, drawTicks, drawFitted, ticksOnSide } from '../../axes';
import { type Box, type Pen, UPWARDS } from '../../pen';

/** Pixels between ticks, roughly. */
const SPACING = { across: 90, down: 36 };

function distanceTicks(frame: Frame): { unit: string; ticks: Graduation } {
  const { camera, box } = frame;
  const count = Math.max((box.right - box.left) / SPACING.across, 2);
  const { unit, ticks } = measureTicks('distance', [camera.from, camera.to], count);
  return { unit, ticks: ticks.map(({ value, label }) => ({ at: frame.x(value), label })) };
}

export interface SideAxis {
  label: string;
  quantity: Quantity;
  /** The values that get ticks. */
  span: Span;
  y(value: number): number;
}

/** A panel's grid, its contents, and its border with the scale at its left. */
export function drawPanel(
  pen: Pen,
  frame: Frame,
  box: Box,
  side: SideAxis,
  contents: () => void,
): void {
  const { top, bottom } = box;
  const count = Math.max((bottom - top) / SPACING.down, 2);
  const { unit, ticks } = measureTicks(side.quantity, side.span, count);
  const rows = ticks.map(({ value, label }) => ({
    at: side.y(value),
    // A tiny residual's zeros would run into the title.
    label: /^−?0\.000/.test(label)
      ? Number(label.replace('−', '-')).toExponential().replace('0e+0', '0')
      : label,
  }));
  const columns = distanceTicks(frame).ticks;
  drawRuling(pen, box, columns, rows);
  pen.clipped(box, contents);
  pen.border(box, pen.ink.muted);
  const feet = box === frame.box ? columns : columns.map(({ at }) => ({ at, label: '' }));
  drawTicks(pen, ticksOnSide(box, 'bottom', feet));
  drawTicks(pen, ticksOnSide(box, 'left', rows), {
    bounds: { ...box, left: 0, top: top - 2, bottom: bottom + 2 },
  });
  // A panel too low for its unit has that of the panel above.
  const title = withUnit(side.label, unit);
  const room = bottom - top + 6;
  drawFitted(
    pen,
    0.8 * pen.measure(title) < room ? title : side.label,
    [12, (top + bottom) / 2],
    room,
    { angle: UPWARDS },
  );
}

export function drawDistanceAxis(pen: Pen, frame: Frame, ends: string[]): void {
  const { left, right, bottom } = frame.box;
  const { unit } = distanceTicks(frame);
  const { exaggeration } = frame.camera;
  const title = `${withUnit('Distance', unit)}  ·  ${exaggeration === 1 ? 'true scale' : `vertical ×${exaggeration}`}`;
  pen.text(title, [(left + right) / 2, bottom + 31]);
  const room = (right - left - pen.measure(title)) / 2 - 10;
  ends.forEach((end, i) => {
    if (pen.measure(end) > room) return;
    pen.text(end, [i ? right : left, bottom + 31], {
      colour: pen.ink.muted,
      align: i ? 'right' : 'left',
    });
  });
}
