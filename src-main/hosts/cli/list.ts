import type { ProjectState } from '../../api/types';
import { Project } from '../../project/project';
import { summaryJson } from './describe';
import { storedRunJson } from './describe-run';
import { sizeText } from '../../../src-common/data/size-text';
import { printJson, printRows } from './terminal';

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
    ...layers.map(({ name, dataset, source, origin, outOfDate }) => [
      name,
      sizeText(datasets[dataset]),
      source ? `run ${source.run}` : origin?.copyOf ? "import of a run's file" : 'import',
      outOfDate ? 'out of date' : '',
    ]),
    [],
  ]);
  printRows([
    runs.length ? ['Run', 'Tool', 'Started', 'Status'] : ['No runs'],
    ...runs.map(({ id, tool, started, status, error, report, replacedBy, outOfDate }) => [
      String(id),
      tool,
      started,
      [status, error ?? report?.verdict?.grade].filter(Boolean).join(': '),
      replacedBy ? `replaced by run ${replacedBy}` : outOfDate ? 'out of date' : '',
    ]),
  ]);
}
