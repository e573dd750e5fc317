<script lang="ts">
  import type { Run } from '../../src-main/api/types';
  import { app } from '../state/app.svelte';
  import { workspace } from '../state/workspace.svelte';
  import { formatDate } from '../../src-common/data/format';
  import StatusIcon from '../ui/StatusIcon.svelte';
  import { openRun, statusOf } from './record';

  const inView = $derived(
    workspace.stored.rightTab === 'result' || workspace.stored.view === 'run',
  );
  const latest = $derived(app.runs.filter(({ replacedBy }) => !replacedBy));
  const earlier = $derived(app.runs.filter(({ replacedBy }) => replacedBy));
</script>

{#snippet list(runs: Run[])}
  {#each runs.toReversed() as run (run.id)}
    <button
      class="item"
      aria-current={inView && run === workspace.run}
      title={formatDate(run.started)}
      onclick={() => openRun(run)}
    >
      <StatusIcon status={statusOf(run)} />
      <span class="grow clip">{app.titleOf(run)}</span>
      {#if run.outOfDate}<StatusIcon status="stale" />{/if}
      <span class="hint">#{run.id}</span>
    </button>
  {/each}
{/snippet}

<section aria-label="Runs">
  <h2 class="heading">Runs</h2>
  {@render list(latest)}
  {#if earlier.length > 0}
    <details>
      <summary>Earlier results ({earlier.length})</summary>
      {@render list(earlier)}
    </details>
  {/if}
</section>

<style>
  h2 {
    padding: 12px 6px 4px;
  }
  .item,
  details > summary {
    margin: 0;
    padding: 4px 6px;
  }
</style>
