<script lang="ts">
  import ChartView from '../charts/ChartView.svelte';
  import type { ShownLayer } from '../views/view';
  import { densityChart } from '../../src-common/graphics/density-chart';

  let { shown }: { shown: ShownLayer } = $props();
</script>

{#if shown.dataset.kind === 'density'}<ChartView
    chart={densityChart(shown.dataset.law)}
    height={230}
  />{/if}
