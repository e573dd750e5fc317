/** What the window calls a layer. Its stored name, which scripts use, says all that made it. */
import type { DatasetSummary } from '../../src-common/data/dataset';
import type { ToolDescription } from '../../src-common/data/parameter';
import { appliedSettings, settingText } from '../../src-common/data/run-facts';
import type { InputReference, Layer, ProjectState, Run } from '../../src-main/api/types';
import { layersOfRun } from './tree';

type Project = Pick<ProjectState, 'layers' | 'datasets' | 'runs'>;

export interface LayerName {
  short: string;
  /** For a run's main result, its main input; for its other outputs, its main result. */
  origin?: string;
}

/** `free_air` as "Free air". A symbol, such as `g_zz`, stays as it is. */
function asWords(column: string): string {
  if (!/^[a-z]{3}/.test(column)) return column;
  return (
    column[0].toUpperCase() + column.slice(1).replaceAll('_', ' ').replace('bouguer', 'Bouguer')
  );
}

/** A run's settings in words by their keys, with each table's column for its name. */
function wordsOfRun(run: Run, tool: ToolDescription, { datasets }: Project): Map<string, string> {
  const settings = appliedSettings(tool, run).map(({ parameter, value }): [string, string] => [
    parameter.key,
    // A remark in brackets explains a choice, and is no part of its name.
    settingText(parameter, value).replace(parameter.type === 'choice' ? / \(.*/ : '', ''),
  ]);
  const made = Object.entries(run.outputs).map(([key, dataset]) => [key, { dataset }] as const);
  const columns = [...made, ...Object.entries(run.inputs)].flatMap(
    ([key, { dataset, column }]: readonly [string, InputReference]): [string, string][] => {
      const summary: DatasetSummary | undefined = datasets[dataset];
      const name = column ?? (summary?.kind === 'table' ? summary.main : undefined);
      return name ? [[key, asWords(name)]] : [];
    },
  );
  return new Map([...settings, ...columns]);
}

/** `name`, or else `name 2`, `name 3` and so on. */
export function numbered(name: string, taken: ReadonlySet<string>): string {
  let candidate = name;
  for (let n = 2; taken.has(candidate); n++) candidate = `${name} ${n}`;
  return candidate;
}

function outputName(
  run: Run,
  key: string,
  tool: ToolDescription | undefined,
  project: Project,
): string | undefined {
  const output = tool?.outputs.find((each) => each.key === key);
  if (!tool || !output?.shortNames) return output?.label;
  const words = wordsOfRun(run, tool, project);
  const filled = output.shortNames.find((template) =>
    [...template.matchAll(/\{(\w+)\}/g)].every(([, each]) => words.has(each)),
  );
  return filled?.replace(/\{(\w+)\}/g, (_, each: string) => words.get(each) ?? '') ?? output.label;
}

/** By layer id. Main results of one name are numbered in the order in which they were made. */
export function nameLayers(project: Project, tools: ToolDescription[]): Map<number, LayerName> {
  const { layers, runs, datasets } = project;
  const names = new Map<number, LayerName>(layers.map(({ id, name }) => [id, { short: name }]));
  const taken = new Set(layers.filter((l) => !l.source || l.renamed).map(({ name }) => name));
  const steps = runs
    .map((run) => ({ run, own: layersOfRun(run, layers) }))
    .filter(({ own }) => own.length > 0)
    .sort((a, b) => a.own[0].id - b.own[0].id);
  for (const { run, own } of steps) {
    const tool = tools.find(({ name }) => name === run.tool);
    const nameOf = ({ name, renamed, source }: Layer): string =>
      (renamed ? name : outputName(run, source?.output ?? '', tool, project)) ?? name;
    const [main, ...others] = own;
    const short = main.renamed ? main.name : numbered(nameOf(main), taken);
    taken.add(short);
    names.set(main.id, { short });
    for (const other of others)
      names.set(other.id, { short: nameOf(other), origin: `of ${short}` });
  }
  for (const { run, own } of steps) {
    const input = Object.values(run.inputs).at(0);
    const from = input && (names.get(input.layer ?? NaN)?.short ?? datasets[input.dataset]?.name);
    const { short } = names.get(own[0].id) ?? { short: '' };
    if (from) names.set(own[0].id, { short, origin: `from ${from}` });
  }
  return names;
}
