<script lang="ts">
  import { Popover } from 'bits-ui';
  import { messageOf } from '../../src-common/data/errors';
  import { statisticsOf } from '../../src-common/data/statistics';
  import { type Table, isNumeric, mainColumn } from '../../src-common/data/table';
  import { formatNumber, parseMeasure } from '../../src-common/data/units';
  import { columnUnit } from './cells';
  import { rowsInRange } from './rows';

  let { table, select }: { table: Table; select: (rows: number[]) => void } = $props();
  const id = $props.id();
  let open = $state(false);
  let name = $state<string>();
  let outside = $state(true);
  const limits = $state({ low: '', high: '' });
  let fault = $state('');

  const columns = $derived(table.columns.filter(isNumeric));
  const column = $derived(
    columns.find((each) => each.name === name) ?? mainColumn(table) ?? columns[0],
  );
  const unit = $derived(columnUnit(column));
  const statistics = $derived(statisticsOf(column.values));
  const printed = (value: number): string => formatNumber(value / unit.factor, 7);

  function submit(event: Event): void {
    event.preventDefault();
    const limit = (text: string, unbounded: number): number =>
      text.trim() ? parseMeasure(text, column.quantity, unit) : unbounded;
    try {
      const [low, high] = [limit(limits.low, -Infinity), limit(limits.high, Infinity)];
      if (low > high)
        throw new RangeError(`The lower limit, ${limits.low}, is above the upper, ${limits.high}.`);
      const rows = rowsInRange(column, low, high, outside);
      select(rows);
      fault = rows.length > 0 ? '' : 'No row has such a value.';
    } catch (error) {
      fault = messageOf(error);
    }
    open = fault !== '';
  }
</script>

<Popover.Root bind:open>
  <Popover.Trigger class="button" disabled={columns.length === 0}>Select by value…</Popover.Trigger>
  <Popover.Portal>
    <Popover.Content class="popup" align="start" sideOffset={4}>
      <form class="stack" aria-label="Select by value" onsubmit={submit}>
        <div class="settings">
          <label for="{id}-column">Rows whose</label>
          <select
            id="{id}-column"
            value={column.name}
            onchange={(event) => (name = event.currentTarget.value)}
          >
            {#each columns as each (each.name)}<option value={each.name}>{each.name}</option>{/each}
          </select>
          <label for="{id}-side">lies</label>
          <select id="{id}-side" bind:value={outside}>
            <option value={true}>outside</option>
            <option value={false}>within</option>
          </select>
          <span>the range</span>
          <div class="row">
            <input aria-label="Lower limit" placeholder="no limit" bind:value={limits.low} />
            to
            <input aria-label="Upper limit" placeholder="no limit" bind:value={limits.high} />
            {unit.symbol}
          </div>
        </div>
        <p class="hint">
          Values run from {printed(statistics.min)} to {printed(statistics.max)}, with mean {printed(
            statistics.mean,
          )} and standard deviation {formatNumber(statistics.standardDeviation / unit.factor)}.
        </p>
        {#if fault}<p class="fault" role="alert">{fault}</p>{/if}
        <button class="button primary">Select</button>
      </form>
    </Popover.Content>
  </Popover.Portal>
</Popover.Root>

<style>
  form {
    width: 350px;
    padding: 10px;
  }
</style>
