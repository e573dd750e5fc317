import { DEGREE, EARTH_RADIUS } from '../../../src-common/data/constants';
import { type Crs, longitudeNear } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Positions } from '../../../src-common/data/projection';
import { formatMeasure } from '../../../src-common/data/units';
import { placeOf } from '../gridding/space';

type Point = [x: number, y: number];

interface Leg {
  /** Metres. */
  length: number;
  at(share: number): Point;
}

const MAX_SAMPLES = 1_000_000;

/** Ends nearer than this to each other's antipode, in radians, have no one great circle. */
const ANTIPODAL = 1e-6;

function straightLeg([x, y]: Point, [toX, toY]: Point): Leg {
  return {
    length: Math.hypot(toX - x, toY - y),
    at: (share) => [x + share * (toX - x), y + share * (toY - y)],
  };
}

function greatCircleLeg(crs: Crs, from: Point, to: Point): Leg {
  const beyond = [from[1], to[1]].find((latitude) => Math.abs(latitude) > 90);
  if (beyond !== undefined) {
    throw new InputError(
      `The line has the latitude ${beyond}; give longitude,latitude pairs in degrees.`,
      'path',
    );
  }
  const [p, q] = [placeOf(crs, ...from), placeOf(crs, ...to)];
  const size = (sign: number): number =>
    Math.hypot(...p.map((part, axis) => part + sign * q[axis]));
  const angle = 2 * Math.atan2(size(-1), size(1));
  if (angle > Math.PI - ANTIPODAL) {
    throw new InputError(
      'The line joins opposite points of the Earth; add a point between them.',
      'path',
    );
  }
  const at = (share: number): Point => {
    const [x, y, z] = p.map(
      (part, axis) => part * Math.sin((1 - share) * angle) + q[axis] * Math.sin(share * angle),
    );
    return [Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE];
  };
  return { length: angle * EARTH_RADIUS, at };
}

/** Legs shorter than this, in metres, are a vertex given twice. */
const SHORTEST_LEG = 1e-6;

/**
 * Points every `step` metres along a line of x, y pairs, and its end. Geographic lines follow great
 * circles, and their longitudes run on from the first without a jump.
 */
export function pointsAlong(
  path: number[],
  crs: Crs,
  step: number,
): Positions & { distances: Float64Array } {
  const geographic = crs.kind === 'geographic';
  const vertex = (k: number): Point => [path[2 * k], path[2 * k + 1]];
  const legs = Array.from({ length: path.length / 2 - 1 }, (_, k) =>
    geographic
      ? greatCircleLeg(crs, vertex(k), vertex(k + 1))
      : straightLeg(vertex(k), vertex(k + 1)),
  ).filter(({ length }) => length > SHORTEST_LEG);
  if (legs.length === 0)
    throw new InputError('The line has no length; give two different points.', 'path');
  const total = legs.reduce((sum, { length }) => sum + length, 0);
  const count = Math.max(1, Math.ceil(total / step - 1e-6)) + 1;
  if (count > MAX_SAMPLES) {
    throw new InputError(
      `A step of ${formatMeasure(step, 'length')} makes ${count} samples, above the limit of ${MAX_SAMPLES}; use a longer step.`,
      'step',
    );
  }
  const distances = new Float64Array(count).map((_, i) => (i === count - 1 ? total : i * step));
  const [x, y] = [distances.slice(), distances.slice()];
  for (let i = 0, leg = 0, start = 0; i < count; i++) {
    while (leg < legs.length - 1 && distances[i] > start + legs[leg].length)
      start += legs[leg++].length;
    [x[i], y[i]] = legs[leg].at((distances[i] - start) / legs[leg].length);
    if (!geographic) continue;
    // Rounding must not carry an end that lies on a grid's edge off it.
    [x[i], y[i]] = [longitudeNear(x[i], i ? x[i - 1] : path[0]), y[i]].map((angle) =>
      Number(angle.toFixed(11)),
    );
  }
  return { distances, x, y };
}
