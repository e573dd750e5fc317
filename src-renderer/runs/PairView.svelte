<script lang="ts">
  import { figureFacts } from '../../src-common/data/run-facts';
  import { untrack } from 'svelte';
  import ChartView from '../charts/ChartView.svelte';
  import { app } from '../state/app.svelte';
  import { datasetById } from '../state/datasets';
  import Facts from '../ui/Facts.svelte';
  import Notes from '../ui/Notes.svelte';
  import Notice from '../ui/Notice.svelte';
  import type { MapProps } from '../views/view';
  import Cards from './Cards.svelte';
  import { asLayer } from './comparison';
  import CutPicker from './CutPicker.svelte';
  import { Difference, traceOf, widestRow } from './difference.svelte';
  import Findings from './Findings.svelte';
  import LinkedMaps from './LinkedMaps.svelte';
  import {
    type Pair,
    datasetOfSide,
    differingRows,
    figureRows,
    named,
    pairCharts,
    pairMaps,
  } from './pair';
  import PairTable from './PairTable.svelte';

  const props: { pair: Pair } = $props();
  // A finished run never changes, and another pair gets another component.
  const pair = untrack(() => props.pair);
  const difference = new Difference(pair);
  const charts = pairCharts(pair);
  let drawing = $state.raw<MapProps['drawing']>();
  // Series of grids are compared by their charts.
  const subtracted = pair.every(
    (side) => app.summaryOf({ dataset: datasetOfSide(side) })?.kind !== 'series',
  );
  if (subtracted) void difference.ask();

  const { whole, latest, error } = $derived(difference);
  const results = $derived(pair.flatMap((side) => datasetById(datasetOfSide(side)) ?? []));
  const change = $derived(whole?.outputs.difference);
  const grid = $derived(change?.kind === 'grid' ? change : undefined);
  const cut = $derived(difference.cut ?? (grid && widestRow(grid)));
  const settled = $derived(results.length === 2 && (!subtracted || !!whole || error !== ''));
  const maps = $derived(
    settled
      ? [...pairMaps(pair, results), ...asLayer('A minus B', change, { diverging: true })]
      : [],
  );
  const over = $derived(
    asLayer('Profile', cut && grid && traceOf(cut, grid), { colour: '#d6336c' }).map((shown) => ({
      ...shown,
      layer: { ...shown.layer, id: 1 },
    })),
  );
</script>

<div class="scroll stack" aria-busy={!settled}>
  {#if pair.some(({ run: { report } }) => report?.verdict ?? report?.warnings.length)}
    <div class="findings">
      {#each pair as { run }, i (i)}
        <div class="stack tight">
          <Findings report={run.report} tool={app.toolOf(run)} of="{'AB'[i]}: " />
        </div>
      {/each}
    </div>
  {/if}
  {#if !settled}<p class="hint">Comparing…</p>{/if}
  {#if maps.length > 0}<LinkedMaps {maps} {over} {drawing} />{/if}
  {#if grid && cut}
    <CutPicker {grid} {cut} onchange={(next) => difference.ask(next)} bind:drawing />
  {/if}
  {#if error}<Notice tone="info">
      {whole ? '' : 'There is no difference to show.'}
      {error}
    </Notice>{/if}
  {#each latest?.warnings ?? [] as warning (warning)}<Notice tone="warning">
      {warning}
    </Notice>{/each}
  {#if latest && !grid}
    <Cards><ChartView chart={named(latest.charts[0], pair)} height={280} /></Cards>
  {/if}
  <Cards>
    {#if latest && grid}<ChartView chart={named(latest.charts[0], pair)} height={180} />{/if}
    {#each charts as chart (chart)}<ChartView {chart} height={180} />{/each}
    <div class="stack">
      <PairTable title="Settings that differ" {pair} rows={differingRows(pair)} none="None" />
      {#if whole}
        <section class="stack tight" aria-label="Difference">
          <h3 class="label">A minus B</h3>
          <Facts figures facts={figureFacts(whole.figures)} />
          {#if whole.notes.length > 0}<Notes notes={whole.notes} />{/if}
        </section>
      {/if}
    </div>
    <div><PairTable title="Figures" {pair} rows={figureRows(pair)} none="None" /></div>
    {#if whole}<ChartView chart={whole.charts[1]} height={180} />{/if}
  </Cards>
</div>

<style>
  .scroll {
    background: var(--surface-sunken);
  }
  .findings {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 12px;
  }
  h3 {
    font-size: inherit;
  }
</style>
