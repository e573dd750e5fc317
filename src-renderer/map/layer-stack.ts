import { type Crs, sameCrs } from '../../src-common/data/crs';
import { messageOf } from '../../src-common/data/errors';
import { positionsOf } from '../../src-common/data/table';
import { type LayerLegend } from '../views/legend';
import { layerLegend } from '../../src-common/graphics/layer-legend';
import { isBuried } from '../../src-common/graphics/look';
import { apartNotice, quoteLayers } from '../../src-common/graphics/notices';
import type { Box, Point } from '../../src-common/graphics/pen';
import type { ShownLayer } from '../views/view';
import { isVolume, sliceLayer } from '../../src-common/graphics/volume';
import { BackdropDrawing } from './backdrop-drawing';
import { ATLAS_LINES } from './basemap';
import type { Drawing, Surroundings } from './drawing';
import { GridDrawing } from './grid-drawing';
import { OverlayDrawing } from './overlay-drawing';
import { type Plane, worldPlacement, mapPlane } from './plane';
import { StationDrawing } from './station-drawing';
import { wellMarks } from '../../src-common/graphics/well-marks';

const DRAWINGS = {
  grid: GridDrawing,
  table: StationDrawing,
  overlay: OverlayDrawing,
  backdrop: BackdropDrawing,
};

/** Contour labels keep this many pixels inside their grid. */
const LABEL_INSET = 12;

/** And this many from a well, which has a label of its own. */
const WELL_ROOM = { across: 95, down: 20 };

export interface Entry<Kind extends Drawing = Drawing> {
  shown: ShownLayer;
  drawing: Kind;
}

/** The coordinate system of a layer that has a place on a map. */
export function mappedCrs({ dataset }: ShownLayer): Crs | undefined {
  if (dataset.kind === 'table') return positionsOf(dataset) && dataset.crs;
  if (dataset.kind === 'mesh') return dataset.y && dataset.crs;
  return dataset.kind in DRAWINGS && 'crs' in dataset ? dataset.crs : undefined;
}

export function isSheet({ drawing }: Entry): boolean {
  return drawing instanceof GridDrawing || drawing instanceof BackdropDrawing;
}

/** Whether a layer shows is judged at this many places each way. */
const SAMPLES = 16;

/** A layer is hidden when more than this share of it is; a few blanks above do not uncover it. */
const HIDDEN = 0.97;

function samplePlaces({ left, right, top, bottom }: Box): Point[] {
  const shares = Array.from({ length: SAMPLES }, (_, i) => (i + 0.5) / SAMPLES);
  return shares.flatMap((u) =>
    shares.map((v): Point => [left + u * (right - left), top + v * (bottom - top)]),
  );
}

/** Keeps one drawing for each layer on the map, in the layers' order. */
export class LayerStack {
  /** Top first. */
  entries: Entry[] = [];
  legends: LayerLegend[] = [];
  notices: string[] = [];
  #serial = 0;

  constructor(private readonly around: Surroundings) {}

  all<Kind extends Drawing>(kind: new (...parts: never[]) => Kind): Entry<Kind>[] {
    return this.entries.filter((entry): entry is Entry<Kind> => entry.drawing instanceof kind);
  }

  async #drawingFor(shown: ShownLayer, crs: Crs): Promise<Drawing> {
    const { kind } = shown.dataset;
    const kept = this.entries.find(
      (old) =>
        old.shown.layer.id === shown.layer.id &&
        old.shown.dataset.kind === kind &&
        sameCrs(old.drawing.placement.crs, crs),
    );
    if (kept) return kept.drawing;
    const Kind = DRAWINGS[kind as keyof typeof DRAWINGS];
    return new Kind(this.around, await worldPlacement(crs), `layer-${++this.#serial}`);
  }

  async show(layers: ShownLayer[], plane: Plane): Promise<void> {
    const entries: Entry[] = [];
    const elsewhere: ShownLayer[] = [];
    const notices: string[] = [];
    const legends: LayerLegend[] = [];
    for (const given of layers) {
      const crs = mappedCrs(given);
      if (crs && mapPlane(crs) !== plane) elsewhere.push(given);
      if (!crs || mapPlane(crs) !== plane) continue;
      try {
        const { shown, legend } = isVolume(given)
          ? sliceLayer(given)
          : { shown: given, legend: layerLegend(given) };
        const drawing = await this.#drawingFor(shown, crs);
        entries.push({ shown, drawing });
        const buried = isBuried(given, layers);
        legends.push({ ...legend, buried: buried || drawing instanceof BackdropDrawing });
        await drawing.update(shown, buried);
      } catch (error) {
        notices.push(`${quoteLayers([given])} cannot be drawn. ${messageOf(error)}`);
      }
    }
    for (const { drawing } of this.entries) {
      if (!entries.some((entry) => entry.drawing === drawing)) this.#remove(drawing);
    }
    this.entries = entries;
    this.#arrange(entries);
    this.legends = legends;
    this.notices = [...notices, ...this.#remarks(elsewhere)];
  }

  #remarks(elsewhere: ShownLayer[]): string[] {
    const polar = this.entries
      .filter(({ shown }) => shown.dataset.kind !== 'backdrop')
      .filter(({ drawing: { box } }) => box && (box.top < 0 || box.bottom > 1))
      .map(({ shown }) => shown);
    const beyond = polar.length
      ? [`Part of ${quoteLayers(polar)} lies beyond 85°, where the map ends.`]
      : [];
    return [...apartNotice(elsewhere), ...beyond];
  }

  /** Coasts and borders go just over the highest grid or backdrop. */
  #arrange(entries: Entry[]): void {
    const { map } = this.around;
    const lists = entries.map(({ drawing }) => drawing.styleLayers);
    const grid = entries.findIndex(isSheet);
    lists.splice(grid < 0 ? lists.length : grid, 0, ATLAS_LINES);
    const wanted = lists.reverse().flat();
    if (map.getLayersOrder().slice(-wanted.length).join() === wanted.join()) return;
    for (const id of wanted) map.moveLayer(id);
  }

  #remove(drawing: Drawing): void {
    const { map } = this.around;
    for (const id of drawing.styleLayers) map.removeLayer(id);
    for (const id of drawing.styleLayers) if (map.getSource(id)) map.removeSource(id);
    drawing.dispose?.();
  }

  /** Marks the legends of layers that are out of sight, or hidden under grids wherever they show. */
  sortOutLegends(): void {
    const viewport = this.around.viewport();
    this.entries.forEach(({ drawing }, i) => {
      const part = drawing.box && viewport.visiblePart(drawing.box);
      const over = this.entries
        .slice(0, i)
        .map((entry) => entry.drawing)
        .filter((each) => each instanceof GridDrawing);
      const places = (part ? samplePlaces(part) : []).filter(
        (place) => !(drawing instanceof GridDrawing) || drawing.valueAt(place),
      );
      const covered = (place: Point): boolean => over.some((grid) => grid.covers(place));
      this.legends[i].buried ||= !part || places.filter(covered).length > HIDDEN * places.length;
    });
  }

  placeLabels(): void {
    const grids = this.all(GridDrawing).map(({ drawing }) => drawing);
    const viewport = this.around.viewport();
    const wells = this.all(StationDrawing).flatMap(({ shown: { dataset }, drawing }) =>
      ((dataset.kind === 'table' && wellMarks(dataset)) || []).map(({ row }) =>
        drawing.placeOf(row),
      ),
    );
    const byWell = ([x, y]: Point): boolean =>
      wells.some(
        ([east, south]) =>
          Math.abs(x - east) * viewport.scale < WELL_ROOM.across &&
          Math.abs(y - south) * viewport.scale < WELL_ROOM.down,
      );
    grids.forEach((grid, i) => {
      const clear = (world: Point): boolean =>
        grid.surrounds(world, LABEL_INSET / viewport.scale) &&
        !byWell(world) &&
        !grids.some((over, k) => k < i && over.covers(world));
      grid.contours.placeLabels(viewport, clear);
    });
  }
}
