<script lang="ts">
  import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';
  import { axisQuantities } from '../../src-common/data/table';
  import type { ColumnMeaning, Preview } from '../../src-common/data/reading';
  import { ALL_QUANTITIES, type Quantity, quantityLabel } from '../../src-common/data/units';
  import type { PendingFile } from './imports.svelte';
  import { carriedUnit, meaningLabel } from './meanings';
  import UnitSelect from './UnitSelect.svelte';

  interface Props {
    file: PendingFile;
    table: NonNullable<Preview['table']>;
    /** The name of the column that is the data. */
    data?: string;
  }

  let { file, table, data }: Props = $props();
  const ROWS_SHOWN = 6;
  const UNCERTAIN: Quantity[] = ['gravity', 'gradient', 'height', 'depth', 'thickness'];
  // While an answer is awaited, a second change must build on the first.
  const columns = $derived(file.options.columns ?? table.columns);

  /** The places of the x and y columns, if there are both. */
  const axes = $derived(
    [GEOGRAPHIC, LOCAL]
      .map((crs) =>
        axisQuantities(crs).map((axis) => columns.findIndex(({ quantity }) => quantity === axis)),
      )
      .find((places) => !places.includes(-1)) ?? [],
  );

  function swapAxes(): void {
    const [x, y] = axes;
    void file.confirm(columns.with(x, columns[y]).with(y, columns[x]));
  }

  function change(at: number, meaning: ColumnMeaning): void {
    const lost = meaning.name !== columns[at].name || meaning.quantity === 'skip';
    if (lost) file.options = { ...file.options, variable: undefined };
    const next = columns.with(at, meaning);
    void (axes.includes(at) && meaning.quantity !== columns[at].quantity
      ? file.confirm(next)
      : file.change({ columns: next }));
  }

  function roleOf({ quantity, uncertainty, reference }: ColumnMeaning): string {
    if (uncertainty) return `±${quantity}`;
    return reference ? `${quantity} from ${reference}` : quantity;
  }

  function setRole(at: number, role: string): void {
    const [quantity, reference] = role.replace('±', '').split(' from ') as [
      ColumnMeaning['quantity'],
      ColumnMeaning['reference'],
    ];
    const unit =
      quantity === 'text' || quantity === 'skip'
        ? undefined
        : carriedUnit(quantity, columns[at].unit);
    // A column that was named after its role, for want of a header, takes the new role's name.
    const name = table.header[at]
      ? columns[at].name
      : quantity === 'number' || !unit
        ? `column_${at + 1}`
        : quantity;
    change(at, { name, quantity, unit, reference, uncertainty: role.startsWith('±') });
  }
</script>

{#if axes.length > 0 && (file.question || table.header.every((name) => !name))}
  <div class="row">
    <button type="button" class="button" onclick={swapAxes}>
      Swap {columns[axes[0]].quantity} and {columns[axes[1]].quantity}
    </button>
    {#if file.question}
      <button type="button" class="button" onclick={() => file.confirm(columns)}>
        The columns are right as shown
      </button>
    {/if}
  </div>
{/if}
<div class="frame" role="region" aria-label="First rows of the file">
  <table>
    <thead>
      <tr>
        {#each columns as column, i (i)}
          {@const name = table.header[i] || `Column ${i + 1}`}
          <th class:data={column.name === data} class:skipped={column.quantity === 'skip'}>
            <div class="stack tight">
              <span class="clip" title={name}>{name}</span>
              <select
                aria-label="Role of {name}"
                value={roleOf(column)}
                onchange={(event) => setRole(i, event.currentTarget.value)}
              >
                {#each ALL_QUANTITIES as quantity (quantity)}<option value={quantity}>
                    {meaningLabel(quantity)}
                  </option>{/each}
                <option value="height from ellipsoid">Height above ellipsoid</option>
                <option value="height from ground">Height above ground</option>
                <option value="depth from ground">Depth below ground</option>
                <option value="text">Text</option>
                <option value="skip">Leave out</option>
                <optgroup label="Standard deviation of">
                  {#each ALL_QUANTITIES.filter((each) => UNCERTAIN.includes(each) || (column.uncertainty && each === column.quantity)) as quantity (quantity)}
                    <option value="±{quantity}">± {quantityLabel(quantity)}</option>
                  {/each}
                </optgroup>
              </select>
              {#if column.quantity !== 'text' && column.quantity !== 'skip'}
                <UnitSelect
                  label="Unit of {name}"
                  quantity={column.quantity}
                  unit={column.unit}
                  onchange={(unit) => change(i, { ...column, unit })}
                />
              {/if}
            </div>
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each table.rows.slice(0, ROWS_SHOWN) as row, r (r)}
        <tr>
          {#each columns as column, i (i)}
            <td
              class="clip"
              class:data={column.name === data}
              class:skipped={column.quantity === 'skip'}
            >
              {row[i]}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .frame {
    flex: none;
    overflow-x: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-raised);
    font-size: 12px;
  }
  table {
    min-width: 100%;
    border-collapse: collapse;
  }
  th {
    min-width: 112px;
    padding: 6px;
    border-bottom: 1px solid var(--border);
    background: var(--surface-sunken);
    font-weight: 400;
    text-align: left;
    vertical-align: top;
  }
  th span {
    font-weight: 600;
  }
  th :global(select) {
    height: 24px;
  }
  td {
    max-width: 220px;
    padding: 2px 10px;
    font-variant-numeric: tabular-nums;
  }
  td.data {
    background: var(--selected);
  }
  th.data {
    background: color-mix(in srgb, var(--accent) 20%, var(--surface-sunken));
  }
  td.skipped,
  .skipped span {
    color: var(--text-muted);
    text-decoration: line-through;
  }
</style>
