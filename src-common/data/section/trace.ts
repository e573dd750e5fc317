/** The line on the map under which a section lies. */
import { geoDistance, geoInterpolate } from 'd3-geo';
import { DEGREE, EARTH_RADIUS, METRES_PER_DEGREE } from '../constants';
import { type Crs, longitudeNear, sameCrs, unwrapLongitudes } from '../crs';
import { type Positions, transformPositions } from '../projection';
import { valueAlong } from './profile';

/** Points joined by straight pieces, each at a greater distance than the last. */
export interface Trace extends Positions {
  crs: Crs;
  distance: Float64Array;
}

/** A line of x, y pairs that is kept as JSON, not as a dataset. */
export interface OwnLine {
  crs: Crs;
  vertices: number[];
}

export const DIRECTIONS = { 'west-east': 'West to east', 'south-north': 'South to north' };
export type Direction = keyof typeof DIRECTIONS;

type Point = [x: number, y: number];

/** A great circle is followed in pieces of at most this many radians. */
const LONGEST_PIECE = 0.5 * DEGREE;

function traceThrough(
  crs: Crs,
  knots: [x: number, y: number, distance: number][],
): Trace | undefined {
  const [x, y, distance] = [0, 1, 2].map((axis) => Float64Array.from(knots, (knot) => knot[axis]));
  if (crs.kind === 'geographic')
    for (let i = 1; i < x.length; i++) x[i] = longitudeNear(x[i], x[i - 1]);
  return knots.length > 1 ? { crs, x, y, distance } : undefined;
}

/** From x, y pairs; geographic ones are joined by great circles. Undefined if it has no length. */
export function traceOf(crs: Crs, pairs: Float64Array): Trace | undefined {
  const knots: [number, number, number][] = [[pairs[0], pairs[1], 0]];
  for (let k = 2; k < pairs.length; k += 2) {
    const [from, to]: Point[] = [
      [pairs[k - 2], pairs[k - 1]],
      [pairs[k], pairs[k + 1]],
    ];
    const start = knots[knots.length - 1][2];
    if (crs.kind === 'geographic') {
      const [angle, at] = [geoDistance(from, to), geoInterpolate(from, to)];
      const pieces = Math.ceil(angle / LONGEST_PIECE);
      for (let i = 1; i <= pieces; i++)
        knots.push([...at(i / pieces), start + (i / pieces) * angle * EARTH_RADIUS]);
    } else {
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (length > 0) knots.push([...to, start + length]);
    }
  }
  return traceThrough(crs, knots);
}

const MOST_KNOTS = 200;

/** The way that a profile's stations take, from their positions and ascending distances. */
export function traceOfStations(
  crs: Crs,
  { x, y }: Positions,
  distance: Float64Array,
): Trace | undefined {
  const stride = Math.ceil(distance.length / MOST_KNOTS);
  const rows = [...distance.keys()]
    .filter((i) => Number.isFinite(x[i] + y[i]) && distance[i] !== distance[i - 1])
    .filter((_, k, all) => k % stride === 0 || k === all.length - 1);
  return traceThrough(
    crs,
    rows.map((i) => [x[i], y[i], distance[i]]),
  );
}

export function endsOf({ distance }: Pick<Trace, 'distance'>): [from: number, to: number] {
  return [distance[0], distance[distance.length - 1]];
}

export function placesAlong(trace: Trace, distances: Float64Array): Positions {
  const [x, y] = [trace.x, trace.y].map((axis) =>
    distances.map((at) => valueAlong(trace.distance, axis, at)),
  );
  return { x, y };
}

/**
 * For points in the trace's coordinates: the distance along it of the nearest place, and how far
 * off it each lies. Both are NaN beyond `reach` metres.
 */
export function projectOnto(
  trace: Trace,
  points: Positions,
  reach: number,
): { distance: Float64Array; offset: Float64Array } {
  const geographic = trace.crs.kind === 'geographic';
  const north = geographic ? METRES_PER_DEGREE : 1;
  const [distance, offset] = [points.x.map(() => NaN), points.x.map(() => NaN)];
  const last = trace.x.length - 2;
  for (let k = 0; k <= last; k++) {
    const [x, y, middle] = [trace.x[k], trace.y[k], (trace.y[k] + trace.y[k + 1]) / 2];
    const east = geographic ? north * Math.cos(middle * DEGREE) : 1;
    const [dx, dy] = [(trace.x[k + 1] - x) * east, (trace.y[k + 1] - y) * north];
    const [squared, band] = [dx * dx + dy * dy, (reach + Math.abs(dy)) / north];
    for (let i = 0; i < distance.length; i++) {
      if (Math.abs(points.y[i] - middle) > band) continue;
      const px = ((geographic ? longitudeNear(points.x[i], x) : points.x[i]) - x) * east;
      const py = (points.y[i] - y) * north;
      const along = (px * dx + py * dy) / squared;
      // Points beyond the ends go on along the line, so that they do not pile up there.
      const share = Math.min(Math.max(along, 0), 1);
      const gap = Math.sqrt((px - share * dx) ** 2 + (py - share * dy) ** 2);
      if (!(gap <= reach) || gap >= offset[i]) continue;
      const beyond = (k === 0 && along < 0) || (k === last && along > 1);
      offset[i] = gap;
      distance[i] =
        trace.distance[k] + (beyond ? along : share) * (trace.distance[k + 1] - trace.distance[k]);
    }
  }
  return { distance, offset };
}

/** A trace is followed into another system at this many places, besides its own knots. */
const CARRIED_KNOTS = 64;

/** The same way over the ground, with the same distances, in another system. */
export async function traceIn(trace: Trace, crs: Crs): Promise<Trace> {
  if (sameCrs(trace.crs, crs)) return trace;
  const distance = Float64Array.from(
    new Set([...trace.distance, ...stepsAlong(trace, CARRIED_KNOTS)]),
  ).sort();
  const { x, y } = await transformPositions(placesAlong(trace, distance), trace.crs, crs);
  return { crs, x: crs.kind === 'geographic' ? unwrapLongitudes(x) : x, y, distance };
}

/** The distances at the ends of so many equal steps. */
export function stepsAlong(trace: Trace, steps: number): Float64Array {
  const [from, to] = endsOf(trace);
  return new Float64Array(steps + 1).map((_, i) => from + (i / steps) * (to - from));
}

/** The metres in a unit of x and of y, and the direction to the left of the way from start to end. */
function leftOf({ crs, x, y }: Trace): { metres: Point; left: Point } {
  const last = x.length - 1;
  const narrowing = Math.cos(((y[0] + y[last]) / 2) * DEGREE);
  const metres: Point =
    crs.kind === 'geographic' ? [narrowing * METRES_PER_DEGREE, METRES_PER_DEGREE] : [1, 1];
  const angle = Math.atan2((y[last] - y[0]) * metres[1], (x[last] - x[0]) * metres[0]);
  return { metres, left: [-Math.sin(angle), Math.cos(angle)] };
}

/** The x, y pairs of a trace moved so many metres to its left. */
export function parallelLine(trace: Trace, offset: number): number[] {
  const { metres, left } = leftOf(trace);
  const [dx, dy] = [0, 1].map((axis) => (offset * left[axis]) / metres[axis]);
  return [...trace.x].flatMap((east, i) => [east + dx, trace.y[i] + dy]);
}

/** How many metres to the left of a trace's start a place lies. */
export function offsetToLeft(trace: Trace, x: number, y: number): number {
  const { metres, left } = leftOf(trace);
  const east = trace.crs.kind === 'geographic' ? longitudeNear(x, trace.x[0]) : x;
  return (east - trace.x[0]) * metres[0] * left[0] + (y - trace.y[0]) * metres[1] * left[1];
}
