<script lang="ts">
  import ChartLine from '@lucide/svelte/icons/chart-line';
  import {
    COMPARED,
    type Compared,
    comparisonCharts,
    showsFit,
  } from '../../src-common/data/comparison';
  import ChartView from '../charts/ChartView.svelte';
  import { app } from '../state/app.svelte';
  import { datasetById } from '../state/datasets';
  import { workspace } from '../state/workspace.svelte';
  import Empty from '../ui/Empty.svelte';
  import StatusIcon from '../ui/StatusIcon.svelte';
  import Cards from './Cards.svelte';
  import { comparisonMaps } from './comparison';
  import LinkedMaps from './LinkedMaps.svelte';
  import { live } from '../state/live.svelte';
  import { activeJobOf, statusOf } from './record';
  import ReportButton from './ReportButton.svelte';

  const run = $derived(workspace.run);
  const preview = $derived(run && live.resultOf(run.id));
  const outputs = $derived(Object.entries(run?.outputs ?? {}).filter(([key]) => key in COMPARED));
  const compared: Compared = $derived(
    preview?.outputs ?? Object.fromEntries(outputs.map(([key, id]) => [key, datasetById(id)])),
  );
  const maps = $derived(comparisonMaps(compared));
  const residual = $derived(
    app.layers.find(
      ({ source }) => !preview && source?.run === run?.id && source?.output === 'residual',
    ),
  );
  const converging = $derived(run && activeJobOf(run)?.progress?.chart);
  const own = $derived((preview ?? run?.report)?.charts ?? []);
  const charts = $derived(
    converging
      ? [converging]
      : [...comparisonCharts(compared, own), ...own.filter((chart) => !showsFit(chart))],
  );
</script>

{#if !run}
  <Empty icon={ChartLine} text="After a run, its fit to the data and its charts are shown here." />
{:else if outputs.length + charts.length === 0}
  <Empty
    icon={ChartLine}
    text={run.status === 'running'
      ? `${app.titleOf(run)} is running.`
      : `Run #${run.id}, ${app.titleOf(run)}, has no fit or charts to show.`}
  />
{:else}
  <div class="panel">
    <div class="scroll stack">
      <header class="row">
        <StatusIcon status={statusOf(run)} />
        <span class="label grow clip">Run #{run.id} · {app.titleOf(run)}</span>
        <ReportButton {run} />
      </header>
      {#if maps.length > 0}{#key run.id}<LinkedMaps {maps} pickable={residual} />{/key}{/if}
      <Cards>
        {#each charts as chart, i (i)}
          <ChartView {chart} height={charts.length === 1 && maps.length === 0 ? 420 : 210} />
        {/each}
      </Cards>
    </div>
  </div>
{/if}

<style>
  .scroll {
    background: var(--surface-sunken);
  }
</style>
