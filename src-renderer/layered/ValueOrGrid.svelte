<!-- A part of a layer that is one number or a grid from the project, as two cells of a grid. -->
<script lang="ts">
  import type { Coefficient } from '../../src-common/data/density';
  import type { Grid } from '../../src-common/data/grid';
  import { gridAs, heightsFrom, rowGrid } from '../../src-common/data/layer-inputs';
  import { isGrid } from '../../src-common/data/layered-model';
  import type { DatasetSummary } from '../../src-common/data/dataset';
  import { isOnProfile } from '../../src-common/data/section/kinds';
  import type { Table } from '../../src-common/data/table';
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
    /** The model is a profile. */
    profile?: boolean;
    change: (value: Coefficient | undefined) => void;
  }

  const { label, quantity, value, none, gridOnly, profile, change }: Props = $props();
  const id = $props.id();
  const sign = $derived(quantity === 'depth' ? -1 : 1);
  const unit = $derived(standardUnit(quantity));
  const chosen = $derived(isGrid(value) ? 'own' : value === undefined ? 'none' : 'number');

  /** What a grid holds. For a profile, a table by distance stands for one. */
  function heldIn(summary: DatasetSummary | undefined): Quantity | 'text' | undefined {
    if (!profile) return summary?.kind === 'grid' ? summary.quantity : undefined;
    if (summary?.kind !== 'table' || !isOnProfile(summary)) return undefined;
    return summary.columns.find(({ name }) => name === summary.main)?.quantity;
  }

  /** A grid that does not say what it holds is offered as each thing that it could be. */
  const offers = $derived(
    app.layers.flatMap((layer) => {
      const held = heldIn(app.summaryOf(layer));
      const suited: Quantity[] = quantity === 'depth' ? ['depth', 'height'] : [quantity];
      const unstated = held === 'number';
      return suited
        .filter((as) => unstated || as === held)
        .map((as) => ({ layer, as, text: unstated ? `${layer.name}, as ${as}` : layer.name }));
    }),
  );

  async function readGrid({ layer, as }: { layer: Layer; as: Quantity }): Promise<Grid> {
    const data = (await loadDataset(layer.dataset)) as Grid | Table;
    const grid = { ...(data.kind === 'table' ? rowGrid(data) : data), name: layer.name };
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
      <optgroup label="In the project">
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
