<script lang="ts">
  import { describeFit, fitControlPoints } from '../../src-common/data/georeference';
  import type { ShownLayer } from '../views/view';
  import Opacity from './Opacity.svelte';
  import ShowSection from './ShowSection.svelte';

  let { shown }: { shown: ShownLayer } = $props();
  const { layer, dataset } = $derived(shown);
  let placing = $state(false);
</script>

{#if dataset.kind === 'backdrop'}
  <div class="settings"><Opacity {layer} /></div>
  {#if dataset.points}
    <p class="hint">{describeFit(fitControlPoints(dataset.points, dataset.crs)).text}</p>
  {/if}
{:else}
  <ShowSection {shown} />
{/if}
<button class="button" onclick={() => (placing = true)}>
  {dataset.kind === 'backdrop' ? 'Place by points…' : 'Place on the map…'}
</button>
{#if placing && (dataset.kind === 'backdrop' || dataset.kind === 'picture')}
  {#await import('../placing/PlaceDialog.svelte') then { default: PlaceDialog }}
    <PlaceDialog {layer} picture={dataset} onclose={() => (placing = false)} />
  {/await}
{/if}
