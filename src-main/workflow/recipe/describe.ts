/** A project's graph as a recipe. */
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { linkedLayers } from '../../../src-common/data/layer-style';
import { findTool } from '../../../src-compute/tools/list';
import { Graph, type Step, isRun } from '../../project/graph';
import { freeName } from '../../project/layers';
import type { Project } from '../../project/project';
import type { InputReference, Layer, ProjectState, Run } from '../../project/types';
import { amendmentsOf, readingLike } from '../imports';
import { writeSetting } from '../settings';
import {
  RECIPE_FORMAT,
  type Recipe,
  type RecipeLayer,
  type RecipeStep,
  type ToolStep,
} from './format';

/** Larger data with no file are named in a recipe, and not held in it. */
const MOST_HELD_BYTES = 16 * 2 ** 20;

const unlessEmpty = <T extends object>(value: T): T | undefined =>
  Object.values(value).some((each) => each !== undefined) ? value : undefined;

function settingsOf({
  tool,
  parameters,
  suggested = [],
}: Run): Pick<ToolStep, 'settings' | 'suggested'> {
  const [given, open]: ToolStep['settings'][] = [{}, {}];
  for (const parameter of findTool(tool).description.parameters) {
    if (parameter.type === 'dataset') continue;
    const { key } = parameter;
    const value = parameters[key];
    const written =
      value === undefined || isDeepStrictEqual(value, parameter.default)
        ? null
        : writeSetting(parameter, value);
    if (suggested.includes(key)) open[key] = written;
    else if (written !== null) given[key] = written;
  }
  return { settings: given, suggested: unlessEmpty(open) };
}

class Describer {
  readonly notes: string[] = [];
  /** Imports, and data that no step gives. */
  readonly sources: RecipeStep[] = [];
  readonly #project: Project;
  readonly #state: ProjectState;
  readonly #graph: Graph;
  /** The names given to data that have no layer, by dataset. */
  readonly #spare = new Map<number, string>();
  /** The ids that layouts and styles refer to. */
  readonly #shown: { layers: number[]; runs: number[] };

  constructor(project: Project, state: ProjectState, graph: Graph) {
    [this.#project, this.#state, this.#graph] = [project, state, graph];
    const panels = state.layouts.flatMap(({ layout }) => layout.panels);
    const mapped = panels.flatMap((panel) => (panel.type === 'map' ? panel.layers : []));
    this.#shown = {
      layers: [...mapped, ...state.layers.flatMap(({ style }) => linkedLayers(style))],
      runs: panels.flatMap((panel) => (panel.type === 'chart' ? panel.run : [])),
    };
  }

  #layer(layer: Layer): RecipeLayer {
    const { id, name, renamed, group, opacity } = layer;
    const { assigned, off } = amendmentsOf(this.#project, layer);
    return {
      layer: name,
      renamed,
      hidden: layer.visible ? undefined : true,
      group,
      opacity: opacity < 1 ? opacity : undefined,
      style: unlessEmpty(layer.style),
      id: this.#shown.layers.includes(id) ? id : undefined,
      assigned,
      off,
    };
  }

  #removed(dataset: number): RecipeLayer {
    const taken = [...this.#state.layers.map(({ name }) => name), ...this.#spare.values()];
    const layer = freeName(this.#state.datasets[dataset].name.trim() || 'Layer', (each) =>
      taken.includes(each),
    );
    this.#spare.set(dataset, layer);
    return { layer, removed: true };
  }

  #held(dataset: number, about: RecipeLayer): RecipeStep {
    const bytes = this.#project.bytes(dataset);
    if (bytes.length <= MOST_HELD_BYTES) {
      this.notes.push(`No file gives "${about.layer}" as it is, so the recipe holds its data.`);
      return { ...about, data: Buffer.from(bytes).toString('base64') };
    }
    this.notes.push(
      `No file is known for "${about.layer}", which is too large for the recipe to hold; give one with --replace when you run it.`,
    );
    const summary = this.#project.summary(dataset);
    const { options, assigned } = readingLike(summary);
    return { import: null, ...about, assigned, name: summary.name, reading: options };
  }

  #read(
    layer: Layer,
  ): RecipeLayer & Pick<Extract<RecipeStep, { copy: string }>, 'name' | 'reading'> {
    const { name } = this.#state.datasets[layer.dataset];
    return {
      ...this.#layer(layer),
      name: name === layer.name ? undefined : name,
      reading: unlessEmpty(layer.origin?.options ?? {}),
    };
  }

  addImport(layer: Layer): void {
    const { path, edited, header } = layer.origin ?? {};
    if (path && !edited) this.sources.push({ import: path, ...this.#read(layer), header });
    else this.sources.push(this.#held(layer.dataset, this.#layer(layer)));
  }

  #nameOf(input: InputReference): string {
    const layer = this.#graph.layer(input.layer);
    const dataset = this.#graph.present(input) ?? input.dataset;
    if (!layer && !this.#spare.has(dataset))
      this.sources.push(this.#held(dataset, this.#removed(dataset)));
    return layer?.name ?? (this.#spare.get(dataset) as string);
  }

  step(step: Step): RecipeStep {
    if (!isRun(step)) {
      const through = basename(step.origin?.path ?? '');
      return { copy: this.#nameOf(this.#graph.inputs(step).file), through, ...this.#read(step) };
    }
    const inputs = Object.entries(step.inputs).map(([key, input]) => {
      const [layer, { column }] = [this.#nameOf(input), input];
      return [key, column === undefined ? layer : { layer, column }] as const;
    });
    const outputs = Object.entries(step.outputs).map(([key, dataset]) => {
      const layer = this.#graph.layer(step.layers[key]);
      return [key, layer?.source ? this.#layer(layer) : this.#removed(dataset)] as const;
    });
    return {
      tool: step.tool,
      id: this.#shown.runs.includes(step.id) ? step.id : undefined,
      inputs: Object.fromEntries(inputs),
      ...settingsOf(step),
      outputs: Object.fromEntries(outputs),
    };
  }
}

export function describeProject(project: Project): { recipe: Recipe; notes: string[] } {
  const state = project.state();
  const graph = new Graph(state.layers, state.runs);
  const describer = new Describer(project, state, graph);
  const imports = state.layers.filter(({ id }) => !graph.maker(id)).sort((a, b) => a.id - b.id);
  for (const layer of imports) describer.addImport(layer);
  const steps = graph.steps().map((step) => describer.step(step));
  const { notes, sources } = describer;
  const layouts = state.layouts.map(({ name, layout }) => {
    const panels = layout.panels.filter(({ type }) => type !== 'snapshot');
    if (panels.length < layout.panels.length)
      notes.push(`The pictures of views in the layout "${name}" are left out.`);
    return { name, layout: { ...layout, panels } };
  });
  const order = state.layers.map(({ name }) => name);
  return {
    recipe: {
      recipe: RECIPE_FORMAT,
      steps: [...sources, ...steps],
      order,
      layouts: unlessEmpty(layouts),
    },
    notes,
  };
}
