import { type Threshold, within } from '../../../src-common/data/body';
import { cellAlong } from '../../../src-common/data/mesh-cells';
import { type Mesh, meshSize } from '../../../src-common/data/mesh';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Ring, distanceInside, signedArea } from '../../../src-common/data/ring';
import { radiusOf } from '../bodies/bodies';
import type { Centre } from '../bodies/sources';
import { distanceBetween } from '../bodies/moves';

/** A shape to start from. Coordinates are metres, with height last. */
export interface Start {
  low: number[];
  high: number[];
  /** Its volume, or its area in section. */
  size: number;
  /** About the distance from its surface, positive inside. */
  inside(at: Centre): number;
}

export interface Ball {
  centre: Centre;
  radius: number;
}

/** An ellipse is no more than this many times as long on one axis as a circle of its size. */
const LONGEST_AXIS = 2.5;

function sizeOfBall({ centre, radius }: Ball): number {
  return centre.length === 2 ? Math.PI * radius ** 2 : (4 / 3) * Math.PI * radius ** 3;
}

export function union(parts: Start[]): Start {
  return {
    low: parts[0].low.map((_, axis) => Math.min(...parts.map(({ low }) => low[axis]))),
    high: parts[0].low.map((_, axis) => Math.max(...parts.map(({ high }) => high[axis]))),
    size: parts.reduce((sum, { size }) => sum + size, 0),
    inside: (at) => parts.reduce((most, part) => Math.max(most, part.inside(at)), -Infinity),
  };
}

export function ballStart(ball: Ball): Start {
  const { centre, radius } = ball;
  return {
    low: centre.map((at) => at - radius),
    high: centre.map((at) => at + radius),
    size: sizeOfBall(ball),
    inside: (at) => radius - distanceBetween(at, centre),
  };
}

/** The ellipse or ellipsoid with the size, the centroid and about the proportions of the balls. */
export function ellipseStart(balls: Ball[]): Start {
  const sizes = balls.map(sizeOfBall);
  const size = sizes.reduce((sum, each) => sum + each);
  const mean = (of: (ball: Ball) => number): number =>
    balls.reduce((sum, ball, i) => sum + (sizes[i] * of(ball)) / size, 0);
  const middle = balls[0].centre.map((_, axis) => mean(({ centre }) => centre[axis]));
  const n = middle.length;
  const spreads = middle.map((at, axis) =>
    Math.sqrt(mean(({ centre, radius }) => (centre[axis] - at) ** 2 + radius ** 2 / (n + 2))),
  );
  const level = (lengths: number[]): number[] => {
    const usual = lengths.reduce((product, each) => product * each) ** (1 / n);
    return lengths.map((each) => each / usual);
  };
  const shares = level(level(spreads).map((share) => Math.min(share, LONGEST_AXIS)));
  const halves = shares.map((share) => share * radiusOf(size, n === 2));
  const least = Math.min(...halves);
  return {
    low: middle.map((at, axis) => at - halves[axis]),
    high: middle.map((at, axis) => at + halves[axis]),
    size,
    inside: (at) => least * (1 - Math.hypot(...at.map((v, k) => (v - middle[k]) / halves[k]))),
  };
}

/** An outline, less its holes, in the plane of the first two coordinates. */
export function outlineStart([outline, ...holes]: Ring[]): Start {
  const ranges = [0, 1].map((k) => statisticsOf(Array.from(outline).filter((_, i) => i % 2 === k)));
  return {
    low: ranges.map(({ min }) => min),
    high: ranges.map(({ max }) => max),
    size: holes.reduce((a, hole) => a - Math.abs(signedArea(hole)), Math.abs(signedArea(outline))),
    inside: ([x, y]) =>
      Math.min(distanceInside(outline, x, y), ...holes.map((hole) => -distanceInside(hole, x, y))),
  };
}

/** An outline on the map, made into a slab with the size and the middle height of `like`. */
export function slabStart(plan: Start, like: Start): Start {
  const middle = (like.low[2] + like.high[2]) / 2;
  const half = Math.min(like.size / plan.size / 2, like.high[2] - like.low[2]);
  return {
    low: [...plan.low, middle - half],
    high: [...plan.high, middle + half],
    size: 2 * half * plan.size,
    inside: (at) => Math.min(plan.inside(at), half - Math.abs(at[2] - middle)),
  };
}

/** The cells of a mesh whose values are within a threshold. Its size is zero if none is. */
export function meshStart({ x, y, z, values }: Mesh, threshold: Threshold): Start {
  const { nx, ny } = meshSize({ x, y, z });
  const [edges, strides] = y
    ? [
        [x, y, z],
        [1, nx, nx * ny],
      ]
    : [
        [x, z],
        [1, nx],
      ];
  const [low, high] = [edges.map(() => Infinity), edges.map(() => -Infinity)];
  let size = 0;
  values.forEach((value, cell) => {
    if (!within(threshold, value)) return;
    size += edges.reduce((volume, axis, k) => {
      const i = Math.floor(cell / strides[k]) % (axis.length - 1);
      [low[k], high[k]] = [Math.min(low[k], axis[i]), Math.max(high[k], axis[i + 1])];
      return volume * (axis[i + 1] - axis[i]);
    }, 1);
  });
  const inside = (at: Centre): number => {
    const indices = edges.map((axis, k) => cellAlong(axis, at[k]));
    const cell = indices.reduce((sum, index, k) => sum + index * strides[k], 0);
    return indices.includes(-1) || !within(threshold, values[cell]) ? -1 : 1;
  };
  return { low, high, size, inside };
}
