<!-- A label and a number that may be left to its default, as two cells of a grid. -->
<script lang="ts">
  import { withUnit } from '../../src-common/data/format';
  import { type Quantity, standardUnit } from '../../src-common/data/units';
  import MeasureInput from '../ui/MeasureInput.svelte';

  interface Props {
    /** Its full name, of which `text` is what is shown before it. */
    label: string;
    text?: string;
    value: number | undefined;
    quantity: Quantity;
    placeholder: string;
    commit: (value: number | undefined) => void;
  }

  const { label, text = label, value, quantity, placeholder, commit }: Props = $props();
  const unit = $derived(standardUnit(quantity));
</script>

<span>{text}</span>
<div class="row">
  <MeasureInput
    label={withUnit(label, unit.symbol)}
    {value}
    {quantity}
    {unit}
    {placeholder}
    digits={8}
    {commit}
  />
  {#if unit.symbol}<span class="hint">{unit.symbol}</span>{/if}
</div>
