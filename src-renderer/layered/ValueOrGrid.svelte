<!-- A part of a layer that is one number or a grid from the project, as two cells of a grid. -->
<script lang="ts">
  import type { Coefficient } from '../../src-common/data/density';
  import type { Grid } from '../../src-common/data/grid';
  import { gridAs, heightsFrom } from '../../src-common/data/layer-inputs';
  import { isGrid } from '../../src-common/data/layered-model';
  import { statisticsOf } from '../../src-common/data/statistics';
  import { type Quantity, standardUnit } from '../../src-common/data/units';
  import type { Layer } from '../../src-main/api/types';
  import { app } from '../state/app.svelte';
  import { loadDataset } from '../state/datasets';
  import { attempt } from '../state/messages.svelte';
  import MeasureInput from '../ui/MeasureInput.svelte';

  interface Props {
    label: string;
    /** A depth is typed as one, but held as a height. */
    quantity: 'depth' | 'density' | 'velocity';
    value: Coefficient | undefined;
    /** What having no value is called, if that is allowed. */
    none?: string;
    gridOnly?: boolean;
    change: (value: Coefficient | undefined) => void;
  }

  const { label, quantity, value, none, gridOnly, change }: Props = $props();
  const id = $props.id();
  const sign = $derived(quantity === 'depth' ? -1 : 1);
  const unit = $derived(standardUnit(quantity));
  const chosen = $derived(isGrid(value) ? 'own' : value === undefined ? 'none' : 'number');

  /** A grid that does not say what it holds is offered as each thing that it could be. */
  const offers = $derived(
    app.layers.flatMap((layer) => {
      const summary = app.summaryOf(layer);
      if (summary?.kind !== 'grid') return [];
      const suited: Quantity[] = quantity === 'depth' ? ['depth', 'height'] : [quantity];
      const unstated = summary.quantity === 'number';
      return suited
        .filter((as) => unstated || as === summary.quantity)
        .map((as) => ({ layer, as, text: unstated ? `${layer.name}, as ${as}` : layer.name }));
    }),
  );

  async function readGrid({ layer, as }: { layer: Layer; as: Quantity }): Promise<Grid> {
    const grid = { ...((await loadDataset(layer.dataset)) as Grid), name: layer.name };
    return quantity === 'depth' ? heightsFrom(grid, as) : gridAs(grid, as);
  }

  async function choose(select: HTMLSelectElement): Promise<void> {
    const choice = select.value;
    select.value = chosen;
    if (choice === 'none') change(undefined);
    else if (choice === 'number')
      change(isGrid(value) ? Math.round(statisticsOf(value.values).mean) : 0);
    else if (choice !== 'own') change(await readGrid(offers[Number(choice)]));
  }
</script>

<label for={id}>{label}</label>
<div class="row">
  <select
    {id}
    value={chosen}
    onchange={({ currentTarget }) => attempt(() => choose(currentTarget))}
  >
    {#if none}<option value="none">{none}</option>{/if}
    {#if !gridOnly}<option value="number">One value</option>{/if}
    {#if isGrid(value)}<option value="own">{value.name}</option>{/if}
    {#if offers.length > 0}
      <optgroup label="Grids in the project">
        {#each offers as { text }, i (i)}<option value={String(i)}>{text}</option>{/each}
      </optgroup>
    {/if}
  </select>
  {#if typeof value === 'number'}
    <MeasureInput
      label="{label}, in {unit.symbol}"
      value={sign * value + 0}
      {quantity}
      {unit}
      digits={6}
      commit={(given = 0) => change(sign * given + 0)}
    />
    <span class="hint">{unit.symbol}</span>
  {/if}
</div>

<style>
  .hint {
    flex: none;
  }
</style>
