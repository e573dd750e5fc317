import type { Dataset } from '../../../src-common/data/dataset';
import type { ToolDescription } from '../../../src-common/data/parameter';
import { TOOLS } from '../../../src-compute/tools/list';
import type { Layer, ProjectState, Run } from '../../project/types';

/** An output of the run, under the name and in the style that the user gave its layer. */
export interface Output {
  key: string;
  /** What the tool calls it. */
  label: string;
  layer: Layer;
  dataset: Dataset;
}

/** What a report is about. */
export interface Subject {
  state: ProjectState;
  run: Run;
  tool: ToolDescription;
  /** The main result first. */
  outputs: Output[];
  /** The run's inputs that are models, whose values their summaries lack. */
  models: Output[];
}

/** A tool that this version lacks is known by its name alone. */
export function toolOf({ tool: name }: Run): ToolDescription {
  const known = TOOLS.find(({ description }) => description.name === name)?.description;
  return (
    known ?? {
      ...TOOLS[0].description,
      name,
      title: name,
      summary: '',
      parameters: [],
      outputs: [],
    }
  );
}

export function methodOf({ tool, parameters }: Run): { text: string; references: string[] } {
  const known = TOOLS.find(({ description }) => description.name === tool);
  return known?.method(parameters) ?? { text: '', references: [] };
}

export function nameOf({ layers, datasets }: ProjectState, id: number): string {
  return (layers.find(({ dataset }) => dataset === id) ?? datasets[id]).name;
}

export function subjectOf(state: ProjectState, run: Run, load: (id: number) => Dataset): Subject {
  const tool = toolOf(run);
  const outputs = Object.entries(run.outputs).map(([key, id]): Output => {
    const about = tool.outputs.find((each) => each.key === key);
    const own = state.layers.find(({ source }) => source?.run === run.id && source.output === key);
    const dataset = load(id);
    const layer = {
      id,
      name: dataset.name,
      style: about?.diverging ? { diverging: true } : {},
      source: { run: run.id, output: key },
      ...own,
      dataset: id,
      visible: true,
      opacity: 1,
    };
    return { key, label: about?.label ?? key, layer, dataset };
  });
  const models = Object.entries(run.inputs).flatMap(([key, { dataset: id }]): Output[] => {
    if (!['density', 'polygons'].includes(state.datasets[id].kind)) return [];
    const name = nameOf(state, id);
    const layer = { id, dataset: id, name, style: {}, visible: true, opacity: 1 };
    return [{ key, label: name, layer, dataset: load(id) }];
  });
  return { state, run, tool, outputs, models };
}
