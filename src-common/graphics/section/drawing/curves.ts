import { roundDown } from '../../ticks';
import { formatMeasure, quantityLabel } from '../../../data/units';
import { type Curve, type FieldPlot, type Plot, type Span, plottedFields } from '../figure';
import { indexBelow } from '../../../data/section/profile';
import { type SideAxis, drawPanel } from './axes';
import { valueSpan } from './fitting';
import type { Frame } from './frame';
import { type Box, type Pen, type Point, level } from '../../pen';
import { KEY_ROW, arrangeKey, drawKey, drawSeries, unbroken } from '../../series';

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

/** Draws a curve, with a bar or a band of one standard deviation either way. */
export function drawCurve(pen: Pen, frame: Frame, curve: Curve, y: SideAxis['y']): void {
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
  drawSeries(pen, curve.mark, points, colour);
}

function sideFor(box: Box, curves: Curve[], frame: Frame, residual: boolean): SideAxis {
  const [{ quantity }] = curves;
  const [least, greatest] = valueSpan(
    curves.map((curve) => curve.values.subarray(...inSight(curve, frame))),
  ) ?? [0, 0];
  const size = Math.max(-least, greatest);
  const [low, high] = residual ? [-size, size] : [least, greatest];
  const margin = (residual ? 0.15 : 0.08) * (high - low) || 0.01 * size || 1e-5;
  const span: Span = [low - margin, high + margin];
  const y = (value: number): number =>
    box.bottom - ((value - span[0]) / (span[1] - span[0])) * (box.bottom - box.top);
  if (!residual)
    return {
      label: quantity === 'magnetic' ? 'Magnetic' : quantityLabel(quantity),
      quantity,
      span,
      y,
    };
  const tick = roundDown(span[1]);
  return { label: 'Residual', quantity, span: [-tick, tick], y };
}

export function misfitText({ rms, residual }: FieldPlot): string {
  return rms === undefined || !residual
    ? ''
    : `RMS misfit ${formatMeasure(rms, residual.quantity, 3)}`;
}

function drawHeading(pen: Pen, box: Box, plot: FieldPlot, curves: Curve[]): void {
  const y = box.top - 15;
  const misfit = misfitText(plot);
  const strong = { align: 'right', weight: 600, size: 12 } as const;
  pen.text(misfit, [box.right, y], strong);
  const key = arrangeKey(pen, curves, box.right - box.left - pen.measure(misfit, strong) - 12, 2);
  drawKey(pen, key, { left: box.left, top: y - (key.length * KEY_ROW) / 2 });
}

export function drawPlot(pen: Pen, frame: Frame, plot: Plot): void {
  const [fields, { curves: boxes, residual: lower }] = [plottedFields(plot), frame.panels];
  const residual = lower && fields[0].residual;
  fields.forEach((field, i) => {
    const side = sideFor(boxes[i], field.curves, frame, false);
    drawPanel(pen, frame, boxes[i], side, () =>
      field.curves.forEach((curve) => drawCurve(pen, frame, curve, side.y)),
    );
    drawHeading(pen, boxes[i], field, [...field.curves, ...(residual ? [residual] : [])]);
  });
  if (lower && residual) {
    const side = sideFor(lower, [residual], frame, true);
    drawPanel(pen, frame, lower, side, () => {
      pen.line(level(lower.left, lower.right, pen.snap(side.y(0))), pen.ink.muted);
      drawCurve(pen, frame, residual, side.y);
    });
  }
}
