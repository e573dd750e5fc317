<!-- Offers to repeat what is out of date, and shows how that is going. -->
<script lang="ts">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { counted } from '../../src-common/data/format';
  import { app, cancelJob, isActive } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { countOutOfDate, update } from '../state/steps';
  import JobProgress from '../ui/JobProgress.svelte';

  const job = $derived(app.jobs.find((each) => each.kind === 'update' && isActive(each)));
  const stale = $derived(countOutOfDate());
</script>

{#if job}
  <section class="row" aria-label="Updating">
    <span class="hint clip">{job.progress?.message ?? 'Updating'}</span>
    <span class="meter"><JobProgress {job} /></span>
    <button class="button" aria-label="Cancel the update" onclick={() => cancelJob(job)}>
      Cancel
    </button>
  </section>
{:else if stale > 0}
  <div class="row">
    <span class="stale" role="status">{counted(stale, 'step')} out of date</span>
    <button
      class="button primary"
      title="Repeat the steps that are out of date, in order (Ctrl+U)"
      onclick={() => attempt(update)}
    >
      <RefreshCw size={14} /> Update
    </button>
  </div>
{/if}

<style>
  .row {
    margin-right: 8px;
  }
  .hint {
    max-width: 200px;
  }
  .meter {
    display: flex;
    width: 70px;
  }
  .stale {
    color: var(--warning);
    font-size: 12px;
    font-weight: 500;
  }
  .button {
    height: 26px;
  }
</style>
