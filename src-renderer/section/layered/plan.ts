/** The small map beside the table of layers: a field over the model, with the section's line. */
import { DEGREE, METRES_PER_DEGREE } from '../../../src-common/data/constants';
import { longitudeNear } from '../../../src-common/data/crs';
import { type Frame, type Region, edgeRegion } from '../../../src-common/data/lattice';
import type { Trace } from '../../../src-common/data/section/trace';
import { type ColourScale, colourStep } from '../../../src-common/graphics/colour-scale';
import { tableColour } from '../../../src-common/graphics/palettes';
import { type Box, type Pen, type Point, boxAt } from '../../../src-common/graphics/pen';
import { paintValues } from '../../../src-common/graphics/relief';
import type { FieldPlaces } from '../../../src-common/graphics/section/layer-fit';

/** Fits a model's region into a box, true to shape at its middle. */
export class Plan {
  readonly box: Box;
  readonly #region: Region;
  readonly #round: boolean;
  /** Pixels for each unit of x and of y. */
  readonly #across: number;
  readonly #up: number;

  constructor({ crs, lattice }: Frame, room: Box) {
    const { west, east, south, north } = (this.#region = edgeRegion(lattice));
    this.#round = crs.kind === 'geographic';
    const narrowing = this.#round ? Math.cos(((south + north) / 2) * DEGREE) : 1;
    const [width, height] = [room.right - room.left, room.bottom - room.top];
    this.#up = Math.min(width / narrowing / (east - west), height / (north - south));
    this.#across = narrowing * this.#up;
    const size = [this.#across * (east - west), this.#up * (north - south)];
    this.box = boxAt(
      room.left + (width - size[0]) / 2,
      room.top + (height - size[1]) / 2,
      size[0],
      size[1],
    );
  }

  toScreen(x: number, y: number): Point {
    const { west, east, north } = this.#region;
    const near = this.#round ? longitudeNear(x, (west + east) / 2) : x;
    return [this.box.left + (near - west) * this.#across, this.box.top + (north - y) * this.#up];
  }

  toPlace([x, y]: Point): Point {
    const { west, north } = this.#region;
    return [west + (x - this.box.left) / this.#across, north - (y - this.box.top) / this.#up];
  }

  drawField(
    pen: Pen,
    { x, y, lattice }: FieldPlaces,
    values: Float64Array,
    scale: ColourScale,
  ): void {
    if (!lattice) {
      const byColour = new Map<number, Point[]>();
      values.forEach((value, i) => {
        if (Number.isNaN(value)) return;
        const step = colourStep(scale, value);
        if (!byColour.has(step)) byColour.set(step, []);
        byColour.get(step)?.push(this.toScreen(x[i], y[i]));
      });
      for (const [step, points] of byColour)
        pen.ovals(points, [1.8, 1.8], { fill: tableColour(scale.table, step) });
      return;
    }
    const { nx, ny, x0, y0, dx, dy } = lattice;
    const [middle, level] = this.toScreen(x0 + ((nx - 1) * dx) / 2, y0 + ((ny - 1) * dy) / 2);
    const [width, height] = [nx * dx * this.#across, ny * dy * this.#up];
    // Its south row comes first, so it is drawn from the bottom up.
    pen.image(
      { width: nx, height: ny, pixels: paintValues(values, scale) },
      boxAt(middle - width / 2, level + height / 2, width, -height),
    );
  }

  /** A dot marks its start. */
  drawLine(pen: Pen, { x, y }: Pick<Trace, 'x' | 'y'>): void {
    const points = Array.from(x, (east, i) => this.toScreen(east, y[i]));
    pen.line(points, '#ffffff', 3.5);
    pen.line(points, '#111111', 1.5);
    pen.dot(points[0], 3.5, '#111111', '#ffffff');
  }

  drawCircle(pen: Pen, x: number, y: number, metres: number): void {
    const radius = (metres * this.#up) / (this.#round ? METRES_PER_DEGREE : 1);
    pen.ovals([this.toScreen(x, y)], [radius, radius], { stroke: '#111111', dashes: [3, 3] });
  }
}
