<!-- Which part of a layered model the map shows, and in what colours. -->
<script lang="ts">
  import {
    type MappedPart,
    PART_NAMES,
    mappableParts,
    mappedPart,
  } from '../../src-common/graphics/layered';
  import { asMapped } from '../../src-common/graphics/mapped';
  import type { ShownLayer } from '../views/view';
  import GridStyle from './GridStyle.svelte';
  import ShowSection from './ShowSection.svelte';
  import { restyle } from './style';

  let { shown }: { shown: ShownLayer } = $props();
  const id = $props.id();
  const { layer, dataset: model } = $derived(shown);

  /** A range or an interval that suited one part would not suit another. */
  function choose(name: string, part: MappedPart): Promise<void> {
    return restyle(layer, {
      mapped: { layer: name, part },
      range: undefined,
      contourInterval: undefined,
    });
  }
</script>

{#if model.kind === 'layers' && !model.profile}
  {@const { index, part } = mappedPart(model, layer.style)}
  {@const { name } = model.layers[index]}
  <div class="settings">
    <label for="{id}-part">Map the</label>
    <select
      id="{id}-part"
      value={part}
      onchange={({ currentTarget }) => choose(name, currentTarget.value as MappedPart)}
    >
      {#each mappableParts(model, index) as each (each)}<option value={each}>
          {PART_NAMES[each]}
        </option>{/each}
    </select>
    <label for="{id}-layer">Of layer</label>
    <select
      id="{id}-layer"
      value={name}
      onchange={({ currentTarget }) => choose(currentTarget.value, part)}
    >
      {#each model.layers as each (each.name)}<option value={each.name}>{each.name}</option>{/each}
    </select>
  </div>
  <ShowSection {shown} />
  <GridStyle shown={asMapped(shown)} />
{:else}
  <ShowSection {shown} />
{/if}
