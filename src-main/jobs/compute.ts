import { InputError, messageOf } from '../../src-common/data/errors';
import type { Progress, Report } from '../../src-common/data/run';
import type { PackedResult, TaskEvent } from '../../src-compute/process/messages';
import type { COMPUTE_TASKS, ToolTask } from '../../src-compute/process/tasks';
import type { ExampleMetric } from '../../src-compute/examples/example';
import { checkParameters } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';
import type { Layer, RunRequest } from '../project/types';
import type { Batch } from '../project/history';
import type { Project } from '../project/project';
import { ProcessPool } from './pool';
import type { CallOptions, Launch } from './task-process';

type ComputeTasks = typeof COMPUTE_TASKS;

/** How a piece of work is cancelled, and tells how it is going. */
export interface Watcher {
  signal: AbortSignal;
  update(news: { progress?: Progress; run?: number }): void;
}

export interface RunOptions {
  /** The step that this is a further run of, whose layers take the result. */
  step?: number;
  batch?: Batch;
  /** By output, for a new step: its layer's name, in place of its dataset's. */
  names?: Record<string, string>;
  /** A run that its tool refuses is recorded as failed. Otherwise it leaves no trace. */
  recordsMistakes?: boolean;
}

/** The request with its defaults filled in. Throws what is wrong with it. */
export function checkRequest(project: Project, request: RunRequest): RunRequest {
  const { tool, parameters, inputs, suggested } = request;
  const checked = checkParameters(findTool(tool), parameters, Object.keys(inputs));
  for (const { dataset } of Object.values(inputs)) project.summary(dataset);
  return { tool, parameters: checked, inputs, suggested };
}

function abandon(project: Project, run: number, { signal }: Watcher, error: unknown): void {
  if (signal.aborted) project.abandonRun(run, 'cancelled');
  else project.abandonRun(run, 'failed', messageOf(error));
}

/** Runs tools and examples on a project's datasets, in compute processes. */
export class Compute {
  readonly #pool: ProcessPool<ComputeTasks>;
  /** The inputs that each process still holds from its last task. */
  readonly #held = new WeakMap<object, string[]>();

  constructor(launch: Launch) {
    this.#pool = new ProcessPool(launch, 'compute-process.js');
  }

  stop(): void {
    this.#pool.stop();
  }

  /** Does a task of the compute process, and stores nothing. */
  ask<K extends 'run' | 'preview' | 'suggest'>(
    task: K,
    project: Project,
    request: RunRequest,
    options: CallOptions,
  ): Promise<Awaited<ReturnType<ComputeTasks[K]>>> {
    return this.#pool.use((worker) => {
      options.signal?.throwIfAborted();
      const held = this.#held.get(worker) ?? [];
      const renamed = project.layers().filter((layer) => layer.renamed);
      const inputs = Object.entries(request.inputs).map(([key, { dataset, layer, column }]) => {
        const id = `${project.opening}/${dataset}`;
        const name = renamed.find((each) => each.id === layer || each.dataset === dataset)?.name;
        const bytes = held.includes(id) ? undefined : project.bytes(dataset);
        return { key, id, name, column, bytes };
      });
      const ids = inputs.map(({ id }) => id);
      this.#held.set(worker, ids);
      const input: ToolTask = { ...request, inputs };
      return worker.call(task, input, options);
    });
  }

  /** Runs a checked request as a stored run. */
  async run(
    project: Project,
    request: RunRequest,
    watcher: Watcher,
    { step, batch, names, recordsMistakes }: RunOptions = {},
  ): Promise<{ run: number; layers: Layer[]; report: Report }> {
    const run = project.startRun(request, step);
    watcher.update({ run });
    let result: PackedResult | undefined;
    try {
      result = await this.ask('run', project, request, {
        signal: watcher.signal,
        onEvent: (event) =>
          event.type === 'progress' && watcher.update({ progress: event.progress }),
      });
      for (const [key, output] of Object.entries(result.outputs)) {
        result.outputs[key] = await project.stage(output, watcher.signal);
      }
      const layers = project.finishRun(
        run,
        findTool(request.tool).description,
        { ...result, names },
        batch,
      );
      return { run, layers, report: result.report };
    } catch (error) {
      const isMistake = !result && error instanceof InputError;
      if (isMistake && !recordsMistakes) project.discardRun(run, error.message);
      else abandon(project, run, watcher, error);
      throw error;
    }
  }

  /** Runs an example, storing its datasets and runs as they come. `layers` are the last run's. */
  async example(
    project: Project,
    name: string,
    watcher: Watcher,
  ): Promise<{ layers: Layer[]; figures: ExampleMetric[] }> {
    const datasets: number[] = [];
    let layers: Layer[] = [];
    let running: { run: number; tool: string } | undefined;
    const onEvent = (event: TaskEvent): void => {
      if (event.type === 'progress') {
        watcher.update({ progress: event.progress });
      } else if (event.type === 'dataset') {
        const { dataset, layer } = event;
        datasets.push(layer ? project.addLayer(dataset).dataset : project.addDataset(dataset));
      } else if (event.type === 'run-start') {
        const { tool, parameters } = event;
        const inputs = Object.fromEntries(
          Object.entries(event.inputs).map(([key, n]) => [key, { dataset: datasets[n] }]),
        );
        running = { tool, run: project.startRun({ tool, parameters, inputs }) };
        watcher.update({ run: running.run });
      } else if (running) {
        layers = project.finishRun(running.run, findTool(running.tool).description, event.result);
        datasets.push(...layers.map(({ dataset }) => dataset));
        running = undefined;
      }
    };
    try {
      const options = { signal: watcher.signal, onEvent };
      const figures = await this.#pool.use((worker) => worker.call('example', name, options));
      return { layers, figures };
    } catch (error) {
      if (running) abandon(project, running.run, watcher, error);
      throw error;
    }
  }
}
