import { InputError } from '../../../src-common/data/errors';
import type { Body, Freedom, PolygonModel } from '../../../src-common/data/polygons';
import { freeVertices } from '../../../src-common/data/section/editing';
import type { RunContext } from '../kit/tool';

export function bodiesNamed(
  { bodies }: PolygonModel,
  list: string | undefined,
  parameter: string,
): Body[] {
  if (!list?.trim()) return [];
  const same = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();
  if (same(list, 'all')) return bodies;
  const names = bodies.some(({ name }) => same(name, list)) ? [list] : list.split(',');
  return names.flatMap((wanted) => {
    const found = bodies.filter(({ name }) => same(name, wanted));
    if (found.length > 0) return found;
    const known = bodies.map(({ name }) => name).join(', ');
    throw new InputError(
      `The model has no body "${wanted.trim()}"; its bodies are ${known}.`,
      parameter,
    );
  });
}

export function freed(
  model: PolygonModel,
  contrasts: Body[],
  outlines: Body[],
  move: Freedom,
): PolygonModel {
  const bodies = model.bodies.map((body) =>
    contrasts.includes(body) ? { ...body, free: true } : body,
  );
  return freeVertices(
    { ...model, bodies },
    outlines.flatMap(({ outline }) => outline),
    move,
  );
}

/** What is free, whether the settings or the model's own marks made it so. */
export function recordFreedom(
  { bodies, free = [], level }: PolygonModel,
  context: RunContext,
): void {
  const listed = (names: string[]): string => names.join(', ') || 'none';
  const moving = bodies.flatMap(({ name, outline }) => {
    const count = outline.filter((vertex) => (free.at(vertex) ?? 'none') !== 'none').length;
    if (count === 0) return [];
    return count === outline.length ? name : `${name} (${count} of ${outline.length})`;
  });
  const ways = new Set(free.filter((freedom) => freedom !== 'none'));
  context.used('freeContrasts', listed(bodies.filter((body) => body.free).map(({ name }) => name)));
  context.used('freeVertices', listed(moving));
  context.used('move', ways.size > 1 ? 'both' : ([...ways].at(0) ?? null));
  context.used('freeLevel', level === 'auto');
}
