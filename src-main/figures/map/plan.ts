/** Everything about a map that can be settled without painting it, and so quickly. */
import { contourInterval, contourLabel } from '../../../src-common/graphics/contours';
import { InputError } from '../../../src-common/data/errors';
import type { MapPart, MapSettings } from '../../../src-common/data/page-layout';
import { type Box, MUTED } from '../page/marks';
import { paragraph } from '../page/text';
import type { StyledData } from '../../../src-common/graphics/look';
import { type MapArrangement, arrangeBelow, arrangeBeside } from './arrange';
import { LARGEST_ATLAS_SCALE } from './atlas';
import {
  NOTE_WIDTH,
  UPRIGHT_LEGEND_WIDTH,
  drawUprightLegend,
  legendHeight,
} from '../../../src-common/graphics/legend';
import { PagePen } from '../page/pen';
import { LEGEND_PIXEL, legendMarks } from '../plots';
import { type MapContent, mapContents, contentRegion } from './content';
import { NORTH_ARROW, type Piece, key, locatorInset, northAt, scaleBar } from './furniture';
import { type ProjectedPlane, goesRound, planeFor } from './plane';
import { POINTS_PER_PIXEL } from './stations';
import type { PageView } from './view';

const UPRIGHT_BAR_WIDTH = UPRIGHT_LEGEND_WIDTH * LEGEND_PIXEL;

export interface MapSubject {
  /** Bottom first. */
  contents: MapContent[];
  plane: ProjectedPlane;
  settings: MapSettings;
  warnings: string[];
}

export interface MapPlan extends MapArrangement {
  parts: Record<MapPart, boolean>;
  textSize: number;
  note: string;
}

/** A box with a side shorter than these, in points, does without a locator, and then without more. */
const ROOMY = 340;
const CRAMPED = 200;

/** One arrow cannot stand for north where that turns by more degrees than this across the map. */
const MOST_TURN = 12;

/** Symbols and lines are at full size in a frame whose longer side has this many points. */
const FULL_SIZE = 450;

export const NOTE_STYLE = { size: 7, colour: MUTED, align: 'centre' } as const;
export const NOTE_GAP = 7;

/**
 * From layers top first. The lowest grid, or else the lowest layer of data, gives the system and
 * the region; a backdrop only when it is alone. Undefined when no layer has a place.
 */
export async function mapSubject(
  layers: StyledData[],
  settings: MapSettings,
): Promise<MapSubject | undefined> {
  if (settings.scale !== undefined && !(settings.scale >= 1)) {
    throw new InputError('The scale must be 1:1 or smaller, as in 1:250,000.', 'scale');
  }
  const warnings: string[] = [];
  const all = mapContents(layers, settings, warnings);
  const contents = all.filter(({ kind }) => kind !== 'stations' || settings.stations !== false);
  const anchor =
    all.find(({ kind }) => kind === 'sheet') ??
    all.find((content) => content.kind !== 'backdrop' && contentRegion(content)) ??
    all.find(contentRegion);
  const region = anchor && (settings.region ?? contentRegion(anchor));
  if (!anchor || !region) return undefined;
  const plane = await planeFor(anchor.crs, region, settings.projection);
  if (settings.projection && plane.projection !== settings.projection) {
    warnings.push(`"${anchor.name}" has no place on the Earth, so it keeps its own coordinates.`);
  }
  return { contents, plane, settings, warnings };
}

export function lineWeight({ frame }: PageView): number {
  return Math.min(Math.max(Math.max(frame.width, frame.height) / FULL_SIZE, 0.55), 1);
}

export function symbolRadius({ look }: MapContent, view: PageView): number {
  return (look.pointSize * POINTS_PER_PIXEL * lineWeight(view)) / 2;
}

function chooseParts(
  { contents, plane, settings }: MapSubject,
  box: Box,
  scale: number,
): MapPlan['parts'] {
  const side = Math.min(box.width, box.height);
  const { west, east, south, north } = plane.bounds;
  const round = !!plane.degrees && goesRound(plane.degrees);
  const world = round && plane.projection !== 'polar';
  const middle = (south + north) / 2;
  const turn = Math.abs(northAt(plane, west, middle) - northAt(plane, east, middle));
  const sheets = contents.filter(({ kind }) => kind === 'sheet');
  const coastlines = !!plane.earth && scale >= LARGEST_ATLAS_SCALE;
  const usual: MapPlan['parts'] = {
    contours: sheets.some(({ look }) => look.contours),
    hillShade: sheets.some(({ look }) => look.hillShade),
    stations: true,
    stationColours: contents.every(({ kind, scale }) => kind !== 'stations' || scale),
    graticule: true,
    colourBar: true,
    key: sheets.length > 0 || contents.length > 1 || !contents.at(0)?.scale,
    coastlines,
    borders: coastlines && !world && side >= CRAMPED,
    scaleBar: !world && side >= CRAMPED,
    northArrow: !!plane.earth && !round && turn <= MOST_TURN && side >= ROOMY,
    locator: !!plane.earth && !round && side >= ROOMY,
    crsNote: side >= CRAMPED,
  };
  const parts = Object.keys(usual) as MapPart[];
  return Object.fromEntries(
    parts.map((part) => [part, settings[part] ?? usual[part]]),
  ) as typeof usual;
}

function mapNote({ contents, plane, settings }: MapSubject, parts: MapPlan['parts']): string {
  const intervals = contents.flatMap(({ kind, scale, look, unit }) => {
    if (kind !== 'sheet' || !scale || !look.contours) return [];
    const interval = contourInterval(scale, look.contourInterval);
    return `${contourLabel(interval, interval, scale)} ${unit}`.trim();
  });
  const sentences = [
    parts.crsNote && plane.description,
    parts.crsNote &&
      intervals.length > 0 &&
      `Contours every ${[...new Set(intervals)].join(' and ')}`,
    settings.source && `Source: ${settings.source.trim().replace(/\.$/, '')}`,
  ];
  return sentences.flatMap((sentence) => (sentence ? `${sentence}.` : [])).join(' ');
}

/** One bar for layers that share their colours. */
function colourBars(contents: MapContent[], box: Box, upright: boolean): Piece[] {
  const lookOf = ({ scale }: MapContent): string =>
    [scale?.palette, scale?.reversed, scale?.min, scale?.max, scale?.quantity].join();
  const bars = contents.filter(
    (content, i) => contents.findIndex((other) => lookOf(other) === lookOf(content)) === i,
  );
  return bars.flatMap(({ scale, legend: title, unit, note }): Piece[] => {
    if (!scale) return [];
    const legend = { title, unit, key: scale, note };
    if (upright) {
      const height = Math.min(0.42 * box.height, 320);
      const draw: Piece['draw'] = (x, y) =>
        PagePen.marks(
          (pen) => drawUprightLegend(pen, legend, [0, 0], height / LEGEND_PIXEL),
          { x, y },
          LEGEND_PIXEL,
        );
      return [{ width: UPRIGHT_BAR_WIDTH + (note ? NOTE_WIDTH * LEGEND_PIXEL : 0), height, draw }];
    }
    const width = Math.min(Math.max(0.4 * box.width, 150), 0.86 * box.width, 340);
    const draw: Piece['draw'] = (x, y) => legendMarks(legend, { x, y, width });
    return [{ width, height: LEGEND_PIXEL * legendHeight(legend), draw }];
  });
}

function mapFurniture(
  { contents, plane }: MapSubject,
  parts: MapPlan['parts'],
  box: Box,
  upright: boolean,
): Piece[] {
  const bars = parts.colourBar ? colourBars(contents, box, upright) : [];
  const entries = contents
    .filter((content) => content.kind === 'stations' || content.kind === 'shapes')
    .filter(({ label }, i, all) => !label || all.findIndex((each) => each.label === label) === i)
    .toReversed();
  const wide = upright
    ? Math.max(bars.length * (UPRIGHT_BAR_WIDTH + 20) - 20, 112)
    : Math.min(0.3 * box.width, 124);
  return [
    parts.locator && plane.earth && locatorInset(upright ? 76 : 58),
    ...bars,
    parts.scaleBar && scaleBar(Math.max(wide, 80)),
    parts.northArrow && NORTH_ARROW,
    parts.key && entries.length > 0 && key(entries, upright ? wide : box.width, symbolRadius),
  ].filter((piece) => !!piece);
}

/** The furniture goes under the map or beside it, whichever leaves the larger frame. */
export function planMap(subject: MapSubject, box: Box): MapPlan {
  const { plane, settings } = subject;
  const side = Math.min(box.width, box.height);
  const textSize = side < CRAMPED ? 6 : side < ROOMY ? 7 : 8.5;
  // The parts that take room do not depend on the scale.
  const parts = chooseParts(subject, box, Infinity);
  const note = mapNote(subject, parts);
  const noteHeight = note ? NOTE_GAP + paragraph(note, box, NOTE_STYLE).height : 0;
  const wishes = {
    plane,
    box: { ...box, height: box.height - noteHeight },
    textSize,
    scale: settings.scale,
  };
  const below = arrangeBelow(wishes, mapFurniture(subject, parts, box, false));
  const column = mapFurniture(subject, parts, box, true);
  const beside = column.length > 0 ? arrangeBeside(wishes, column) : undefined;
  const best = beside && boxArea(beside.frame) > 1.1 * boxArea(below.frame) ? beside : below;
  return { ...best, parts: chooseParts(subject, box, best.scale), textSize, note };
}

export function boxArea({ width, height }: Box): number {
  return width * height;
}
