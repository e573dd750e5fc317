/** How far gravity has been reduced. */
import type { Quantity } from './units';
import { wordsOf } from './words';

export const STAGE_NAMES = {
  absolute: 'absolute gravity',
  disturbance: 'a gravity disturbance',
  'free-air': 'a free-air anomaly',
  bouguer: 'a Bouguer anomaly',
  residual: 'a residual anomaly',
};

export type Stage = keyof typeof STAGE_NAMES;

/** The stages that are free of the pull of land and sea. */
export const REDUCED: Stage[] = ['bouguer', 'residual'];

/** The stages that are free of normal gravity. */
export const ANOMALIES: Stage[] = ['disturbance', 'free-air', ...REDUCED];

/** In m/s². No anomaly comes near it, and the Earth's gravity exceeds it at any satellite. */
const MIN_ABSOLUTE = 1;

/** The first that fits wins. A free-air anomaly less a trend still holds the topography. */
const STAGE_WORDS: [RegExp, Stage][] = [
  [/ (isostatic|iso res)/, 'residual'],
  [/ (bouguer|boug\b|cba|sba|ba\b|anomaly bg\b|topo(graphy)? free)/, 'bouguer'],
  [/ (free ?air|faa|fa\b|air libre|aire libre|freiluft)/, 'free-air'],
  [/ disturbance/, 'disturbance'],
  [/ residual/, 'residual'],
];

/** A name with one of these is of a term of the reduction, or of a field that was worked on. */
const OTHER_WORDS = / (corr(n|ection|ected)?|effect|gradient|minus|less|plate|slab|reduced)\b/;

/** The stage that the first telling name gives, such as `CBA_267` or `gravity_disturbance_sa`. */
export function stageOfName(...names: (string | undefined)[]): Stage | undefined {
  for (const name of names) {
    const words = wordsOf(name?.replace(/(?<=[a-z])(?=[A-Z])/g, ' ') ?? '');
    if (OTHER_WORDS.test(words)) return undefined;
    const stage = STAGE_WORDS.find(([pattern]) => pattern.test(words))?.[1];
    if (stage) return stage;
  }
  return undefined;
}

export function parseStage(text: string): Stage | undefined {
  return Object.hasOwn(STAGE_NAMES, text) ? (text as Stage) : undefined;
}

/** A grid, or a table's column. */
interface Field {
  kind?: 'grid';
  name: string;
  quantity: Quantity;
  stage?: Stage;
  values: Float64Array;
}

/**
 * The stage of a field, if it is known. Absolute gravity is told by its size, and a column with no
 * stage by its name. A grid's name is no guide, since tools build it from their inputs' names.
 */
export function stageOf({ kind, name, quantity, stage, values }: Field): Stage | undefined {
  if (quantity !== 'gravity') return undefined;
  let majority = 0;
  for (const value of values) majority += Math.sign(value - MIN_ABSOLUTE) || 0;
  if (majority > 0) return 'absolute';
  const stated = stage ?? (kind ? undefined : stageOfName(name));
  return stated === 'absolute' ? undefined : stated;
}

/** The stage of what is left when a regional is taken out. Topography stays in if it was in. */
export function residualStage(field: Field): Stage | undefined {
  const stage = stageOf(field);
  return stage === 'bouguer' ? 'residual' : stage;
}
