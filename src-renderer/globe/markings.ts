import { type GeoPermissibleObjects, type GeoProjection, geoDistance, geoPath } from 'd3-geo';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { type Net, drawInnerLabels, gridLines } from '../../src-common/graphics/graticule';
import { type Point, toPoints } from '../../src-common/graphics/pen';
import type { CanvasPen } from '../views/canvas';
import type { GlobeLayer, GlobeStations } from './content';
import { type Orientation, isFacing } from './orientation';

/** Labels lie within this many radians of the middle of the view, where they can be read. */
const LABEL_REACH = 1.15;

/** What is drawn over the sphere, on the labels' canvas. */
export class Markings {
  constructor(
    private readonly pen: CanvasPen,
    private readonly projection: GeoProjection,
    private readonly orientation: Orientation,
  ) {}

  lines(lines: Point[][], colour: string, width: number): void {
    this.#stroke({ type: 'MultiLineString', coordinates: lines }, colour, width);
  }

  graticule(colour: string): void {
    const { longitude, latitude, zoom } = this.orientation;
    const region = { west: longitude - 180, east: longitude + 179.99, south: -90, north: 90 };
    const net: Net = { crs: GEOGRAPHIC, region, project: (x, y) => [x, y], step: 2.5 };
    const spacing = Math.max(40 / Math.max(zoom, 1), 2);
    const [x, y] = (['x', 'y'] as const).map((axis) => gridLines(net, axis, spacing).lines);
    this.lines(
      [...x, ...y].map(({ run }) => toPoints(run)),
      colour,
      0.6,
    );
    this.#stroke({ type: 'Sphere' }, this.pen.ink.muted, 1);
    drawInnerLabels(this.pen, { x, y }, [longitude, latitude], {
      place: (...place) =>
        geoDistance(place, [longitude, latitude]) < LABEL_REACH ? this.pixelOf(place) : undefined,
    });
  }

  layer(layer: GlobeLayer): void {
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
  }

  /** Undefined on the far side. */
  pixelOf(place: Point): Point | undefined {
    return (isFacing(this.orientation, place) && this.projection(place)) || undefined;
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
    this.pen.shape({ stroke: colour, width }, (path) => geoPath(this.projection, path)(shape));
  }
}
