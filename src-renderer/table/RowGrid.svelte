<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import { untrack } from 'svelte';
  import { type Column, type Table, rowCount, rowNumber } from '../../src-common/data/table';
  import CellEditor from './CellEditor.svelte';
  import { formatOf } from './cells';
  import { type Sort, sortedRows } from './rows';

  interface Props {
    table: Table;
    selected: readonly number[];
    select: (rows: readonly number[]) => void;
    /** Switches rows off or on; absent when they cannot be. */
    exclude?: (rows: readonly number[], excluded: boolean) => void;
    /** Takes what was typed into a cell; absent when cells cannot be edited. */
    change?: (row: number, column: Column, text: string) => void;
  }

  let { table, selected, select, exclude, change }: Props = $props();
  const id = $props.id();
  const ROW = 24;
  /** Pixels. Browsers cut taller elements short, so beyond this the scroll bar is only proportional. */
  const TALLEST = 4_000_000;

  let scroller: HTMLElement;
  let viewport = $state(0);
  let sort = $state.raw<Sort>();
  /** Places count rows in the order shown. `top` is the first on screen, with its fraction. */
  let [top, active] = $state([0, 0]);
  let editing = $state.raw<{ row: number; column: number }>();
  let anchor = 0;
  let ownSelection: readonly number[] | undefined;
  let ownScroll = 0;

  const count = $derived(rowCount(table));
  const formats = $derived(table.columns.map(formatOf));
  const order = $derived.by(() => {
    const column = table.columns.find(({ name }) => name === sort?.column);
    return column && sort && sortedRows(column, sort.descending);
  });
  const chosen = $derived.by(() => {
    const mask = new Uint8Array(count);
    for (const row of selected) mask[row] = 1;
    return mask;
  });
  const page = $derived(Math.max(1, Math.floor(viewport / ROW) - 1));
  const lastTop = $derived(Math.max(0, count - page));
  const travel = $derived(Math.min(TALLEST, lastTop * ROW));
  const first = $derived(Math.min(lastTop, Math.round(top)));
  const places = $derived(
    Array.from({ length: Math.min(page + 1, count - first) }, (_, i) => first + i),
  );
  const rowAt = (place: number): number => order?.[place] ?? place;

  function scrollTo(place: number): void {
    top = Math.max(0, Math.min(lastTop, place));
    scroller.scrollTop = lastTop && (top / lastTop) * travel;
    ownScroll = scroller.scrollTop;
  }

  function followScrollBar(): void {
    if (scroller.scrollTop === ownScroll) return;
    ownScroll = scroller.scrollTop;
    top = travel && (ownScroll / travel) * lastTop;
  }

  /** The wheel moves by rows even where a pixel of the scroll bar stands for several. */
  function wheel(event: WheelEvent): void {
    if (
      travel < TALLEST ||
      event.shiftKey ||
      event.ctrlKey ||
      Math.abs(event.deltaX) > Math.abs(event.deltaY)
    )
      return;
    event.preventDefault();
    scrollTo(top + event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? ROW : 1));
  }

  function reveal(place: number): void {
    active = anchor = place;
    if (place < first || place >= first + page) scrollTo(place - Math.floor(page / 2));
  }

  /** Selects a row of the file, counted from 0, and brings it into view. */
  export function goTo(row: number): void {
    reveal(order ? order.indexOf(row) : row);
    select((ownSelection = [row]));
  }

  function pick(place: number, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
    const row = rowAt(place);
    active = place;
    if (!shiftKey) anchor = place;
    const from = Math.min(anchor, place);
    ownSelection = Array.from({ length: Math.abs(place - anchor) + 1 }, (_, i) => rowAt(from + i));
    if ((ctrlKey || metaKey) && !shiftKey)
      ownSelection = chosen[row] ? selected.filter((each) => each !== row) : [...selected, row];
    select(ownSelection);
  }

  function press(event: KeyboardEvent): void {
    if (event.target !== scroller || count === 0) return;
    const steps: Partial<Record<string, number>> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -count,
      End: count,
    };
    const step = steps[event.key];
    if (step !== undefined) {
      const place = Math.max(
        0,
        Math.min(count - 1, selected.length === 0 && step === 1 ? active : active + step),
      );
      pick(place, event);
      scrollTo(Math.min(place, Math.max(first, place - page + 1)));
    } else if (event.key === ' ') exclude?.(selected, !table.excluded?.[selected[0]]);
    else if (event.key === 'Escape') select([]);
    else if (event.key === 'a' && (event.ctrlKey || event.metaKey))
      select((ownSelection = Array.from(chosen, (_, row) => row)));
    else return;
    event.preventDefault();
  }

  function endEdit(text?: string): void {
    const cell = editing;
    editing = undefined;
    scroller.focus();
    if (cell && text !== undefined && text !== formats[cell.column].text(cell.row))
      change?.(cell.row, table.columns[cell.column], text);
  }

  function cycleSort(column: string): void {
    sort =
      sort?.column !== column
        ? { column, descending: false }
        : sort.descending
          ? undefined
          : { column, descending: true };
    active = anchor = 0;
    scrollTo(0);
  }

  // Rows selected elsewhere, such as on the map, are brought into view.
  $effect(() => {
    if (selected === ownSelection || selected.length === 0 || viewport === 0) return;
    untrack(() => reveal(order ? order.findIndex((row) => chosen[row] === 1) : chosen.indexOf(1)));
  });
</script>

<div
  class="scroller"
  role="grid"
  tabindex="0"
  aria-label="Rows of {table.name}"
  aria-rowcount={count + 1}
  aria-multiselectable="true"
  aria-activedescendant={places.includes(active) ? `${id}-${active}` : undefined}
  style:--row="{ROW}px"
  bind:this={scroller}
  bind:clientHeight={viewport}
  onscroll={followScrollBar}
  onwheel={wheel}
  onkeydown={press}
>
  <div class="travel" style:height="{travel + viewport}px">
    <div
      class="window"
      style:height="{viewport}px"
      style:--columns="{String(rowNumber(table, count - 1)).length + 4}ch {exclude ? '44px' : ''}
      {formats.map(({ width }) => `minmax(${width + 3}ch, 1fr)`).join(' ')}"
    >
      <div class="line head" role="row" aria-rowindex={1}>
        <span class="number" role="columnheader">Row</span>
        {#if exclude}<span role="columnheader">Use</span>{/if}
        {#each formats as { name, heading, numeric } (name)}
          {@const direction =
            sort?.column !== name ? 'none' : sort.descending ? 'descending' : 'ascending'}
          <span role="columnheader" aria-sort={direction}>
            <button
              class="row"
              class:numeric
              title="Sort by {name}"
              onclick={() => cycleSort(name)}
            >
              {#if direction === 'ascending'}<ArrowUp
                  size={12}
                />{:else if direction === 'descending'}<ArrowDown size={12} />{/if}
              <span class="clip">{heading}</span>
            </button>
          </span>
        {/each}
      </div>
      {#each places as place, i (i)}
        {@const row = rowAt(place)}
        {@const off = table.excluded?.[row] === 1}
        <!-- svelte-ignore a11y_interactive_supports_focus, a11y_click_events_have_key_events (the grid holds the focus and takes the keys) -->
        <div
          id="{id}-{place}"
          class="line"
          class:off
          class:active={place === active}
          role="row"
          aria-rowindex={place + 2}
          aria-selected={chosen[row] === 1}
          onclick={(event) => pick(place, event)}
        >
          <span class="number muted" role="rowheader">{rowNumber(table, row)}</span>
          {#if exclude}
            <span class="row" role="gridcell">
              {#key row}<input
                  type="checkbox"
                  tabindex="-1"
                  aria-label="Use row {rowNumber(table, row)}"
                  checked={!off}
                  onchange={() => exclude([row], !off)}
                />{/key}
            </span>
          {/if}
          {#each formats as { name, heading, numeric, text }, column (name)}
            {#if editing?.row === row && editing.column === column}
              <span class="editor" role="gridcell">
                <CellEditor
                  label="{heading} in row {rowNumber(table, row)}"
                  value={text(row)}
                  end={endEdit}
                />
              </span>
            {:else}
              <!-- svelte-ignore a11y_interactive_supports_focus (the Edit menu does this from the keyboard) -->
              <span
                class="clip value"
                class:number={numeric}
                role="gridcell"
                ondblclick={() => (editing = change && !off ? { row, column } : undefined)}
              >
                {text(row)}
              </span>
            {/if}
          {/each}
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: auto;
    outline: none;
    background: var(--surface-raised);
    font-size: 12.5px;
    font-variant-numeric: tabular-nums;
    user-select: none;
    overflow-anchor: none;
  }
  .travel {
    width: min-content;
    min-width: 100%;
  }
  .window {
    position: sticky;
    top: 0;
    overflow: clip;
  }
  .line {
    display: grid;
    grid-template-columns: var(--columns);
    height: var(--row);
    border-bottom: 1px solid color-mix(in srgb, var(--border) 50%, transparent);
    line-height: calc(var(--row) - 1px);
  }
  .line > span {
    min-width: 0;
    padding: 0 8px;
  }
  .line > .editor {
    padding: 0;
  }
  .line:hover {
    background: var(--hover);
  }
  .line[aria-selected='true'] {
    background: var(--selected);
  }
  .scroller:focus-visible .active {
    outline: 1px solid var(--accent);
    outline-offset: -1px;
  }
  .line.head {
    border-color: var(--border);
    background: var(--surface-sunken);
  }
  .head > span {
    font-weight: 600;
  }
  .head button {
    gap: 2px;
    width: 100%;
  }
  .numeric {
    justify-content: flex-end;
  }
  .number {
    text-align: right;
  }
  .off .value {
    color: var(--text-muted);
    text-decoration: line-through;
  }
</style>
