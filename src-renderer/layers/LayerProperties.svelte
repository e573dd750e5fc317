<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Scan from '@lucide/svelte/icons/scan';
  import type { Layer } from '../../src-main/api/types';
  import { isDrawn } from '../../src-common/data/section/kinds';
  import { exportLayer, formatsFor, zoomTo } from '../state/actions';
  import { app } from '../state/app.svelte';
  import { withData } from '../state/shown.svelte';
  import Facts from '../ui/Facts.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { factsOf, kindOf } from './kinds';
  import LayerSystem from './LayerSystem.svelte';

  let { layer }: { layer: Layer } = $props();
  const summary = $derived(app.summaryOf(layer));
  // The system has a control of its own.
  const facts = $derived(summary ? factsOf(summary).filter(([label]) => label !== 'System') : []);
  const shown = $derived(withData(layer));
</script>

<section class="panel" aria-label="Layer properties">
  <div class="bar">
    <h2 class="label grow clip" title={layer.name}>{app.nameOf(layer)}</h2>
    <IconButton
      icon={Scan}
      label="Zoom to layer"
      disabled={!isDrawn(summary)}
      run={() => zoomTo(layer)}
    />
    <IconButton
      icon={Download}
      label="Export layer"
      keys="Ctrl+E"
      disabled={formatsFor(layer).length === 0}
      run={() => exportLayer(layer)}
    />
  </div>
  {#if summary}
    {@const { properties: Properties, factsLast } = kindOf(summary)}
    <div class="scroll stack">
      {#if !factsLast}<Facts {facts} />{/if}
      {#if shown && Properties}{#key layer.id}<Properties {shown} />{/key}{/if}
      {#if factsLast}<Facts {facts} />{/if}
      {#if app.nameOf(layer) !== layer.name}<Facts facts={[['In scripts', layer.name]]} />{/if}
      {#if summary.crs && summary.region}<LayerSystem {layer} crs={summary.crs} />{/if}
    </div>
  {/if}
</section>

<style>
  h2 {
    font-size: inherit;
  }
  .scroll {
    padding-top: 8px;
    font-size: 12.5px;
  }
</style>
