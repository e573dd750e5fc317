import { roundDown } from '../../ticks';
import { formatMeasure, quantityLabel } from '../../../data/units';
import type { Curve, Plot, Span } from '../figure';
import { indexBelow } from '../../../data/section/profile';
import { type Side, drawPanel } from './axes';
import { spanOf } from './fitting';
import type { Frame } from './frame';
import { type Box, type Point, type SectionPen, distinct, level, unbroken } from './pen';

/** The part of a curve that is in sight, and one point beyond on each side. */
export function inSight({ distance }: Pick<Curve, 'distance'>, { camera }: Frame): Span {
  return [
    Math.max(indexBelow(distance, camera.from), 0),
    Math.min(indexBelow(distance, camera.to) + 2, distance.length),
  ];
}

/** More runs than a screen has pixels. */
const MOST_RUNS = 3000;

/** The indices to draw: of a very long curve, only the lowest and the highest of each short run. */
export function thinned(values: Float64Array, [start, end]: Span): number[] {
  const [kept, run] = [[] as number[], Math.ceil((end - start) / MOST_RUNS)];
  for (let first = start; first < end; first += run) {
    let [low, high] = [first, first];
    for (let i = first + 1; i < Math.min(first + run, end); i++) {
      if (values[i] < values[low] || Number.isNaN(values[low])) low = i;
      if (values[i] > values[high] || Number.isNaN(values[high])) high = i;
    }
    kept.push(...(low === high ? [low] : [Math.min(low, high), Math.max(low, high)]));
  }
  return kept;
}

function drawMarks(
  pen: SectionPen,
  points: Point[],
  { mark, colour = pen.ink.text }: Pick<Curve, 'mark' | 'colour'>,
): void {
  if (mark === 'line') return pen.paths(unbroken(points), { stroke: colour, width: 1.7 });
  const radius = (points.length > 300 ? 1.5 : 2.3) * (mark === 'rings' ? 1.6 : 1);
  const paint = mark === 'points' ? { fill: colour } : { stroke: colour, width: 1.1 };
  pen.ovals(distinct(points), [radius, radius], paint);
}

/** Draws a curve, with a bar or a band of one standard deviation either way. */
export function drawCurve(pen: SectionPen, frame: Frame, curve: Curve, y: Side['y']): void {
  const { distance, values, deviations, colour = pen.ink.text } = curve;
  const drawn = thinned(values, inSight(curve, frame));
  const points = drawn.map((i): Point => [frame.x(distance[i]), y(values[i])]);
  if (deviations) {
    const [low, high] = [-1, 1].map((sign) =>
      points.map(([x], i): Point => [x, y(values[drawn[i]] + sign * deviations[drawn[i]])]),
    );
    if (curve.mark === 'line') {
      const [under, over] = [unbroken(low), unbroken(high)];
      const bands = under.map((run, i) => [...run, ...over[i].reverse()]);
      pen.faded(0.18, () => pen.paths(bands, { fill: colour }));
    } else {
      const bars = low.flatMap((point, i) => unbroken([point, high[i]]));
      pen.faded(0.4, () => pen.paths(bars, { stroke: colour }));
    }
  }
  drawMarks(pen, points, curve);
}

function sideFor(box: Box, curves: Curve[], frame: Frame, residual: boolean): Side {
  const [{ quantity }] = curves;
  const [least, greatest] = spanOf(
    curves.map((curve) => curve.values.subarray(...inSight(curve, frame))),
  ) ?? [0, 0];
  const size = Math.max(-least, greatest);
  const [low, high] = residual ? [-size, size] : [least, greatest];
  const margin = (residual ? 0.15 : 0.08) * (high - low) || 0.01 * size || 1e-5;
  const span: Span = [low - margin, high + margin];
  const y = (value: number): number =>
    box.bottom - ((value - span[0]) / (span[1] - span[0])) * (box.bottom - box.top);
  if (!residual) return { label: quantityLabel(quantity), quantity, span, y };
  const tick = roundDown(span[1]);
  return { label: 'Residual', quantity, span: [-tick, tick], y };
}

export function misfitText({ rms, residual }: Plot): string {
  return rms === undefined || !residual
    ? ''
    : `RMS misfit ${formatMeasure(rms, residual.quantity, 3)}`;
}

function drawHeading(pen: SectionPen, box: Box, plot: Plot): void {
  const y = box.top - 14;
  const misfit = misfitText(plot);
  const strong = { align: 'right', weight: 600, size: 12 } as const;
  pen.text(misfit, [box.right, y], strong);
  const curves = [...plot.curves, ...(plot.residual ? [plot.residual] : [])];
  const room = (box.right - box.left - pen.measure(misfit, strong)) / curves.length - 36;
  let x = box.left;
  for (const curve of curves) {
    const label = pen.shorten(curve.label, room);
    drawMarks(pen, curve.mark === 'line' ? level(x, x + 16, y) : [[x + 10, y]], curve);
    pen.text(label, [x + 21, y], { align: 'left' });
    x += 36 + pen.measure(label);
  }
}

export function drawPlot(pen: SectionPen, frame: Frame, plot: Plot): void {
  const { curves: upper, residual: lower } = frame.panels;
  const { curves, residual } = plot;
  if (upper) {
    const side = sideFor(upper, curves, frame, false);
    drawPanel(pen, frame, upper, side, () =>
      curves.forEach((curve) => drawCurve(pen, frame, curve, side.y)),
    );
    drawHeading(pen, upper, plot);
  }
  if (lower && residual) {
    const side = sideFor(lower, [residual], frame, true);
    drawPanel(pen, frame, lower, side, () => {
      pen.box(lower.left, pen.snap(side.y(0)), lower.right - lower.left, 1, pen.ink.muted);
      drawCurve(pen, frame, residual, side.y);
    });
  }
}
