<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { dataColumns } from '../../src-common/data/column-roles';
  import { type LineSurvey, countLines } from '../../src-common/data/flight-lines';
  import type { Table } from '../../src-common/data/table';
  import { lineProfile } from '../../src-common/graphics/line-profile';
  import { colouredValues } from '../../src-common/graphics/look';
  import type { Layer } from '../../src-main/api/types';
  import ChartView from '../charts/ChartView.svelte';
  import { restyle } from '../layers/style';
  import { workspace } from '../state/workspace.svelte';
  import IconButton from '../ui/IconButton.svelte';

  /** Pixels of the pane that the chart's title, key and margins take. */
  const TRIM = 50;

  let { layer, table, survey }: { layer: Layer; table: Table; survey: LineSurvey } = $props();
  let room = $state(200);
  const { lines } = $derived(survey);
  const columns = $derived(dataColumns(table.columns));
  const coloured = $derived(colouredValues({ layer, dataset: table })?.name);
  const column = $derived(columns.find(({ name }) => name === coloured) ?? columns.at(-1));
  const index = $derived(
    Math.max(
      0,
      lines.findIndex(({ rows }) => rows.includes(workspace.rows[0])),
    ),
  );

  const show = (line: number): void => workspace.selectRows(layer.id, [...lines[line].rows]);
</script>

<section class="panel" aria-label="Line profile">
  <div class="bar">
    <IconButton
      icon={ChevronLeft}
      label="Previous line"
      disabled={index === 0}
      run={() => show(index - 1)}
    />
    <select
      aria-label="Line"
      value={index}
      onchange={(event) => show(event.currentTarget.selectedIndex)}
    >
      {#each lines as { name }, i (name)}<option value={i}>{name}</option>{/each}
    </select>
    <IconButton
      icon={ChevronRight}
      label="Next line"
      disabled={index === lines.length - 1}
      run={() => show(index + 1)}
    />
    <select
      aria-label="Column of the profile"
      value={column?.name}
      onchange={(event) => restyle(layer, { column: event.currentTarget.value, range: undefined })}
    >
      {#each columns as { name } (name)}<option value={name}>{name}</option>{/each}
    </select>
    <span class="muted clip">
      {countLines(survey)}. Click a reading on the map to see its line.
    </span>
  </div>
  <div class="chart" bind:clientHeight={room}>
    {#if column}
      <ChartView
        chart={lineProfile(table, lines[index], column, new Set(workspace.rows))}
        height={Math.max(room - TRIM, 60)}
      />
    {/if}
  </div>
</section>

<style>
  select {
    flex: none;
    width: auto;
    max-width: 30%;
  }
  .chart {
    flex: 1;
    min-height: 0;
    padding: 6px 12px 0;
    overflow: hidden;
  }
</style>
