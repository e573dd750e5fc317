<!-- How the selected layer lies in the section: where an image is, or what a table's depths are. -->
<script lang="ts">
  import { looksLikeWells } from '../../src-common/graphics/section/wells';
  import { roundDown } from '../../src-common/graphics/ticks';
  import { InputError } from '../../src-common/data/errors';
  import { bodyRadii } from '../../src-common/data/radii';
  import type { Layer, LayerStyle } from '../../src-main/api/types';
  import { restyle } from '../layers/style';
  import { app, changeLayer } from '../state/app.svelte';
  import { datasetOf } from '../state/datasets';
  import { hasColumn, isOnProfile } from '../../src-common/data/section/kinds';
  import Measure from './Measure.svelte';
  import Strip from './Strip.svelte';
  import type { SectionState } from './view.svelte';

  type Extent = NonNullable<LayerStyle['extent']>;

  const { view, layer }: { view: SectionState; layer: Layer } = $props();
  const summary = $derived(app.summaryOf(layer));
  const dataset = $derived(isOnProfile(summary) ? datasetOf(layer) : undefined);

  const EDGES = [
    { edge: 'from', text: 'Left', label: 'Distance at the left edge' },
    { edge: 'to', text: 'Right', label: 'Distance at the right edge' },
    { edge: 'top', text: 'Top', label: 'Depth at the top edge' },
    { edge: 'bottom', text: 'Bottom', label: 'Depth at the bottom edge' },
  ] as const;

  /** An image is placed once all four edges are given. */
  let given: Partial<Extent> = $derived(layer.style.extent ?? {});

  function place(change: Partial<Extent>): void {
    const { from, to, top, bottom } = { ...given, ...change };
    if ((from !== undefined && from === to) || (top !== undefined && top === bottom)) {
      throw new InputError('Opposite edges of the image must differ.');
    }
    given = { from, to, top, bottom };
    if (from === undefined || to === undefined || top === undefined || bottom === undefined) return;
    void restyle(layer, { extent: { from, to, top, bottom } });
  }

  /** It starts by filling the section, and stays with this line. */
  function placeHere(): void {
    const [[from, to], { frame, subject }] = [view.figure.span, view];
    const [, bottom] = frame.toPlace([0, frame.box.bottom]);
    const extent = { from, to, top: 0, bottom: roundDown(Math.max(bottom, 1)) };
    void restyle(layer, { track: subject.ownLine, extent });
  }
</script>

{#if dataset?.kind === 'picture' && view.subject.ownLine && !view.subject.content.pictures.some((each) => each.layer.id === layer.id)}
  <Strip label="Place of the image">
    <button class="button" onclick={placeHere}>Place the image behind this section</button>
  </Strip>
{:else if dataset?.kind === 'picture'}
  <Strip label="Place of the image">
    {#each EDGES as { edge, text, label } (edge)}
      <Measure
        {label}
        {text}
        quantity="length"
        unit={edge === 'from' || edge === 'to' ? view.lengthUnit : view.depthUnit}
        value={given[edge]}
        commit={(value) => place({ [edge]: value })}
      />
    {/each}
    <Measure
      label="Opacity of the image, in percent"
      text="Opacity %"
      quantity="number"
      value={100 * layer.opacity}
      commit={(percent) => changeLayer(layer, { opacity: Math.min(Math.max(percent / 100, 0), 1) })}
    />
  </Strip>
{:else if dataset?.kind === 'table' && hasColumn(summary, 'depth') && !bodyRadii(dataset) && !layer.source}
  <Strip label="Depths">
    <label class="row">
      <span class="muted">Draw these depths as</span>
      <select
        value={looksLikeWells(layer, dataset) ? 'wells' : 'horizon'}
        onchange={({ currentTarget }) =>
          restyle(layer, { depthsAs: currentTarget.value as LayerStyle['depthsAs'] })}
      >
        <option value="horizon">a horizon</option>
        <option value="wells">wells or picks</option>
      </select>
    </label>
  </Strip>
{/if}
