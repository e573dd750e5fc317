/** The keys of a layered model's file, which docs/layered-model.md describes. */
import * as z from 'zod';
import { InputError, messageOf } from '../../../src-common/data/errors';
import { type Quantity, parseMeasure } from '../../../src-common/data/units';
import { VELOCITY_RELATIONS } from '../../../src-common/data/velocity';
import { listOf } from '../json';

export const FORMAT = 'isogal-layered-model';

/** A number in the standard unit, or text with a unit: `"35 km"`. */
function measure(quantity: Quantity): z.ZodType<number> {
  return z.unknown().transform((value, context) => {
    try {
      if (typeof value === 'number' || typeof value === 'string')
        return parseMeasure(String(value), quantity);
      throw new InputError(value === undefined ? 'is missing' : 'must be a number');
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
      return z.NEVER;
    }
  });
}

const positive = (quantity: Quantity): z.ZodType<number> =>
  measure(quantity).refine((value) => value > 0, 'must be above zero');

const notNegative = (quantity: Quantity): z.ZodType<number> =>
  measure(quantity).refine((value) => value >= 0, 'must not be negative');

/** An object that names a key it does not know, beside those that it does. */
function keyed<S extends z.ZodRawShape>(shape: S): z.ZodObject<S, z.core.$strict> {
  const known = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code === 'unrecognized_keys')
        return `has the unknown key "${issue.keys[0]}"; its keys are ${known}`;
      return issue.input === undefined
        ? 'is missing'
        : `must be an object with keys among ${known}`;
    },
  });
}

/** One of two forms, told apart first so that a fault is reported for the form that was meant. */
function either<A, B>(
  isFirst: (value: unknown) => boolean,
  first: z.ZodType<A>,
  second: z.ZodType<B>,
): z.ZodType<A | B> {
  return z.unknown().transform((value, context) => {
    const result = (isFirst(value) ? first : second).safeParse(value);
    if (result.success) return result.data;
    const { message, path } = mainIssue(result.error);
    context.addIssue({ code: 'custom', message, path });
    return z.NEVER;
  });
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

const fileKeys = {
  file: z.string('must name a file').min(1, 'must name a file'),
  variable: z.string().optional(),
  unit: z.string().optional(),
};

const LEVELS = ['depth', 'height', 'elevation', 'thickness', 'time'] as const;

/** One of some words, in any letter case. */
function word<T extends string>(words: readonly T[]): z.ZodType<T> {
  const plain = (value: unknown): unknown =>
    typeof value === 'string' ? value.trim().toLowerCase() : value;
  return z.preprocess(plain, z.enum(words, `must be one of ${words.join(', ')}`));
}

const quantity = word(LEVELS).optional();

const levelKeys = {
  depth: measure('depth').optional(),
  height: measure('height').optional(),
  thickness: notNegative('thickness').optional(),
  ...fileKeys,
  file: fileKeys.file.optional(),
  quantity,
};

const level = keyed(levelKeys);
const limit = either(isObject, level, measure('depth'));
const gridFile = keyed(fileKeys);

const coefficient = (of: Quantity): z.ZodType<number | GridFile> =>
  either(isObject, gridFile, measure(of));

const place = {
  x: z.number(),
  y: z.number(),
  depth: z.number(),
  error: positive('depth').optional(),
};
const pick = keyed({ ...place, line: z.string().optional() });
const well = keyed({ ...place, name: z.string(), reached: z.boolean().default(true) });
const pointsFile = z.preprocess(
  (value) => (typeof value === 'string' ? { file: value } : value),
  keyed({
    ...fileKeys,
    quantity: word(['time']).optional(),
    error: positive('depth').optional(),
  }),
);

const top = keyed({
  ...levelKeys,
  free: z.boolean('must be true or false').optional(),
  sketched: z.boolean('must be true or false').optional(),
  clip: z.boolean('must be true or false').optional(),
  uncertainty: positive('depth').optional(),
  picks: either(Array.isArray, listOf(pick), pointsFile).optional(),
  wells: either(Array.isArray, listOf(well), pointsFile).optional(),
  known: level.optional(),
  minDepth: limit.optional(),
  maxDepth: limit.optional(),
  band: keyed({ lower: gridFile, upper: gridFile }).optional(),
});

const density = keyed({
  value: coefficient('density').optional(),
  ...fileKeys,
  file: fileKeys.file.optional(),
  surface: coefficient('density').optional(),
  deep: coefficient('density').optional(),
  scale: positive('length').optional(),
  velocity: coefficient('velocity').optional(),
  relation: word(VELOCITY_RELATIONS).optional(),
  uncertainty: notNegative('density').optional(),
});

const comment = z.unknown().optional();

export const layerSchema = keyed({
  name: z.string('must be text').trim().normalize().min(1, 'must not be empty'),
  top,
  density: either(isObject, density, measure('density')),
  susceptibility: coefficient('susceptibility').optional(),
  remanence: keyed({
    strength: notNegative('magnetisation'),
    inclination: measure('angle').refine((angle) => Math.abs(angle) <= 90, 'must be within ±90°'),
    declination: measure('angle'),
  }).optional(),
  velocity: positive('velocity').optional(),
  colour: z
    .string()
    .regex(/^#[\da-f]{6}$/i, 'must be as #rrggbb')
    .optional(),
  thicknessBand: keyed({ lower: gridFile, upper: gridFile }).optional(),
  comment,
});

export const modelSchema = keyed({
  format: z.literal(FORMAT).optional(),
  version: z.literal(1, 'is of a later Isogal').optional(),
  name: z.string().optional(),
  crs: z.union([z.string(), z.int()], 'must be text such as "EPSG:32730"').optional(),
  profile: z.boolean('must be true or false').optional(),
  layers: z.custom<unknown[]>(Array.isArray, 'must be a list of layers, from the top down'),
  comment,
});

export type GridFile = z.output<typeof gridFile>;
export type LevelEntry = z.output<typeof level>;
export type PointsFile = z.output<typeof pointsFile>;
export type TopEntry = z.output<typeof top>;
export type LayerEntry = z.output<typeof layerSchema>;

/** A misspelt key explains the missing one, so it comes first. */
function mainIssue({ issues }: z.ZodError): z.core.$ZodIssue {
  return issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
}

/** The value if it fits; otherwise an error that names the key at fault. */
export function fitting<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = mainIssue(result.error);
  const subject = path.length ? `Its "${path.join('.')}"` : 'It';
  const joint = /^[a-z]/.test(message) ? ' ' : ': ';
  throw new InputError(`${subject}${joint}${message.replace(/\.?$/, '.')}`);
}
