/** A project as a workflow: what each step depends on and what is out of date, from links alone. */
import type { InputReference, Layer, Run } from './types';

/** What can be done again: a step, by its current run, or a layer read from another's file. */
export type Step = Run | Layer;

export const isRun = (step: Step): step is Run => 'tool' in step;

export class Graph {
  readonly #layers: Map<number, Layer>;
  /** The last finished run of each step. */
  readonly #current = new Map<number, Run>();
  /** By layer: the step that gives it, whether or not the layer has been removed. */
  readonly #makers = new Map<number, { step: number; output: string }>();
  readonly #changed = new Map<Step, string[]>();

  constructor(layers: Layer[], runs: Run[]) {
    this.#layers = new Map(layers.map((layer) => [layer.id, layer]));
    for (const run of runs.filter(({ status }) => status === 'done')) {
      this.#current.set(run.step, run);
      for (const [output, layer] of Object.entries(run.layers)) {
        this.#makers.set(layer, { step: run.step, output });
      }
    }
  }

  current(step: number): Run | undefined {
    return this.#current.get(step);
  }

  layer(id: number | undefined): Layer | undefined {
    return id === undefined ? undefined : this.#layers.get(id);
  }

  /** The current run that gives a layer, and as which output. A result edited by hand has none. */
  output(id: number | undefined): { run: Run; output: string } | undefined {
    const [layer, made] = [this.layer(id), id === undefined ? undefined : this.#makers.get(id)];
    const run = made && this.current(made.step);
    return run && (!layer || layer.source) ? { run, output: made.output } : undefined;
  }

  maker(id: number | undefined): Step | undefined {
    const layer = this.layer(id);
    return layer?.origin?.copyOf ? layer : this.output(id)?.run;
  }

  inputs(step: Step): Record<string, InputReference> {
    if (isRun(step)) return step.inputs;
    return step.origin?.copyOf ? { file: step.origin.copyOf } : {};
  }

  /**
   * The dataset that an input stands for today. One whose import or step was removed stays as it
   * was used, and one that its step has ceased to give is undefined.
   */
  present({ layer, dataset }: InputReference): number | undefined {
    const made = this.output(layer);
    return this.layer(layer)?.dataset ?? (made ? made.run.outputs[made.output] : dataset);
  }

  /** The keys of the inputs that have changed since a step was done, or are out of date. */
  changedInputs(step: Step): string[] {
    let keys = this.#changed.get(step);
    if (keys) return keys;
    // Ends the search in a damaged file whose links form a circle.
    this.#changed.set(step, []);
    keys = Object.entries(this.inputs(step))
      .filter(([, input]) => this.present(input) !== input.dataset || this.isStale(input.layer))
      .map(([key]) => key);
    this.#changed.set(step, keys);
    return keys;
  }

  isStale(layer: number | undefined): boolean {
    const maker = this.maker(layer);
    return maker !== undefined && this.changedInputs(maker).length > 0;
  }

  /** The steps with all that they depend on, each after those that it depends on. */
  upTo(steps: Step[]): Step[] {
    const [seen, order] = [new Set<Step>(), [] as Step[]];
    const visit = (step: Step | undefined): void => {
      if (!step || seen.has(step)) return;
      seen.add(step);
      for (const { layer } of Object.values(this.inputs(step))) visit(this.maker(layer));
      order.push(step);
    };
    steps.forEach(visit);
    return order;
  }

  /** In order, every step that a layer depends on. One whose layers were all removed is left out. */
  steps(): Step[] {
    const runs = [...this.#current.values()].filter(({ layers }) => {
      const ids = Object.values(layers);
      return ids.length === 0 || ids.some((id) => this.layer(id)?.source);
    });
    const copies = [...this.#layers.values()].filter(({ origin }) => origin?.copyOf);
    return this.upTo([...runs, ...copies]);
  }
}

/** The layers and runs, marked where they are out of date or replaced. */
export function withLineage(layers: Layer[], runs: Run[]): { layers: Layer[]; runs: Run[] } {
  const graph = new Graph(layers, runs);
  const steps = new Set(graph.steps());
  const marked = (run: Run): Run => {
    const current = graph.current(run.step);
    if (current && current.id > run.id) return { ...run, replacedBy: current.id };
    const outOfDate = steps.has(run) ? graph.changedInputs(run) : [];
    return outOfDate.length > 0 ? { ...run, outOfDate } : run;
  };
  return {
    layers: layers.map((each) => (graph.isStale(each.id) ? { ...each, outOfDate: true } : each)),
    runs: runs.map(marked),
  };
}
