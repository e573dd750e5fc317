<script lang="ts">
  import type { ParameterDescription } from '../../src-common/data/parameter';
  import Field from './Field.svelte';
  import type { ToolForm } from './form.svelte';

  interface Props {
    form: ToolForm;
    /** One step of a guided form, or the whole of any other. */
    parameters: ParameterDescription[];
    number: number;
  }

  let { form, parameters, number }: Props = $props();
  const { step } = $derived(parameters[0]);
  const applying = $derived(parameters.filter((parameter) => form.applies(parameter)));
  const advanced = $derived(applying.filter((parameter) => parameter.advanced));
</script>

<section class="stack" class:step aria-label={step && `Step ${number}`}>
  {#if step}
    <header class="stack tight">
      <h3 class="row"><span class="number">{number}</span>{step.title}</h3>
      <p class="hint">{step.guidance}</p>
    </header>
  {/if}
  {#each applying.filter((parameter) => !parameter.advanced) as parameter (parameter.key)}
    <Field {form} {parameter} />
  {/each}
  {#if advanced.length > 0}
    <details>
      <summary>Advanced</summary>
      <div class="stack">
        {#each advanced as parameter (parameter.key)}<Field {form} {parameter} />{/each}
      </div>
    </details>
  {/if}
</section>

<style>
  .step {
    padding-top: 12px;
    border-top: 1px solid var(--border);
  }
  h3 {
    font-size: 13.5px;
    font-weight: 600;
  }
  .number {
    flex: none;
    width: 20px;
    border-radius: 10px;
    background: var(--accent);
    color: var(--surface-raised);
    font-size: 12px;
    line-height: 20px;
    text-align: center;
  }
</style>
