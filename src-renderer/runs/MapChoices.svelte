<!-- A button for each of a run's maps, which shows it in place of the others. -->
<script lang="ts">
  import type { Run } from '../../src-main/api/types';
  import { app, changeLayer, changeLayers } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { layersOfRun } from '../state/tree';
  import { workspace } from '../state/workspace.svelte';

  /** `maps` are by their outputs. */
  let { run, maps }: { run: Run; maps: Record<string, { label: string; title: string }> } =
    $props();
  const grids = $derived(
    layersOfRun(run, app.layers).filter((layer) => app.summaryOf(layer)?.kind === 'grid'),
  );
  const offered = $derived(
    Object.entries(maps).flatMap(([output, text]) =>
      grids.filter(({ source }) => source?.output === output).map((layer) => ({ layer, ...text })),
    ),
  );
  /** The uppermost on the map. The main one lies under the others. */
  const shown = $derived(
    workspace.stored.view === 'section'
      ? undefined
      : [...grids.slice(1), ...grids].find(({ visible }) => visible),
  );

  async function show(wanted: (typeof grids)[number]): Promise<void> {
    workspace.reveal(wanted);
    if (!['map', 'scene', 'globe'].includes(workspace.stored.view)) workspace.show('map');
    const others = grids.filter((each) => each !== wanted && each.visible);
    if (!wanted.visible) await changeLayer(wanted, { visible: true });
    if (others.length > 0) await changeLayers(others, { visible: false });
  }
</script>

{#if offered.length > 1}
  <div class="chips" role="group" aria-label="Map">
    {#each offered as { layer, label, title } (layer.id)}
      <button
        class="button"
        class:primary={layer === shown}
        aria-pressed={layer === shown}
        {title}
        onclick={() => attempt(() => show(layer))}
      >
        {label}
      </button>
    {/each}
  </div>
{/if}
