<script lang="ts">
  import { untrack } from 'svelte';
  import { coversMap } from '../../src-common/data/dataset';
  import { crsLabel } from '../../src-common/data/crs';
  import type { MapPanel } from '../../src-common/data/page-layout';
  import { app } from '../state/app.svelte';
  import Notice from '../ui/Notice.svelte';
  import { mapLayers } from './pages';

  interface Props {
    panel: MapPanel;
    change: (action: string, change: Partial<MapPanel>) => void;
  }

  const { panel, change }: Props = $props();
  const all = $derived(mapLayers());
  /** The ticked ones come first, but none moves while the list is open. */
  const first = untrack(() => panel.layers);
  const listed = $derived(all.toSorted((a, b) => +first.includes(b.id) - +first.includes(a.id)));
  const gone = $derived(panel.layers.filter((id) => !app.layers.some((layer) => layer.id === id)));

  /** Names the coordinates that a region of these layers is measured in. */
  function groundOf(ids: number[]): string | undefined {
    const summaries = ids.flatMap((id) => app.summaryOf(all.find((each) => each.id === id)) ?? []);
    const crs = (
      summaries.findLast(coversMap) ??
      summaries.findLast(({ kind }) => kind !== 'backdrop') ??
      summaries.at(-1)
    )?.crs;
    return crs && crsLabel(crs);
  }

  function choose(ids: number[]): void {
    const layers = all.map(({ id }) => id).filter((id) => ids.includes(id));
    const moved = groundOf(layers) !== groundOf(panel.layers);
    change('Choose layers', { layers, ...(moved && { region: undefined, projection: undefined }) });
  }
</script>

<div class="layers" role="group" aria-label="Layers on this map">
  {#each listed as { id, name } (id)}
    <label class="row" title={name}>
      <input
        type="checkbox"
        bind:checked={
          () => panel.layers.includes(id),
          (on) => choose(on ? [...panel.layers, id] : panel.layers.filter((each) => each !== id))
        }
      />
      <span class="clip">{app.fullNameOf({ id, name })}</span>
    </label>
  {/each}
</div>
{#if gone.length > 0}
  <Notice tone="warning">
    {gone.length > 1 ? `${gone.length} layers of this map were` : 'A layer of this map was'} removed from
    the project.
    <button type="button" class="forget" onclick={() => choose(panel.layers)}>
      Forget {gone.length > 1 ? 'them' : 'it'}
    </button>
  </Notice>
{/if}

<style>
  .layers {
    flex: none;
    max-height: 114px;
    padding: 2px 8px;
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-raised);
  }
  label {
    height: 24px;
  }
  .forget {
    color: var(--accent);
    font-weight: 500;
    text-decoration: underline;
  }
</style>
