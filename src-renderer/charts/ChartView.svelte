<script lang="ts">
  import FileOutput from '@lucide/svelte/icons/file-output';
  import type { Chart } from '../../src-common/data/chart';
  import { exportChart } from '../export/figures';
  import IconButton from '../ui/IconButton.svelte';
  import { themedColours } from './colours';

  let { chart, height = 200 }: { chart: Chart; height?: number } = $props();
  let width = $state(0);
  const colours = $derived(themedColours(chart.series));
  const plotting = import('./plot');
</script>

<div class="chart">
  <figure aria-label={chart.title}>
    <figcaption>
      <span class="label caption">{chart.title}</span>
      {#if chart.series.length > 1 || chart.surface}
        {#each chart.series as { label, mark }, i (i)}
          <span class="row hint"><i class={mark} style:color={colours[i]}></i>{label}</span>
        {/each}
      {/if}
    </figcaption>
    <div class="plot" style:min-height="{height}px" bind:clientWidth={width}>
      {#await plotting then { drawChart }}
        {#if width > 0}
          <div {@attach (node) => node.replaceChildren(...drawChart(chart, width, height))}></div>
        {/if}
      {/await}
    </div>
  </figure>
  <span class="export">
    <IconButton
      icon={FileOutput}
      label="Export the chart {chart.title}"
      run={() => exportChart(chart)}
    />
  </span>
</div>

<style>
  .chart {
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 1fr);
    min-width: 0;
  }
  figure,
  .export {
    grid-area: 1 / 1;
  }
  .export {
    z-index: 0;
    place-self: start end;
    margin: -4px;
  }
  figure {
    display: grid;
    grid-template: 1fr auto / minmax(0, 1fr);
    min-width: 0;
  }
  figcaption {
    display: flex;
    flex-wrap: wrap;
    align-content: start;
    gap: 0 12px;
    margin: 0 24px 2px 0;
  }
  .caption {
    flex-basis: 100%;
  }
  i {
    width: 14px;
    border-top: 2px solid;
  }
  .guide {
    border-top-style: dashed;
  }
  .points,
  .bars {
    width: 7px;
    height: 7px;
    background: currentColor;
  }
  .points {
    border-radius: 50%;
  }
  .plot {
    color: var(--text-muted);
  }
  .plot :global(svg) {
    display: block;
    overflow: visible;
    font: 11px var(--font);
  }
  .plot :global([data-mark='tip']) {
    color: var(--text);
  }
</style>
