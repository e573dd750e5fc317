import { mapRun } from '../../../src-common/graphics/runs';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { MapSettings } from '../../../src-common/data/page-layout';
import type { DrawnMap } from '../types';
import type { Box, Mark } from '../page/marks';
import { paragraph } from '../page/text';
import type { DrawOptions, PanelDrawing } from '../panel';
import type { StyledData } from '../../../src-common/graphics/look';
import { PRINT_DPI } from '../write';
import { atlasMarks } from './atlas';
import { backdropMarks } from './backdrop';
import type { MapContent } from './content';
import { contourMarks } from './contours';
import { Crowd } from '../../../src-common/graphics/crowd';
import { frameRings } from './frame';
import { formatScale } from './furniture';
import { graticuleMarks } from './graticule';
import {
  type MapPlan,
  type MapSubject,
  NOTE_GAP,
  NOTE_STYLE,
  planMap,
  symbolRadius,
  mapSubject,
  lineWeight,
} from './plan';
import { fittedTo } from './plane';
import { shapeMarks } from './shapes';
import { sheetMarks } from './sheet';
import { stationMarks } from './stations';
import { type PageView, isCropped, pagePlacement, makeView } from './view';

export type MapFacts = DrawnMap & { frame: Box };

/** `used` is the part of the box that is inked, at its top. */
export type MapDrawing = PanelDrawing & { map: MapFacts; used: Box };

interface Room {
  view: PageView;
  crowd: Crowd;
  textSize: number;
  dpi: number;
  warnings: string[];
}

async function layerMarks(
  content: MapContent,
  room: Room,
): Promise<{ marks: Mark[]; labels?: Mark[] }> {
  const { view, warnings, dpi } = room;
  const placement = await pagePlacement(view, content.crs);
  if (!placement) {
    warnings.push(
      `"${content.name}" is left out, because local metres cannot be matched with places on the Earth; give them their EPSG code.`,
    );
    return { marks: [] };
  }
  const radius = symbolRadius(content, view);
  let marks: Mark[];
  if (content.kind === 'sheet') marks = sheetMarks(content, view, placement, dpi);
  else if (content.kind === 'backdrop') marks = await backdropMarks(content, view, placement, dpi);
  else if (content.kind === 'shapes') marks = shapeMarks(content, view, placement, radius);
  else marks = stationMarks(content, { ...room, placement, radius });
  if (marks.length === 0 && (content.kind !== 'sheet' || content.scale)) {
    warnings.push(
      `Nothing of "${content.name}" lies inside the map; check its coordinates and the region.`,
    );
  }
  if (content.kind !== 'sheet' || !content.scale || !content.look.contours) return { marks };
  const { lines, labels } = contourMarks(content, content.scale, {
    ...room,
    placement,
    textSize: room.textSize - 1.5,
  });
  return { marks: [...marks, ...lines], labels };
}

async function mapMarks(
  { contents }: MapSubject,
  { parts, scale }: MapPlan,
  room: Room,
): Promise<Mark[]> {
  const { view } = room;
  const graticule = graticuleMarks(view, room.textSize, room.crowd);
  const earth = (parts.coastlines || parts.borders) && (await pagePlacement(view, GEOGRAPHIC));
  const atlas =
    earth && view.degrees ? atlasMarks(view.degrees, scale, earth, lineWeight(view)) : undefined;
  if (parts.coastlines) for (const run of atlas?.shore ?? []) room.crowd.takeLine(run);
  // From the top down, so that the labels of contours keep off the stations over them.
  const layers = [];
  for (const content of contents.toReversed()) layers.unshift(await layerMarks(content, room));
  // Coasts and the graticule go over the top grid. A lower grid's labels stay under it.
  const top = contents.findLastIndex(({ kind }) => kind === 'sheet' || kind === 'backdrop');
  const marks = [
    ...(atlas && parts.coastlines ? atlas.land : []),
    ...layers
      .slice(0, top + 1)
      .flatMap(({ marks, labels = [] }, i) => (i < top ? [...marks, ...labels] : marks)),
    ...(parts.graticule ? graticule.lines : []),
    ...(atlas && parts.borders ? atlas.borders : []),
    ...(atlas && parts.coastlines ? atlas.coasts : []),
    ...layers.slice(top + 1).flatMap(({ marks }) => marks),
    ...(top < 0 ? [] : (layers[top].labels ?? [])),
  ];
  const { edge } = view.plane;
  const inside: Mark[] =
    edge && !view.graticular
      ? [{ type: 'group', marks, clip: [mapRun(edge, view.toPage)] }]
      : marks;
  return [{ type: 'group', marks: inside, clip: frameRings(view) }, ...graticule.frame];
}

/** The subject as it is drawn in a box that may be too small for its scale. */
function cropped(subject: MapSubject, box: Box): MapSubject {
  const { plane, settings } = subject;
  const { scale, frame } = planMap(subject, box);
  if (!isCropped(plane, scale, frame)) return subject;
  const fitted = planMap({ ...subject, settings: { ...settings, scale: undefined } }, box).scale;
  const warning = `At ${formatScale(scale)} only the middle of the map has room; all of it fits at ${formatScale(fitted)}, or on larger paper.`;
  const { degrees } = makeView(plane, scale, frame);
  return {
    ...subject,
    plane: degrees ? fittedTo(plane, degrees, settings.projection) : plane,
    warnings: [...subject.warnings, warning],
  };
}

export async function drawSubject(
  whole: MapSubject,
  box: Box,
  { dpi = PRINT_DPI }: DrawOptions = {},
): Promise<MapDrawing> {
  const subject = cropped(whole, box);
  const { plane } = subject;
  const plan = planMap(subject, box);
  const { scale, frame, parts, textSize, used } = plan;
  const view = makeView(plane, scale, frame);
  const warnings = [...subject.warnings];
  const note = paragraph(plan.note, { ...box, y: used.y + used.height + NOTE_GAP }, NOTE_STYLE);
  const marks = [
    ...(await mapMarks(subject, plan, { view, crowd: new Crowd(), textSize, dpi, warnings })),
    ...plan.pieces.flatMap(({ piece, x, y }) => piece.draw(x, y, view)),
    ...note.marks,
  ];
  const { projection, proposed, description, region, crs } = plane;
  const height = used.height + (note.height && NOTE_GAP + note.height);
  const map = { frame, scale, projection, proposed, description, region, crs, parts };
  return { marks, warnings, used: { ...used, height }, map };
}

/** One map with its furniture, inside a box. `layers` are top first. A small box gets less furniture. */
export async function drawMap(
  layers: StyledData[],
  settings: MapSettings,
  box: Box,
  options?: DrawOptions,
): Promise<MapDrawing> {
  const subject = await mapSubject(layers, settings);
  if (subject) return drawSubject(subject, box, options);
  throw new InputError('The map has nothing to show; give it a grid, stations or an overlay.');
}
