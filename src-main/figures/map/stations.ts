import { COLOUR_STEPS, tableColour } from '../../../src-common/graphics/palettes';
import { boxAt, grown } from '../../../src-common/graphics/pen';
import { colourStep } from '../../../src-common/graphics/colour-scale';
import { ringHolds } from '../../../src-common/graphics/runs';
import { DEGREE, METRES_PER_DEGREE } from '../../../src-common/data/constants';

import { type Box, INK, type Mark, WHITE } from '../page/marks';
import { type StationContent, isControl } from './content';
import { bodyRadii } from '../../../src-common/data/radii';
import type { Crowd } from '../../../src-common/graphics/crowd';
import type { PagePlacement, PageView } from './view';
import { drawWellMarks } from '../../../src-common/graphics/well-marks';
import { PagePen } from '../page/pen';

/** The window's sizes are pixels. Print shows finer detail, so each counts for this many points. */
export const POINTS_PER_PIXEL = 0.55;

/** More symbols than this are painted as an image, which keeps the file small and quick to open. */
const MOST_SYMBOLS = 20_000;
const MOST_PIXELS = 14e6;

/** Contour labels keep off the symbols of a layer that has no more than this. */
const MOST_AVOIDED = 1500;

const NO_VALUE = '#8c8c8c';
const WELL_TEXT = 6.5;
const DISC_VERTICES = 48;

/** The layer's symbol, in one colour, at x, y pairs. */
export function symbols(
  stations: StationContent,
  centres: number[],
  radius: number,
  fill: string,
): Mark {
  const opacity = stations.opacity < 1 ? stations.opacity : undefined;
  const rim = radius > 1 ? { stroke: stations.scale ? INK : WHITE, width: radius / 5 } : {};
  if (!isControl(stations)) return { type: 'dots', centres, radius, fill, opacity, ...rim };
  const reach = 1.35 * radius;
  const runs = Array.from({ length: centres.length / 2 }, (_, i) => {
    const [x, y] = [centres[2 * i], centres[2 * i + 1]];
    return [x, y - reach, x + reach, y, x, y + reach, x - reach, y];
  });
  // One path each, or two that overlap would make a hole.
  const marks = runs.map((run): Mark => ({
    type: 'path',
    runs: [run],
    closed: true,
    fill,
    opacity,
    ...rim,
  }));
  const casing: Mark = {
    type: 'path',
    runs,
    closed: true,
    stroke: WHITE,
    width: radius / 1.8,
    opacity,
  };
  return { type: 'group', marks: [casing, ...marks] };
}

function colourer({ scale, values, look }: StationContent): (row: number) => string {
  if (!scale || !values) return () => look.colour;
  const colours = Array.from({ length: COLOUR_STEPS }, (_, i) => tableColour(scale.table, i));
  return (row) => (Number.isNaN(values[row]) ? NO_VALUE : colours[colourStep(scale, values[row])]);
}

interface StationsInFrame {
  rows: number[];
  places: number[];
}

function inFrame(
  stations: StationContent,
  { frame }: PageView,
  { toPage }: PagePlacement,
): StationsInFrame {
  const placed: StationsInFrame = { rows: [], places: [] };
  for (let row = 0; row < stations.x.length; row++) {
    const [x, y] = toPage(stations.x[row], stations.y[row]);
    const [u, v] = [x - frame.x, y - frame.y];
    if (!(u >= -0.01 && u <= frame.width + 0.01 && v >= -0.01 && v <= frame.height + 0.01))
      continue;
    placed.rows.push(row);
    placed.places.push(x, y);
  }
  return placed;
}

function paintStations(
  stations: StationContent,
  { rows, places }: StationsInFrame,
  box: Box,
  radius: number,
  dpi: number,
): Mark {
  const zoom = Math.min(dpi / 72, Math.sqrt(MOST_PIXELS / (box.width * box.height)));
  const [width, height] = [box.width, box.height].map((side) => Math.ceil(side * zoom));
  const pixels = new Uint8Array(4 * width * height);
  const view = new DataView(pixels.buffer);
  for (let at = 0; at < pixels.length; at += 4) view.setUint32(at, 0xffffff00);
  const colourOf = colourer(stations);
  const reach = Math.max(radius * zoom, 0.75);
  rows.forEach((row, k) => {
    const colour = parseInt(colourOf(row).slice(1), 16) * 256 + 255;
    const x = ((places[2 * k] - box.x) / box.width) * width - 0.5;
    const y = ((places[2 * k + 1] - box.y) / box.height) * height - 0.5;
    for (let j = Math.max(Math.ceil(y - reach), 0); j <= y + reach && j < height; j++) {
      const half = Math.sqrt(reach * reach - (j - y) ** 2);
      for (let i = Math.max(Math.ceil(x - half), 0); i <= x + half && i < width; i++) {
        view.setUint32(4 * (j * width + i), colour);
      }
    }
  });
  return { type: 'image', box, image: { width, height, pixels }, opacity: stations.opacity };
}

/** Bodies that have radii, at their true size. */
function discs(stations: StationContent, placement: PagePlacement): Mark[] {
  const radii = bodyRadii(stations.table);
  if (!radii || radii.length > MOST_AVOIDED) return [];
  const colourOf = colourer(stations);
  const degrees = stations.crs.kind === 'geographic';
  return Array.from(radii).flatMap((radius, row): Mark[] => {
    const [x, y] = [stations.x[row], stations.y[row]];
    if (!(radius > 0) || Number.isNaN(x + y)) return [];
    const up = degrees ? radius / METRES_PER_DEGREE : radius;
    const across = degrees ? up / Math.cos(y * DEGREE) : up;
    const ring = Array.from({ length: DISC_VERTICES }, (_, k) => {
      const turn = (2 * Math.PI * k) / DISC_VERTICES;
      return [x + across * Math.cos(turn), y + up * Math.sin(turn)];
    });
    const paint = { fill: colourOf(row), stroke: INK, opacity: 0.7 * stations.opacity };
    return [{ type: 'path', runs: placement.runs([ring.flat()], true), closed: true, ...paint }];
  });
}

export interface StationRoom {
  view: PageView;
  placement: PagePlacement;
  crowd: Crowd;
  radius: number;
  dpi: number;
}

/** Nothing, if no station is in the frame. */
export function stationMarks(stations: StationContent, room: StationRoom): Mark[] {
  const { view, placement, crowd, radius, dpi } = room;
  const placed = inFrame(stations, view, placement);
  const { rows, places } = placed;
  if (!rows.some((_, k) => ringHolds(view.outline, places[2 * k], places[2 * k + 1]))) return [];
  if (rows.length > MOST_SYMBOLS) return [paintStations(stations, placed, view.frame, radius, dpi)];
  const colourOf = colourer(stations);
  const wells = (stations.wells ?? []).flatMap((well) => {
    const k = rows.indexOf(well.row);
    return k < 0 ? [] : [{ ...well, x: places[2 * k], y: places[2 * k + 1], radius }];
  });
  const stopped = wells.filter(({ reached }) => !reached);
  const byColour = new Map<string, number[]>();
  rows.forEach((row, k) => {
    const [x, y] = [places[2 * k], places[2 * k + 1]];
    const centres = byColour.get(colourOf(row)) ?? [];
    byColour.set(colourOf(row), centres);
    if (!stopped.some((well) => well.row === row)) centres.push(x, y);
    if (rows.length > MOST_AVOIDED) return;
    crowd.take(grown(boxAt(x, y, 0, 0), radius));
  });
  const marks = [...byColour].map(([colour, centres]) =>
    symbols(stations, centres, radius, colour),
  );
  const frame = boxAt(view.frame.x, view.frame.y, view.frame.width, view.frame.height);
  const labels = PagePen.marks((pen) => drawWellMarks(pen, wells, frame, WELL_TEXT, crowd));
  return [...discs(stations, placement), ...marks, ...labels];
}
