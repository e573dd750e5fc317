import { TOOLS } from '../../../src-compute/tools/list';
import type { ProjectState, Run } from '../../api/types';
import { Project } from '../../project/project';
import { runJson, summaryJson } from './describe';
import { sizeText } from '../../../src-common/data/size-text';
import { printJson, printRows } from './terminal';

function storedRunJson({ parameters, report, ...run }: Run): object {
  const tool = TOOLS.find(({ description }) => description.name === run.tool)?.description;
  return { ...run, ...runJson(parameters, report, tool) };
}

function datasetsJson({ datasets, layers }: ProjectState): object[] {
  return Object.entries(datasets).map(([id, summary]) => ({
    id: +id,
    ...summaryJson(summary),
    layer: layers.find(({ dataset }) => dataset === +id)?.name,
  }));
}

export function list(path: string, json = false): void {
  const project = new Project(path, 'inspect');
  const state = project.state();
  project.close();
  const { layers, datasets, runs } = state;
  if (json) return printJson({ datasets: datasetsJson(state), runs: runs.map(storedRunJson) });
  printRows([
    layers.length ? ['Layer', 'Holds', 'From'] : ['No layers'],
    ...layers.map(({ name, dataset, source }) => [
      name,
      sizeText(datasets[dataset]),
      source ? `run ${source.run}` : 'import',
    ]),
    [],
  ]);
  printRows([
    runs.length ? ['Run', 'Tool', 'Started', 'Status'] : ['No runs'],
    ...runs.map(({ id, tool, started, status, error, report }) => [
      String(id),
      tool,
      started,
      [status, error ?? report?.verdict?.grade].filter(Boolean).join(': '),
    ]),
  ]);
}
