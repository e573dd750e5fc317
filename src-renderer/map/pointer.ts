import type { MapMouseEvent } from 'maplibre-gl';
import { formatPosition } from '../../src-common/graphics/coordinates';
import { DEGREE, METRES_PER_DEGREE } from '../../src-common/data/constants';
import { longitudeNear } from '../../src-common/data/crs';
import type { CanvasPen } from '../views/canvas';
import type { Point } from '../../src-common/graphics/pen';
import type { Cursor, MapProps } from '../views/view';
import type { Surroundings } from './drawing';
import type { Entry, LayerStack } from './layer-stack';
import {
  FRAMES,
  LOCAL_SPAN,
  type Placement,
  boxAround,
  copyNear,
  worldPlacement,
  mapPlane,
} from './plane';
import { Reshape } from './reshape';
import { Sketch } from './sketch';
import { StationDrawing } from './station-drawing';

/** What the pointer does on the map: reading values, choosing stations and drawing. */
export class Pointer {
  #hover: Point | undefined;
  #marker: Point | undefined;
  #sketch: Sketch | Reshape | undefined;
  #sketching: MapProps['drawing'];
  /** The corners of a box dragged with Shift, in pixels. */
  #lasso: [Point, Point] | undefined;

  constructor(
    private readonly around: Surroundings & { repaint(): void; props(): MapProps },
    private readonly stack: LayerStack,
  ) {
    const { map } = around;
    map.on('mousemove', ({ point }) => {
      this.#hover = [point.x, point.y];
      if (!map.isMoving()) this.report();
    });
    map.on('mouseout', () => {
      this.#hover = undefined;
      around.props().onCursor?.(undefined);
    });
    map.on('click', (event) => this.#selecting() && this.#click(event));
    map.on('click', ({ point }) => {
      const viewport = around.viewport();
      const { crs, fromWorld } = FRAMES[viewport.plane];
      const [x, y] = fromWorld(...viewport.toWorld([point.x, point.y]));
      around.props().onPick?.({ crs, x: viewport.plane === 'earth' ? longitudeNear(x, 0) : x, y });
    });
    map.on('mousedown', (event) => {
      if (event.originalEvent.shiftKey && this.#selecting()) this.#dragLasso(event);
    });
  }

  #selecting(): boolean {
    const { drawing, onSelectRows } = this.around.props();
    return !drawing && !!onSelectRows;
  }

  #selectedFirst<Each extends Entry>(entries: Each[]): Each[] {
    const { selected } = this.around.props();
    const rank = ({ shown }: Entry): number => (shown.layer.id === selected ? 0 : 1);
    return entries.toSorted((a, b) => rank(a) - rank(b));
  }

  /** Tells the shell what is under the pointer. */
  report(): void {
    if (!this.#hover) return;
    const viewport = this.around.viewport();
    const world = viewport.toWorld(this.#hover);
    const { crs, fromWorld } = FRAMES[viewport.plane];
    const [east, y] = fromWorld(...world);
    const onEarth = viewport.plane === 'earth';
    const x = onEarth ? longitudeNear(east, 0) : east;
    const pixel = (onEarth ? 360 : LOCAL_SPAN) / viewport.scale;
    const positions = [formatPosition(crs, x, y, pixel)];
    const projected = this.#selectedFirst(this.stack.entries)
      .filter(({ shown }) => shown.dataset.kind !== 'backdrop')
      .map(({ drawing }): Placement => drawing.placement)
      .find((placement) => placement.crs.kind === 'epsg');
    const metres = projected?.fromWorld(...world);
    if (projected && metres && !Number.isNaN(metres[0])) {
      const resolution = pixel * METRES_PER_DEGREE * Math.cos(y * DEGREE);
      positions.unshift(formatPosition(projected.crs, ...metres, resolution));
    }
    const values = this.stack.entries.flatMap(({ shown, drawing }) => {
      const value = drawing.valueAt(world);
      return value ? [{ layer: shown.layer.name, value }] : [];
    });
    const cursor: Cursor = { position: positions.join('  ·  '), values, place: { crs, x, y } };
    this.around.props().onCursor?.(world[1] < 0 || world[1] > 1 ? undefined : cursor);
  }

  /** With Ctrl, Cmd or Shift, a click adds a station to the selection or takes it out. */
  #click({ point, originalEvent: keys }: MapMouseEvent): void {
    const { selected, selectedRows = [], onSelectRows } = this.around.props();
    const world = this.around.viewport().toWorld([point.x, point.y]);
    const adding = keys.ctrlKey || keys.metaKey || keys.shiftKey;
    for (const { shown, drawing } of this.#selectedFirst(this.stack.all(StationDrawing))) {
      const row = drawing.rowAt(world);
      if (row === undefined) continue;
      const kept = adding && shown.layer.id === selected ? selectedRows : [];
      const rows = kept.includes(row) ? kept.filter((each) => each !== row) : [...kept, row];
      return onSelectRows?.(shown.layer.id, rows);
    }
    if (!adding && selected !== undefined && selectedRows.length) onSelectRows?.(selected, []);
  }

  #dragLasso(event: MapMouseEvent): void {
    const target = this.#selectedFirst(this.stack.all(StationDrawing)).at(0);
    if (!target) return;
    event.preventDefault();
    const { point, originalEvent: press } = event;
    const dragging = new AbortController();
    const move = ({ clientX, clientY }: MouseEvent): void => {
      const corner: Point = [point.x + clientX - press.clientX, point.y + clientY - press.clientY];
      const dragged = Math.hypot(corner[0] - point.x, corner[1] - point.y) >= 3;
      this.#lasso = dragged ? [[point.x, point.y], corner] : undefined;
      this.around.repaint();
    };
    const release = (): void => {
      const box = boxAround(this.#lasso?.flatMap((at) => this.around.viewport().toWorld(at)) ?? []);
      dragging.abort();
      this.#lasso = undefined;
      this.around.repaint();
      if (box)
        this.around.props().onSelectRows?.(target.shown.layer.id, target.drawing.rowsIn(box));
    };
    window.addEventListener('mousemove', move, { signal: dragging.signal });
    window.addEventListener('mouseup', release, { signal: dragging.signal });
  }

  /** Starts or stops drawing, as the shell asks. */
  async followDrawing(): Promise<void> {
    const { drawing } = this.around.props();
    if (drawing === this.#sketching) return;
    this.stop();
    this.#sketching = drawing;
    this.around.map.getCanvas().style.cursor =
      drawing && drawing.shape !== 'vertices' ? 'crosshair' : '';
    if (!drawing) return;
    const placement = await worldPlacement(drawing.crs);
    this.#sketch =
      drawing.shape === 'vertices'
        ? new Reshape(this.around, drawing, placement)
        : new Sketch(this.around, drawing.shape, placement, drawing.done);
  }

  async mark(cursor: Cursor | undefined): Promise<void> {
    const place = this.#hover ? undefined : cursor?.place;
    if (!place && !this.#marker) return;
    const here = place && mapPlane(place.crs) === this.around.viewport().plane;
    this.#marker = here ? (await worldPlacement(place.crs)).toWorld(place.x, place.y) : undefined;
    this.around.repaint();
  }

  draw(pen: CanvasPen): void {
    const viewport = this.around.viewport();
    if (this.#marker) {
      const [x, y] = this.#marker;
      pen.crosshair(viewport.toScreen([copyNear(x, viewport.centre[0]), y]));
    }
    if (this.#lasso) {
      const [[x1, y1], [x2, y2]] = this.#lasso;
      const paint = { fill: 'rgb(0 200 255 / 14%)', stroke: pen.ink.accent, width: 1.5 };
      pen.rectangle({ left: x1, right: x2, top: y1, bottom: y2 }, paint);
    }
    this.#sketch?.draw(pen);
  }

  stop(): void {
    this.#sketch?.stop();
    this.#sketch = undefined;
  }
}
