import type { Body, PolygonModel } from '../../src-common/data/polygons';
import { ringOn } from '../../src-common/graphics/section/drawing/bodies';
import type { Frame } from '../../src-common/graphics/section/drawing/frame';
import { edgesOf, placesOf, vertexAt } from '../../src-common/data/section/outline';
import type { CanvasPen } from '../views/canvas';
import type { Editor } from './editor.svelte';

const TANGLED = '#f03e3e';
const FREE = '#fab005';

/** Pixels between handles, on average, below which they are crowded. */
const HANDLE_GAP = 12;

function drawSketch(pen: CanvasPen, frame: Frame, { sketch, aim, tool }: Editor): void {
  const points = sketch
    ? placesOf(sketch.model, sketch.outline).map((place) => frame.toScreen(place))
    : [];
  const next = aim && frame.toScreen(aim.place);
  pen.line(points, pen.ink.accent, 2);
  if (next && points.length > 0) {
    const ahead = [points[points.length - 1], next, ...(tool === 'body' ? [points[0]] : [])];
    pen.paths([ahead], { stroke: pen.ink.accent, width: 1.3, dashes: [4, 4] });
  }
  for (const point of points) pen.dot(point, 3.5, pen.ink.paper, pen.ink.accent);
  if (next) pen.crosshair(next);
}

/** Handles, the selection, tangles, and the outline being drawn. */
export function drawEditor(
  pen: CanvasPen,
  frame: Frame,
  editor: Editor,
  model: PolygonModel,
): void {
  const { body, vertex, aim } = editor;
  const trace = (each: Body, colour: string): void =>
    pen.line(ringOn(frame, model, each), colour, 2.5);
  if (body !== undefined) trace(model.bodies[body], pen.ink.accent);
  for (const each of editor.tangled) trace(each, TANGLED);
  model.bodies.forEach((each, index) => {
    // The handles of a finely drawn outline would hide it.
    const points = ringOn(frame, model, each).slice(0, -1);
    const length = edgesOf(points).reduce(
      (sum, [a, b]) => sum + Math.hypot(b[0] - a[0], b[1] - a[1]),
      0,
    );
    const crowded = length < HANDLE_GAP * points.length;
    if (crowded && index !== body) return;
    points.forEach((point, k) => {
      const free = (model.free?.[each.outline[k]] ?? 'none') !== 'none';
      pen.dot(
        point,
        (index === body && !crowded ? 3.5 : 2.5) + Number(free) / 2,
        free ? FREE : pen.ink.paper,
        pen.ink.text,
      );
    });
  });
  if (vertex !== undefined)
    pen.dot(frame.toScreen(vertexAt(model, vertex)), 5.5, pen.ink.accent, pen.ink.paper);
  if (aim && (aim.vertex !== undefined || aim.edge))
    pen.dot(frame.toScreen(aim.place), aim.edge ? 4 : 8, 'transparent', pen.ink.accent);
  if (editor.tool !== 'select') drawSketch(pen, frame, editor);
}
