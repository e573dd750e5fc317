import { type Dataset, summarise } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { memberKey, membersOf } from '../../../src-common/data/members';
import { flagOf, parseParameter } from '../../../src-common/data/parameter';
import type { ToolResult } from '../../../src-common/data/run';
import { throttleProgress } from '../../../src-compute/process/throttle';
import {
  type Parameters,
  checkParameters,
  executeTool,
} from '../../../src-compute/tools/kit/execute';
import type { Tool } from '../../../src-compute/tools/kit/tool';
import { EXPORT_FORMATS, extensionOf, writeDataset } from '../../formats';
import { sameFile } from '../../paths';
import { figureText, rowsJson, runJson, summaryJson } from './describe';
import { type Flags, joinKeys } from './flags';
import { type FileInput, type GivenInput, namesLayer, readInput, readingKeys } from './inputs';
import { blaming } from './reading';
import { checkTarget } from './targets';
import { printJson, printRows, sayRemarks, showProgress } from './terminal';

export interface ToolFlags {
  values: Flags;
  outputs: Flags;
  /** By the key of the input. */
  reading: Record<string, Flags>;
  project?: string;
  json?: boolean;
  /** Each as KEY=NAME. */
  nameLayer?: string[];
}

export interface Request {
  tool: Tool;
  parameters: Parameters;
  inputs: GivenInput[];
}

/** `layers` are the names under which a project holds the outputs. */
export type Outcome = ToolResult & { layers?: Record<string, string> };

function parseRequest(tool: Tool, { values, reading }: ToolFlags): Request {
  const all = tool.description.parameters;
  const given: Parameters = {};
  const inputs: GivenInput[] = [];
  for (const parameter of all) {
    const { key } = parameter;
    const text = values.get(key);
    if (parameter.type === 'dataset') {
      const [flags, keyOf] = [reading[key], readingKeys(all, key)];
      const [stray] = flags.keys();
      const texts = membersOf(Object.fromEntries(values), key);
      texts.forEach((text, i) =>
        inputs.push({
          parameter,
          key: parameter.many ? memberKey(key, i) : key,
          text,
          flags,
          keyOf,
        }),
      );
      if (texts.length === 0 && stray && !parameter.required) {
        throw new InputError(
          `It says how to read ${flagOf(key)}, which is not given.`,
          keyOf(stray),
        );
      }
    } else if (parameter.type === 'choice' && parameter.numbers && text?.includes(',')) {
      const list = { ...parameter, type: 'numbers', quantity: 'number' } as const;
      given[key] = parameter.numbers.option;
      given[parameter.numbers.key] = blaming(key, () => parseParameter(list, text));
    } else if (text !== undefined) {
      given[key] = parameter.type === 'flag' || blaming(key, () => parseParameter(parameter, text));
    }
  }
  const keys = inputs.map(({ key }) => key);
  return { tool, parameters: checkParameters(tool, given, keys), inputs };
}

/** The window hides a parameter that does not apply; here it can be typed all the same. */
function idleFlagWarnings({ tool, parameters }: Request, values: Flags): string[] {
  return tool.description.parameters.flatMap(({ key, when = {} }) =>
    Object.entries(when)
      .filter(([on, needed]) => values.has(key) && !needed.includes(String(parameters[on])))
      .map(
        ([on, needed]) => `${flagOf(key)} applies only with ${flagOf(on)} ${needed.join(' or ')}.`,
      ),
  );
}

function checkTargets({ outputs, project }: ToolFlags, inputs: GivenInput[]): void {
  const sources = inputs.filter((input) => !namesLayer(input, project)).map(({ text }) => text);
  if (project !== undefined) sources.push(project);
  for (const [key, path] of outputs) {
    const twin = [...outputs].find(([other, its]) => other !== key && sameFile(its, path));
    if (twin) throw new InputError(`${flagOf(twin[0])} also writes "${path}"; use two files.`, key);
    blaming(key, () => checkTarget(path, sources));
  }
}

/** By output: the names that `--name-layer` gives. */
function layerNames(
  { description }: Tool,
  { nameLayer = [], project }: ToolFlags,
): Record<string, string> {
  const keys = description.outputs.map(({ key }) => key);
  const pairs = nameLayer.map((text) => {
    if (project === undefined) throw new InputError('It needs --project.', 'nameLayer');
    const [, key = '', name] = /^(\w+)=(.+)$/s.exec(text) ?? [];
    if (keys.includes(key)) return [key, name] as const;
    throw new InputError(
      `"${text}" is not KEY=NAME with a KEY of ${keys.join(', ')}.`,
      'nameLayer',
    );
  });
  return Object.fromEntries(pairs);
}

/** The output that a flag asks for. */
function outputFor(tool: Tool, made: string[], flag: string, path: string): string | undefined {
  if (flag !== 'out') return made.find((key) => joinKeys('out', key) === flag);
  const takesTables = EXPORT_FORMATS.some(
    ({ extensions, kinds }) => kinds.includes('table') && extensions.includes(extensionOf(path)),
  );
  const table = tool.description.outputs.find(({ tabulatesMain }) => tabulatesMain);
  return takesTables && table ? table.key : made[0];
}

/** Writes every file that can be written before complaining of one that cannot. */
async function writeOutputs(
  tool: Tool,
  { outputs }: ToolResult,
  targets: Flags,
  inputs: string[],
): Promise<{ files: Record<string, string>; notes: string[] }> {
  const files: Record<string, string> = {};
  const notes: string[] = [];
  const faults: unknown[] = [];
  const keys = Object.keys(outputs);
  for (const [flag, path] of targets) {
    const key = outputFor(tool, keys, flag, path);
    try {
      if (!key) throw new InputError('This run has no such result; leave the flag out.');
      notes.push(...(await writeDataset(outputs[key], path, { inputs })).notes);
      files[key] = path;
    } catch (error) {
      faults.push(error instanceof InputError ? new InputError(error.message, flag) : error);
    }
  }
  sayRemarks({ notes });
  if (faults.length > 0) throw faults[0];
  return { files, notes };
}

export async function runTool(tool: Tool, flags: ToolFlags): Promise<void> {
  const request = parseRequest(tool, flags);
  checkTargets(flags, request.inputs);
  const idle = idleFlagWarnings(request, flags.values);
  sayRemarks({ warnings: idle });
  const names = layerNames(tool, flags);
  const files = new Map<GivenInput, FileInput>();
  const readingNotes: string[] = [];
  for (const input of request.inputs) {
    if (namesLayer(input, flags.project)) continue;
    const { notes, ...file } = await readInput(input);
    files.set(input, file);
    for (const [key, path] of flags.outputs)
      blaming(key, () => checkTarget(path, file.files ?? []));
    const marked = notes
      .map((note) => `${flagOf(input.parameter.key)}: ${note}`)
      .filter((note) => !readingNotes.includes(note));
    readingNotes.push(...marked);
    sayRemarks({ notes: marked });
  }
  const deliver = (outcome: Outcome): Promise<Record<string, string>> =>
    deliverOutcome(request, flags, outcome, { warnings: idle, notes: readingNotes });
  if (flags.project !== undefined) {
    const { runInProject } = await import('./run-stored');
    return runInProject(flags.project, request, { files, names }, deliver);
  }
  const datasets = Object.fromEntries([...files].map(([{ key }, { dataset }]) => [key, dataset]));
  await deliver(
    await executeTool(tool, request.parameters, datasets, throttleProgress(showProgress)),
  );
}

/** Prints a run and writes its files, which it gives by output. `earlier` was said before the run. */
async function deliverOutcome(
  request: Request,
  flags: ToolFlags,
  outcome: Outcome,
  earlier: Pick<ToolResult, 'warnings' | 'notes'>,
): Promise<Record<string, string>> {
  const { tool } = request;
  sayRemarks(outcome);
  const { figures, warnings, verdict, layers } = outcome;
  const rows = figures.map(({ label, value, quantity }) => [label, figureText(value, quantity)]);
  if (!flags.json) printRows(verdict ? [...rows, ['Verdict', verdict.grade]] : rows);
  const { files, notes } = await writeOutputs(
    tool,
    outcome,
    flags.outputs,
    request.inputs.map(({ text }) => text),
  );
  if (!flags.json) return files;
  const outputs = Object.entries(outcome.outputs).map(([key, dataset]) => [
    key,
    { ...summaryJson(summarise(dataset)), file: files[key], layer: layers?.[key] },
  ]);
  const listed = tool.description.outputs.flatMap(({ key, listed }) => {
    const output: Dataset | undefined = outcome.outputs[key];
    return listed && output?.kind === 'table' ? [[key, rowsJson(output)]] : [];
  });
  printJson({
    ...(Object.fromEntries(listed) as object),
    tool: tool.description.name,
    ...runJson(request.parameters, outcome, tool.description),
    outputs: Object.fromEntries(outputs) as object,
    warnings: [...earlier.warnings, ...warnings],
    notes: [...earlier.notes, ...outcome.notes, ...notes],
  });
  return files;
}
