import { InputError } from '../errors';
import type { Body, PolygonModel } from '../polygons';
import { crossingsAt, signedArea as ringArea, selfCrossing } from '../ring';

/** Distance along the profile and depth below sea level, in metres. */
export type Place = [distance: number, depth: number];

/** Where a layer ends on each side. At 30 km down it then lacks 0.002% of an endless plate's pull. */
export const FAR = 1e9;

/** GM-SYS ends its layers at 30,000 km, which counts as far too. */
const BEYOND_ANY_PROFILE = 2.5e7;

export function isFar(distance: number): boolean {
  return Math.abs(distance) > BEYOND_ANY_PROFILE;
}

export function vertexAt({ vertices }: PolygonModel, vertex: number): Place {
  return [vertices[2 * vertex], vertices[2 * vertex + 1]];
}

export function placesOf(model: PolygonModel, outline: number[]): Place[] {
  return outline.map((vertex) => vertexAt(model, vertex));
}

/** Each item of a closed outline with the one after it. */
export function edgesOf<T>(ring: T[]): [T, T][] {
  return ring.map((item, k) => [item, ring[(k + 1) % ring.length]]);
}

function ringOf(places: Place[]): number[] {
  const ring: number[] = [];
  for (const [distance, depth] of places) ring.push(distance, depth);
  return ring;
}

/** Positive for an outline that runs clockwise as a section is drawn, with depth down. */
export function signedArea(places: Place[]): number {
  return ringArea(ringOf(places));
}

/** The depths at which an outline passes a distance, ascending. Between each pair lies the body. */
export function depthsAt(places: Place[], distance: number): number[] {
  return crossingsAt(ringOf(places), distance, 'x');
}

export function encloses(places: Place[], [distance, depth]: Place): boolean {
  return depthsAt(places, distance).filter((each) => each < depth).length % 2 === 1;
}

/** The ends of the first two edges that cross, if any do. Those that only touch, as at a pinch-out, do not. */
export function crossingOf(places: Place[]): number[] | undefined {
  return selfCrossing(ringOf(places))?.flatMap((first) => [first, (first + 1) % places.length]);
}

export function tangledBodies(model: PolygonModel): Body[] {
  return model.bodies.filter(({ outline }) => crossingOf(placesOf(model, outline)));
}

export function tangleWarning({ name }: Body): string {
  return `The outline of "${name}" crosses itself, so part of it has the wrong sign; untangle it.`;
}

/** The model, if its fields can be worked out. */
export function checkPolygons(model: PolygonModel): PolygonModel {
  const count = model.vertices.length / 2;
  if (!Number.isInteger(count) || !model.vertices.every((value) => Math.abs(value) <= 10 * FAR)) {
    throw new InputError(
      'Every vertex needs a distance and a depth of a size that the Earth could hold.',
    );
  }
  if (model.free && model.free.length !== count) {
    throw new InputError(
      `The model has ${count} vertices, but marks ${model.free.length} as free or fixed.`,
    );
  }
  if (model.field && !(model.field.strength > 0 && Math.abs(model.field.inclination) <= 90)) {
    throw new InputError('The field needs a strength above zero, and an inclination within ±90°.');
  }
  for (const { name, outline, strike, remanence } of model.bodies) {
    if (new Set(outline).size < 3) throw new InputError(`"${name}" needs at least three vertices.`);
    if (outline.some((vertex) => vertex >= count)) {
      throw new InputError(`"${name}" uses a vertex that the model does not have.`);
    }
    if (remanence && !(remanence.strength >= 0 && Math.abs(remanence.inclination) <= 90)) {
      throw new InputError(
        `The remanence of "${name}" needs a strength of zero or more, and an inclination within ±90°.`,
      );
    }
    if (strike && !(strike[0] + strike[1] > 0)) {
      throw new InputError(
        `"${name}" has no length along strike; left and right must add up to more than zero.`,
      );
    }
  }
  return model;
}

export type Outlined = Omit<Body, 'outline'> & { places: Place[] };

/** A model of separate outlines, closed or not. Vertices at the same place become one. */
export function joinOutlines(name: string, outlined: Outlined[]): PolygonModel {
  const [indices, vertices] = [new Map<string, number>(), [] as number[]];
  const indexOf = (place: Place): number => {
    const index = indices.get(String(place)) ?? vertices.push(...place) / 2 - 1;
    indices.set(String(place), index);
    return index;
  };
  const bodies = outlined.map(({ places, ...body }) => ({
    ...body,
    outline: withoutRepeats(places.map(indexOf)),
  }));
  return checkPolygons({ kind: 'polygons', name, vertices: Float64Array.from(vertices), bodies });
}

export function withoutRepeats(outline: number[]): number[] {
  return outline.filter(
    (vertex, k) =>
      k === 0 || (vertex !== outline[k - 1] && (k < outline.length - 1 || vertex !== outline[0])),
  );
}
