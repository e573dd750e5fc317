<!-- Under the section of a layered model: its data, the table of its layers, and its plan. -->
<script lang="ts">
  import PanelClose from '@lucide/svelte/icons/panel-bottom-close';
  import PanelOpen from '@lucide/svelte/icons/panel-bottom-open';
  import { InputError } from '../../../src-common/data/errors';
  import type { LayeredModel } from '../../../src-common/data/layered-model';
  import { hasColumn } from '../../../src-common/data/section/kinds';
  import type { Layer, LayerStyle } from '../../../src-main/api/types';
  import { formFor, openTool } from '../../forms/forms';
  import LayerTable from '../../layered/LayerTable.svelte';
  import { restyle } from '../../layers/style';
  import { app } from '../../state/app.svelte';
  import IconButton from '../../ui/IconButton.svelte';
  import Measure from '../Measure.svelte';
  import { keepSettings, sectionSettings } from '../settings';
  import Strip from '../Strip.svelte';
  import type { SectionState } from '../view.svelte';
  import { gravityLayers } from './field.svelte';
  import PlanMap from './PlanMap.svelte';

  const { view, holder, model }: { view: SectionState; holder: Layer; model: LayeredModel } =
    $props();
  const { stack, hand } = $derived(view);
  const { layer, height, bouguerDensity } = $derived(stack.observed);
  const { folded } = $derived(sectionSettings());
  const layers = $derived(gravityLayers(holder));
  const summary = $derived(app.summaryOf(layers.find(({ id }) => id === layer)));
  const isBouguer = $derived(
    summary?.kind === 'table'
      ? summary.columns.some((column) => 'stage' in column && column.stage === 'bouguer')
      : summary?.kind === 'grid' && summary.stage === 'bouguer',
  );

  function observe(change: LayerStyle['observed']): void {
    void restyle(holder, { observed: { ...stack.observed, ...change } });
  }

  /** Opens the form with the data that the section is compared with. */
  function invert(): void {
    const tool = app.catalogue.tools.find(({ name }) => name === 'invert-layers');
    if (!tool) return;
    openTool(tool);
    const form = formFor(tool);
    form.choose('model', { layer: holder.id });
    form.choose('gravity', layer ? { layer, column: stack.observed.column } : undefined);
    form.enter('height', { text: String(height ?? ''), unit: 'm' });
    form.enter('bouguerDensity', { text: String(bouguerDensity ?? ''), unit: 'kg/m³' });
  }

  function setRadius(radius: number): void {
    if (radius <= 0) throw new InputError('Give a number above zero.');
    keepSettings({ radius });
  }
</script>

<section aria-label="Layered model">
  <Strip label="Model">
    <Measure
      label="Radius within which a dragged horizon follows"
      text="Radius"
      quantity="length"
      unit={view.lengthUnit}
      value={hand.radius}
      commit={setRadius}
      clear={() => keepSettings({ radius: undefined })}
    />
    <label class="row" title="Draw each layer’s share of the field">
      <input
        type="checkbox"
        checked={sectionSettings().shares}
        onchange={({ currentTarget }) => keepSettings({ shares: currentTarget.checked })}
      />Shares
    </label>
    <span class="grow"></span>
    <select
      aria-label="Observed gravity"
      title="Observed gravity"
      style:max-width="clamp(110px, 10.5vw, 170px)"
      value={String(layer ?? '')}
      onchange={({ currentTarget: { value } }) =>
        restyle(holder, { observed: { layer: value ? Number(value) : null } })}
    >
      <option value="">No observed gravity</option>
      {#each layers as { id, name } (id)}<option value={String(id)}>{name}</option>{/each}
    </select>
    {#if summary?.kind !== 'table' || !hasColumn(summary, 'height')}
      <Measure
        label="Height of the field above sea level"
        text="Height"
        quantity="height"
        value={height}
        placeholder={String((summary?.kind === 'grid' && summary.height) || 0)}
        commit={(value) => observe({ height: value })}
        clear={() => observe({ height: undefined })}
      />
    {/if}
    {#if isBouguer || bouguerDensity !== undefined}
      <Measure
        label="Density of the Bouguer reduction"
        text="Bouguer"
        quantity="density"
        value={bouguerDensity}
        commit={(value) => observe({ bouguerDensity: value })}
        clear={() => observe({ bouguerDensity: undefined })}
      />
    {/if}
    <button
      class="button primary"
      title="Open the form that inverts this model for its free tops and densities"
      onclick={invert}
    >
      Invert…
    </button>
    <IconButton
      icon={folded ? PanelOpen : PanelClose}
      label={folded ? 'Show the table and the plan' : 'Fold the table and the plan away'}
      run={() => keepSettings({ folded: !folded })}
    />
  </Strip>
  {#if !folded}<div class="parts">
      <LayerTable holder={holder.id} {model} bind:selected={stack.selected} />
      {#if stack.solid}<div class="plan"><PlanMap {view} /></div>{/if}
    </div>{/if}
</section>

<style>
  section,
  .parts {
    border-top: 1px solid var(--border);
  }
  .parts {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    grid-auto-flow: column;
    grid-auto-columns: clamp(235px, 40%, 420px);
    height: clamp(160px, 23vh, 280px);
  }
  section :global(label > .number) {
    width: 50px;
  }
  .plan {
    border-left: 1px solid var(--border);
  }
</style>
