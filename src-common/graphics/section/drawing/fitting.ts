/** The camera that shows everything. */
import { roundDown } from '../../ticks';
import type { PolygonModel } from '../../../data/polygons';
import { statisticsOf } from '../../../data/statistics';
import {
  type Camera,
  type Plot,
  type Scenery,
  type SectionFigure,
  type Span,
  plottedFields,
} from '../figure';
import { isFar } from '../../../data/section/outline';
import { Frame, panelsIn } from './frame';
import type { Box } from '../../pen';

type Numbers = ArrayLike<number>;

/** Room above the ground for the names of wells, in pixels. */
const SKY = 26;

/** With nothing under the ground yet, the view reaches this share of its length down. */
const EMPTY_DEPTH = 0.2;

export function valueSpan(lists: Numbers[]): Span | undefined {
  const { count, min, max } = statisticsOf(
    lists.map(statisticsOf).flatMap((each) => [each.min, each.max]),
  );
  return count ? [min, max] : undefined;
}

function drawnModels({ bodies, ghosts }: Scenery): PolygonModel[] {
  return [bodies ?? [], ghosts].flat().map(({ model }) => model);
}

/** The distances and the depths that the things in a section take up. */
function occupiedRanges(scenery: Scenery): { distances: Numbers[]; depths: Numbers[] } {
  const { meshes, horizons, grounds, circles, wells } = scenery;
  const placed = scenery.pictures.map(({ extent }) => extent);
  const near = drawnModels(scenery).map((model) =>
    [0, 1].map((axis) =>
      model.vertices.filter((_, i, all) => i % 2 === axis && !isFar(all[i - axis])),
    ),
  );
  return {
    distances: [
      ...meshes.map(({ mesh }) => mesh.x),
      ...near.map(([distances]) => distances),
      ...placed.map(({ from, to }) => [from, to]),
      ...[...horizons, ...grounds].map(({ distance }) => distance),
      circles.flatMap(({ distance, radius }) => [distance - radius, distance + radius]),
      wells.map(({ distance }) => distance),
    ],
    depths: scenery.depths
      ? [scenery.depths]
      : [
          ...meshes.map(({ mesh }) => mesh.z.map((height) => -height)),
          ...near.map(([, depths]) => depths),
          ...placed.map(({ top, bottom }) => [top, bottom]),
          ...horizons.map(({ values }) => values),
          ...(scenery.areas ?? []).map(({ bottom }) => bottom.filter(Number.isFinite)),
          ...grounds.map(({ values }) => values.map((height) => -height)),
          circles.flatMap(({ depth, radius }) => [depth - radius, depth + radius]),
          wells.flatMap(({ collar = NaN, tops }) => [collar, ...tops.map(({ depth }) => depth)]),
        ],
  };
}

/** A round number, and true scale wherever that fills half the panel. */
function roundExaggeration(filling: number): number {
  if (filling >= 1 && filling < 2) return 1;
  const step = filling < 10 && filling >= 1 ? 1 : roundDown(filling / 5);
  return Number((Math.floor(filling / step) * step).toPrecision(3));
}

function fittedCamera(box: Box, figure: SectionFigure): Camera {
  const {
    span: [first, last],
    scenery,
    plot,
  } = figure;
  const heights = plot.stations?.height ?? [];
  const length = last - first || 1000;
  const [from, to] = [first - 0.015 * length, first + 1.015 * length];
  const own = valueSpan(occupiedRanges(scenery).depths);
  const ground =
    valueSpan([Array.from(heights, (height) => -height)]) ??
    ((scenery.meshes.length || scenery.elevations) && own ? [own[0], own[0]] : [0, 0]);
  const top = Math.min(ground[0], own?.[0] ?? Infinity);
  const deepest = Math.max(own?.[1] ?? -Infinity, ground[1]);
  const { meshes, pictures, horizons, circles } = scenery;
  const closed = meshes.length + pictures.length > 0 || !!scenery.depths;
  const drawn =
    closed ||
    horizons.length + circles.length > 0 ||
    drawnModels(scenery).some((model) => model.bodies.length > 0);
  const depth =
    (drawn && (deepest - top) * (closed ? 1.01 : 1.2)) ||
    Math.max(1.2 * (deepest - top), EMPTY_DEPTH * length);
  const across = (box.right - box.left) / (to - from);
  const filling = Math.max(box.bottom - box.top - SKY, SKY) / depth / across;
  // Thin layers need all the height there is, more than they need a round number.
  const usual = scenery.depths ? Number(filling.toPrecision(2)) : roundExaggeration(filling);
  const { exaggeration = usual } = figure;
  return { from, to, top: top - SKY / (across * exaggeration), exaggeration };
}

/** The distances of the curves, or without any those of the things under them. */
export function spanAlong(plot: Plot, scenery: Scenery): Span | undefined {
  return (
    valueSpan(
      plottedFields(plot).flatMap(({ curves }) => curves.map(({ distance }) => distance)),
    ) ?? valueSpan(occupiedRanges(scenery).distances)
  );
}

/** The camera, drawn back if need be until it shows what there is down to `reach`. */
function reaching(frame: Frame, { scenery, reach = -Infinity }: SectionFigure): Camera {
  const { camera, box } = frame;
  const deepest = valueSpan(occupiedRanges(scenery).depths)?.[1] ?? -Infinity;
  const wanted = Math.min(reach - camera.top, 1.05 * (deepest - camera.top));
  const factor = wanted / ((box.bottom - box.top) / frame.down);
  return factor > 1 ? frame.zoomed(1 / factor, [(box.left + box.right) / 2, box.top]) : camera;
}

export function frameSection(figure: SectionFigure, width: number, height: number): Frame {
  const panels = panelsIn(width, height, figure);
  const frame = new Frame(panels, figure.camera ?? fittedCamera(panels.model, figure));
  return figure.camera && figure.reach ? new Frame(panels, reaching(frame, figure)) : frame;
}
