/** Changes to the shapes of an overlay. Each gives a new shape, or nothing if none is left. */
import { InputError } from './errors';
import type { Region } from './lattice';
import type { Shape } from './overlay';
import { distanceInside, selfCrossing, signedArea } from './ring';

/** What a user may draw. A `rim` is drawn as a polygon, and stands for all that lies outside it. */
export type Figure = Shape['type'] | 'rim';

export interface Vertex {
  part: number;
  index: number;
}

const FEWEST_VERTICES = { point: 1, line: 2, polygon: 3 };

/** A part without the last vertex by which a ring returns to its first. */
export function openRun({ type }: Pick<Shape, 'type'>, run: ArrayLike<number>): number[] {
  const pairs = Array.from(run);
  const closed = type === 'polygon' && pairs[0] === pairs.at(-2) && pairs[1] === pairs.at(-1);
  return closed ? pairs.slice(0, -2) : pairs;
}

function storedRun({ type }: Pick<Shape, 'type'>, pairs: number[]): Float64Array {
  return Float64Array.from(type === 'polygon' ? [...pairs, pairs[0], pairs[1]] : pairs);
}

export function shapeThrough(type: Shape['type'], pairs: number[]): Shape {
  return { type, parts: [storedRun({ type }, pairs)], properties: {} };
}

/** The vertex is moved to `place`; or with `insert`, a new one is put there before it. */
export function withVertex(
  shape: Shape,
  { part, index }: Vertex,
  place: [x: number, y: number],
  insert: boolean,
): Shape {
  const pairs = openRun(shape, shape.parts[part]).toSpliced(2 * index, insert ? 0 : 2, ...place);
  return { ...shape, parts: shape.parts.with(part, storedRun(shape, pairs)) };
}

/** A polygon's holes go with its outline. */
export function withoutPart(shape: Shape, { part }: Vertex): Shape | undefined {
  const whole = shape.parts.length === 1 || (shape.type === 'polygon' && part === 0);
  return whole ? undefined : { ...shape, parts: shape.parts.toSpliced(part, 1) };
}

export function withoutVertex(shape: Shape, vertex: Vertex): Shape | undefined {
  const pairs = openRun(shape, shape.parts[vertex.part]).toSpliced(2 * vertex.index, 2);
  if (pairs.length < 2 * FEWEST_VERTICES[shape.type]) return withoutPart(shape, vertex);
  return { ...shape, parts: shape.parts.with(vertex.part, storedRun(shape, pairs)) };
}

/** Refuses an outline that encloses nothing, or of which the inside is unclear. */
export function checkOutline(pairs: number[]): void {
  if (selfCrossing(pairs)) throw new InputError('The outline crosses itself; draw it again.');
  if (signedArea(pairs) === 0) throw new InputError('The outline has no area; draw it again.');
}

/** The frame round a rim stands off by this share of its size. */
const FRAME_MARGIN = 0.05;

/**
 * The polygon that covers what lies outside `rim`: the one among `shapes` that surrounds it, with
 * the rim as a further hole; or else a new frame round the rim and `region`, which has no `index`.
 */
export function outsideRim(
  shapes: Shape[],
  rim: number[],
  region: Region,
): { index?: number; shape: Shape } {
  const hole = storedRun({ type: 'polygon' }, rim);
  const [xs, ys] = [0, 1].map((axis) => rim.filter((_, i) => i % 2 === axis));
  const covers = ({ type, parts }: Shape): boolean[] =>
    xs.map(
      (x, i) =>
        type === 'polygon' &&
        parts.every((ring, k) => distanceInside(ring, x, ys[i]) > 0 === (k === 0)),
    );
  const index = shapes.findIndex((shape) => covers(shape).includes(true));
  if (index >= 0) {
    if (covers(shapes[index]).includes(false)) {
      throw new InputError(
        'The rim crosses an outline that is already there; move that outline’s vertices instead.',
      );
    }
    return { index, shape: { ...shapes[index], parts: [...shapes[index].parts, hole] } };
  }
  const [[west, east], [south, north]] = [
    [region.west, region.east, ...xs],
    [region.south, region.north, ...ys],
  ].map((all) => {
    const [least, most] = [Math.min(...all), Math.max(...all)];
    return [least - FRAME_MARGIN * (most - least), most + FRAME_MARGIN * (most - least)];
  });
  const frame = shapeThrough('polygon', [west, south, east, south, east, north, west, north]);
  return { shape: { ...frame, parts: [...frame.parts, hole] } };
}
