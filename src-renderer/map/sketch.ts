import type { MapMouseEvent } from 'maplibre-gl';
import type { CanvasPen } from '../views/canvas';
import type { Point } from '../../src-common/graphics/pen';
import type { MapProps, Sketching } from '../views/view';
import type { Surroundings } from './drawing';
import type { Placement } from './plane';

type Shape = Sketching['shape'];

export const SKETCH_HINTS: Record<NonNullable<MapProps['drawing']>['shape'], string> = {
  point: 'Click the place. Esc cancels.',
  path: 'Click along the line, then double-click or press Enter. Ctrl+Z takes back a point; Esc cancels.',
  polygon:
    'Click round the area, then double-click or press Enter. Ctrl+Z takes back a point; Esc cancels.',
  vertices:
    'Drag a vertex, or a side for a new one. Delete removes the vertex under the pointer, and Shift+Delete its outline. Esc ends.',
  region: 'Drag a box over the area, or click two corners. Esc cancels.',
};

const FEWEST = { point: 1, path: 2, region: 2, polygon: 3 };

/** A press that moves less than this many pixels is a click. */
const SLACK = 4;

/** Pieces in a side, which is straight in its own coordinates but may bend on the map. */
const PIECES = 16;

/** A line, an area or a box that the user is drawing, held in the coordinates in which it is wanted. */
export class Sketch {
  #vertices: Point[] = [];
  /** Those taken back, for Redo. */
  #undone: Point[] = [];
  #pointer: Point | undefined;
  readonly #listening = new AbortController();

  constructor(
    private readonly around: Surroundings & { repaint(): void },
    private readonly shape: Shape,
    private readonly placement: Placement,
    /** Gets the vertices, or a box's south-west and north-east corners; nothing if cancelled. */
    private readonly done: (vertices?: number[]) => void,
  ) {
    const { map } = around;
    const { signal } = this.#listening;
    const subscriptions = [
      map.on('mousedown', (event) => shape === 'region' && this.#press(event)),
      map.on('click', (event) => shape !== 'region' && this.#add(event.originalEvent)),
      map.on('dblclick', (event) => {
        event.preventDefault();
        this.#finish();
      }),
    ];
    signal.addEventListener('abort', () => subscriptions.forEach((each) => each.unsubscribe()));
    window.addEventListener('keydown', (event) => this.#key(event), { signal, capture: true });
    window.addEventListener('mousemove', (event) => this.#move(event), { signal });
    window.addEventListener('mouseup', (event) => this.#release(event), { signal });
  }

  #screenOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.around.map.getContainer().getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  #placeOf(event: MouseEvent): Point {
    return this.placement.fromWorld(...this.around.viewport().toWorld(this.#screenOf(event)));
  }

  /** On the copy of the world that is in sight. */
  #toScreen(place: Point): Point {
    const viewport = this.around.viewport();
    const [x, y] = this.placement.toWorld(...place);
    const [anchor] = this.placement.toWorld(...(this.#pointer ?? place));
    const wraps = this.placement.crs.kind === 'epsg';
    return viewport.toScreen([x - (wraps ? Math.round(anchor - viewport.centre[0]) : 0), y]);
  }

  #add(event: MouseEvent): void {
    const [place, last] = [this.#placeOf(event), this.#vertices.at(-1)];
    if (Number.isNaN(place[0])) return;
    this.#pointer = place;
    const [x, y] = this.#toScreen(place);
    const [dx, dy] = last ? this.#toScreen(last).map((at, i) => Math.abs(at - (i ? y : x))) : [];
    const apart = this.shape === 'region' ? Math.min(dx, dy) : Math.max(dx, dy);
    if (!last || apart >= SLACK) this.#vertices.push(place);
    this.#undone = [];
    if (this.shape === 'point') this.#finish();
    this.around.repaint();
  }

  /** Starts a box, in place of a pan. */
  #press(event: MapMouseEvent): void {
    if (event.originalEvent.button !== 0) return;
    event.preventDefault();
    if (this.#vertices.length === 0) this.#add(event.originalEvent);
  }

  #move(event: MouseEvent): void {
    this.#pointer = this.#placeOf(event);
    if (this.#vertices.length) this.around.repaint();
  }

  #release(event: MouseEvent): void {
    if (this.shape !== 'region' || this.#vertices.length === 0) return;
    this.#add(event);
    this.#finish();
  }

  #key(event: KeyboardEvent): void {
    const typing = event.target instanceof Element && event.target.matches('input, textarea');
    const letter = (event.ctrlKey || event.metaKey) && !typing ? event.key.toLowerCase() : '';
    const move = (from: Point[], to: Point[]): unknown => to.push(...from.splice(-1));
    if (event.key === 'Escape') this.#end();
    else if (event.key === 'Enter' && !typing) this.#finish();
    else if (letter === 'y' || (letter === 'z' && event.shiftKey))
      move(this.#undone, this.#vertices);
    else if (letter === 'z' || (event.key === 'Backspace' && !typing))
      move(this.#vertices, this.#undone);
    else return;
    event.preventDefault();
    event.stopPropagation();
    this.around.repaint();
  }

  #finish(): void {
    if (this.#vertices.length < FEWEST[this.shape]) return;
    const [[x1, y1], [x2, y2] = [x1, y1]] = this.#vertices;
    const box: Point[] = [
      [Math.min(x1, x2), Math.min(y1, y2)],
      [Math.max(x1, x2), Math.max(y1, y2)],
    ];
    const vertices = this.shape === 'region' ? box : this.#vertices;
    // Longitudes start within 180° of Greenwich and run on from there without a jump.
    const turns = this.placement.crs.kind === 'geographic' ? Math.round(vertices[0][0] / 360) : 0;
    this.#end(vertices.flatMap(([x, y]) => [x - 360 * turns, y]));
  }

  #end(vertices?: number[]): void {
    this.stop();
    this.done(vertices);
  }

  stop(): void {
    this.#listening.abort();
    this.#vertices = [];
    this.around.repaint();
  }

  draw(pen: CanvasPen): void {
    if (this.#vertices.length === 0 || !this.#pointer) return;
    const [first, last] = [this.#vertices[0], this.#pointer];
    const corners: Point[] =
      this.shape === 'region'
        ? [first, [last[0], first[1]], last, [first[0], last[1]], first]
        : [...this.#vertices, last, ...(this.shape === 'polygon' ? [first] : [])];
    const outline = corners.slice(1).flatMap(([x, y], side) => {
      const [fromX, fromY] = corners[side];
      return Array.from({ length: PIECES + 1 }, (_, i) =>
        this.#toScreen([fromX + ((x - fromX) * i) / PIECES, fromY + ((y - fromY) * i) / PIECES]),
      );
    });
    pen.line(outline, '#fff', 4);
    pen.line(outline, pen.ink.accent, 2);
    for (const vertex of this.#vertices)
      pen.dot(this.#toScreen(vertex), 3.5, '#fff', pen.ink.accent);
  }
}
