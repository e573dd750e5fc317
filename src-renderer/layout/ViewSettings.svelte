<!-- The settings of a section's or a 3D view's panel. -->
<script lang="ts">
  import type { ScenePanel, SectionPanel } from '../../src-common/data/page-layout';
  import { DIRECTIONS, type Direction } from '../../src-common/data/section/trace';
  import { lineIn } from '../section/lines';
  import { app } from '../state/app.svelte';
  import Amount from './Amount.svelte';
  import Choice from './Choice.svelte';
  import { editor } from './editor.svelte';
  import { hasLayer } from './pages';

  const { panel, index }: { panel: SectionPanel | ScenePanel; index: number } = $props();
  const meshed = $derived(hasLayer(panel, 'mesh'));
  const lines = $derived({
    ...(panel.type === 'section' &&
      typeof panel.line === 'object' && { own: 'As in the Section view' }),
    ...((meshed || hasLayer(panel, 'layers')) && DIRECTIONS),
    ...Object.fromEntries(app.layers.filter(lineIn).map(({ id, name }) => [`layer ${id}`, name])),
  } as Record<string, string>);

  function keyOfLine(line: SectionPanel['line']): string | undefined {
    if (typeof line === 'number') return `layer ${line}`;
    return typeof line === 'object' ? 'own' : line;
  }

  function cutAlong(key = 'own'): void {
    if (key === 'own') return;
    const line = key in DIRECTIONS ? (key as Direction) : Number(key.split(' ')[1]);
    editor.changePanel('Move section', index, { line, at: undefined, zoom: undefined });
  }

  function exaggerate(exaggeration?: number): void {
    if (exaggeration !== undefined && !(exaggeration > 0))
      throw new RangeError('Give a number above zero.');
    editor.changePanel('Change exaggeration', index, { exaggeration, zoom: undefined });
  }
</script>

<div class="settings">
  {#if panel.type === 'section' && panel.line !== undefined}
    <Choice label="Line" value={keyOfLine(panel.line)} options={lines} choose={cutAlong} />
    {#if typeof panel.line === 'string' && meshed}
      {@const northing = panel.line === 'west-east'}
      <Amount
        label="{northing ? 'Northing' : 'Easting'} of the section"
        text={northing ? 'Northing' : 'Easting'}
        quantity={northing ? 'northing' : 'easting'}
        placeholder="Through the body"
        value={panel.at}
        commit={(at) => editor.changePanel('Move section', index, { at })}
      />
    {/if}
  {/if}
  <Amount
    label="Vertical exaggeration"
    text="Exaggeration"
    quantity="number"
    placeholder="Automatic"
    value={(panel.type === 'section' && panel.zoom?.exaggeration) || panel.exaggeration}
    commit={exaggerate}
  />
</div>
{#if panel.type === 'section' && panel.zoom}
  <button
    type="button"
    class="button"
    onclick={() => editor.changePanel('Fit section', index, { zoom: undefined })}
  >
    Show the whole section
  </button>
{/if}
