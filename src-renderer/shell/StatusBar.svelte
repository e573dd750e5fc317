<script lang="ts">
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import { Popover } from 'bits-ui';
  import { withFieldNames } from '../../src-common/data/field-names';
  import { app, cancelJob, isActive } from '../state/app.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Notes from '../ui/Notes.svelte';
  import StatusIcon from '../ui/StatusIcon.svelte';
  import JobProgress from '../ui/JobProgress.svelte';

  const active = $derived(app.jobs.filter(isActive));
</script>

<footer>
  <div class="cursor grow" role="group" aria-label="Under the cursor">
    {#if workspace.cursor}
      <span class="position">{workspace.cursor.position}</span>
      {#each workspace.cursor.values as { layer, value }, i (i)}
        <span class="row"><span class="muted clip name">{layer}</span> <b>{value}</b></span>
      {/each}
    {/if}
  </div>
  {#each active.slice(0, 1) as job (job.id)}
    <span class="clip doing">{job.title} <span class="muted">{job.progress?.message}</span></span>
    <span class="meter"><JobProgress {job} /></span>
    <button class="cancel" onclick={() => cancelJob(job)}>Cancel</button>
  {/each}
  <Popover.Root>
    <Popover.Trigger class="row muted">
      <ListChecks size={14} /> Jobs{active.length > 1 ? ` (${active.length})` : ''}
    </Popover.Trigger>
    <Popover.Portal>
      <Popover.Content class="popup" side="top" align="end" sideOffset={10}>
        <section class="jobs stack" aria-label="Jobs">
          {#each app.jobs.toReversed() as job (job.id)}
            {@const tool = app.catalogue.tools.find(({ title }) => title === job.title)}
            <div class="stack tight">
              <div class="row">
                <StatusIcon status={job.status} />
                <span class="grow clip label">{job.title}</span>
                {#if isActive(job)}<button class="cancel" onclick={() => cancelJob(job)}>
                    Cancel
                  </button>{/if}
              </div>
              {#if job.status === 'running'}<JobProgress {job} />{/if}
              {#if job.error}<p class="fault">{withFieldNames(job.error.message, tool)}</p>{/if}
              <Notes notes={job.notes ?? []} />
            </div>
          {:else}
            <p class="muted">Nothing has run since the project was opened.</p>
          {/each}
        </section>
      </Popover.Content>
    </Popover.Portal>
  </Popover.Root>
</footer>

<style>
  footer,
  .cursor {
    display: flex;
    align-items: center;
    gap: 14px;
    white-space: nowrap;
  }
  footer {
    flex: none;
    height: 28px;
    padding: 0 12px;
    border-top: 1px solid var(--border);
    background: var(--surface-raised);
    font-size: 12px;
  }
  .cursor {
    overflow: hidden;
  }
  .cursor > * {
    flex: none;
  }
  .position,
  b {
    font-variant-numeric: tabular-nums;
    font-weight: 500;
    white-space: pre;
  }
  .name {
    max-width: 200px;
  }
  .doing {
    max-width: 440px;
  }
  .meter {
    display: flex;
    width: 120px;
  }
  .cancel {
    color: var(--accent);
    font-weight: 500;
  }
  .jobs {
    width: 380px;
    max-height: 60vh;
    padding: 10px;
    overflow: auto;
    overflow-wrap: anywhere;
  }
</style>
