<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import type { Run } from '../../src-main/api/types';
  import { app } from '../state/app.svelte';
  import { workspace } from '../state/workspace.svelte';
  import { formatDate } from '../../src-common/data/format';
  import StatusIcon from '../ui/StatusIcon.svelte';
  import { layersOfRun } from '../state/tree';
  import { changedInputs, statusOf } from './record';

  const inView = $derived(
    workspace.stored.rightTab === 'result' || workspace.stored.view === 'run',
  );

  function choose(run: Run): void {
    const [main] = layersOfRun(run, app.layers);
    if (main) workspace.select(main);
    workspace.showRun(run.id);
  }
</script>

<section aria-label="Runs">
  <h2 class="heading">Runs</h2>
  {#each app.runs.toReversed() as run (run.id)}
    <button
      class="item"
      aria-current={inView && run === workspace.run}
      title={formatDate(run.started)}
      onclick={() => choose(run)}
    >
      <StatusIcon status={statusOf(run)} />
      <span class="grow clip">{app.titleOf(run)}</span>
      {#if Object.keys(changedInputs(run)).length > 0}
        <span class="row" title="An input has changed since this run">
          <History size={14} color="var(--warning)" aria-label="Out of date" />
        </span>
      {/if}
      <span class="hint">#{run.id}</span>
    </button>
  {/each}
</section>

<style>
  h2 {
    padding: 12px 6px 4px;
  }
  .item {
    padding: 4px 6px;
  }
</style>
