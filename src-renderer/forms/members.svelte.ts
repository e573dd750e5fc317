import { SvelteMap } from 'svelte/reactivity';
import type { InputReference, Layer } from '../../src-main/api/types';
import { treeOf } from '../state/tree';
import { app } from '../state/app.svelte';
import type { InputParameter } from './fields';
import { fitOf } from './inputs';

/** The choice for an input that takes several layers. Those that plainly belong start ticked. */
export class Members {
  readonly #input: InputParameter;
  /** What the user has said of each layer, by its id, in the order in which they said it. */
  readonly #ticks = new SvelteMap<number, boolean>();
  /** Inputs of a loaded run whose layers are gone. */
  held = $state.raw<InputReference[]>([]);

  constructor(input: InputParameter) {
    this.#input = input;
  }

  /** The layers that could serve, by name, which puts monthly files in order. */
  get layers(): Layer[] {
    return treeOf(app.layers, app.runs)
      .map(({ layer }) => layer)
      .filter((layer) => fitOf(this.#input, app.summaryOf(layer)) !== 'none')
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  }

  /** In the order of ticking, after any that started ticked. */
  get ticked(): Layer[] {
    const order = [...this.#ticks.keys()];
    return this.layers
      .filter((layer) => this.has(layer))
      .sort((a, b) => order.indexOf(a.id) - order.indexOf(b.id));
  }

  get references(): InputReference[] {
    return [...this.ticked.map(({ id, dataset }) => ({ dataset, layer: id })), ...this.held];
  }

  has(layer: Layer): boolean {
    // Tables are too alike for their columns to show which belong together.
    const evident = this.#input.required && !this.#input.kinds.includes('table');
    return (
      this.#ticks.get(layer.id) ?? (evident && fitOf(this.#input, app.summaryOf(layer)) === 'good')
    );
  }

  tick(id: number, on: boolean): void {
    this.#ticks.delete(id);
    this.#ticks.set(id, on);
  }

  /** Takes exactly these, in their order. */
  load(inputs: InputReference[]): void {
    const ids = this.layers.map(({ id }) => id);
    for (const id of ids) this.tick(id, false);
    for (const { layer } of inputs) if (layer !== undefined) this.tick(layer, true);
    this.held = inputs.filter(({ layer }) => !ids.includes(layer ?? NaN));
  }
}
