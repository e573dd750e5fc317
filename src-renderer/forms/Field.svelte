<script lang="ts">
  import Help from '@lucide/svelte/icons/circle-question-mark';
  import { type ParameterDescription, flagOf } from '../../src-common/data/parameter';
  import CrsPicker from '../ui/CrsPicker.svelte';
  import DrawnField from './DrawnField.svelte';
  import { entryOf } from './fields';
  import type { ToolForm } from './form.svelte';
  import InputField from './InputField.svelte';
  import MembersField from './MembersField.svelte';
  import TypedField from './TypedField.svelte';
  import { parseCrs } from '../../src-common/data/crs';

  let { form, parameter }: { form: ToolForm; parameter: ParameterDescription } = $props();
  const id = $props.id();
  let helping = $state(false);

  const { key, label, help, required } = $derived(parameter);
  const entry = $derived(form.entries[key]);
  const error = $derived(form.errors[key]);
  const control = $derived({
    id,
    'aria-describedby': `${id}-error ${id}-help`,
    'aria-invalid': !!error,
    'aria-required': required,
  });
</script>

{#snippet list(options: { value: string; label: string }[])}
  {#each options as option (option.value)}<option value={option.value}>
      {option.label}
    </option>{/each}
{/snippet}

<div class="stack tight">
  <div class="row">
    {#if parameter.type === 'flag'}
      <input
        {id}
        type="checkbox"
        aria-describedby="{id}-help"
        checked={entry.text !== ''}
        onchange={(event) => form.enter(key, { text: event.currentTarget.checked ? 'yes' : '' })}
      />
    {/if}
    <label class="label" for={id} title={help}>{label}</label>
    <span class="grow hint">{entry?.origin === 'suggested' ? 'suggested' : ''}</span>
    <button
      type="button"
      class="help"
      aria-label="Help"
      aria-describedby="{id}-help"
      aria-expanded={helping}
      title={help}
      onclick={() => (helping = !helping)}
    >
      <Help size={14} />
    </button>
  </div>
  {#if parameter.type === 'dataset' && parameter.many}
    <MembersField {form} {parameter} {control} />
  {:else if parameter.type === 'dataset'}
    <InputField {form} {parameter} {control} />
  {:else if parameter.type === 'choice'}
    {@const specialist = parameter.options.filter(({ value }) =>
      parameter.specialist?.includes(value),
    )}
    <select
      {...control}
      value={entry.text}
      onchange={(event) => form.enter(key, { text: event.currentTarget.value })}
    >
      {#if parameter.default === undefined}<option value="">
          {required ? 'Choose…' : 'Automatic'}
        </option>{/if}
      {@render list(parameter.options.filter((option) => !specialist.includes(option)))}
      {#if specialist.length > 0}
        <optgroup label="Specialist, from the papers">{@render list(specialist)}</optgroup>
      {/if}
    </select>
  {:else if parameter.type === 'crs'}
    <CrsPicker
      {control}
      crs={entry.text ? parseCrs(entry.text) : undefined}
      unset={required ? 'Choose…' : 'Automatic'}
      onchange={(crs) => form.enter(key, entryOf(parameter, crs))}
    />
  {:else if parameter.type === 'region' || parameter.type === 'path'}
    <DrawnField {form} {parameter} {control} />
  {:else if parameter.type !== 'flag'}
    <TypedField {form} {parameter} {control} />
  {/if}
  {#if error}<p id="{id}-error" class="fault" role="alert">{error}</p>{/if}
  <p id="{id}-help" class="hint" hidden={!helping}>
    {help} In the manual and on the command line it is <code>{flagOf(key)}</code>.
  </p>
</div>

<style>
  .help {
    display: grid;
    color: var(--text-muted);
    opacity: 0.7;
  }
  .help:hover,
  .help[aria-expanded='true'] {
    color: var(--accent);
    opacity: 1;
  }
  code {
    white-space: nowrap;
  }
  .grow {
    white-space: nowrap;
    overflow: hidden;
  }
</style>
