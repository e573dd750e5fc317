<script lang="ts">
  import FileOutput from '@lucide/svelte/icons/file-output';
  import type { Chart } from '../../src-common/data/chart';
  import { type ChartPlacement, drawChart } from '../../src-common/graphics/chart/draw';
  import { type Point, boxAt } from '../../src-common/graphics/pen';
  import { exportChart } from '../export/figures';
  import { theme } from '../state/theme.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import Canvas from '../views/Canvas.svelte';
  import { readChart } from './reading';

  let { chart, height = 200 }: { chart: Chart; height?: number } = $props();
  let placement = $state.raw<ChartPlacement>();
  let pointer = $state.raw<Point>();
  const reading = $derived(placement && pointer && readChart(chart, placement, pointer));
  const keyed = $derived(chart.series.length > 1 || !!chart.surface);

  const spoken = $derived.by(() => {
    const { across, up, colour } = placement?.scales ?? {};
    const axes = `${up?.label} against ${across?.label}${colour ? `, coloured by ${colour.label}` : ''}`;
    return [axes, ...(keyed ? chart.series.map(({ label }) => label) : [])].join('; ');
  });
</script>

<div class="chart">
  <figure aria-label={chart.title}>
    <figcaption class="label">{chart.title}</figcaption>
    <div class="plot" style:height="{height + (keyed ? 18 : 0)}px">
      <Canvas
        role="img"
        aria-label="{chart.title}: {spoken}"
        theme={theme.name}
        draw={(pen) => (placement = drawChart(pen, chart, boxAt(0, 0, pen.width, pen.height)))}
        onpointermove={({ offsetX, offsetY }) => (pointer = [offsetX, offsetY])}
        onpointerleave={() => (pointer = undefined)}
      />
      {#if reading && placement}
        {@const [x, y] = reading.at}
        <i style:left="{x}px" style:top="{y}px"></i>
        {@const share = x / placement.frame.right}
        <output
          class="floating"
          style:left="{x}px"
          style:top="{y}px"
          style:--share={share}
          class:under={y < 70}
        >
          {reading.lines.join('\n')}
        </output>
      {/if}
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
  .chart,
  figure {
    display: grid;
    flex: none;
    grid-template: 1fr auto / minmax(0, 1fr);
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
  figcaption {
    margin: 0 24px 2px 0;
  }
  .plot {
    position: relative;
  }
  i,
  output {
    position: absolute;
    pointer-events: none;
  }
  i {
    padding: 3px;
    border: 1.5px solid var(--text);
    border-radius: 50%;
    translate: -50% -50%;
  }
  output {
    z-index: 1;
    padding: 4px 8px;
    font-size: 11px;
    white-space: pre;
    translate: calc(-100% * var(--share)) calc(-100% - 10px);
  }
  .under {
    translate: calc(-100% * var(--share)) 10px;
  }
</style>
