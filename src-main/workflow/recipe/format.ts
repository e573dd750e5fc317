/** A recipe: a project's steps as JSON. It names files, tools and settings, and holds no code. */
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import * as z from 'zod';
import { InputError, messageOf } from '../../../src-common/data/errors';
import type { LayerStyle } from '../../../src-common/data/layer-style';
import type { ReadOptions } from '../../../src-common/data/reading';
import { crs as crsParameter } from '../../../src-compute/tools/kit/parameters';
import { fileError } from '../../file-error';
import { decodeText } from '../../formats/tables/text';
import { layout } from '../../project/layout-schema';

export const RECIPE_FORMAT = 1;

const name = z.string().trim().min(1);
const crs = crsParameter({ label: '', help: '' });
const object = <T>(): z.ZodType<T> => z.record(z.string(), z.unknown()) as z.ZodType<T>;

const station = z
  .strictObject({
    name: z.string(),
    x: z.number(),
    y: z.number(),
    time: z.number(),
    value: z.number(),
  })
  .partial()
  .extend({ row: z.int() });

/** A layer's name, and all that the user has done to it. */
const layer = z.strictObject({
  layer: name,
  /** Later steps need it, but it is not kept. */
  removed: z.literal(true).optional(),
  renamed: z.literal(true).optional(),
  hidden: z.literal(true).optional(),
  group: name.optional(),
  opacity: z.number().min(0).max(1).optional(),
  style: object<LayerStyle>().optional(),
  /** By which layouts and styles refer to it. */
  id: z.int().optional(),
  assigned: z.strictObject({ from: crs, to: crs }).optional(),
  off: z
    .strictObject({ crs, stations: station.array(), others: station.array().optional() })
    .optional(),
});

const read = layer.extend({
  /** Of the data, where it is not the layer's. Results are named after it. */
  name: z.string().optional(),
  reading: object<ReadOptions>().optional(),
});

const importStep = read.extend({
  /** Null where the file is not known. */
  import: name.nullable(),
  header: z.string().array().optional(),
  /** A table's main column, where its reading does not say. */
  main: z.string().optional(),
});

/** Another layer, written to a file of this name and read again. */
const copyStep = read.extend({ copy: name, through: name });

/** Data that no file gives, packed as in a project. */
const dataStep = layer.extend({ data: z.base64() });

const input = z.union([name, z.strictObject({ layer: name, column: z.string() })]);
const settings = z.record(
  z.string(),
  z.union([z.string(), z.number(), z.boolean(), z.number().array(), z.null()]),
);

const toolStep = z.strictObject({
  tool: name,
  /** By which layouts refer to its charts. */
  id: z.int().optional(),
  inputs: z.record(z.string(), input).default({}),
  settings: settings.default({}),
  /** Chosen anew from the data. A value here is used only if the tool needs one and suggests none. */
  suggested: settings.optional(),
  outputs: z.record(z.string(), layer).default({}),
});

const STEPS = { tool: toolStep, import: importStep, copy: copyStep, data: dataStep };

const recipe = z.strictObject({
  recipe: z.literal(RECIPE_FORMAT),
  steps: object<object>().array(),
  /** The names of the layers, top first. */
  order: name.array().optional(),
  layouts: z.strictObject({ name, layout }).array().optional(),
});

export type RecipeLayer = z.infer<typeof layer>;
export type ToolStep = z.infer<typeof toolStep>;
export type ImportStep = z.infer<typeof importStep>;
export type CopyStep = z.infer<typeof copyStep>;
export type DataStep = z.infer<typeof dataStep>;
export type RecipeStep = ToolStep | ImportStep | CopyStep | DataStep;
export type Recipe = Omit<z.infer<typeof recipe>, 'steps'> & { steps: RecipeStep[] };

export function layersOf(step: RecipeStep): RecipeLayer[] {
  return 'tool' in step ? Object.values(step.outputs) : [step];
}

function checked<T>(schema: z.ZodType<T>, value: unknown, where: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(
    `${where} is not valid (${[path.join('.'), message].filter(Boolean).join(': ')}).`,
  );
}

function parseRecipe(text: string, path: string): Recipe {
  let json: { recipe?: unknown } | null;
  try {
    json = JSON.parse(text) as typeof json;
  } catch (error) {
    const hint = text.startsWith('#!') ? 'run it with sh' : messageOf(error);
    throw new InputError(`"${path}" is not a recipe in JSON (${hint}).`);
  }
  if (typeof json?.recipe !== 'number')
    throw new InputError(`"${path}" is not a recipe; isogal recipe writes one.`);
  if (json.recipe > RECIPE_FORMAT) {
    throw new InputError(
      `"${path}" was written by a newer version of Isogal; update Isogal to run it.`,
    );
  }
  const { steps, ...rest } = checked(recipe, json, `"${path}"`);
  const parsed = steps.map((step, i): RecipeStep => {
    const [, schema = toolStep] = Object.entries(STEPS).find(([key]) => key in step) ?? [];
    const own = checked<RecipeStep>(schema, step, `Step ${i + 1} of "${path}"`);
    return 'import' in own && own.import
      ? { ...own, import: resolve(dirname(path), own.import) }
      : own;
  });
  return { ...rest, steps: parsed };
}

/** `-` is standard input. A file's path that is not absolute starts from the recipe's folder. */
export async function readRecipe(path: string): Promise<Recipe> {
  const reading = path === '-' ? buffer(process.stdin) : readFile(path);
  const bytes = await reading.catch((error: unknown) => {
    throw fileError(error, 'read', path);
  });
  return parseRecipe(await decodeText(bytes, []), path);
}

const LINE_WIDTH = 100;

/** JSON in which whatever fits on one line stands on one. */
export function recipeText(value: unknown, indent = ''): string {
  const flat = JSON.stringify(value, undefined, 1).replace(/\n */g, ' ');
  if (typeof value !== 'object' || value === null || indent.length + flat.length < LINE_WIDTH)
    return flat;
  const inner = `${indent}  `;
  const lines = Object.entries(value)
    .filter(([, each]) => each !== undefined)
    .map(
      ([key, each]) =>
        `${inner}${Array.isArray(value) ? '' : `${JSON.stringify(key)}: `}${recipeText(each, inner)}`,
    );
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open}\n${lines.join(',\n')}\n${indent}${close}`;
}
