/** A plane laid on the page at a scale, and the ways from data to the page and back. */
import {
  type Polyline,
  clipLine,
  clipRing,
  clipRound,
  densify,
  mapRun,
  simplify,
} from '../../../src-common/graphics/runs';
import { type Crs, GEOGRAPHIC, longitudeNear, sameCrs } from '../../../src-common/data/crs';
import type { Region } from '../../../src-common/data/lattice';
import { type Transform, transformBetween } from '../../../src-common/data/projection';
import { type Box, MILLIMETRE, boxOutline } from '../page/marks';
import { type ProjectedPlane, degreesIn, stepAcross } from './plane';

export const POINTS_PER_METRE = 1000 * MILLIMETRE;

/** Vertices that move a line by less than this many points are left out. */
export const FINENESS = 0.06;

export interface PageView {
  plane: ProjectedPlane;
  /** Points on the page for each metre of the plane. */
  zoom: number;
  frame: Box;
  /** What the frame holds, in metres and in degrees. */
  bounds: Region;
  degrees?: Region;
  /** The frame follows meridians and parallels; otherwise it is a rectangle. */
  graticular: boolean;
  outline: number[];
  toPage: Transform;
  toPlane: Transform;
}

function degreesShown(
  { earth, degrees: whole }: ProjectedPlane,
  bounds: Region,
): Region | undefined {
  const held = earth && degreesIn(earth, bounds);
  if (!whole || !held) return held;
  const latitudes = {
    south: Math.max(held.south, whole.south),
    north: Math.min(held.north, whole.north),
  };
  const within = held.west >= whole.west && held.east <= whole.east;
  return { ...(within ? held : whole), ...latitudes };
}

/** The middle of the plane in a frame. A frame that is too small for all of it crops it. */
export function makeView(plane: ProjectedPlane, scale: number, frame: Box): PageView {
  const zoom = POINTS_PER_METRE / scale;
  const whole = plane.bounds;
  const [width, height] = [frame.width / zoom, frame.height / zoom];
  const west = (whole.west + whole.east - width) / 2;
  const north = (whole.south + whole.north + height) / 2;
  const bounds = { west, east: west + width, south: north - height, north };
  const toPage: Transform = (x, y) => [frame.x + (x - west) * zoom, frame.y + (north - y) * zoom];
  const toPlane: Transform = (x, y) => [west + (x - frame.x) / zoom, north - (y - frame.y) / zoom];
  const edge = isCropped(plane, scale, frame) ? undefined : plane.edge;
  const degrees = edge ? plane.degrees : degreesShown(plane, bounds);
  const outline = edge ? mapRun(edge, toPage) : boxOutline(frame);
  return { plane, zoom, frame, bounds, degrees, graticular: !!edge, outline, toPage, toPlane };
}

/** The size on the page of the whole plane. */
export function sizeAt(
  { bounds }: ProjectedPlane,
  scale: number,
): { width: number; height: number } {
  const zoom = POINTS_PER_METRE / scale;
  return {
    width: (bounds.east - bounds.west) * zoom,
    height: (bounds.north - bounds.south) * zoom,
  };
}

export function isCropped(plane: ProjectedPlane, scale: number, frame: Box): boolean {
  const { width, height } = sizeAt(plane, scale);
  return width > frame.width + 0.01 || height > frame.height + 0.01;
}

export interface PagePlacement {
  toPage: Transform;
  fromPage: Transform;
  /** Lines, or the rings of areas, cut to the map and bent by its projection. */
  runs(runs: Polyline[], closed?: boolean): Polyline[];
}

/** Longitudes that run on without a jump. A ring round a pole is closed through that pole. */
function unwrapped(run: Polyline, closed: boolean): number[] {
  const result = Array.from(run);
  for (let i = 2; i < run.length; i += 2) {
    const step = run[i] - run[i - 2];
    // The side of a box from -180 to 180 is meant as it is written.
    const meant = Math.abs(step) <= 180 || (closed && Math.abs(step) === 360);
    result[i] = result[i - 2] + (meant ? step : longitudeNear(step, 0));
  }
  const last = result[result.length - 2];
  if (closed && Math.abs(last - result[0]) > 180) {
    const [end, pole] = [longitudeNear(result[0], last), result[1] < 0 ? -90 : 90];
    result.push(end, result[1], end, pole, result[0], pole);
  }
  return result;
}

function ownPlacement({ toPage, toPlane, bounds }: PageView): PagePlacement {
  return {
    toPage,
    fromPage: toPlane,
    runs: (runs, closed) =>
      runs
        .flatMap((run) => (closed ? clipRing : clipLine)(run, bounds))
        .map((run) => simplify(mapRun(run, toPage), FINENESS)),
  };
}

/** Undefined when the data have no place on this map: one of the two is in local metres. */
export async function pagePlacement(view: PageView, crs: Crs): Promise<PagePlacement | undefined> {
  const { plane, degrees } = view;
  const { earth } = plane;
  if (plane.own && sameCrs(crs, plane.crs)) return ownPlacement(view);
  if (!earth || !degrees || crs.kind === 'local') return undefined;
  const toDegrees = await transformBetween(crs, GEOGRAPHIC);
  const fromDegrees = await transformBetween(GEOGRAPHIC, crs);
  const { west, east } = plane.degrees ?? degrees;
  const project: Transform = (x, y) => view.toPage(...earth.forward(x, y));
  return {
    toPage(x, y) {
      const [longitude, latitude] = toDegrees(x, y);
      return project(longitudeNear(longitude, (west + east) / 2), latitude);
    },
    fromPage: (x, y) => fromDegrees(...earth.inverse(...view.toPlane(x, y))),
    runs: (runs, closed = false) =>
      runs
        .flatMap((run) => clipRound(unwrapped(mapRun(run, toDegrees), closed), degrees, closed))
        .map((run) => simplify(mapRun(densify(run, stepAcross(degrees)), project), FINENESS)),
  };
}
