/** What the package exports. `public.d.ts` is its contract, and ships as its types. */
import { type Dataset, KIND_NAMES } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { memberKey } from '../../../src-common/data/members';
import { pack, unpack } from '../../../src-common/data/packing';
import type { ParameterValue, ToolDescription } from '../../../src-common/data/parameter';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { COMPUTE_TASKS, ToolTask } from '../../../src-compute/process/tasks';
import { checkParameters } from '../../../src-compute/tools/kit/execute';
import { TOOLS, findTool } from '../../../src-compute/tools/list';
import { readDataset, writeDataset } from '../../formats';
import { builtPath } from '../../installation';
import { forkProcess } from '../../jobs/fork';
import { TaskProcess } from '../../jobs/task-process';
import { type ValueParameter, findParameter, readSetting } from '../../workflow/settings';
import { readingFor } from '../cli/inputs';
import { blamed, blaming, readOptionsOf, readingNotes } from '../cli/reading';
import type * as Public from './public';

async function readFile(
  path: string,
  options: ReadOptions,
  onNote?: (note: string) => void,
): Promise<Dataset> {
  const result = await readDataset(path, options);
  for (const note of readingNotes(result)) onNote?.(note);
  const { dataset, named } = result;
  return named && dataset.kind === 'table' ? { ...dataset, mainNamed: true } : dataset;
}

function asDataset(value: unknown, what: string): Dataset {
  const kind = (value as Partial<Dataset> | null | undefined)?.kind;
  if (kind && Object.hasOwn(KIND_NAMES, kind)) return value as Dataset;
  throw new InputError(`${what} is not a dataset; give one from read, or from a run's outputs.`);
}

function asSetting(parameter: ValueParameter, value: Public.Value): ParameterValue {
  const isTyped =
    typeof value === 'string' || (parameter.type === 'spacing' && typeof value === 'number');
  return isTyped
    ? blaming(parameter.key, () => readSetting(parameter, String(value)))
    : (value as ParameterValue);
}

async function taskOf(
  tool: ToolDescription,
  given: Record<string, Public.Value | undefined>,
  notes: string[],
): Promise<ToolTask> {
  const task: ToolTask = { tool: tool.name, parameters: {}, inputs: [] };
  for (const [name, value] of Object.entries(given)) {
    const parameter = findParameter(tool, name);
    if (value === undefined) continue;
    if (parameter.type !== 'dataset') {
      task.parameters[parameter.key] = asSetting(parameter, value);
      continue;
    }
    for (const [i, each] of (parameter.many ? [value].flat() : [value]).entries()) {
      const key = parameter.many ? memberKey(parameter.key, i) : parameter.key;
      const note = (text: string): void => void notes.push(`${parameter.label}: ${text}`);
      const data =
        typeof each === 'string'
          ? await readFile(each, readingFor(parameter), note).catch((error: unknown) => {
              throw blamed(parameter.key, error);
            })
          : asDataset(each, parameter.label);
      const column = data.kind === 'table' && data.mainNamed ? data.main : undefined;
      task.inputs.push({ key, id: key, column, bytes: pack(data) });
    }
  }
  return task;
}

export const read: typeof Public.read = async (path, { onNote, ...options } = {}) => {
  const flags = Object.entries<string | number | undefined>(options).flatMap(
    ([key, value]): [string, string][] => (value === undefined ? [] : [[key, String(value)]]),
  );
  return readFile(path, readOptionsOf(new Map(flags)), onNote);
};

export const write: typeof Public.write = async (dataset, path) =>
  writeDataset(asDataset(dataset, 'The first argument'), path);

export const run: typeof Public.run = async (
  name,
  parameters = {},
  { onProgress, signal } = {},
) => {
  signal?.throwIfAborted();
  const [tool, notes] = [findTool(name), [] as string[]];
  const task = await taskOf(tool.description, parameters, notes);
  checkParameters(
    tool,
    task.parameters,
    task.inputs.map(({ key }) => key),
  );
  const worker = new TaskProcess<typeof COMPUTE_TASKS>(
    forkProcess,
    builtPath('compute-process.js'),
  );
  try {
    onProgress?.({ message: tool.description.title });
    const { outputs, report } = await worker.call('run', task, {
      signal,
      onEvent: (event) =>
        event.type === 'progress' &&
        onProgress?.({ fraction: event.progress.fraction, message: event.progress.message }),
    });
    return {
      outputs: Object.fromEntries(
        Object.entries(outputs).map(([key, { bytes }]) => [key, unpack(bytes) as Dataset]),
      ),
      figures: Object.fromEntries(report.figures.map(({ key, value }) => [key, value])),
      verdict: report.verdict?.grade,
      warnings: report.warnings,
      notes: [...notes, ...report.notes],
    };
  } finally {
    worker.stop();
  }
};

export const tools: typeof Public.tools = TOOLS.map(({ description }) => ({
  name: description.name,
  title: description.title,
  summary: description.summary,
  parameters: description.parameters.map((parameter) => ({
    key: parameter.key,
    label: parameter.label,
    help: parameter.help,
    type: parameter.type,
    required: parameter.required,
    default: parameter.default,
    ...('quantity' in parameter && { quantity: parameter.quantity }),
    ...('options' in parameter && { options: parameter.options.map(({ value }) => value) }),
  })),
  outputs: description.outputs.map(({ key, label }) => ({ key, label })),
}));
