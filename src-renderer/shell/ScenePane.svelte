<script lang="ts">
  import SceneView from '../scene/SceneView.svelte';
  import { app } from '../state/app.svelte';
  import { loadDataset } from '../state/datasets';
  import type { ViewHandle } from '../views/view';
  import { connectView } from '../state/pane.svelte';

  let handle = $state<ViewHandle>();
  const shared = connectView('scene', () => handle);
  const drapes = $derived(app.layers.filter((layer) => app.summaryOf(layer)?.kind === 'grid'));
</script>

<SceneView bind:this={handle} {...shared} {drapes} load={(layer) => loadDataset(layer.dataset)} />
