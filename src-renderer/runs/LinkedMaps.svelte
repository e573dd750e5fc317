<script lang="ts">
  import type { Layer } from '../../src-main/api/types';
  import MapView from '../map/MapView.svelte';
  import PickedStations from '../map/PickedStations.svelte';
  import { theme } from '../state/theme.svelte';
  import { workspace } from '../state/workspace.svelte';
  import type { MapProps, ShownLayer } from '../views/view';

  interface Props extends Pick<MapProps, 'drawing'> {
    maps: ShownLayer[];
    /** Drawn on top of every map. */
    over?: ShownLayer[];
    /** The layer that the last map shows, if its stations can be picked there. */
    pickable?: Layer;
  }

  let { maps, over = [], drawing, pickable }: Props = $props();
  let camera = $state.raw<unknown>();
</script>

<div class="maps">
  {#each maps as shown (shown.layer.name)}
    {@const layer = shown === maps.at(-1) ? pickable : undefined}
    <figure class="panel" aria-label={shown.layer.name}>
      <figcaption class="label clip">{shown.layer.name}</figcaption>
      <div class="map">
        <MapView
          compact
          layers={[...over, shown]}
          {drawing}
          theme={theme.name}
          {camera}
          onCamera={(next) => (camera = next)}
          cursor={workspace.cursor}
          onCursor={(cursor) => (workspace.cursor = cursor)}
          selected={shown.layer.id}
          selectedRows={layer && layer.id === workspace.layer?.id ? workspace.rows : undefined}
          onSelectRows={layer && ((_, rows) => workspace.selectRows(layer.id, rows))}
        />
        {#if layer}<PickedStations {layer} />{/if}
      </div>
    </figure>
  {/each}
</div>

<style>
  .maps {
    display: flex;
    flex: none;
    gap: 12px;
    height: clamp(320px, 47vh, 520px);
  }
  figure {
    flex: 1;
    min-width: 0;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface-raised);
  }
  figcaption {
    flex: none;
    padding: 5px 10px;
    border-bottom: 1px solid var(--border);
  }
  .map {
    position: relative;
    flex: 1;
    min-height: 0;
  }
</style>
