import type { MapMouseEvent } from 'maplibre-gl';
import type { Overlay, Shape } from '../../src-common/data/overlay';
import {
  type Vertex,
  openRun,
  withVertex,
  withoutPart,
  withoutVertex,
} from '../../src-common/data/shape-editing';
import type { CanvasPen } from '../views/canvas';
import type { Point } from '../../src-common/graphics/pen';
import type { MapProps, Reshaping } from '../views/view';
import type { Surroundings } from './drawing';
import { type Placement, copyNear } from './plane';

/** How near the pointer must be to a vertex or a side, in pixels. */
const REACH = 7;
/** With more handles than this in sight, only the one under the pointer is drawn. */
const MOST_HANDLES = 1200;

/** A vertex of a shape, or with `onSide` the place for a new one before it. */
interface Aim extends Vertex {
  shape: number;
  onSide: boolean;
  at: Point;
}

/** The nearest place to `point` on the side from `a` to `b`. */
function nearestOnSide([x, y]: Point, a: Point, b: Point): Point {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const share = ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0;
  const within = Math.min(Math.max(share, 0), 1);
  return [a[0] + within * dx, a[1] + within * dy];
}

/** Lets the user move, add and remove the vertices of an overlay's shapes. */
export class Reshape {
  #overlay: Overlay | undefined;
  /** The overlay's shapes, with any change that the project has yet to send back. */
  #shapes: Shape[] = [];
  readonly #worlds = new WeakMap<Shape, Point[][]>();
  #aim: Aim | undefined;
  #dragged: { aim: Aim; moved: boolean } | undefined;
  readonly #listening = new AbortController();

  constructor(
    private readonly around: Surroundings & { repaint(): void; props(): MapProps },
    private readonly wanted: Reshaping,
    private readonly placement: Placement,
  ) {
    const { map } = around;
    const { signal } = this.#listening;
    const subscriptions = [
      map.on('mousedown', (event) => this.#press(event)),
      map.on('mousemove', ({ point }) => this.#move([point.x, point.y])),
      map.on('contextmenu', () => this.#remove(withoutVertex)),
    ];
    signal.addEventListener('abort', () => subscriptions.forEach((each) => each.unsubscribe()));
    window.addEventListener('keydown', (event) => this.#key(event), { signal, capture: true });
    window.addEventListener('mouseup', () => this.#release(), { signal });
    around.repaint();
  }

  #current(): Shape[] {
    const { dataset } =
      this.around.props().layers.find(({ layer }) => layer.id === this.wanted.layer) ?? {};
    if (dataset?.kind === 'overlay' && dataset !== this.#overlay && !this.#dragged) {
      [this.#overlay, this.#shapes, this.#aim] = [dataset, dataset.shapes, undefined];
    }
    return this.#shapes;
  }

  /** Each part's vertices, in pixels. */
  #onScreen(shape: Shape): Point[][] {
    const worlds =
      this.#worlds.get(shape) ??
      shape.parts.map((part) => {
        const run = openRun(shape, part);
        return Array.from({ length: run.length / 2 }, (_, i) =>
          this.placement.toWorld(run[2 * i], run[2 * i + 1]),
        );
      });
    this.#worlds.set(shape, worlds);
    const viewport = this.around.viewport();
    const wraps = viewport.plane === 'earth';
    return worlds.map((part) =>
      part.map(([x, y]) => viewport.toScreen([wraps ? copyNear(x, viewport.centre[0]) : x, y])),
    );
  }

  /** A vertex within reach comes before a side. */
  #aimAt(pointer: Point): Aim | undefined {
    let [best, least]: [Aim | undefined, number] = [undefined, Infinity];
    const consider = (aim: Aim): void => {
      const gap = Math.hypot(aim.at[0] - pointer[0], aim.at[1] - pointer[1]);
      const rank = gap + (aim.onSide ? REACH : 0);
      if (gap <= REACH && rank < least) [best, least] = [aim, rank];
    };
    this.#current().forEach((each, shape) =>
      this.#onScreen(each).forEach((points, part) =>
        points.forEach((at, index) => {
          consider({ shape, part, index, at, onSide: false });
          if (each.type === 'point' || (each.type === 'line' && index === 0)) return;
          const side = nearestOnSide(pointer, points.at(index - 1) ?? at, at);
          consider({ shape, part, index, at: side, onSide: true });
        }),
      ),
    );
    return best;
  }

  #press(event: MapMouseEvent): void {
    const aim = this.#aimAt([event.point.x, event.point.y]);
    if (!aim || event.originalEvent.button !== 0) return;
    event.preventDefault();
    this.#dragged = { aim, moved: false };
  }

  #move(pointer: Point): void {
    if (this.#dragged) this.#dragged = { aim: { ...this.#dragged.aim, at: pointer }, moved: true };
    else this.#aim = this.#aimAt(pointer);
    this.around.map.getCanvas().style.cursor = this.#aim || this.#dragged ? 'move' : '';
    this.around.repaint();
  }

  #release(): void {
    const { aim, moved } = this.#dragged ?? {};
    this.#dragged = undefined;
    if (!aim || !moved) return;
    const place = this.placement.fromWorld(...this.around.viewport().toWorld(aim.at));
    if (Number.isNaN(place[0])) return;
    this.#change(aim.shape, withVertex(this.#shapes[aim.shape], aim, place, aim.onSide));
  }

  #remove(without: typeof withoutVertex): void {
    const aim = this.#aim;
    if (!aim || (aim.onSide && without === withoutVertex)) return;
    this.#change(aim.shape, without(this.#shapes[aim.shape], aim));
  }

  #change(index: number, shape: Shape | undefined): void {
    this.#shapes = this.#shapes.toSpliced(index, 1, ...(shape ? [shape] : []));
    this.#aim = undefined;
    this.wanted.change(index, shape);
    this.around.repaint();
  }

  #key(event: KeyboardEvent): void {
    if (event.target instanceof Element && event.target.matches('input, textarea')) return;
    if (event.key === 'Escape' || event.key === 'Enter') this.wanted.done();
    else if (event.key === 'Delete' || event.key === 'Backspace') {
      this.#remove(event.shiftKey ? withoutPart : withoutVertex);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  stop(): void {
    this.#listening.abort();
    this.around.repaint();
  }

  draw(pen: CanvasPen): void {
    const shapes = this.#current();
    const inSight = shapes
      .flatMap((shape) => this.#onScreen(shape).flat())
      .filter(([x, y]) => x >= 0 && x <= pen.width && y >= 0 && y <= pen.height);
    if (inSight.length <= MOST_HANDLES) {
      for (const point of inSight) pen.dot(point, 3, '#fff', pen.ink.accent);
    }
    const aim = this.#dragged?.aim ?? this.#aim;
    if (!aim) return;
    if (this.#dragged && shapes[aim.shape].type !== 'point') {
      const points = this.#onScreen(shapes[aim.shape])[aim.part];
      const closed = shapes[aim.shape].type === 'polygon';
      const neighbours = [aim.index - 1, aim.index + (aim.onSide ? 0 : 1)]
        .map((index) => (closed ? (index + points.length) % points.length : index))
        .filter((index) => index >= 0 && index < points.length);
      for (const index of neighbours) pen.line([points[index], aim.at], pen.ink.accent, 2);
    }
    pen.dot(aim.at, 5, pen.ink.accent, '#fff');
  }
}
