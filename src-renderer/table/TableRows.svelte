<script lang="ts">
  import MapIcon from '@lucide/svelte/icons/map';
  import { type Column, type Table, rowCount, rowNumber } from '../../src-common/data/table';
  import type { Layer } from '../../src-main/api/types';
  import { app, edit } from '../state/app.svelte';
  import { attempt, messages } from '../state/messages.svelte';
  import { workspace } from '../state/workspace.svelte';
  import { counted } from '../../src-common/data/format';
  import IconButton from '../ui/IconButton.svelte';
  import Menu from '../ui/Menu.svelte';
  import { editCell, editCommands } from './editing';
  import RangeSelect from './RangeSelect.svelte';
  import RowGrid from './RowGrid.svelte';

  let { layer, table }: { layer: Layer; table: Table } = $props();
  let grid: RowGrid;

  const summary = $derived(app.summaryOf(layer));
  const off = $derived(summary?.kind === 'table' ? summary.excluded : undefined);
  const count = $derived(rowCount(table));
  const { rows } = $derived(workspace);
  const select = (next: readonly number[]): void => workspace.selectRows(layer.id, next);

  function exclude(which: readonly number[], excluded: boolean): void {
    if (which.length > 0)
      void edit({ type: 'exclude-rows', layer: layer.id, rows: [...which], excluded });
  }

  function goTo(text: string): void {
    const wanted = Number(text.replace(/[,\s]/g, ''));
    const row = table.columns[0].values.findIndex((_, i) => rowNumber(table, i) === wanted);
    if (row >= 0) grid.goTo(row);
    else
      messages.show(
        'warning',
        `There is no row "${text}"; rows run from ${rowNumber(table, 0)} to ${rowNumber(table, count - 1)}.`,
      );
  }

  function change(row: number, column: Column, text: string): void {
    void attempt(() => editCell(layer, table, row, column, text));
  }
</script>

<div class="panel">
  <div class="bar">
    <input
      aria-label="Go to row"
      placeholder="Go to row"
      inputmode="numeric"
      onkeydown={(event) => event.key === 'Enter' && goTo(event.currentTarget.value)}
    />
    <RangeSelect {table} {select} />
    {#if off !== undefined}
      <button
        class="button"
        title="Tools will not see these rows (Space)"
        disabled={rows.every((row) => table.excluded?.[row])}
        onclick={() => exclude(rows, true)}
      >
        Switch off
      </button>
      <button
        class="button"
        disabled={!rows.some((row) => table.excluded?.[row])}
        onclick={() => exclude(rows, false)}
      >
        Switch on
      </button>
      <Menu label="Edit table" groups={editCommands(table, rows, !!summary?.region)} />
    {/if}
    <p class="grow clip hint" role="status">
      {counted(count, 'row')}{rows.length > 0
        ? `, ${rows.length.toLocaleString('en')} selected`
        : ''}{#if off},
        <button
          title="Select the rows that are switched off"
          onclick={() =>
            select([...(table.excluded?.keys() ?? [])].filter((row) => table.excluded?.[row]))}
        >
          {off.toLocaleString('en')} off
        </button>
      {/if}
    </p>
    {#if summary?.region}
      <IconButton
        icon={MapIcon}
        label="Map above the table"
        pressed={workspace.stored.tableMap}
        run={() => workspace.set({ tableMap: !workspace.stored.tableMap })}
      />
    {/if}
  </div>
  <RowGrid
    bind:this={grid}
    {table}
    selected={rows}
    {select}
    exclude={off === undefined ? undefined : exclude}
    change={off === undefined ? undefined : change}
  />
</div>

<style>
  .bar {
    flex-wrap: wrap;
    gap: 6px;
    height: auto;
    min-height: 40px;
    padding-block: 5px;
    padding-left: 8px;
  }
  input {
    flex: 0 0 92px;
  }
  p {
    min-width: 110px;
    text-align: right;
  }
  p button {
    color: var(--accent);
    text-decoration: underline;
  }
</style>
