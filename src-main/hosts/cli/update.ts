import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../src-common/data/errors';
import { applies, flagOf } from '../../../src-common/data/parameter';
import type { ReadOptions } from '../../../src-common/data/reading';
import { findTool } from '../../../src-compute/tools/list';
import { fileDigest } from '../../digest';
import { checkRequest } from '../../jobs/compute';
import { FAULTS, refusal } from '../../project/faults';
import type { Project } from '../../project/project';
import type { Layer, ProjectState, RunRequest } from '../../project/types';
import { isOtherReading, replaceAlike } from '../../workflow/imports';
import { findStep, namedLayers, requireNamed } from '../../workflow/names';
import { findParameter, readSetting } from '../../workflow/settings';
import { type Updated, editedStep, joined, update } from '../../workflow/update';
import type { Work } from '../../workflow/work';
import type { Flags } from './flags';
import { blamed } from './reading';
import { parseReplacements, repeatIn, replacementReading } from './repeated';

/** A step's request with one setting changed, by the name of its flag. */
function withSetting(
  state: ProjectState,
  request: RunRequest,
  name: string,
  text: string,
): RunRequest {
  const { description } = findTool(request.tool);
  const { inputs, parameters, suggested } = request;
  const isParameter = description.parameters.some(({ key }) => flagOf(key) === flagOf(name));
  const columnOf = Object.keys(inputs).find(
    (key, i) => flagOf(name) === `${flagOf(key)}-variable` || (name === 'variable' && i === 0),
  );
  if (columnOf && !isParameter)
    return { ...request, inputs: { ...inputs, [columnOf]: { ...inputs[columnOf], column: text } } };
  const parameter = findParameter(description, name);
  const { key } = parameter;
  if (parameter.type === 'dataset') {
    if (parameter.many)
      throw new InputError(`${parameter.label} takes several layers; choose them in the window.`);
    const { id, dataset } = requireNamed(namedLayers(state), text);
    return { ...request, inputs: { ...inputs, [key]: { layer: id, dataset } } };
  }
  const needs = Object.entries(parameter.when ?? {}).map(
    ([on, values]) => `${flagOf(on).slice(2)} ${values.join(' or ')}`,
  );
  if (text !== '' && !applies(parameter, (on) => parameters[on])) {
    throw new InputError(
      `${parameter.label} applies only with ${needs.join(' and ')}; set that before it.`,
    );
  }
  const value = text === '' ? undefined : readSetting(parameter, text);
  return {
    ...request,
    parameters: { ...parameters, [key]: value },
    suggested: suggested?.filter((each) => each !== key),
  };
}

/** The steps that `--set` changes, each as it is to be run. */
function parseEdits(project: Project, texts: string[]): Map<number, RunRequest> {
  const state = project.state();
  const edits = new Map<number, RunRequest>();
  for (const text of texts) {
    const [, which, name, value] = /^(.+?)\.(?:--)?([A-Za-z][\w-]*)=(.*)$/s.exec(text) ?? [];
    if (!name)
      throw new InputError(`"${text}" is not RUN.PARAMETER=VALUE, such as 2.density=2400.`, 'set');
    try {
      const run = findStep(state, which);
      const request = checkRequest(
        project,
        withSetting(state, edits.get(run.step) ?? run, name, value),
      );
      editedStep(project, run.id, request);
      edits.set(run.step, request);
    } catch (error) {
      throw blamed('set', error);
    }
  }
  return edits;
}

async function replaceFiles(work: Work, texts: string[], options: ReadOptions): Promise<Updated> {
  const layers = namedLayers(work.project.state());
  const result = layers.find(
    ({ name, source }) => source && texts.some((text) => text.startsWith(`${name}=`)),
  );
  const files = parseReplacements(texts, result ? layers : layers.filter(({ source }) => !source));
  const all: Updated[] = [];
  for (const layer of layers) {
    const other = [...files.keys()].find(({ origin }) => isOtherReading(layer.origin, origin));
    const path = files.get(layer) ?? (other && files.get(other));
    if (path === undefined) continue;
    const {
      layers: [revised],
      notes,
    } = await replaceAlike(work, layer, path, options).catch((error: unknown) => {
      throw blamed('replace', error);
    });
    if (!files.has(layer))
      notes.push(
        `"${layer.name}" was read from the same file as "${other?.name}", and is replaced too.`,
      );
    all.push({ runs: [], layers: revised.dataset === layer.dataset ? [] : [revised], notes });
  }
  return joined(all);
}

/** A project holds its data and reads no file by itself, so one that has changed is pointed out. */
async function changedFiles(layers: Layer[]): Promise<string[]> {
  const warnings: string[] = [];
  for (const { name, origin } of layers) {
    if (!origin?.path || !origin.digest || origin.copyOf) continue;
    const { path, digest, parts } = origin;
    for (const [file, known] of Object.entries({ [path]: digest, ...parts })) {
      if ((await fileDigest(file).catch(() => known)) === known) continue;
      warnings.push(
        `${file} has changed since it was imported; --replace "${name}=${path}" takes it.`,
      );
    }
  }
  return warnings;
}

export function updateProject(
  path: string,
  { replace = [], set = [], json }: { replace?: string[]; set?: string[]; json?: boolean },
  flags: Flags,
): Promise<void> {
  if (!existsSync(path)) throw refusal(resolve(path), FAULTS.absent);
  const options = replacementReading(flags, replace);
  return repeatIn(path, json, async (work) => {
    const edits = parseEdits(work.project, set);
    const done = joined([
      await replaceFiles(work, replace, options),
      await update(work, { edits }),
    ]);
    return { ...done, warnings: await changedFiles(work.project.layers()) };
  });
}
