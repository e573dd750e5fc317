import { InputError } from '../../../src-common/data/errors';
import type { Body, Freedom, PolygonModel } from '../../../src-common/data/polygons';
import { freeVertices } from '../../../src-common/data/section/editing';
import type { RunContext } from '../kit/tool';

function bodiesNamed(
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

/** The settings that free a property of named bodies, and the mark that each sets. */
const MARKS = {
  freeContrasts: 'free',
  freeSusceptibilities: 'freeSusceptibility',
  freeRemanence: 'freeRemanence',
} as const;

const SETTINGS = Object.keys(MARKS) as (keyof typeof MARKS)[];

type FreedomSettings = Partial<Record<keyof typeof MARKS | 'freeVertices', string>> & {
  move: Freedom;
  freeLevel: boolean;
  gravity?: unknown;
  magnetic?: unknown;
};

/** The model with the marks that the settings add, and without those that no data bear on. */
export function freed(model: PolygonModel, settings: FreedomSettings): PolygonModel {
  const { gravity, magnetic, freeLevel } = settings;
  const bodies = model.bodies.map((body) => ({ ...body }));
  for (const key of SETTINGS) {
    const named = bodiesNamed({ ...model, bodies }, settings[key], key);
    const [data, noun] = key === 'freeContrasts' ? [gravity, 'gravity'] : [magnetic, 'magnetic'];
    if (!data && named.length > 0)
      throw new InputError(`This takes a ${noun} profile to fit.`, key);
    for (const body of named) body[MARKS[key]] = true;
    if (!data) for (const body of bodies) body[MARKS[key]] &&= false;
  }
  const outlines = bodiesNamed(model, settings.freeVertices, 'freeVertices');
  // A magnetic survey has no true zero, so its level is fitted unless the model fixes one.
  const levels: Partial<PolygonModel> = {
    ...(!!gravity && freeLevel && { level: 'auto' }),
    ...(!!magnetic && { magneticLevel: freeLevel ? 'auto' : (model.magneticLevel ?? 'auto') }),
  };
  return freeVertices(
    { ...model, ...levels, bodies },
    outlines.flatMap(({ outline }) => outline),
    settings.move,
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
  for (const key of SETTINGS) {
    const names = bodies.filter((body) => body[MARKS[key]]).map(({ name }) => name);
    context.used(key, names.length > 0 || key === 'freeContrasts' ? listed(names) : null);
  }
  context.used('freeVertices', listed(moving));
  context.used('move', ways.size > 1 ? 'both' : ([...ways].at(0) ?? null));
  context.used('freeLevel', level === 'auto');
}
