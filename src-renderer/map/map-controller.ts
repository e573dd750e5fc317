import { LngLat, Map as MapLibre, setWorkerUrl } from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import { messageOf } from '../../src-common/data/errors';
import type { Mounting } from '../views/controller';
import { drawLegends, legendText } from '../views/legend';
import { Refresher, breathe } from '../../src-common/graphics/pace';
import { CanvasPen, fontsLoaded, flattenToPng } from '../views/canvas';
import type { MapProps, ViewHandle, ViewStatus } from '../views/view';
import { Basemap } from './basemap';
import { ZOOMS, moveTo, readPose, poseToFit, readCamera, readViewport } from './camera';
import { GUTTER, drawGraticule, drawScaleCard } from './graticule';
import { GridDrawing } from './grid-drawing';
import { type Entry, LayerStack, isSheet, mappedCrs } from './layer-stack';
import {
  FRAMES,
  type Plane,
  type Viewport,
  longerSide,
  mapPlane,
  joinBoxes,
  worldOfDegrees,
} from './plane';
import type { Box } from '../../src-common/graphics/pen';
import { Pointer } from './pointer';
import { StationDrawing } from './station-drawing';
import { drawWellLabels } from './well-labels';

setWorkerUrl(workerUrl);

const WHOLE_EARTH: Box = { left: 0, right: 1, top: 0.18, bottom: 0.72 };

/** A new layer smaller than this many pixels is as good as out of sight. */
const SPECK = 40;

export interface MapStatus extends ViewStatus {
  /** `earth` or `local`, then the view's west, south, east and north in degrees or metres. */
  extent: string;
  losses: number;
}

function createMap(container: HTMLElement): MapLibre {
  const map = new MapLibre({
    container,
    style: { version: 8, sources: {}, layers: [], transition: { duration: 0, delay: 0 } },
    attributionControl: false,
    boxZoom: false,
    dragRotate: false,
    touchPitch: false,
    maxPitch: 0,
    fadeDuration: 0,
    minZoom: ZOOMS.min,
    maxZoom: ZOOMS.max,
    // By default MapLibre will not zoom out far enough to show the whole of a global grid.
    transformConstrain: ({ lng, lat }, zoom) => ({
      center: new LngLat(lng, Math.min(Math.max(lat, -85), 85)),
      zoom: Math.min(Math.max(zoom, ZOOMS.min), ZOOMS.max),
    }),
  });
  map.keyboard.disableRotation();
  map.touchZoomRotate.disableRotation();
  return map;
}

/** Keeps a MapLibre map, and the labels over it, in step with the shell's props. */
export class MapController implements ViewHandle {
  readonly map: MapLibre;
  readonly #stack = new LayerStack(this);
  readonly #pointer: Pointer;
  readonly #styled: Promise<Basemap>;
  readonly #layers = new Refresher(() => this.#guarded(() => this.#refreshLayers()));
  readonly #atlas = new Refresher(() =>
    this.#guarded(async () => (await this.#styled).follow(this.viewport())),
  );
  #plane: Plane;
  readonly #seen: Set<number>;
  /** What was last fitted. Until the user moves the map, it stays fitted through resizing. */
  #fitted: Box | undefined;
  #following = false;
  #faults: string[] = [];
  #frame = 0;
  #disposed = false;

  constructor(
    private readonly mounting: Mounting<MapStatus>,
    readonly props: () => MapProps,
  ) {
    const { stage, labels, status } = mounting;
    const map = (this.map = createMap(stage));
    const camera = readCamera(props().camera);
    this.#plane = camera?.plane ?? 'earth';
    this.#seen = new Set(camera?.seen);
    this.#pointer = new Pointer(this, this.#stack);
    this.#styled = map.once('style.load').then(() => new Basemap(map));
    if (camera) moveTo(map, camera);
    else this.#frameBox(WHOLE_EARTH);
    map.on('render', () => this.#drawLabels());
    map.on('idle', () => this.#idle());
    map.on('resize', () => this.#fitted && this.#frameBox(this.#fitted));
    map.on('movestart', ({ originalEvent }) => {
      status.busy = true;
      if (originalEvent) this.#fitted = undefined;
    });
    map.on('move', () => props().compact && this.#storeCamera());
    map.on('moveend', () => {
      this.#storeCamera();
      this.refresh();
    });
    map.on('webglcontextrestored', () => status.losses++);
    void fontsLoaded(labels).then(() => this.repaint());
  }

  viewport(): Viewport {
    return readViewport(this.map, this.#plane);
  }

  /** Catches up with the props. */
  refresh(): void {
    this.mounting.status.busy = true;
    void this.#layers.request();
  }

  async #guarded(work: () => Promise<void>): Promise<void> {
    if (this.#disposed) return;
    try {
      await work();
    } catch (error) {
      this.#faults = [messageOf(error)];
    }
    if (!this.#disposed) this.map.triggerRepaint();
  }

  async #refreshLayers(): Promise<void> {
    const basemap = await this.#styled;
    if (this.#disposed) return;
    const { layers, selected, selectedRows, drawing, theme } = this.props();
    const leading = layers.toSorted(
      (a, b) => +(b.layer.id === selected) - +(a.layer.id === selected),
    );
    const crs = drawing?.crs ?? leading.map(mappedCrs).find(Boolean);
    const plane = crs ? mapPlane(crs) : this.#plane;
    this.#faults = [];
    await this.#stack.show(layers, plane);
    await breathe();
    if (this.#disposed) return;
    const switched = plane !== this.#plane;
    this.#plane = plane;
    this.map.setRenderWorldCopies(plane === 'earth');
    basemap.paint(theme, plane === 'earth', this.#stack.entries.some(isSheet));
    for (const { shown, drawing: stations } of this.#stack.all(StationDrawing)) {
      stations.highlight(shown.layer.id === selected ? selectedRows : undefined);
    }
    this.#welcome(switched);
    void this.#atlas.request();
    this.#stack.placeLabels();
    this.#stack.sortOutLegends();
    this.mounting.status.legends = this.#stack.legends.map(legendText);
    this.mounting.status.notices = this.#stack.notices;
    this.#pointer.report();
    await this.#pointer.followDrawing();
  }

  /** Brings new layers into sight. */
  #welcome(switched: boolean): void {
    const { entries } = this.#stack;
    const viewport = this.viewport();
    const fresh = entries.filter(({ shown }) => !this.#seen.has(shown.layer.id));
    const hidden = fresh.filter(({ drawing: { box } }) => {
      const part = box && viewport.visiblePart(box);
      const size = part ? longerSide(part) : 0;
      const point = part && box.left === box.right;
      return !point && size * viewport.scale < SPECK;
    });
    const follows = this.props().compact && readCamera(this.props().camera)?.plane === this.#plane;
    for (const { shown } of fresh) this.#seen.add(shown.layer.id);
    if (follows) this.follow(this.props().camera);
    else if (switched || fresh.length === entries.length) this.#frameEntries(entries);
    else if (hidden.length) this.#frameEntries(hidden);
    else if (fresh.length) this.#makeRoomFor(fresh);
  }

  /** A view that is still as it was fitted widens for layers that reach a little beyond it. */
  #makeRoomFor(fresh: Entry[]): void {
    const fitted = this.#fitted;
    const wider =
      fitted && joinBoxes([fitted, ...fresh.flatMap(({ drawing }) => drawing.box ?? [])]);
    if (wider && longerSide(wider) < 2 * longerSide(fitted)) this.#frameBox(wider);
    else this.#storeCamera();
  }

  /** A backdrop, which may be of the whole world, counts only when there are no data. */
  #frameEntries(entries: Entry[]): void {
    const data = entries.filter(({ shown }) => shown.dataset.kind !== 'backdrop');
    const box = joinBoxes(
      (data.length ? data : entries).flatMap(({ drawing }) => drawing.box ?? []),
    );
    if (box) this.#frameBox(box);
  }

  #frameBox(box: Box): void {
    this.#fitted = box;
    moveTo(this.map, poseToFit(box, this.viewport(), !!this.props().compact));
  }

  fit(layer?: number): void {
    this.mounting.status.busy = true;
    void this.#layers.request().then(() => {
      if (this.#disposed) return;
      const { entries } = this.#stack;
      if (entries.length === 0 && this.#plane === 'earth') this.#frameBox(WHOLE_EARTH);
      this.#frameEntries(
        entries.filter(({ shown }) => (layer ?? shown.layer.id) === shown.layer.id),
      );
    });
  }

  zoomBy(steps: number): void {
    this.#fitted = undefined;
    this.map.zoomTo(this.map.getZoom() + steps, { duration: 200 });
  }

  #storeCamera(): void {
    if (this.#following || (this.props().compact && this.#seen.size === 0)) return;
    this.props().onCamera?.({ plane: this.#plane, ...readPose(this.map), seen: [...this.#seen] });
  }

  /** Takes up a camera that another map gave. */
  follow(stored: unknown): void {
    const [camera, { x, y, zoom }] = [readCamera(stored), readPose(this.map)];
    if (camera?.plane !== this.#plane || this.map.isMoving()) return;
    if (Math.hypot(camera.x - x, camera.y - y, camera.zoom - zoom) < 1e-12) return;
    [this.#following, this.#fitted] = [true, undefined];
    moveTo(this.map, camera);
    this.#following = false;
  }

  mark(cursor: MapProps['cursor']): void {
    void this.#pointer.mark(cursor);
  }

  #idle(): void {
    if (this.#layers.busy || this.#atlas.busy) return;
    const { fromWorld } = FRAMES[this.#plane];
    const corners = this.map.getBounds().toArray();
    const extent = corners.flatMap((corner) => fromWorld(...worldOfDegrees(...corner)));
    this.mounting.status.extent = [this.#plane, ...extent].join(' ');
    this.mounting.status.notices = [...this.#faults, ...this.#stack.notices];
    this.mounting.status.busy = false;
  }

  /** Draws the labels again, without the map under them. */
  repaint(): void {
    cancelAnimationFrame(this.#frame);
    if (!this.#disposed) this.#frame = requestAnimationFrame(() => this.#drawLabels());
  }

  #drawLabels(withPointer = true): void {
    const [pen, viewport] = [new CanvasPen(this.mounting.labels), this.viewport()];
    if (pen.width < 4 * GUTTER || pen.height < 4 * GUTTER) return;
    for (const { drawing } of this.#stack.all(GridDrawing))
      drawing.contours.drawLabels(pen, viewport);
    drawWellLabels(pen, viewport, this.#stack.all(StationDrawing));
    if (withPointer) this.#pointer.draw(pen);
    drawGraticule(pen, viewport);
    if (pen.width > 440) drawScaleCard(pen, viewport);
    if (this.mounting.status.folded) return;
    drawLegends(
      pen,
      this.#stack.legends.filter(({ buried }) => !buried),
      GUTTER,
    );
  }

  async toPng(): Promise<Blob> {
    await this.#layers.request();
    await this.#atlas.request();
    await this.map.once('idle');
    this.map.redraw();
    this.#drawLabels(false);
    this.repaint();
    return flattenToPng(this.map.getCanvas(), this.mounting.labels);
  }

  dispose(): void {
    this.#disposed = true;
    cancelAnimationFrame(this.#frame);
    this.#pointer.stop();
    this.map.remove();
  }
}
