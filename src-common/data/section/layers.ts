/** A layer is a body between two horizons, each of which runs on level far beyond both ends. */
import type { Body, PolygonModel } from '../polygons';
import { addBody, addVertex, changeBody, vertexCount } from './editing';
import { FAR, type Place, depthsAt, edgesOf, isFar, placesOf, vertexAt } from './outline';
import type { Stations } from './profile';

/** Vertices from the far left to the far right. */
type Horizon = number[];

/** The ground gets no more vertices than a hand could edit. */
const GROUND_VERTICES = 40;

function horizonsOf(
  model: PolygonModel,
  { outline }: Body,
): [top: Horizon, base: Horizon] | undefined {
  const x = (vertex: number): number => model.vertices[2 * vertex];
  const ends = edgesOf(outline).flatMap(([a, b], k) =>
    isFar(x(a)) && x(a) === x(b) ? [k + 1] : [],
  );
  if (ends.length !== 2) return undefined;
  const [top, base] = [
    outline.slice(ends[0], ends[1]),
    [...outline.slice(ends[1]), ...outline.slice(0, ends[0])],
  ]
    .map((horizon) => (x(horizon[0]) > 0 ? horizon.toReversed() : horizon))
    .sort((a, b) => vertexAt(model, a[0])[1] - vertexAt(model, b[0])[1]);
  return [top, base];
}

function extended(model: PolygonModel, line: number[]): [PolygonModel, Horizon] {
  const places = placesOf(model, line);
  const [first, last] = [places[0], places[places.length - 1]];
  if (first[0] > last[0]) return extended(model, line.toReversed());
  const next = vertexCount(model);
  return [addVertex(addVertex(model, [-FAR, first[1]]), [FAR, last[1]]), [next, ...line, next + 1]];
}

function withGround(model: PolygonModel, { distance, height }: Stations): [PolygonModel, Horizon] {
  const count = height.every((each) => each === height[0])
    ? 2
    : Math.min(GROUND_VERTICES, height.length);
  const places = Array.from({ length: count }, (_, k): Place => {
    const i = Math.round((k * (height.length - 1)) / (count - 1));
    return [distance[i], 0 - height[i]];
  });
  return extended(
    places.reduce(addVertex, model),
    places.map((_, k) => vertexCount(model) + k),
  );
}

/**
 * Adds the layer whose base is `line`. Its top is the horizon next above, which it shares, or else
 * the ground. A line within a layer divides it, and the new layer is the upper part.
 */
export function addLayer(given: PolygonModel, line: number[], ground: Stations): PolygonModel {
  const [model, base] = extended(given, line);
  const [distance, depth] = vertexAt(model, line[line.length >> 1]);
  const between = (top: Horizon, bottom: Horizon): number[] => [...top, ...bottom.toReversed()];
  const above = model.bodies
    .flatMap((body, index) => {
      const horizons = horizonsOf(model, body);
      const [top, bottom] = depthsAt(placesOf(model, body.outline), distance);
      return horizons && top < depth ? [{ index, horizons, top, bottom }] : [];
    })
    .sort((a, b) => a.top - b.top)
    .at(-1);
  if (!above) {
    const [grounded, top] = withGround(model, ground);
    return addBody(grounded, between(top, base), 'Layer');
  }
  const [top, bottom] = above.horizons;
  if (depth >= above.bottom) return addBody(model, between(bottom, base), 'Layer');
  const divided = changeBody(model, above.index, { outline: between(base, bottom) });
  return addBody(divided, between(top, base), 'Layer');
}
