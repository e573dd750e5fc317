import type { InputReference, Layer } from '../../src-main/api/types';
import { treeOf } from '../state/tree';
import { app } from '../state/app.svelte';
import type { InputParameter } from './fields';
import { fitOf } from './inputs';

/** The choice for an input that takes several layers. Those that plainly belong start ticked. */
export class Members {
  readonly #input: InputParameter;
  /** What the user has said of each layer, by its id. */
  #ticks = $state<Partial<Record<number, boolean>>>({});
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

  get references(): InputReference[] {
    const ticked = this.layers.filter((layer) => this.has(layer));
    return [...ticked.map(({ id, dataset }) => ({ dataset, layer: id })), ...this.held];
  }

  has(layer: Layer): boolean {
    // Tables are too alike for their columns to show which belong together.
    const evident = this.#input.required && !this.#input.kinds.includes('table');
    return (
      this.#ticks[layer.id] ?? (evident && fitOf(this.#input, app.summaryOf(layer)) === 'good')
    );
  }

  tick({ id }: Layer, on: boolean): void {
    this.#ticks[id] = on;
  }

  /** Takes exactly these. */
  load(inputs: InputReference[]): void {
    const { layers } = this;
    const isOf = ({ id }: Layer, input: InputReference): boolean => input.layer === id;
    for (const layer of layers)
      this.tick(
        layer,
        inputs.some((input) => isOf(layer, input)),
      );
    this.held = inputs.filter((input) => !layers.some((layer) => isOf(layer, input)));
  }
}
