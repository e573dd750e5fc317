<!-- Says when a run's result is not the latest: its inputs have changed, or its step was repeated. -->
<script lang="ts">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { ownerOf } from '../../src-common/data/members';
  import type { Run } from '../../src-main/api/types';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { update } from '../state/steps';
  import Notice from '../ui/Notice.svelte';
  import { inputName, openRun } from './record';

  let { run }: { run: Run } = $props();
  const later = $derived(app.runById(run.replacedBy));
  const changed = $derived(
    (app.toolOf(run)?.parameters ?? []).flatMap(({ key, label }) => {
      const at = run.outOfDate?.find((each) => ownerOf(each) === key);
      return at ? [{ label, input: run.inputs[at] }] : [];
    }),
  );
</script>

{#if later}
  <Notice tone="info">
    <div class="stack tight">
      <p>This is an earlier result of its step. The layers hold that of run #{later.id}.</p>
      <button class="button" onclick={() => openRun(later)}>Open run #{later.id}</button>
    </div>
  </Notice>
{:else if changed.length > 0}
  <Notice tone="warning">
    <div class="stack tight">
      {#each changed as { label, input } (label)}
        <p>
          {label}, “{inputName({ ...input, column: undefined })}”,
          {app.layerById(input.layer)?.outOfDate ? 'is out of date' : 'has changed since this run'}.
        </p>
      {/each}
      <button
        class="button"
        title="Repeat this step, and what it depends on"
        onclick={() => attempt(() => update(run))}
      >
        <RefreshCw size={14} />Run again
      </button>
    </div>
  </Notice>
{/if}
