import type { Map as MapLibre } from 'maplibre-gl';
import { type ContourLabel, placeContourLabels } from '../../src-common/graphics/contour-labels';
import type { Contour } from '../../src-common/graphics/contours';
import type { Pen, Point } from '../../src-common/graphics/pen';
import { addEmptySource, makeFeature, positionsFrom, setFeatures } from './geojson';
import { type Viewport, boxAround, degreesOfWorld } from './plane';

const INK = '#14181f';
const LABEL = { size: 10, weight: 550, colour: INK, halo: 'rgb(255 255 255 / 78%)' };
const DIGIT_WIDTH = 6.2;

/** A grid's contours, in world units: lines in the map's style, and labels over it. */
export class ContourLines {
  #contours: Contour[] = [];
  #labels: ContourLabel[] = [];
  #textOf: (level: number) => string = String;
  #labelScale = 1;

  constructor(
    private readonly map: MapLibre,
    readonly id: string,
  ) {
    addEmptySource(map, id);
    map.addLayer({
      id,
      type: 'line',
      source: id,
      layout: { 'line-join': 'bevel' },
      paint: {
        'line-color': ['case', ['get', 'major'], 'rgba(20,24,31,0.7)', 'rgba(20,24,31,0.5)'],
        'line-width': ['case', ['get', 'major'], 0.9, 0.6],
      },
    });
  }

  set(contours: Contour[], textOf: (level: number) => string): void {
    if (contours.length + this.#contours.length === 0) return;
    [this.#contours, this.#textOf] = [contours, textOf];
    const features = contours.map(({ points, major }) =>
      makeFeature(
        { type: 'LineString', coordinates: positionsFrom(points, degreesOfWorld) },
        { major },
      ),
    );
    setFeatures(this.map, this.id, features);
  }

  /** `clear` tells where there is room for a label. */
  placeLabels(viewport: Viewport, clear: (world: Point) => boolean): void {
    const texts = new Map(this.#contours.map(({ level }) => [level, 0]));
    for (const level of texts.keys()) texts.set(level, DIGIT_WIDTH * this.#textOf(level).length);
    const { left, right, top, bottom } = viewport.box(0.1);
    this.#labelScale = viewport.scale;
    this.#labels = placeContourLabels(this.#contours, {
      scale: viewport.scale,
      widthOf: (level) => texts.get(level) ?? 0,
      inSight: (x, y) => y > top && y < bottom && x - Math.floor(x - left) < right,
      allowed: (x, y) => clear([x, y]),
    });
  }

  drawLabels(pen: Pen, viewport: Viewport): void {
    // Zoomed out, they would pile up until they are placed again.
    if (viewport.scale < 0.6 * this.#labelScale) return;
    const box = boxAround(this.#labels.flatMap(({ x, y }) => [x, y]));
    for (const copy of box ? viewport.copiesOf(box) : []) {
      for (const { level, x, y, angle } of this.#labels) {
        pen.text(this.#textOf(level), viewport.toScreen([x + copy, y]), { ...LABEL, angle });
      }
    }
  }
}
