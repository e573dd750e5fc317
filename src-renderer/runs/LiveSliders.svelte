<script lang="ts">
  import { onDestroy } from 'svelte';
  import { withFieldNames } from '../../src-common/data/field-names';
  import type { Run } from '../../src-main/api/types';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { editable, formatIn } from '../../src-common/data/format';
  import Notice from '../ui/Notice.svelte';
  import StatusIcon from '../ui/StatusIcon.svelte';
  import { live } from '../state/live.svelte';
  import type { Slider } from './sliders';

  let { run, sliders }: { run: Run; sliders: Slider[] } = $props();
  const changed = $derived(Object.keys(live.values).length > 0);

  // A preview must not outlast the buttons that keep or reset it.
  onDestroy(() => live.reset());
</script>

<section class="stack" aria-label="Live preview" aria-busy={live.busy}>
  <div class="row head">
    <h3 class="heading clip">Preview</h3>
    <span class="grow row">
      {#if live.busy}<StatusIcon status="running" />{/if}
    </span>
    <button class="button" disabled={!changed} onclick={() => live.reset()}>Reset</button>
    <button
      class="button"
      class:primary={changed}
      disabled={!changed || live.error !== ''}
      title="Run the step again with these values"
      onclick={() => attempt(() => live.keep())}
    >
      Keep
    </button>
  </div>
  {#each sliders as { key, label, unit, value, step, from, to } (key)}
    {@const now = live.values[key] ?? value}
    {@const text = formatIn(now, unit, 6)}
    <div>
      <div class="row"><span class="grow">{label}</span><span class="label">{text}</span></div>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={text}
        min={from}
        max={to}
        value={Math.round((now - value) / step)}
        oninput={(event) =>
          live.change(run, key, Number(editable(value + event.currentTarget.valueAsNumber * step)))}
      />
    </div>
  {/each}
  {#if live.error}<Notice tone="error">{withFieldNames(live.error, app.toolOf(run))}</Notice>{/if}
</section>

<style>
  section {
    gap: 6px;
    padding: 8px 10px;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface-raised);
  }
  .button {
    height: 24px;
    padding: 0 9px;
    font-size: 12px;
  }
  input {
    display: block;
  }
</style>
