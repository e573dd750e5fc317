/** What part of a polygon model the pointer is on. */
import type { Frame } from '../../src-common/graphics/section/drawing/frame';
import type { PolygonModel } from '../../src-common/data/polygons';
import {
  type Place,
  edgesOf,
  encloses,
  isFar,
  placesOf,
  signedArea,
  vertexAt,
} from '../../src-common/data/section/outline';
import { type Stations, valueAlong } from '../../src-common/data/section/profile';
import type { Point } from '../../src-common/graphics/pen';

/** A place, and the vertex or the edge to which it has snapped. */
export interface Aim {
  place: Place;
  vertex?: number;
  edge?: [number, number];
}

/** Pixels within which the pointer snaps. */
const REACH = { vertex: 9, edge: 6, ground: 4 };

/** The smallest body that holds a place. */
export function bodyAt(model: PolygonModel, place: Place): number | undefined {
  return model.bodies
    .map(({ outline }, index) => ({ index, places: placesOf(model, outline) }))
    .filter(({ places }) => encloses(places, place))
    .sort((a, b) => Math.abs(signedArea(a.places)) - Math.abs(signedArea(b.places)))
    .at(0)?.index;
}

function nearest(frame: Frame, [x, y]: Point, aims: Aim[], reach: number): Aim | undefined {
  let [best, least]: [Aim | undefined, number] = [undefined, reach];
  for (const aim of aims) {
    const gap = Math.hypot(frame.x(aim.place[0]) - x, frame.y(aim.place[1]) - y);
    if (gap < least) [best, least] = [aim, gap];
  }
  return best;
}

/** The place on an edge that looks nearest, however depth is exaggerated. */
function footOn(frame: Frame, [a, b]: Place[], [distance, depth]: Place): Place {
  const [from, to] = isFar(a[0]) ? [b, a] : [a, b];
  const [dx, dz, weight] = [to[0] - from[0], to[1] - from[1], frame.camera.exaggeration ** 2];
  const along =
    ((distance - from[0]) * dx + weight * (depth - from[1]) * dz) / (dx * dx + weight * dz * dz);
  const share = Math.min(Math.max(along, 0), 1);
  return [from[0] + share * dx, from[1] + share * dz];
}

/** Rounded to half a pixel or finer, so that drawn vertices have short numbers. */
export function freeAim(frame: Frame, point: Point): Aim {
  const round = (value: number, pixelsPerMetre: number): number => {
    const step = 10 ** Math.floor(-Math.log10(2 * pixelsPerMetre));
    return Number((Math.round(value / step) * step).toPrecision(12));
  };
  const [distance, depth] = frame.toPlace(point);
  return { place: [round(distance, frame.across), round(depth, frame.down)] };
}

/** Snaps to the vertices, then the edges, of `outlines`, and then to the ground. */
export function aimAt(
  model: PolygonModel,
  outlines: number[][],
  frame: Frame,
  point: Point,
  ground: Stations,
): Aim {
  const free = freeAim(frame, point);
  const [distance] = free.place;
  const vertices = outlines.flat().map((vertex) => ({ vertex, place: vertexAt(model, vertex) }));
  const edges = (): Aim[] =>
    outlines
      .flatMap(edgesOf)
      .map((edge) => ({ edge, place: footOn(frame, placesOf(model, edge), free.place) }));
  const surface: Aim = {
    place: [distance, 0 - valueAlong(ground.distance, ground.height, distance)],
  };
  return (
    nearest(frame, point, vertices, REACH.vertex) ??
    nearest(frame, point, edges(), REACH.edge) ??
    nearest(frame, point, [surface], REACH.ground) ??
    free
  );
}
