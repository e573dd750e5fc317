<script lang="ts">
  import { isoDay } from '../../src-common/data/calendar';
  import { KIND_NAMES } from '../../src-common/data/dataset';
  import { app } from '../state/app.svelte';
  import type { FieldProps } from './control';
  import type { InputParameter } from './fields';

  let { form, parameter, control }: FieldProps<InputParameter> = $props();
  const members = $derived(form.members[parameter.key]);
  const { layers, held, ticked, references } = $derived(members);
  const total = $derived(layers.length + held.length);
</script>

{#if total === 0}
  <p class="hint">
    Drop several files, each {parameter.kinds.map((kind) => KIND_NAMES[kind]).join(' or ')}; the
    project has none yet.
  </p>
{:else}
  <div class="list" role="group" aria-label={parameter.label} onchange={() => (form.errors = {})}>
    <label class="row all">
      <input
        type="checkbox"
        aria-describedby={control['aria-describedby']}
        checked={references.length === total}
        indeterminate={references.length > 0 && references.length < total}
        onchange={({ currentTarget: { checked } }) =>
          members.load(
            checked ? [...layers.map(({ id, dataset }) => ({ dataset, layer: id })), ...held] : [],
          )}
      />
      {references.length} of {total} chosen
    </label>
    {#each layers as layer (layer.id)}
      {@const summary = app.summaryOf(layer)}
      <label class="row" title={layer.name}>
        <input
          type="checkbox"
          checked={members.has(layer)}
          onchange={(event) => members.tick(layer.id, event.currentTarget.checked)}
        />
        <span class="clip grow">{app.fullNameOf(layer)}</span>
        {#if summary?.kind === 'harmonics' && summary.span}<span class="hint date">
            {isoDay((summary.span.start + summary.span.end) / 2).slice(0, 7)}
          </span>
        {:else if ticked.length > 1 && ticked.includes(layer)}
          <span class="hint date" title="They are taken in the order of ticking">
            {ticked.indexOf(layer) + 1}
          </span>
        {/if}
      </label>
    {/each}
    {#if held.length > 0}<p class="hint">And {held.length} as the run had them.</p>{/if}
  </div>
{/if}

<style>
  .list {
    max-height: 150px;
    padding: 0 8px 4px;
    overflow-y: auto;
    border: 1px solid var(--border);
    border-radius: 6px;
    background: var(--surface-raised);
  }
  label {
    padding: 2px 0;
  }
  .date {
    flex: none;
  }
  .all {
    position: sticky;
    top: 0;
    padding-top: 5px;
    background: var(--surface-raised);
    font-weight: 600;
  }
</style>
