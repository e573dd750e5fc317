import { type Point, boxAt, toPoints } from '../../src-common/graphics/pen';
import { formatPosition } from '../../src-common/graphics/coordinates';
import { DEGREE } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { messageOf } from '../../src-common/data/errors';
import { loadOutlines } from '../views/atlas';
import { type AtlasDetail, WORLD } from '../../src-common/graphics/atlas';
import { drawLegends, valueFormat } from '../views/legend';
import { layerLegend } from '../../src-common/graphics/layer-legend';
import { isBuried } from '../../src-common/graphics/look';
import { positionsOf } from '../../src-common/data/table';
import { apartNotice, quoteLayers } from '../../src-common/graphics/notices';
import { Controller, type Mounting } from '../views/controller';
import { PAPER } from '../views/print';
import type { Cursor, ShownLayer, ViewProps } from '../views/view';
import { Ball } from './ball';
import { type GlobeLayer, MOST_STATIONS, layerRegion, placeOnGlobe } from './content';
import { Markings } from './markings';
import {
  type Orientation,
  WHOLE_EARTH,
  dragged,
  facing,
  globeProjection,
  globeRadius,
  zoomed,
} from './orientation';

const THEMES = {
  light: { background: '#fcfcfd', ground: '#dfe9f1', coast: '#10141a', graticule: '#10141a55' },
  dark: { background: '#14181e', ground: '#4a5666', coast: '#0b0e12', graticule: '#0b0e1277' },
};

/** Keeps the coast in sight over the darkest colours. */
const COAST_HALO = '#ffffff70';

/** From this zoom on, the corners of the coarse coastline show. */
const FINER_COAST = 2.5;

/** Pixels of drag that each arrow key stands for. */
const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, 40],
  ArrowDown: [0, -40],
};

/** Keeps the globe, and what is drawn over it, in step with the shell's props and the pointer. */
export class GlobeController extends Controller {
  readonly #ball = new Ball();
  readonly #observer = new ResizeObserver(() => this.draw());
  /** Undefined until the user turns the globe; till then it faces the data. */
  #chosen: Orientation | undefined;
  #fitted = WHOLE_EARTH;
  #layers = new Map<ShownLayer, GlobeLayer>();
  #coast: { detail?: AtlasDetail; lines: Point[][] } = { lines: [] };
  #pointer: Point | undefined;

  constructor(mounting: Mounting, props: () => ViewProps) {
    super(mounting, props);
    this.#chosen = props().camera as Orientation | undefined;
    const { canvas } = this.#ball;
    mounting.stage.append(canvas);
    canvas.tabIndex = 0;
    canvas.setAttribute('aria-label', 'Globe. Drag it, or use the arrow keys, to turn it.');
    Object.assign(canvas.style, { cursor: 'grab', touchAction: 'none' });
    this.#listen(canvas);
    if (!mounting.print) this.#observer.observe(mounting.stage);
  }

  get #orientation(): Orientation {
    return this.#chosen ?? this.#fitted;
  }

  #listen(canvas: HTMLCanvasElement): void {
    canvas.addEventListener('webglcontextrestored', () => this.invalidate());
    canvas.addEventListener('pointerdown', ({ pointerId }) => canvas.setPointerCapture(pointerId));
    canvas.addEventListener('pointermove', ({ offsetX, offsetY, pointerId }) => {
      const [x, y] = this.#pointer ?? [offsetX, offsetY];
      this.#pointer = [offsetX, offsetY];
      if (!canvas.hasPointerCapture(pointerId)) this.#report();
      else this.#turnTo(dragged(this.#orientation, [offsetX - x, offsetY - y], this.size));
    });
    canvas.addEventListener('pointerleave', () => {
      this.#pointer = undefined;
      this.props().onCursor?.(undefined);
    });
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 500));
    });
    canvas.addEventListener('keydown', ({ key }) => {
      const drag = ARROWS[key];
      if (drag) this.#turnTo(dragged(this.#orientation, drag, this.size));
      else if (key === '+' || key === '-') this.zoom(key === '+' ? 1.25 : 0.8);
    });
  }

  #turnTo(orientation: Orientation): void {
    this.#chosen = orientation;
    this.props().onCamera?.(orientation);
    if (this.#coastDetail() === this.#coast.detail) this.invalidate();
    else void this.refresh();
  }

  zoom(factor: number): void {
    this.#turnTo(zoomed(this.#orientation, factor));
  }

  lookAtPole(latitude: 90 | -90): void {
    this.#turnTo({ longitude: 0, latitude, zoom: 1 });
  }

  fit(layer?: number): void {
    this.#turnTo(this.#facing(layer));
  }

  /** Towards one layer, or else the top grid or whatever is on top. */
  #facing(id?: number): Orientation {
    const layers = [...this.#layers.values()];
    const subject =
      layers.find(({ shown }) => shown.layer.id === id) ??
      layers.find(({ kind }) => kind === 'grid') ??
      layers.at(0);
    const extent = subject && layerRegion(subject);
    return extent ? facing(extent) : WHOLE_EARTH;
  }

  #coastDetail(): AtlasDetail {
    return this.#orientation.zoom < FINER_COAST && !this.mounting.print ? '110m' : '50m';
  }

  protected async rebuild(): Promise<void> {
    const { layers, theme } = this.props();
    const placed = new Map<ShownLayer, GlobeLayer>();
    const notices = apartNotice(
      layers.filter(
        ({ dataset }) =>
          'crs' in dataset &&
          dataset.crs.kind === 'local' &&
          (dataset.kind !== 'table' || positionsOf(dataset)),
      ),
    );
    for (const shown of layers) {
      try {
        const layer = this.#layers.get(shown) ?? (await placeOnGlobe(shown));
        if (layer) placed.set(shown, layer);
        if (layer?.kind === 'stations' && layer.thinned) {
          notices.push(
            `${quoteLayers([shown])} is thinned to ${MOST_STATIONS.toLocaleString('en')} stations here.`,
          );
        }
      } catch (error) {
        notices.push(`${quoteLayers([shown])} cannot be drawn. ${messageOf(error)}`);
      }
    }
    this.#layers = placed;
    this.#fitted = this.#facing();
    await this.#loadCoast().catch((error: unknown) => notices.push(messageOf(error)));
    if (this.disposed) return;
    this.#ball.show(
      [...placed.values()].filter((layer) => layer.kind === 'grid'),
      this.mounting.print ? { ...THEMES.light, background: PAPER } : THEMES[theme],
    );
    this.mounting.status.notices = notices;
    this.showLegends(
      [...placed.keys()].map((shown) => ({
        ...layerLegend(shown),
        buried: isBuried(shown, layers),
      })),
    );
    this.#report();
  }

  async #loadCoast(): Promise<void> {
    const detail = this.#coastDetail();
    if (detail === this.#coast.detail) return;
    const { coasts } = await loadOutlines(detail, WORLD);
    this.#coast = { detail, lines: coasts.map(toPoints) };
  }

  #cursorAt(pixel: Point): Cursor | undefined {
    const [size, orientation] = [this.size, this.#orientation];
    const radius = globeRadius(orientation, size);
    const onGlobe = Math.hypot(pixel[0] - size[0] / 2, pixel[1] - size[1] / 2) < radius;
    const place = onGlobe && globeProjection(orientation, size).invert?.(pixel);
    if (!place) return undefined;
    const values = [...this.#layers.values()].flatMap((layer) => {
      const value = layer.kind === 'grid' ? layer.valueAt(place) : NaN;
      return Number.isNaN(value)
        ? []
        : [{ layer: layer.shown.layer.name, value: valueFormat(layer.shown)(value) }];
    });
    const [x, y] = place;
    return {
      position: formatPosition(GEOGRAPHIC, x, y, 1 / (radius * DEGREE)),
      values,
      place: { crs: GEOGRAPHIC, x, y },
    };
  }

  #report(): void {
    if (this.#pointer) this.props().onCursor?.(this.#cursorAt(this.#pointer));
  }

  protected render(): HTMLCanvasElement {
    const [size, orientation] = [this.size, this.#orientation];
    const { coast, graticule } = THEMES[this.props().theme];
    this.#ball.render(orientation, size, this.mounting.print?.ratio);
    const pen = this.newPen();
    const markings = new Markings(pen, globeProjection(orientation, size), orientation);
    markings.lines(this.#coast.lines, COAST_HALO, 2.4);
    markings.lines(this.#coast.lines, coast, 0.9);
    for (const layer of [...this.#layers.values()].reverse())
      pen.faded(layer.shown.layer.opacity, () => markings.layer(layer));
    markings.graticule(graticule);
    if (!this.mounting.print) drawLegends(pen, this.mounting.status.folded ? [] : this.legends, 0);
    // On paper, a globe that is cut off needs a frame.
    else if (2 * globeRadius(orientation, size) > Math.min(...size)) {
      pen.rectangle(boxAt(0, 0, ...size), { stroke: coast, width: 1.5 });
    }
    return this.#ball.canvas;
  }

  override dispose(): void {
    super.dispose();
    this.#observer.disconnect();
    this.#ball.dispose();
  }
}
