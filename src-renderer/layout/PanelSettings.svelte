<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { Layout, MapPanel } from '../../src-common/data/page-layout';
  import { attempt } from '../state/messages.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import Amount from './Amount.svelte';
  import { editor } from './editor.svelte';
  import MapExtent from './MapExtent.svelte';
  import MapLayers from './MapLayers.svelte';
  import MapParts from './MapParts.svelte';
  import { hasLayer } from './pages';
  import { nameOfPanel, nameOfView, removePanel, takeAgain } from './panels';
  import type { DrawnPage } from './preview.svelte';
  import { VIEW_NAMES, isTaken } from './snapshots';
  import TextField from './TextField.svelte';
  import ViewSettings from './ViewSettings.svelte';

  interface Props {
    layout: Layout;
    drawn?: DrawnPage;
    index: number;
    select: (index: number) => void;
  }

  const { layout, drawn, index, select }: Props = $props();
  const panel = $derived(layout.panels[index]);
  const map = $derived(drawn?.panels.at(index)?.map);
  const view = $derived(panel.type === 'snapshot' ? panel.view : panel.type);
  /** The way back from settings with which the map cannot be drawn. */
  const UNSET = { region: undefined, scale: undefined, projection: undefined };
  const change = (action: string, settings: Partial<MapPanel>): void =>
    editor.changePanel(action, index, settings);
</script>

<div class="row">
  <select aria-label="Panel to change" bind:value={() => index, select}>
    {#each layout.panels as each, i (i)}<option value={i}>
        {i + 1}. {nameOfPanel(each)}
      </option>{/each}
  </select>
  <IconButton icon={Trash} label="Remove panel" run={() => removePanel(index)} />
</div>
{#key `${index} of ${layout.panels.length}`}
  {#if panel.type === 'map'}
    <MapLayers {panel} {change} />
    {#if hasLayer(panel, 'mesh')}
      <div class="settings">
        <Amount
          label="Height of the slice"
          text="Slice height"
          quantity="height"
          placeholder="As the layer's"
          value={panel.slice}
          commit={(slice) => change('Move slice', { slice })}
        />
      </div>
    {/if}
    {#if map}
      <MapExtent {panel} {map} {change} />
      <MapParts {panel} {map} {change} />
    {:else if panel.region ?? panel.scale ?? panel.projection}
      <button type="button" class="button" onclick={() => change('Reset map', UNSET)}>
        Reset extent, scale and projection
      </button>
    {/if}
  {:else if panel.type === 'section' || panel.type === 'scene'}
    <ViewSettings {panel} {index} />
  {/if}
  <div class="settings">
    <TextField
      label="Heading"
      value={panel.title}
      show={(title) => editor.tryPanel(index, { title })}
    />
    {#if panel.type === 'map'}
      <TextField
        label="Data source"
        value={panel.source}
        show={(source) => editor.tryPanel(index, { source })}
      />
    {/if}
  </div>
  {#if isTaken(view) && drawn}
    {#if panel.type === 'scene' || (panel.type === 'snapshot' && view !== 'section')}
      <label class="row">
        <input
          type="checkbox"
          bind:checked={
            () => panel.legends !== false,
            (legends) =>
              editor.changePanel(`${legends ? 'Show' : 'Hide'} legends`, index, { legends })
          }
        />
        Legends
      </label>
    {/if}
    <p class="hint">
      {#if panel.type === 'snapshot'}
        This is the {VIEW_NAMES[view]} as it was when it was taken. Take it again after you change that
        view or resize this panel.
      {:else}
        It follows its layers' data and styles. Take it again for the layers and the viewpoint that
        the {nameOfView(view).replace(' view', '')} view has now.
      {/if}
    </p>
    <button
      type="button"
      class="button"
      onclick={() => attempt(() => takeAgain(drawn, index, view))}
    >
      Take again
    </button>
  {/if}
{/key}
