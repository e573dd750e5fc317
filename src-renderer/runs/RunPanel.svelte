<script lang="ts">
  import ChartLine from '@lucide/svelte/icons/chart-line';
  import Columns from '@lucide/svelte/icons/columns-2';
  import GitBranch from '@lucide/svelte/icons/git-branch';
  import Trash from '@lucide/svelte/icons/trash';
  import { BASIN_TOOL, isBasinTotal } from '../../src-common/data/basin';
  import { withFieldNames } from '../../src-common/data/field-names';
  import { figureFacts } from '../../src-common/data/run-facts';
  import { formatNumber } from '../../src-common/data/units';
  import type { Run } from '../../src-main/api/types';
  import ChartView from '../charts/ChartView.svelte';
  import { branchRun, editRun } from '../forms/forms';
  import JobProgress from '../ui/JobProgress.svelte';
  import { app, cancelJob, changeLayer, edit } from '../state/app.svelte';
  import { earlierOf, isCurrent } from '../state/steps';
  import { workspace } from '../state/workspace.svelte';
  import Facts from '../ui/Facts.svelte';
  import { formatDate } from '../../src-common/data/format';
  import IconButton from '../ui/IconButton.svelte';
  import Notes from '../ui/Notes.svelte';
  import Notice from '../ui/Notice.svelte';
  import StatusIcon from '../ui/StatusIcon.svelte';
  import BasinResult from './BasinResult.svelte';
  import ChangedInputs from './ChangedInputs.svelte';
  import Findings from './Findings.svelte';
  import { live } from '../state/live.svelte';
  import LiveSliders from './LiveSliders.svelte';
  import MapChoices from './MapChoices.svelte';
  import { compareRuns } from './pair';
  import {
    activeJobOf,
    editedLayerOf,
    settingFacts,
    stationsCovering,
    statusOf,
    uncertaintyMaps,
  } from './record';
  import ReportButton from './ReportButton.svelte';
  import { slidersOf } from './sliders';

  let { run }: { run: Run } = $props();
  const tool = $derived(app.toolOf(run));
  const job = $derived(activeJobOf(run));
  const preview = $derived(live.resultOf(run.id));
  const edited = $derived(editedLayerOf(run));
  let asFitted = $state(false);
  const report = $derived(edited && !asFitted ? undefined : (preview ?? run.report));
  const isBasin = $derived(run.tool === BASIN_TOOL);
  const listed = $derived(report?.figures.filter((each) => !isBasin || !isBasinTotal(each)) ?? []);
  const sliders = $derived(tool && isCurrent(run) && !run.outOfDate ? slidersOf(tool, run) : []);
  const covering = $derived(stationsCovering(run));
  /** Its step's latest result, or for that one the result before. */
  const rival = $derived(
    run.status === 'done' ? (app.runById(run.replacedBy) ?? earlierOf(run)) : undefined,
  );
  const took = $derived(run.seconds === undefined ? '' : ` · ${formatNumber(run.seconds, 2)} s`);
</script>

<div class="scroll stack">
  <header>
    <div class="row">
      <StatusIcon status={statusOf(run)} />
      <h2 class="title grow">{app.titleOf(run)}</h2>
      {#if rival}
        <IconButton
          icon={Columns}
          label="Compare with run #{rival.id}"
          run={() => compareRuns(run, rival)}
        />
      {/if}
      <IconButton
        icon={GitBranch}
        label="Branch from this step"
        disabled={!tool}
        run={() => branchRun(run)}
      />
      <IconButton
        icon={Trash}
        label="Remove this run and its layers"
        disabled={run.status === 'running'}
        run={() => edit({ type: 'remove-run', run: run.id })}
      />
    </div>
    <p class="hint">Run #{run.id} · {formatDate(run.started)}{took}</p>
  </header>
  {#if job}
    <div class="stack tight">
      <div class="row">
        <JobProgress {job} />
        <button class="button" onclick={() => cancelJob(job)}>Cancel run</button>
      </div>
      <p class="hint">{job.progress?.message ?? 'Starting'}</p>
    </div>
    {#if job.progress?.chart}<ChartView chart={job.progress.chart} />{/if}
  {:else if run.status === 'failed'}
    <Notice tone="error">{withFieldNames(run.error ?? '', tool)}</Notice>
  {:else if run.status === 'cancelled'}
    <Notice tone="info">The run was cancelled, and the project's data are as they were.</Notice>
  {:else if run.status === 'interrupted'}
    <Notice tone="warning">Isogal was closed while this ran, so it has no result.</Notice>
  {/if}
  <ChangedInputs {run} />
  {#if edited}
    <Notice tone="info">
      “{app.nameOf(edited)}” has been edited by hand, so this run's fit and verdict are not its own.
      <button class="link" onclick={() => (asFitted = true)} hidden={asFitted}>Show them</button>
    </Notice>
  {/if}
  {#if isBasin && report}<BasinResult {run} {report} />{:else}<MapChoices
      {run}
      maps={uncertaintyMaps(run)}
    />{/if}
  <!-- The sliders come first, so that warnings that come and go do not move them under the hand. -->
  {#if sliders.length > 0}<LiveSliders {run} {sliders} />{/if}
  <Findings {report} {tool} />
  {#if covering.length > 0 && workspace.stored.view === 'map'}
    <button
      class="button"
      onclick={() => covering.forEach((layer) => changeLayer(layer, { visible: false }))}
    >
      Hide the stations over this grid
    </button>
  {/if}
  {#if listed.length > 0}
    <section aria-label="Figures">
      <h3 class="heading">{preview ? 'Figures of the preview' : 'Figures'}</h3>
      <Facts figures facts={figureFacts(listed)} />
    </section>
  {/if}
  {#if report?.charts.length && workspace.stored.view !== 'run'}
    <ChartView chart={report.charts[0]} height={170} />
  {/if}
  {#if report?.notes.length}
    <section class="stack tight" aria-label="Notes">
      <h3 class="heading">Notes</h3>
      <Notes notes={report.notes} {tool} />
    </section>
  {/if}
  <details>
    <summary>Inputs and parameters</summary>
    <Facts figures facts={[...settingFacts(run), ['Isogal version', run.version]]} />
  </details>
</div>
{#if run.status !== 'running' && !job}
  <footer class="row">
    <button class="button" disabled={!tool} onclick={() => editRun(run)}>Edit and run again</button>
    {#if report && (report.charts.length > 0 || 'residual' in run.outputs)}
      <button class="button" onclick={() => workspace.show('run')}>
        <ChartLine size={15} />{'predicted' in run.outputs ? 'See the fit' : 'Charts'}
      </button>
    {/if}
    <ReportButton {run} />
  </footer>
{/if}

<style>
  .scroll {
    padding-top: 8px;
  }
  .link {
    color: var(--accent);
    text-decoration: underline;
  }
  footer {
    flex-wrap: wrap;
    padding: 10px 12px;
    border-top: 1px solid var(--border);
  }
  footer :global(.button) {
    flex: auto;
  }
</style>
