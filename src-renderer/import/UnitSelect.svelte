<script lang="ts">
  import { PACKED_ANGLES } from '../../src-common/data/reading';
  import { type Quantity, findUnit, readableUnits } from '../../src-common/data/units';

  interface Props {
    label: string;
    quantity: Quantity;
    unit: string | undefined;
    onchange: (unit: string) => void;
  }

  let { label, quantity, unit, onchange }: Props = $props();
  const offered = $derived([
    ...readableUnits(quantity).map(({ symbol }) => symbol),
    ...(quantity === 'longitude' || quantity === 'latitude' ? PACKED_ANGLES : []),
  ]);
  const value = $derived(unit ? (findUnit(quantity, unit)?.symbol ?? unit) : offered[0]);
</script>

{#if quantity === 'number'}
  <span class="hint">{unit}</span>
{:else}
  <select aria-label={label} {value} onchange={(event) => onchange(event.currentTarget.value)}>
    {#if !offered.includes(value)}<option {value} disabled>{value}</option>{/if}
    {#each offered as symbol (symbol)}<option value={symbol}>
        {symbol === '°' ? 'degrees' : symbol}
      </option>{/each}
  </select>
{/if}
