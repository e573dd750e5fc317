<!-- A label, and a slider beside a field for the same value: two cells of a `.settings` grid. -->
<script lang="ts">
  import type { Quantity, Unit } from '../../src-common/data/units';
  import { withUnit } from '../../src-common/data/format';
  import MeasureInput from '../ui/MeasureInput.svelte';

  interface Props {
    label: string;
    /** For a screen reader, which does not see the heading above it. */
    name: string;
    quantity: Quantity;
    unit: Unit;
    digits: number;
    /** The values that the slider stops at, ascending. All values are SI. */
    stops: ArrayLike<number>;
    value: number;
    /** `done` is false while the slider is held. An emptied field gives no value. */
    set: (value: number | undefined, done: boolean) => void;
  }

  let { label, name, quantity, unit, digits, stops, value, set }: Props = $props();
  const position = $derived(Array.from(stops).findLastIndex((stop) => stop <= value));
</script>

<span>{label}</span>
<div class="row">
  <input
    type="range"
    aria-label={name}
    aria-valuetext="{value / unit.factor} {unit.symbol}"
    min="0"
    max={stops.length - 1}
    value={position}
    oninput={(event) => set(stops[event.currentTarget.valueAsNumber], false)}
    onchange={(event) => set(stops[event.currentTarget.valueAsNumber], true)}
  />
  <MeasureInput
    label={withUnit(name, unit.symbol)}
    {value}
    {quantity}
    {unit}
    {digits}
    commit={(typed) => set(typed, true)}
  />
</div>

<style>
  .row > :global(input:not([type='range'])) {
    flex: none;
    width: auto;
    min-width: 56px;
    field-sizing: content;
    padding: 0 5px;
    text-align: right;
  }
</style>
