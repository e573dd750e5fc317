import type { Dataset } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import { pack, unpack } from '../../src-common/data/packing';
import type { Progress, ToolResult } from '../../src-common/data/run';
import type { ExampleMetric } from '../examples/example';
import {
  type Inputs,
  type Parameters,
  checkParameters,
  executeTool,
  suggestParameters,
} from '../tools/kit/execute';
import { findExample } from '../examples/list';
import { findTool } from '../tools/list';
import { type Emit, type PackedResult, packDataset } from './messages';
import { throttleProgress } from './throttle';

export interface ToolTask {
  tool: string;
  parameters: Parameters;
  /** `bytes` are left out for an `id` that was among the inputs of this process's last task. */
  inputs: { key: string; id: string; name?: string; column?: string; bytes?: Uint8Array }[];
}

let held = new Map<string, Dataset>();

function withMain(dataset: Dataset, column: string | undefined, key: string): Dataset {
  if (dataset.kind !== 'table') return dataset;
  if (column === undefined) return dataset.mainNamed ? { ...dataset, mainNamed: false } : dataset;
  if (dataset.columns.some(({ name }) => name === column)) {
    return { ...dataset, main: column, mainNamed: true };
  }
  throw new InputError(`"${dataset.name}" has no column "${column}".`, key);
}

function receive({ inputs }: ToolTask): Inputs {
  const datasets = inputs.map(({ id, bytes }) => (bytes ? unpack(bytes) : held.get(id)) as Dataset);
  held = new Map(inputs.map(({ id }, i) => [id, datasets[i]]));
  return Object.fromEntries(
    inputs.map(({ key, name, column }, i) => [
      key,
      withMain(name ? { ...datasets[i], name } : datasets[i], column, key),
    ]),
  );
}

function packResult({ outputs, ...report }: ToolResult): PackedResult {
  const packed = Object.entries(outputs).map(([key, each]) => [key, packDataset(each)] as const);
  return { outputs: Object.fromEntries(packed), report };
}

function progressTo(emit: Emit): (update: Progress) => void {
  return throttleProgress((progress) => void emit({ type: 'progress', progress }));
}

function execute(
  task: ToolTask,
  progress?: (update: Progress) => void,
  preview = false,
): Promise<ToolResult> {
  const inputs = receive(task);
  return executeTool(findTool(task.tool), task.parameters, inputs, progress, preview);
}

/** Runs an example, telling the parent of each dataset and run so that it can store them. */
function example(name: string, emit: Emit): Promise<ExampleMetric[]> {
  const sent: Dataset[] = [];
  const progress = progressTo(emit);
  const numberOf = (dataset: Dataset, layer: boolean): number => {
    if (sent.includes(dataset)) return sent.indexOf(dataset);
    void emit({ type: 'dataset', dataset: packDataset(dataset), layer });
    return sent.push(dataset) - 1;
  };
  return findExample(name).run({
    progress,
    keep(dataset) {
      numberOf(dataset, true);
      return dataset;
    },
    async run(toolName, given, datasets) {
      const tool = findTool(toolName);
      const inputs: Record<string, number> = {};
      for (const [key, dataset] of Object.entries(datasets)) {
        if (dataset) inputs[key] = numberOf(dataset, false);
      }
      const parameters = checkParameters(tool, given, Object.keys(inputs));
      await emit({ type: 'run-start', tool: toolName, parameters, inputs });
      const result = await executeTool(tool, parameters, datasets, progress);
      sent.push(...Object.values(result.outputs));
      await emit({ type: 'run-end', result: packResult(result) });
      return result;
    },
  });
}

export const COMPUTE_TASKS = {
  run: async (task: ToolTask, emit: Emit) => packResult(await execute(task, progressTo(emit))),
  preview: async (task: ToolTask) => pack(await execute(task, undefined, true)),
  suggest(task: ToolTask): Parameters {
    const inputs = receive(task);
    return suggestParameters(findTool(task.tool), inputs);
  },
  example,
};
