import type { Dataset } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { membersOf, ownerOf } from '../../../src-common/data/members';
import { withNeighbourSystem } from '../../../src-common/data/neighbour';
import type { ParameterValue } from '../../../src-common/data/parameter';
import type { Progress, Report, ToolResult, Verdict } from '../../../src-common/data/run';
import { withRowNumbers } from '../../../src-common/data/stations';
import { adaptInput } from './inputs';
import { runOnGround } from './on-ground';
import { checkStage } from './stages';
import type { RunContext, Tool } from './tool';

export type Parameters = Partial<Record<string, ParameterValue>>;
export type Inputs = Partial<Record<string, Dataset>>;

/**
 * Checks a request against the tool's schema, and returns its parameters with the defaults
 * filled in. `inputs` are the keys of the datasets given. An `InputError` names the one at fault.
 */
export function checkParameters(tool: Tool, given: Parameters, inputs: string[]): Parameters {
  const { name, parameters } = tool.description;
  const many = parameters.filter((each) => each.type === 'dataset' && each.many);
  const owners = inputs.map((key) => many.find((each) => each.key === ownerOf(key))?.key ?? key);
  const stray = [...Object.keys(given), ...owners].find((key) => !Object.hasOwn(tool.schemas, key));
  if (stray) throw new InputError(`${name} has no parameter "${stray}".`);
  const checked: Parameters = {};
  for (const { key, label, type, required } of parameters) {
    const present = type === 'dataset' ? owners.includes(key) : given[key] !== undefined;
    if (required && !present) throw new InputError(`${label} is required.`, key);
    if (type === 'dataset') continue;
    const result = tool.schemas[key].safeParse(given[key]);
    if (!result.success) throw new InputError(`${label} ${result.error.issues[0].message}.`, key);
    if (result.data !== undefined) checked[key] = result.data as ParameterValue;
  }
  return checked;
}

type Adapted = Record<string, Dataset | Dataset[]>;

type Remarks = Record<'note' | 'warn', (message: string) => void>;

function adaptInputs(tool: Tool, inputs: Inputs, { note, warn }: Remarks): Adapted {
  const adapted: Adapted = {};
  for (const parameter of tool.description.parameters) {
    if (parameter.type !== 'dataset') continue;
    const all = membersOf(inputs, parameter.key).map((each) => adaptInput(each, parameter, note));
    for (const each of all) checkStage(each, parameter, warn);
    if (all.length > 0) adapted[parameter.key] = parameter.many ? all : all[0];
  }
  return adapted;
}

/** An input with no coordinate system takes its neighbour's, unless the run is given one. */
function placeInputs(
  tool: Tool,
  parameters: Parameters,
  inputs: Inputs,
  { note }: Remarks,
): Inputs {
  const told = tool.description.parameters.some(
    ({ type, key }) => type === 'crs' && parameters[key],
  );
  const all = told ? [] : Object.values(inputs).filter((each) => !!each);
  return Object.fromEntries(
    Object.entries(inputs).map(([key, each]) => [
      key,
      each && withNeighbourSystem(each, all, note),
    ]),
  );
}

/** Starting values for a form. Inputs that the tool cannot use raise the error that a run would. */
export function suggestParameters(tool: Tool, inputs: Inputs): Parameters {
  const ignore = (): void => undefined;
  return tool.suggest(adaptInputs(tool, inputs, { note: ignore, warn: ignore }));
}

/** Every reason is also a warning, and a run that warns is not good. */
function reconcile(
  verdict: Verdict | undefined,
  warned: Set<string>,
): Pick<Report, 'verdict' | 'warnings'> {
  const warnings = [...new Set([...(verdict?.reasons ?? []), ...warned])];
  if (verdict?.grade === 'good' && warnings.length > 0) {
    return { verdict: { grade: 'doubtful', reasons: warnings }, warnings };
  }
  return { ...(verdict && { verdict }), warnings };
}

/** Checks a request, fits its inputs to the tool, and runs it in this process. */
export async function executeTool(
  tool: Tool,
  parameters: Parameters,
  inputs: Inputs,
  progress: (update: Progress) => void = () => undefined,
  preview = false,
): Promise<ToolResult> {
  const [warnings, notes] = [new Set<string>(), new Set<string>()];
  const used: Report['used'] = {};
  const context: RunContext = {
    preview,
    progress,
    note: (message) => void notes.add(message),
    warn: (message) => void warnings.add(message),
    used: (key, value) => void (used[key] = value),
  };
  const given = Object.keys(inputs).filter((key) => inputs[key]);
  const checked = checkParameters(tool, parameters, given);
  const adapted = adaptInputs(tool, placeInputs(tool, parameters, inputs, context), context);
  const {
    figures = [],
    charts = [],
    verdict,
    ...outcome
  } = await runOnGround(tool, { ...checked, ...adapted }, context);
  const outputs: Record<string, Dataset> = {};
  const tables = Object.values(adapted)
    .flat()
    .filter((input) => input.kind === 'table');
  for (const { key, newStations } of tool.description.outputs) {
    const output = outcome.outputs[key];
    if (output?.kind === 'table' && !newStations) outputs[key] = withRowNumbers(output, tables);
    else if (output) outputs[key] = output;
  }
  return { outputs, figures, charts, used, notes: [...notes], ...reconcile(verdict, warnings) };
}
