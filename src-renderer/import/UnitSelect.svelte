<script lang="ts">
  import { type Quantity, findUnit, standardUnit, unitsOf } from '../../src-common/data/units';

  interface Props {
    label: string;
    quantity: Quantity;
    unit: string | undefined;
    onchange: (unit: string) => void;
  }

  let { label, quantity, unit, onchange }: Props = $props();
</script>

{#if quantity === 'number'}
  <span class="hint">{unit}</span>
{:else}
  <select
    aria-label={label}
    value={(findUnit(quantity, unit ?? '') ?? standardUnit(quantity)).symbol}
    onchange={(event) => onchange(event.currentTarget.value)}
  >
    {#each unitsOf(quantity) as { symbol } (symbol)}<option value={symbol}>
        {symbol === '°' ? 'degrees' : symbol}
      </option>{/each}
  </select>
{/if}
