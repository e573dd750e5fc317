<script lang="ts">
  import { InputError } from '../../src-common/data/errors';
  import { withSurface } from '../../src-common/data/laid-model';
  import {
    type EarthLayer,
    type LayeredModel,
    withLayer,
  } from '../../src-common/data/layered-model';
  import { standardUnit } from '../../src-common/data/units';
  import { drawnModel } from '../../src-common/graphics/layered';
  import { editModel } from '../state/layered';
  import { attempt } from '../state/messages.svelte';
  import MeasureInput from '../ui/MeasureInput.svelte';
  import { describeDensity, describeTop } from './words';

  interface Props {
    holder: number;
    layer: EarthLayer;
    index: number;
    colour: string;
    current: boolean;
    select: () => void;
    /** Opens the layer's dialog. */
    open: () => void;
  }

  const { holder, layer, index, colour, current, select, open }: Props = $props();
  const { name, top, density } = $derived(layer);
  const measure = { quantity: 'density', unit: standardUnit('density'), digits: 5 } as const;
  /** Counts refused changes, after each of which the fields show the stored values again. */
  let refusals = $state(0);

  function edit(action: string, change: (model: LayeredModel) => LayeredModel): Promise<void> {
    return attempt(() =>
      editModel(holder, `${action} ${name} in`, change).catch((error: unknown) => {
        refusals++;
        throw error;
      }),
    );
  }

  const set = (action: string, part: (now: EarthLayer) => Partial<EarthLayer>): Promise<void> =>
    edit(action, (model) => withLayer(model, index, part(model.layers[index])));

  function rename(text: string): Partial<EarthLayer> {
    if (text.trim()) return { name: text.trim() };
    throw new InputError('A layer needs a name.');
  }

  function setDensity(part: { value?: number; uncertainty?: number }): void {
    if ('value' in part && part.value === undefined) throw new InputError('Give a number.');
    void set('Set the density of', (now) => ({ density: { ...now.density, ...part } }));
  }

  /** A top that has no surface of its own is fixed where it is drawn. */
  function toggleFree(given: LayeredModel): LayeredModel {
    const laid = given.layers[index].top.surface === undefined && drawnModel(given);
    const model = laid ? withSurface(given, index, laid.lattice, laid.layers[index].top) : given;
    const own = model.layers[index].top;
    return withLayer(model, index, { top: { ...own, free: !own.free } });
  }
</script>

{#key refusals}
  <tr class:current onfocusin={select} onpointerdown={select}>
    <td>
      <div class="row">
        <input
          type="color"
          aria-label="Colour of {name}"
          value={colour}
          onchange={({ currentTarget: { value } }) => set('Colour', () => ({ colour: value }))}
        />
        <input
          aria-label="Name of layer {index + 1}"
          value={name}
          onchange={({ currentTarget: { value } }) => set('Rename', () => rename(value))}
        />
      </div>
    </td>
    <td class="wide">
      <button class="clip" title="Top of {name}: {describeTop(top)}" onclick={open}>
        {describeTop(top)}
      </button>
    </td>
    <td class="free">
      <input
        type="checkbox"
        aria-label="Top of {name} is free"
        checked={top.free}
        onchange={() => edit(top.free ? 'Fix the top of' : 'Free the top of', toggleFree)}
      />
    </td>
    <td>
      {#if density.type === 'constant' && typeof density.value === 'number'}
        <MeasureInput
          {...measure}
          label="Density of {name}"
          value={density.value}
          commit={(value) => setDensity({ value })}
        />
      {:else}
        <button class="clip" title="Density of {name}" onclick={open}>
          {describeDensity(density)}
        </button>
      {/if}
    </td>
    <td class="wide">
      <MeasureInput
        {...measure}
        label="Uncertainty of the density of {name}"
        placeholder="fixed"
        value={density.uncertainty}
        commit={(uncertainty) => setDensity({ uncertainty })}
      />
    </td>
  </tr>
{/key}

<style>
  .current {
    background: var(--selected);
  }
  td {
    padding: 1px 2px;
  }
  .row {
    gap: 2px;
    padding-left: 6px;
  }
  .free {
    text-align: center;
  }
  .free input {
    vertical-align: middle;
  }
  td :global(input:not([type])),
  button {
    display: block;
    width: 100%;
    height: 24px;
    padding: 0 5px;
    border: 1px solid transparent;
    border-radius: var(--radius);
    background: none;
  }
  td :global(input:not([type]):is(:hover, :focus)),
  button:hover {
    border-color: var(--border-strong);
    background: var(--surface-raised);
  }
  input[type='color'] {
    flex: none;
    width: 24px;
    height: 24px;
    padding: 0 2px;
    border: 0;
    background: none;
    cursor: pointer;
  }
</style>
