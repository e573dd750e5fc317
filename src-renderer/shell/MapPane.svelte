<script lang="ts">
  import type { MapController } from '../map/map-controller';
  import MapView from '../map/MapView.svelte';
  import { workspace } from '../state/workspace.svelte';
  import { connectView } from '../state/pane.svelte';
  import PickedStations from '../map/PickedStations.svelte';

  let map = $state.raw<MapController>();
  const shared = connectView('map', () => map);
</script>

<MapView
  bind:controller={map}
  {...shared}
  selectedRows={workspace.rows}
  onSelectRows={(layer, rows) => workspace.selectRows(layer, rows)}
  drawing={workspace.drawing}
/>
{#if workspace.layer && !workspace.drawing}<PickedStations layer={workspace.layer} />{/if}
