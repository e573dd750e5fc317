import { type GeoPermissibleObjects, type GeoProjection, geoGraticule, geoPath } from 'd3-geo';
import { formatDegrees } from '../../src-common/graphics/coordinates';
import { multiplesOf } from '../../src-common/graphics/ticks';
import type { Pen, Point } from '../views/pen';
import type { GlobeLayer, GlobeStations } from './content';
import { type Orientation, isFacing } from './orientation';

/** What is drawn over the sphere, on the labels' canvas. */
export class Markings {
  constructor(
    private readonly pen: Pen,
    private readonly projection: GeoProjection,
    private readonly orientation: Orientation,
  ) {}

  lines(lines: Point[][], colour: string, width: number): void {
    this.#stroke({ type: 'MultiLineString', coordinates: lines }, colour, width);
  }

  /** Labelled along the parallel and the meridian nearest the middle of the view. */
  graticule(colour: string): void {
    const { longitude, latitude, zoom } = this.orientation;
    const step = zoom < 2 ? 30 : zoom < 6 ? 10 : zoom < 15 ? 5 : 2;
    this.#stroke(geoGraticule().step([step, step])(), colour, 0.6);
    this.#stroke({ type: 'Sphere' }, this.pen.ink.muted, 1);
    const reach = Math.abs(latitude) > 60 ? 179.9 : 65;
    const parallel = Math.min(Math.max(step * Math.round(latitude / step), step - 90), 90 - step);
    for (const east of multiplesOf(step, longitude - reach, longitude + reach)) {
      this.#label(formatDegrees('x', east), [
        east,
        parallel - Math.sign(latitude || 1) * (step / 2),
      ]);
    }
    const meridian = step * (Math.floor(longitude / step) + 0.5);
    for (const north of multiplesOf(
      step,
      Math.max(latitude - 65, -89),
      Math.min(latitude + 65, 89),
    )) {
      this.#label(formatDegrees('y', north), [meridian, north]);
    }
  }

  layer(layer: GlobeLayer): void {
    this.pen.context.globalAlpha = layer.shown.layer.opacity;
    if (layer.kind === 'stations') this.#stations(layer);
    if (layer.kind === 'lines') {
      this.lines(
        layer.lines.filter(({ length }) => length > 1),
        layer.colour,
        1.6,
      );
      for (const [place] of layer.lines.filter(({ length }) => length === 1)) {
        const pixel = this.pixelOf(place);
        if (pixel) this.pen.dot(pixel, 2.5, layer.colour, layer.colour);
      }
    }
    this.pen.context.globalAlpha = 1;
  }

  /** Undefined on the far side. */
  pixelOf(place: Point): Point | undefined {
    return (isFacing(this.orientation, place) && this.projection(place)) || undefined;
  }

  #label(text: string, place: Point): void {
    const pixel = this.pixelOf(place);
    if (pixel) this.pen.text(text, pixel, { size: 10, halo: this.pen.ink.paper });
  }

  #stations({ places, rows, colours, radius }: GlobeStations): void {
    const { context } = this.pen;
    Object.assign(context, { strokeStyle: '#10141a', lineWidth: 0.5 });
    rows.forEach((row, i) => {
      const pixel = colours[4 * row + 3] > 0 && this.pixelOf([places.x[i], places.y[i]]);
      if (!pixel) return;
      context.beginPath();
      context.arc(...pixel, radius, 0, 2 * Math.PI);
      context.fillStyle = `rgb(${colours.subarray(4 * row, 4 * row + 3).join()})`;
      context.fill();
      if (radius > 2) context.stroke();
    });
  }

  #stroke(shape: GeoPermissibleObjects, colour: string, width: number): void {
    const { context } = this.pen;
    context.beginPath();
    geoPath(this.projection, context)(shape);
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    context.stroke();
  }
}
