<script lang="ts">
  import { coversMap } from '../../src-common/data/dataset';
  import { MAP_PARTS, type MapPanel, type MapPart } from '../../src-common/data/page-layout';
  import type { DrawnMap } from '../../src-main/api/types';
  import { app } from '../state/app.svelte';

  interface Props {
    panel: MapPanel;
    map: DrawnMap;
    change: (action: string, change: Partial<MapPanel>) => void;
  }

  const { panel, map, change }: Props = $props();
  const PARTS = Object.keys(MAP_PARTS) as MapPart[];
  const ON_EARTH = ['coastlines', 'borders', 'locator'];

  const summaries = $derived(
    app.layers.filter(({ id }) => panel.layers.includes(id)).map((layer) => app.summaryOf(layer)),
  );

  function applies(part: MapPart): boolean {
    if (part === 'contours' || part === 'hillShade') return summaries.some(coversMap);
    if (part === 'stations') return summaries.some((summary) => summary?.kind === 'table');
    return map.crs.kind !== 'local' || !ON_EARTH.includes(part);
  }
</script>

<div class="parts" role="group" aria-label="Drawn on this map">
  {#each PARTS as part (part)}
    <label class="row" class:muted={!applies(part)}>
      <input
        type="checkbox"
        disabled={!applies(part)}
        bind:checked={
          () => applies(part) && (panel[part] ?? map.parts[part]),
          (on) => change(`${on ? 'Show' : 'Hide'} ${MAP_PARTS[part].toLowerCase()}`, { [part]: on })
        }
      />
      {MAP_PARTS[part]}
    </label>
  {/each}
</div>

<style>
  .parts {
    display: grid;
    grid-template-columns: auto auto;
    grid-auto-rows: 24px;
    white-space: nowrap;
  }
</style>
