import { existsSync } from 'node:fs';
import type { Dataset } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { type ParameterDescription, flagOf } from '../../../src-common/data/parameter';
import type { ReadOptions, ReadResult } from '../../../src-common/data/reading';
import { packDataset } from '../../../src-compute/process/messages';
import type { InputReference, Origin } from '../../api/types';
import { readDataset } from '../../formats';
import type { Project } from '../../project/project';
import { type Flags, INPUT_READ_KEYS, joinKeys } from './flags';
import { readOptionsOf, readingNotes } from './reading';

/** A dataset parameter, with what was typed for it. */
export interface GivenInput {
  parameter: Extract<ParameterDescription, { type: 'dataset' }>;
  /** Its key among the run's inputs. */
  key: string;
  /** A file's path or a layer's name. */
  text: string;
  flags: Flags;
  /** The key of the flag by which a reading option is given for this input. */
  keyOf(option: string): string;
}

/** What was read for an input, and how. */
export interface FileInput extends Pick<ReadResult, 'dataset' | 'files'> {
  options: ReadOptions;
}

/** The readers speak of `--columns`, which for this input may be `--control-columns`. */
function withOwnFlags(message: string, { keyOf }: GivenInput): string {
  return message.replace(/--[a-z]+(-[a-z]+)*/g, (flag) => {
    const option = INPUT_READ_KEYS.find((key) => flagOf(key) === flag);
    return option ? flagOf(keyOf(option)) : flag;
  });
}

export function namesLayer({ text }: GivenInput, project: string | undefined): boolean {
  return project !== undefined && existsSync(project) && !existsSync(text);
}

/** What an input settles of a file that leaves it open. */
export function readingFor({ kinds, quantities }: GivenInput['parameter']): ReadOptions {
  // An input that prefers a table gets one, which keeps stations in their order. One that prefers
  // a grid but takes a table too gets the file as it is.
  const gridOnly = kinds.includes('grid') && !kinds.includes('table');
  const preferred = kinds[0] === 'table' ? 'table' : gridOnly ? 'grid' : undefined;
  const as: ReadOptions['as'] = kinds[0] === 'backdrop' ? 'picture' : preferred;
  return { as, expect: quantities?.[0] };
}

export async function readInput(input: GivenInput): Promise<ReadResult & FileInput> {
  const { key } = input.parameter;
  const options = { ...readingFor(input.parameter), ...readOptionsOf(input.flags, input.keyOf) };
  try {
    const result = await readDataset(input.text, options);
    const notes = readingNotes(result).map((note) => withOwnFlags(note, input));
    const { dataset, named } = result;
    const chosen = named && dataset.kind === 'table' ? { ...dataset, mainNamed: true } : dataset;
    return { ...result, dataset: chosen, notes, options };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(withOwnFlags(error.message, input), key)
      : error;
  }
}

export function findLayer(project: Project, input: GivenInput): InputReference {
  const { parameter, text, flags } = input;
  const layer = project.state().layers.find(({ name }) => name === text);
  if (!layer) {
    const message = `"${text}" is neither a file nor a layer of the project; isogal list names them.`;
    throw new InputError(message, parameter.key);
  }
  const summary = project.summary(layer.dataset);
  const stray = [...flags.keys()].find((key) => key !== 'variable' || summary.kind !== 'table');
  if (stray) {
    throw new InputError(
      `It does not apply to the layer "${text}"; leave it out.`,
      input.keyOf(stray),
    );
  }
  const variable = flags.get('variable');
  const numbered = summary.kind === 'table' ? summary.columns[Number(variable) - 1] : undefined;
  return { dataset: layer.dataset, layer: layer.id, column: numbered?.name ?? variable };
}

/** Adds a layer for the dataset, unless the project has one just like it from an earlier command. */
export function storeInput(project: Project, given: Dataset, origin: Origin): InputReference {
  const named = given.kind === 'table' && given.mainNamed;
  const dataset = named ? { ...given, mainNamed: undefined } : given;
  const data = packDataset(dataset);
  const { layers, datasets } = project.state();
  const twin = layers.find(
    (layer) =>
      datasets[layer.dataset].name === dataset.name &&
      Buffer.compare(project.bytes(layer.dataset), data.bytes) === 0,
  );
  const layer = twin ?? project.addLayer(data, { origin });
  return {
    dataset: layer.dataset,
    layer: layer.id,
    ...(named && { column: given.main }),
  };
}

/** The main input has the plain reading flags, unless the tool has a parameter of that name. */
export function readingKeys(parameters: ParameterDescription[], key: string): GivenInput['keyOf'] {
  const main = parameters.find(({ type }) => type === 'dataset')?.key === key;
  return (option) =>
    main && !parameters.some((each) => each.key === option) ? option : joinKeys(key, option);
}
