<script lang="ts">
  import Import from '@lucide/svelte/icons/import';
  import PenLine from '@lucide/svelte/icons/pen-line';
  import Plus from '@lucide/svelte/icons/plus';
  import RunList from '../runs/RunList.svelte';
  import { chooseData } from '../import/choose';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { drawShape, drawingCrs } from '../state/shapes';
  import { workspace } from '../state/workspace.svelte';
  import Empty from '../ui/Empty.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import LayerTree from '../tree/LayerTree.svelte';
  import Menu from '../ui/Menu.svelte';

  const NEW_LAYERS = { polygon: 'Areas', line: 'Lines', point: 'Points' };

  const crs = $derived(drawingCrs());
  const drawings = (['polygon', 'line', 'point'] as const).map((figure) => ({
    label: NEW_LAYERS[figure],
    run: () =>
      crs &&
      drawShape({ name: NEW_LAYERS[figure], crs }, figure, {
        started: (layer) => workspace.select(layer),
      }),
  }));
</script>

<aside class="panel" aria-label="Project">
  <div class="bar">
    <h2 class="heading grow">Layers</h2>
    <Menu icon={PenLine} label="Draw a new layer" disabled={!crs} groups={[drawings]} />
    <IconButton icon={Plus} label="Import data" keys="Ctrl+I" run={chooseData} />
  </div>
  <div class="scroll">
    {#if app.layers.length + app.runs.length === 0}
      <Empty icon={Import} text="Drop surveys, grids or overlays anywhere on the window.">
        <button class="button" onclick={() => attempt(chooseData)}>Choose files…</button>
      </Empty>
    {:else}
      <LayerTree />
      {#if app.runs.length > 0}<RunList />{/if}
    {/if}
  </div>
</aside>

<style>
  .scroll {
    padding: 6px;
  }
</style>
