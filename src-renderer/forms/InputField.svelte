<script lang="ts">
  import { sameCrs } from '../../src-common/data/crs';
  import { KIND_NAMES } from '../../src-common/data/dataset';
  import { quantityLabel } from '../../src-common/data/units';
  import ShapeButtons from '../layers/ShapeButtons.svelte';
  import { app } from '../state/app.svelte';
  import type { FieldProps } from './control';
  import type { InputParameter } from './fields';
  import { columnChoices } from './inputs';

  let { form, parameter, control }: FieldProps<InputParameter> = $props();
  const choice = $derived(form.choices[parameter.key]);
  const reference = $derived(form.reference(parameter));
  const summary = $derived(app.summaryOf(reference));
  const layers = $derived(form.candidates(parameter));
  const chosen = $derived(layers.find(({ id }) => id === choice?.layer));
  const columns = $derived(columnChoices(parameter, summary).names);
  const contents = $derived(form.guide?.describe(parameter.key, form.chosen));
  const main = $derived(app.summaryOf(Object.values(form.inputs).at(0)));
  /** What is drawn goes into the chosen layer, or else starts one in the main input's system. */
  const canvas = $derived(
    chosen ?? (main?.region && main.crs && { name: parameter.label, crs: main.crs }),
  );
  const around = $derived(
    summary?.crs && main?.crs && !sameCrs(summary.crs, main.crs) ? summary.region : main?.region,
  );
  const wanted = $derived(
    parameter.kinds.map((kind) => KIND_NAMES[kind]).join(' or ') +
      (parameter.quantities
        ? ` of ${parameter.quantities.map(quantityLabel).join(' or ').toLowerCase()}`
        : ''),
  );
</script>

<select
  {...control}
  value={chosen ? String(chosen.id) : summary ? 'held' : ''}
  onchange={({ currentTarget: { value } }) =>
    form.choose(parameter.key, value ? { layer: Number(value) } : undefined)}
>
  <option value="">{parameter.required ? 'Choose a layer…' : 'None'}</option>
  {#if summary && !chosen}<option value="held">{summary.name} (as the run had it)</option>{/if}
  {#each layers as layer (layer.id)}
    <option value={String(layer.id)} title={layer.name}>{app.fullNameOf(layer)}</option>
  {/each}
</select>
{#if columns.length > 1}
  <div class="row">
    <span class="hint">Column</span>
    <select
      aria-label="Column of {parameter.label}"
      value={reference?.column ?? ''}
      onchange={(event) =>
        form.choose(parameter.key, { ...choice, column: event.currentTarget.value || undefined })}
    >
      {#if parameter.severalColumns}<option value="">All components</option>{/if}
      {#each columns as name (name)}<option value={name}>{name}</option>{/each}
    </select>
  </div>
{:else if parameter.required && layers.length === 0 && !summary && !form.guide}
  <p class="hint">This needs {wanted}; the project has none yet.</p>
{/if}
{#if contents}<p class="hint">{contents}</p>{/if}
{#if parameter.drawn && canvas}
  <ShapeButtons
    {canvas}
    figures={parameter.drawn}
    {around}
    started={({ id }) => form.choose(parameter.key, { layer: id })}
  />
{/if}

<style>
  span {
    flex: none;
  }
</style>
