/** All that can be found wrong with a recipe before any step is run, and other files for it. */
import { existsSync } from 'node:fs';
import { type Dataset, type DatasetSummary, summarise } from '../../../src-common/data/dataset';
import { InputError, messageOf } from '../../../src-common/data/errors';
import { unpack } from '../../../src-common/data/packing';
import type { ReadOptions } from '../../../src-common/data/reading';
import { type Parameters, checkParameters } from '../../../src-compute/tools/kit/execute';
import { findTool } from '../../../src-compute/tools/list';
import type { Origin } from '../../project/types';
import { isOtherReading, readingLike } from '../imports';
import { type Named, fileAliases } from '../names';
import { findParameter, readSetting } from '../settings';
import {
  type DataStep,
  type ImportStep,
  type Recipe,
  type RecipeStep,
  type ToolStep,
  layersOf,
} from './format';

export function heldData({ data, layer }: DataStep): {
  bytes: Uint8Array;
  summary: DatasetSummary;
} {
  const bytes = Buffer.from(data, 'base64');
  try {
    const summary = summarise(unpack(bytes) as Dataset) as DatasetSummary | undefined;
    if (typeof summary?.name === 'string') return { bytes, summary };
  } catch {
    // Whatever went wrong, the cause is the same.
  }
  throw new InputError(`The data of "${layer}" are damaged; write the recipe again.`);
}

/** A step's settings in SI, and the keys of those that are left to the tool. */
export function stepParameters(step: ToolStep): { parameters: Parameters; suggested: string[] } {
  const { description } = findTool(step.tool);
  const parameters: Parameters = {};
  for (const [name, value] of Object.entries({ ...step.suggested, ...step.settings })) {
    const parameter = findParameter(description, name);
    if (parameter.type === 'dataset') throw new InputError(`"${name}" is an input, not a setting.`);
    if (value !== null) parameters[parameter.key] = readSetting(parameter, String(value));
  }
  const keys = (settings = {}): string[] =>
    Object.keys(settings).map((name) => findParameter(description, name).key);
  return {
    parameters,
    suggested: keys(step.suggested).filter((key) => !keys(step.settings).includes(key)),
  };
}

function inputNames(step: RecipeStep): string[] {
  if (!('tool' in step)) return 'copy' in step ? [step.copy] : [];
  return Object.values(step.inputs).map((each) => (typeof each === 'string' ? each : each.layer));
}

export function stepLabel(step: RecipeStep, index: number): string {
  return `Step ${index + 1} of the recipe (${'tool' in step ? step.tool : `"${step.layer}"`})`;
}

/** `present` are the names of the project's layers, which steps may use but not make again. */
export function checkRecipe({ steps }: Recipe, present: string[]): void {
  const missing = steps.flatMap((step) => {
    if (!('import' in step) || (step.import && existsSync(step.import))) return [];
    return `${step.import ?? 'a file'} for "${step.layer}"`;
  });
  if (missing.length > 0) {
    throw new InputError(
      `The recipe's files are missing: ${missing.join('; ')}. Put each back, or name another with --replace LAYER=FILE.`,
    );
  }
  const names = new Set(present);
  steps.forEach((step, i) => {
    try {
      const unknown = inputNames(step).find((name) => !names.has(name));
      if (unknown) throw new InputError(`No step before it gives "${unknown}".`);
      if ('data' in step) heldData(step);
      if ('tool' in step)
        checkParameters(
          findTool(step.tool),
          stepParameters(step).parameters,
          Object.keys(step.inputs),
        );
      for (const { layer } of layersOf(step)) {
        if (present.includes(layer))
          throw new InputError(
            `The project has a layer "${layer}" already; run the recipe in a new one.`,
          );
        if (names.has(layer)) throw new InputError(`Two layers are named "${layer}".`);
        names.add(layer);
      }
    } catch (error) {
      throw new InputError(`${stepLabel(step, i)}: ${messageOf(error)}`);
    }
  });
}

type FileStep = Exclude<RecipeStep, ToolStep>;

/** The layers of a recipe that a file can take the place of. */
export function replaceable({ steps }: Recipe): (Named & { step: FileStep })[] {
  return steps.flatMap((step) =>
    'tool' in step
      ? []
      : {
          name: step.layer,
          aliases: fileAliases(('import' in step && step.import) || undefined),
          step,
        },
  );
}

function fromFile(step: FileStep, path: string, options: ReadOptions): ImportStep {
  const { layer, removed, renamed, hidden, group, opacity, style, id, assigned, off } = step;
  const about = {
    import: path,
    layer,
    removed,
    renamed,
    hidden,
    group,
    opacity,
    style,
    id,
    assigned,
    off,
  };
  if (!('data' in step)) {
    const header = 'header' in step && !options.columns ? step.header : undefined;
    return { ...about, name: step.name, header, reading: { ...step.reading, ...options } };
  }
  const { summary } = heldData(step);
  const like = readingLike(summary);
  return {
    ...about,
    name: summary.name,
    main: like.main,
    assigned: assigned ?? like.assigned,
    reading: { ...like.options, ...options },
  };
}

/** The recipe with other files for some steps, and for any other reading of the same old file. */
export function withFiles(
  recipe: Recipe,
  files: Map<RecipeStep, string>,
  options: ReadOptions,
): Recipe {
  const originOf = (step: RecipeStep): Origin | undefined =>
    'import' in step ? { path: step.import ?? undefined, options: step.reading ?? {} } : undefined;
  const steps = recipe.steps.map((step) => {
    const path =
      files.get(step) ??
      [...files].find(([other]) => isOtherReading(originOf(step), originOf(other)))?.[1];
    return path === undefined || 'tool' in step ? step : fromFile(step, path, options);
  });
  return { ...recipe, steps };
}
