<script lang="ts">
  import MapView from '../map/MapView.svelte';
  import { workspace } from '../state/workspace.svelte';
  import type { ViewHandle } from '../views/view';
  import { connectView } from '../state/pane.svelte';

  let handle = $state<ViewHandle>();
  const shared = connectView('map', () => handle);
</script>

<MapView
  bind:this={handle}
  {...shared}
  selectedRows={workspace.rows}
  onSelectRows={(layer, rows) => workspace.selectRows(layer, rows)}
  drawing={workspace.drawing}
/>
