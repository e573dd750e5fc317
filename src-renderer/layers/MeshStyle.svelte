<script lang="ts">
  import type { Mesh } from '../../src-common/data/mesh';
  import { workspace } from '../state/workspace.svelte';
  import type { ShownLayer } from '../views/view';
  import { isVolume, volumeLook } from '../../src-common/graphics/volume';
  import { AXES } from '../../src-common/graphics/mesh-cuts';
  import BodyThreshold from './BodyThreshold.svelte';
  import ColourScale from './ColourScale.svelte';
  import Opacity from './Opacity.svelte';
  import ShowSection from './ShowSection.svelte';
  import SlicePosition from './SlicePosition.svelte';
  import SliderGroup from './SliderGroup.svelte';
  import { restyle, styleInHand } from './style';

  let { shown }: { shown: ShownLayer } = $props();
  const id = $props.id();
  const { layer } = $derived(shown);
  const look = $derived(volumeLook(shown.dataset as Mesh, styleInHand(layer)));
  const inScene = $derived(workspace.stored.view === 'scene');

  const VOLUMES = { cells: 'Cells', isosurface: 'Isosurface', slices: 'Slices' };
</script>

{#if isVolume(shown)}
  <div class="settings">
    <label for={id}>In 3D</label>
    <div class="row">
      <select
        {id}
        value={look.volume}
        onchange={({ currentTarget: { value } }) =>
          restyle(layer, { volume: value as keyof typeof VOLUMES })}
      >
        {#each Object.entries(VOLUMES) as [value, label] (value)}<option {value}>
            {label}
          </option>{/each}
      </select>
      {#if !inScene}<button class="button" onclick={() => workspace.show('scene')}>
          Show
        </button>{/if}
    </div>
  </div>
  {#if look.volume === 'slices' || !inScene}
    {@const axes = look.volume === 'slices' ? AXES : (['z'] as const)}
    <SliderGroup title={axes.length > 1 ? 'Slices' : 'Slice on the map'} unit="m">
      {#each axes as axis (axis)}<SlicePosition {shown} {axis} index={look.cuts[axis]} />{/each}
    </SliderGroup>
  {/if}
{:else}
  <ShowSection {shown} />
{/if}
<BodyThreshold {shown} threshold={look.threshold} />
<div class="settings">
  <ColourScale {shown} />
  <Opacity {layer} />
</div>
