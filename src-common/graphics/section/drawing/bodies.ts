import type { Body, PolygonModel } from '../../../data/polygons';
import { formatMeasure } from '../../../data/units';
import { depthsAt, placesOf } from '../../../data/section/outline';
import { DASHES } from '../../series';
import type { Frame } from './frame';
import type { Point, Pen } from '../../pen';

/** Dense bodies are warm and light ones cool; neighbours in the list differ. */
const FILLS = {
  dense: ['#e8590c', '#d6336c', '#e0a100', '#a0522d'],
  light: ['#1c7ed6', '#0ca678', '#7950f2', '#15aabf'],
};

/** Distances across a body at which room for its label is looked for. */
const LABEL_TRIES = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];

export function contrastText({ contrast, susceptibility, remanence }: Body): string {
  const parts = [
    `${contrast < 0 ? '−' : '+'}${formatMeasure(Math.abs(contrast), 'density')}`,
    susceptibility && formatMeasure(susceptibility, 'susceptibility', 3).replace(/^-/, '−'),
    remanence?.strength && formatMeasure(remanence.strength, 'magnetisation', 3),
  ];
  return parts.filter(Boolean).join(', ');
}

function drawLabel(pen: Pen, frame: Frame, body: Body, points: Point[]): void {
  const { left, right, top, bottom } = frame.box;
  const xs = points.map(([x]) => x);
  const [from, to] = [Math.max(Math.min(...xs), left), Math.min(Math.max(...xs), right)];
  let best = { x: 0, y: 0, room: 0 };
  for (const share of LABEL_TRIES) {
    const x = from + share * (to - from);
    const ys = depthsAt(points, x).map((y) => Math.min(Math.max(y, top), bottom));
    for (let k = 0; k < ys.length; k += 2) {
      if (ys[k + 1] - ys[k] > 1.3 * best.room)
        best = { x, y: (ys[k] + ys[k + 1]) / 2, room: ys[k + 1] - ys[k] };
    }
  }
  if (best.room === 0 || to <= from) return;
  const style = { halo: pen.ink.paper };
  const name = pen.shorten(body.name, 160);
  if (best.room < 30 && to - from > 200)
    return pen.text(`${name}  ${contrastText(body)}`, [best.x, best.y], style);
  const y = best.room < 30 || to - from < 90 ? best.y + best.room / 2 + 20 : best.y;
  pen.text(name, [best.x, y - 7], { ...style, weight: 600 });
  pen.text(contrastText(body), [best.x, y + 7], style);
}

/** An outline on the screen, back to its first point. */
export function ringOn(frame: Frame, model: PolygonModel, { outline }: Body): Point[] {
  return placesOf(model, [...outline, outline[0]]).map((place) => frame.toScreen(place));
}

/** `fill` is the opacity of the bodies' colours. */
export function drawBodies(pen: Pen, frame: Frame, model: PolygonModel, fill: number): void {
  const outlines = model.bodies.map((body) => ringOn(frame, model, body));
  model.bodies.forEach(({ contrast }, i) => {
    const fills = contrast < 0 ? FILLS.light : FILLS.dense;
    const colour = contrast ? fills[i % fills.length] : pen.ink.muted;
    pen.faded(fill, () => pen.paths([outlines[i]], { fill: colour }));
    pen.faded(0.6, () => pen.paths([outlines[i]], { stroke: pen.ink.paper, width: 3 }));
    pen.paths([outlines[i]], { stroke: pen.ink.text, width: 1.2 });
  });
  model.bodies.forEach((body, i) => drawLabel(pen, frame, body, outlines[i]));
}

/** Another model, to compare with. */
export function drawGhost(pen: Pen, frame: Frame, model: PolygonModel, colour: string): void {
  const outlines = model.bodies.map((body) => ringOn(frame, model, body));
  pen.faded(0.8, () => pen.paths(outlines, { stroke: pen.ink.paper, width: 2.5 }));
  pen.paths(outlines, { stroke: colour, width: 1.5, dashes: DASHES });
}
