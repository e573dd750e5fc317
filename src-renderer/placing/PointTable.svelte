<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import { withUnit } from '../../src-common/data/format';
  import { axisQuantities } from '../../src-common/data/table';
  import { formatMeasure, quantityLabel, standardUnit } from '../../src-common/data/units';
  import IconButton from '../ui/IconButton.svelte';
  import MeasureInput from '../ui/MeasureInput.svelte';
  import type { Placing } from './placing.svelte';

  let { placing }: { placing: Placing } = $props();
  const axes = $derived(
    axisQuantities(placing.crs).map((quantity, i) => {
      const unit = standardUnit(quantity);
      return {
        key: i ? 'y' : 'x',
        quantity,
        unit,
        label: withUnit(quantityLabel(quantity), unit.symbol),
      } as const;
    }),
  );
</script>

<table aria-label="Control points">
  <thead>
    <tr>
      <th>Point</th>
      <th>Column</th>
      <th>Row</th>
      {#each axes as { key, label } (key)}<th>{label}</th>{/each}
      <th>Residual</th>
      <td></td>
    </tr>
  </thead>
  <tbody>
    {#each placing.points as point, i (i)}
      {@const residual = placing.residual(point)}
      <tr class:current={i === placing.current} onfocusin={() => (placing.current = i)}>
        <td>{i + 1}</td>
        <td>{point.column.toFixed(1)}</td>
        <td>{point.row.toFixed(1)}</td>
        {#each axes as { key, quantity, unit, label } (key)}
          <td>
            <MeasureInput
              label="{label} of point {i + 1}"
              value={point[key]}
              digits={9}
              {quantity}
              {unit}
              commit={(value) => placing.change(i, { [key]: value })}
            />
          </td>
        {/each}
        <td>
          {residual === undefined ? '' : formatMeasure(Number(residual.toFixed(2)), 'length', 3)}
        </td>
        <td>
          <IconButton icon={Trash} label="Remove point {i + 1}" run={() => placing.remove(i)} />
        </td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    width: 100%;
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
    table-layout: fixed;
  }
  th,
  td {
    padding: 2px 8px;
    text-align: left;
  }
  thead {
    position: sticky;
    top: 0;
    z-index: 1;
    background: var(--surface-raised);
    color: var(--text-muted);
  }
  th {
    font-weight: 500;
  }
  .current {
    background: color-mix(in srgb, var(--accent) 10%, transparent);
  }
</style>
