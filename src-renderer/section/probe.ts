import { formatToStep } from '../../src-common/graphics/ticks';
import { LOCAL } from '../../src-common/data/crs';
import { meshSize } from '../../src-common/data/mesh';
import { contrastText } from '../../src-common/graphics/section/drawing/bodies';
import { indexBelow, valueAlong } from '../../src-common/data/section/profile';
import { placesAlong } from '../../src-common/data/section/trace';
import { displayUnit, formatMeasure } from '../../src-common/data/units';
import { valueFormat } from '../views/legend';
import { type Point, within } from '../../src-common/graphics/pen';
import type { Cursor } from '../views/view';
import { bodyAt } from './picking';
import type { SectionState } from './view.svelte';

/** As finely as a pixel tells. */
function lengthText(value: number, largest: number, pixelsPerMetre: number): string {
  const { symbol, factor } = displayUnit('length', largest);
  return `${formatToStep(value / factor, Math.min(10 ** Math.floor(-Math.log10(pixelsPerMetre * factor)), 1))} ${symbol}`;
}

/** What lies under the pointer, for the status bar. */
export function probe(
  { frame, subject: { content, trace }, plot, editor, figure: { scenery } }: SectionState,
  point: Point,
): Cursor | undefined {
  const { box, camera } = frame;
  if (!within({ ...box, top: 0 }, point)) return undefined;
  const [distance, depth] = frame.toPlace(point);
  const inModel = within(box, point);
  const values: Cursor['values'] = [];
  let position = `Distance ${lengthText(distance, Math.max(-camera.from, camera.to), frame.across)}`;
  if (inModel) {
    const largest = Math.max(-camera.top, frame.toPlace([0, box.bottom])[1]);
    position += scenery.elevations
      ? `  Elevation ${lengthText(-depth, largest, frame.down)}`
      : `  Depth ${lengthText(depth, largest, frame.down)}`;
    for (const { label, distance: along, top, bottom } of scenery.areas ?? []) {
      const thickness = valueAlong(along, bottom, distance) - valueAlong(along, top, distance);
      if (Number.isFinite(thickness))
        values.push({ layer: label, value: formatMeasure(thickness, 'thickness', 3) });
    }
    for (const model of editor.model ? [editor.model] : content.models.map((each) => each.model)) {
      const body = model.bodies.at(bodyAt(model, [distance, depth]) ?? Infinity);
      if (body) values.push({ layer: body.name, value: contrastText(body) });
    }
    for (const { shown, mesh } of content.meshes) {
      const [{ nx, nz }, i, k] = [
        meshSize(mesh),
        indexBelow(mesh.x, distance),
        indexBelow(mesh.z, -depth),
      ];
      if (i >= 0 && i < nx && k >= 0 && k < nz)
        values.push({
          layer: shown.layer.name,
          value: valueFormat(shown)(mesh.values[k * nx + i]),
        });
    }
  }
  for (const curve of [
    ...(inModel ? content.horizons : []),
    ...(plot.magnetic?.curves ?? []),
    ...plot.curves,
    ...(plot.residual ? [plot.residual] : []),
  ]) {
    const covered =
      distance >= curve.distance[0] && distance <= curve.distance[curve.distance.length - 1];
    const value = covered ? valueAlong(curve.distance, curve.values, distance) : NaN;
    if (!Number.isNaN(value))
      values.push({ layer: curve.label, value: formatMeasure(value, curve.quantity) });
  }
  const on = trace && placesAlong(trace, Float64Array.of(distance));
  return {
    position,
    values,
    place: { crs: trace?.crs ?? LOCAL, x: on?.x[0] ?? distance, y: on?.y[0] ?? 0 },
  };
}
