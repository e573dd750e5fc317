<script lang="ts">
  import { isCoordinate, isNumeric, positionsOf } from '../../src-common/data/table';
  import { workspace } from '../state/workspace.svelte';
  import { colouredValues, layerLook } from '../../src-common/graphics/look';
  import type { ShownLayer } from '../views/view';
  import ColourScale from './ColourScale.svelte';
  import Opacity from './Opacity.svelte';
  import { restyle } from './style';

  let { shown }: { shown: ShownLayer } = $props();
  const id = $props.id();
  const { layer, dataset } = $derived(shown);
</script>

{#if dataset.kind === 'table' && positionsOf(dataset)}
  {@const columns = dataset.columns.filter((column) => isNumeric(column) && !isCoordinate(column))}
  <div class="settings">
    {#if columns.length > 0}
      <label for="{id}-column">Column</label>
      <select
        id="{id}-column"
        value={colouredValues(shown)?.name}
        onchange={(event) =>
          restyle(layer, { column: event.currentTarget.value, range: undefined })}
      >
        {#each columns as { name } (name)}<option value={name}>{name}</option>{/each}
      </select>
    {/if}
    <ColourScale {shown} />
    <Opacity {layer} />
    <label for="{id}-size">Point size</label>
    <input
      id="{id}-size"
      type="range"
      min="1"
      max="16"
      value={layerLook(shown).pointSize}
      onchange={(event) => restyle(layer, { pointSize: event.currentTarget.valueAsNumber })}
    />
  </div>
{/if}
{#if workspace.stored.view !== 'table'}
  <button class="button" onclick={() => workspace.show('table')}>Show the rows</button>
{/if}
