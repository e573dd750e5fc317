import type { Geometry } from 'geojson';
import type { Overlay, Shape } from '../../src-common/data/overlay';
import { layerLook } from '../../src-common/graphics/look';
import { breathe } from '../../src-common/graphics/pace';
import type { Box, Point } from '../../src-common/graphics/pen';
import type { ShownLayer } from '../views/view';
import type { Drawing, Surroundings } from './drawing';
import { addEmptySource, makeFeature, positionsFrom, setFeatures } from './geojson';
import { type Placement, boxAround, copyNear, degreesOfWorld, joinBoxes } from './plane';

/** How near the pointer must be to a line, in pixels. */
const REACH = 3;

/** A run in world units that takes the short way over the date line, unless it goes right round. */
function worldRun(run: Float64Array, { toWorld }: Placement): Float64Array {
  const world = new Float64Array(run.length);
  let [last, shift] = [NaN, 0];
  for (let i = 0; i < run.length; i += 2) {
    const [x, y] = toWorld(run[i], run[i + 1]);
    const jump = Math.abs(x - last);
    if (jump > 0.5 && Math.abs(jump - 1) > 1e-9) shift += copyNear(x, last) - x;
    world.set([x + shift, y], i);
    if (!Number.isNaN(x)) last = x;
  }
  return world;
}

function shapeGeometry(type: Shape['type'], runs: Float64Array[]): Geometry {
  const coordinates = runs.map((run) => positionsFrom(run, degreesOfWorld));
  if (type === 'point') return { type: 'MultiPoint', coordinates: coordinates.flat() };
  return { type: type === 'line' ? 'MultiLineString' : 'Polygon', coordinates };
}

/** The property called `name`, or else the first that is text. */
function shapeName({ properties }: Shape): string {
  const texts = Object.entries(properties).filter(
    ([, value]) => value && typeof value === 'string',
  );
  return String((texts.find(([key]) => key.toLowerCase() === 'name') ?? texts.at(0))?.[1] ?? '');
}

export class OverlayDrawing implements Drawing {
  readonly styleLayers: string[];
  box: Box | undefined;
  #overlay: Overlay | undefined;

  constructor(
    private readonly around: Surroundings,
    readonly placement: Placement,
    private readonly id: string,
  ) {
    const { map } = around;
    const [fill, casing, line] = ['fill', 'casing', 'line'].map((part) => `${id}-${part}`);
    const common = { source: id, layout: { 'line-join': 'round' } } as const;
    addEmptySource(map, id);
    map.addLayer({
      id: fill,
      type: 'fill',
      source: id,
      filter: ['==', ['get', 'type'], 'polygon'],
    });
    map.addLayer({
      id: casing,
      type: 'line',
      ...common,
      paint: { 'line-width': 3.4, 'line-color': '#fff' },
    });
    map.addLayer({ id: line, type: 'line', ...common, paint: { 'line-width': 1.8 } });
    map.addLayer({
      id,
      type: 'circle',
      source: id,
      filter: ['==', ['get', 'type'], 'point'],
      paint: { 'circle-stroke-color': '#fff', 'circle-stroke-width': 1 },
    });
    this.styleLayers = [fill, casing, line, id];
  }

  async #load(overlay: Overlay): Promise<void> {
    const [features, boxes] = [[], [] as Box[]] as [ReturnType<typeof makeFeature>[], Box[]];
    for (const shape of overlay.shapes) {
      const runs = shape.parts.map((run) => worldRun(run, this.placement));
      boxes.push(...runs.flatMap((run) => boxAround(run) ?? []));
      features.push(
        makeFeature(shapeGeometry(shape.type, runs), { type: shape.type, name: shapeName(shape) }),
      );
      await breathe();
    }
    setFeatures(this.around.map, this.id, features);
    [this.#overlay, this.box] = [overlay, joinBoxes(boxes)];
  }

  async update(shown: ShownLayer): Promise<void> {
    if (shown.dataset !== this.#overlay) await this.#load(shown.dataset as Overlay);
    const { map } = this.around;
    const { colour, pointSize } = layerLook(shown);
    const { opacity } = shown.layer;
    const [fill, casing, line, dots] = this.styleLayers;
    map.setPaintProperty(fill, 'fill-color', colour);
    map.setPaintProperty(fill, 'fill-opacity', 0.1 * opacity);
    map.setPaintProperty(casing, 'line-opacity', 0.6 * opacity);
    map.setPaintProperty(line, 'line-color', colour);
    map.setPaintProperty(line, 'line-opacity', opacity);
    map.setPaintProperty(dots, 'circle-color', colour);
    map.setPaintProperty(dots, 'circle-radius', pointSize / 2);
    map.setPaintProperty(dots, 'circle-opacity', opacity);
    map.setPaintProperty(dots, 'circle-stroke-opacity', opacity);
  }

  valueAt(world: Point): string | undefined {
    const [x, y] = this.around.viewport().toScreen(world);
    const corners: [Point, Point] = [
      [x - REACH, y - REACH],
      [x + REACH, y + REACH],
    ];
    const found = this.around.map.queryRenderedFeatures(corners, { layers: this.styleLayers });
    return found.map(({ properties }) => String(properties.name)).find(Boolean);
  }
}
