/** Changes to a polygon model. Each returns a new model. */
import { InputError } from '../errors';
import type { Body, Freedom, PolygonModel } from '../polygons';
import { type Place, checkPolygons, edgesOf, isFar, vertexAt, withoutRepeats } from './outline';

export function vertexCount(model: PolygonModel): number {
  return model.vertices.length / 2;
}

/** The new vertex is the last. */
export function addVertex(model: PolygonModel, place: Place): PolygonModel {
  const vertices = Float64Array.from([...model.vertices, ...place]);
  return { ...model, vertices, free: model.free && [...model.free, 'none'] };
}

export function changeBody(
  model: PolygonModel,
  index: number,
  change: Partial<Body>,
): PolygonModel {
  return { ...model, bodies: model.bodies.with(index, { ...model.bodies[index], ...change }) };
}

function withOutlines(model: PolygonModel, change: (outline: number[]) => number[]): PolygonModel {
  return {
    ...model,
    bodies: model.bodies.map((body) => ({ ...body, outline: change(body.outline) })),
  };
}

/** Drops the vertices that no body uses, which renumbers the others. */
function tidied(model: PolygonModel): PolygonModel {
  const used = [...new Set(model.bodies.flatMap(({ outline }) => outline))].sort((a, b) => a - b);
  const numbers = new Map(used.map((vertex, i) => [vertex, i]));
  const { free } = model;
  return checkPolygons({
    ...withOutlines(model, (outline) => outline.map((vertex) => numbers.get(vertex) ?? vertex)),
    vertices: Float64Array.from(used.flatMap((vertex) => vertexAt(model, vertex))),
    free: free && used.map((vertex) => free[vertex]),
  });
}

/** Each far end of a layer, with the last vertex before it, whose changes of depth it follows. */
export function farEnds(model: PolygonModel): [far: number, near: number][] {
  const far = (vertex: number): boolean => isFar(model.vertices[2 * vertex]);
  return model.bodies
    .flatMap(({ outline }) => edgesOf(outline))
    .filter(([a, b]) => far(a) !== far(b))
    .map(([a, b]) => (far(a) ? [a, b] : [b, a]));
}

export function moveVertices(
  model: PolygonModel,
  moved: number[],
  [along, down]: Place,
): PolygonModel {
  const vertices = model.vertices.slice();
  const followers = farEnds(model)
    .filter(([, near]) => moved.includes(near))
    .map(([far]) => far);
  for (const vertex of new Set([...moved, ...followers])) {
    if (!isFar(vertices[2 * vertex])) vertices[2 * vertex] += along;
    vertices[2 * vertex + 1] += down;
  }
  return { ...model, vertices };
}

export function placeVertex(model: PolygonModel, vertex: number, place: Place): PolygonModel {
  const [distance, depth] = vertexAt(model, vertex);
  const moved = moveVertices(model, [vertex], [place[0] - distance, place[1] - depth]);
  moved.vertices.set(place, 2 * vertex);
  return moved;
}

/** Puts a new vertex, the last, on an edge, in every body that has that edge. */
export function splitEdge(model: PolygonModel, edge: [number, number], place: Place): PolygonModel {
  const added = vertexCount(model);
  return withOutlines(addVertex(model, place), (outline) =>
    edgesOf(outline).flatMap(([a, b]) => (edge.includes(a) && edge.includes(b) ? [a, added] : [a])),
  );
}

export function removeVertex(model: PolygonModel, vertex: number): PolygonModel {
  const least = model.bodies.find(({ outline }) => outline.includes(vertex) && outline.length <= 3);
  if (least)
    throw new InputError(`"${least.name}" has only three vertices; delete the body instead.`);
  return tidied(
    withOutlines(model, (outline) => withoutRepeats(outline.filter((each) => each !== vertex))),
  );
}

/** Makes `vertex` one with `target`, so that their bodies share it. */
export function mergeVertices(model: PolygonModel, vertex: number, target: number): PolygonModel {
  return tidied(
    withOutlines(model, (outline) =>
      withoutRepeats(outline.map((each) => (each === vertex ? target : each))),
    ),
  );
}

export function removeBody(model: PolygonModel, index: number): PolygonModel {
  return tidied({ ...model, bodies: model.bodies.toSpliced(index, 1) });
}

/** Gives a body vertices of its own in place of those that it shares. */
export function detachBody(model: PolygonModel, index: number): PolygonModel {
  const { outline } = model.bodies[index];
  const copied = outline.reduce(
    (grown, vertex) => addVertex(grown, vertexAt(model, vertex)),
    model,
  );
  outline.forEach((vertex, k) =>
    copied.free?.splice(vertexCount(model) + k, 1, copied.free[vertex]),
  );
  return tidied(
    changeBody(copied, index, { outline: outline.map((_, k) => vertexCount(model) + k) }),
  );
}

export function freeVertices(
  model: PolygonModel,
  marked: number[],
  freedom: Freedom,
): PolygonModel {
  const free = Array.from({ length: vertexCount(model) }, (_, vertex) =>
    marked.includes(vertex) && !isFar(model.vertices[2 * vertex])
      ? freedom
      : (model.free?.[vertex] ?? 'none'),
  );
  return { ...model, free };
}

/** The contrast of a body just drawn, so that it shows in the curve at once. */
const FIRST_CONTRAST = 100;

/** The new body is the last, and is named `noun` with the first free number. */
export function addBody(model: PolygonModel, outline: number[], noun = 'Body'): PolygonModel {
  let number = 1;
  while (model.bodies.some(({ name }) => name === `${noun} ${number}`)) number++;
  const body = {
    name: `${noun} ${number}`,
    outline: withoutRepeats(outline),
    contrast: FIRST_CONTRAST,
  };
  return tidied({ ...model, bodies: [...model.bodies, body] });
}
