/** Repeating steps. Each is stored as it ends, so whatever stops an update leaves a sound project. */
import { isDeepStrictEqual } from 'node:util';
import { InputError, messageOf } from '../../src-common/data/errors';
import { applies } from '../../src-common/data/parameter';
import { settingText } from '../../src-common/data/run-facts';
import type { Parameters } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';
import { type RunOptions, checkRequest } from '../jobs/compute';
import { type Graph, type Step, isRun } from '../project/graph';
import type { Project } from '../project/project';
import { requireRun } from '../project/runs';
import type { InputReference, Layer, Run, RunRequest } from '../project/types';
import { amendmentsOf, copyThroughFile } from './imports';
import { type Work, fileTask, stepOf } from './work';

export interface Updated {
  layers: Layer[];
  /** The new runs, in order. */
  runs: number[];
  notes: string[];
}

interface Wishes {
  /** The one step to repeat, out of date or not, after those above it that are. */
  only?: number;
  /** By step: what to run in its place. */
  edits?: Map<number, RunRequest>;
}

export function joined(all: Updated[]): Updated {
  return {
    layers: all.flatMap(({ layers }) => layers),
    runs: all.flatMap(({ runs }) => runs),
    notes: all.flatMap(({ notes }) => notes),
  };
}

/** The step of a run that `request` is to replace. Throws if that would leave no workflow. */
export function editedStep(project: Project, run: number, request: RunRequest): number | undefined {
  const { step, tool } = requireRun(project.state().runs, run);
  const graph = project.graph();
  if (tool !== request.tool)
    throw new InputError(`Run ${run} is of ${tool}, not of ${request.tool}.`);
  const current = graph.current(step);
  for (const [key, { layer, dataset }] of Object.entries(request.inputs)) {
    const maker = graph.maker(
      layer ?? project.layers().find((each) => each.dataset === dataset)?.id,
    );
    if (current && maker && graph.upTo([maker]).includes(current)) {
      throw new InputError('That layer is made from this step, so it cannot be its input.', key);
    }
  }
  return current && step;
}

/** Runs a request as a new step or in place of `step`, whose corrected systems are corrected again. */
export async function runStep(
  work: Work,
  request: RunRequest,
  options: Pick<RunOptions, 'step' | 'names'>,
): Promise<{ run: number; layers: Layer[] }> {
  const { project, compute, watcher, batch = { label: 'Run' } } = work;
  const { run, layers } = await compute.run(project, request, watcher, { ...options, batch });
  for (const layer of layers.filter(({ assigned }) => assigned)) {
    const { data } = await fileTask(work, 'amend', {
      bytes: project.bytes(layer.dataset),
      assigned: layer.assigned,
    });
    project.reviseLayer(layer, { data: await project.stage(data, watcher.signal) }, batch);
  }
  return { run, layers };
}

/** The request with its defaults, and with what its tool suggests for these inputs where the user left that open. */
export async function withSuggestions(
  { project, compute, watcher: { signal } }: Work,
  request: RunRequest,
): Promise<RunRequest> {
  const { suggested = [] } = request;
  if (suggested.length === 0) return checkRequest(project, request);
  const offered = await compute.ask('suggest', project, { ...request, parameters: {} }, { signal });
  const described = findTool(request.tool).description.parameters;
  const parameters = { ...request.parameters };
  const steered: Parameters = {};
  for (const { key, required, step, default: usual } of described) {
    if (suggested.includes(key)) {
      parameters[key] = offered[key] ?? steered[key] ?? (required ? parameters[key] : undefined);
    }
    const option = parameters[key] ?? usual;
    if (typeof option === 'string') Object.assign(steered, step?.suggestions?.[option]);
  }
  const valueOf = (key: string): unknown =>
    parameters[key] ?? described.find((each) => each.key === key)?.default;
  for (const each of described) {
    if (suggested.includes(each.key) && !applies(each, valueOf)) parameters[each.key] = undefined;
  }
  return checkRequest(project, { ...request, parameters });
}

function presentInput(graph: Graph, input: InputReference): InputReference {
  const dataset = graph.present(input);
  if (dataset !== undefined) return { ...input, dataset };
  const { run, output } = graph.output(input.layer) ?? {};
  throw new InputError(
    `It needs the result "${output}" of run ${run?.id}, which gave none this time.`,
  );
}

async function repeatRun(
  work: Work,
  graph: Graph,
  old: Run,
  asked: RunRequest = old,
): Promise<Updated> {
  const inputs = Object.entries(asked.inputs).map(
    ([key, input]) => [key, presentInput(graph, input)] as const,
  );
  const request = await withSuggestions(work, {
    tool: old.tool,
    parameters: asked.parameters,
    suggested: asked.suggested,
    inputs: Object.fromEntries(inputs),
  });
  const { run, layers } = await runStep(work, request, { step: old.step });
  const { title, parameters } = findTool(old.tool).description;
  const notes = parameters.flatMap((parameter) => {
    const { key, label } = parameter;
    const value = request.parameters[key];
    if (value === undefined || isDeepStrictEqual(value, asked.parameters[key] ?? parameter.default))
      return [];
    return `${title}: ${label} is chosen anew, as ${settingText(parameter, value)}.`;
  });
  return { runs: [run], layers, notes };
}

async function repeatCopy(work: Work, graph: Graph, layer: Layer): Promise<Updated> {
  const { project, batch = { label: 'Update' } } = work;
  const { origin } = layer;
  if (!origin?.copyOf) throw new TypeError(`${layer.name} is no step.`);
  const link = { ...origin.copyOf, ...presentInput(graph, origin.copyOf) };
  const copy = await copyThroughFile(work, link, origin, amendmentsOf(project, layer));
  return { runs: [], layers: [project.reviseLayer(layer, copy, batch)], notes: [] };
}

function titleOf(step: Step): string {
  return isRun(step) ? findTool(step.tool).description.title : step.name;
}

/** The steps to repeat, in order: those out of date or `forced`, and all below them. */
function dueSteps(graph: Graph, forced: Set<number>, only: number | undefined): Step[] {
  const named = [...forced].flatMap((step) => graph.current(step) ?? []);
  const due = new Set<Step | undefined>();
  for (const step of graph.upTo(only === undefined ? [...graph.steps(), ...named] : named)) {
    const isBelow = Object.values(graph.inputs(step)).some(({ layer }) =>
      due.has(graph.maker(layer)),
    );
    if (isBelow || graph.changedInputs(step).length > 0 || named.some((run) => run === step))
      due.add(step);
  }
  return [...due] as Step[];
}

/** Names the step in the error that stopped it. */
export function stoppedAt(where: string, error: unknown, signal: AbortSignal): unknown {
  if (signal.aborted) return error;
  const message = `${where}: ${messageOf(error)}`;
  return error instanceof InputError
    ? new InputError(message)
    : new Error(message, { cause: error });
}

function isSameRequest(request: RunRequest, run: Run | undefined): boolean {
  const asked = ({ parameters, inputs, suggested = [] }: RunRequest): unknown => [
    parameters,
    inputs,
    suggested,
  ];
  return !!run && isDeepStrictEqual(asked(request), asked(run));
}

/** Pictures of views cannot be taken again without the window. */
function snapshotNotes(project: Project): string[] {
  return project
    .state()
    .layouts.filter(({ layout }) => layout.panels.some(({ type }) => type === 'snapshot'))
    .map(
      ({ name }) =>
        `The layout "${name}" holds a picture of a view, which shows the data as they were; take it again in the window.`,
    );
}

/** Repeats what is out of date, each step after those that it depends on. */
export async function update(
  work: Work,
  { only, edits = new Map<number, RunRequest>() }: Wishes = {},
): Promise<Updated> {
  const { project, watcher } = work;
  const edited = [...edits].filter(
    ([step, request]) => !isSameRequest(request, project.graph().current(step)),
  );
  const forced = new Set(only === undefined ? edited.map(([step]) => step) : [only]);
  const all: Updated[] = [];
  // The user may edit the project meanwhile, so the next step is found afresh each time.
  for (;;) {
    watcher.signal.throwIfAborted();
    const graph = project.graph();
    const due = dueSteps(graph, forced, only);
    if (due.length === 0) break;
    const [step] = due;
    const part = stepOf(work, titleOf(step), all.length, all.length + due.length);
    try {
      all.push(
        await (isRun(step)
          ? repeatRun(part, graph, step, edits.get(step.step))
          : repeatCopy(part, graph, step)),
      );
    } catch (error) {
      const where = isRun(step) ? `Run ${step.id} (${step.tool})` : `"${step.name}"`;
      throw stoppedAt(`${where} could not be repeated`, error, watcher.signal);
    }
    if (isRun(step)) forced.delete(step.step);
  }
  const notes = all.length > 0 ? snapshotNotes(project) : [];
  return joined([...all, { layers: [], runs: [], notes }]);
}
