<!-- A positive number with its label and unit, as two cells of a grid. -->
<script lang="ts">
  import { InputError } from '../../src-common/data/errors';
  import { type Quantity, standardUnit } from '../../src-common/data/units';
  import MeasureInput from '../ui/MeasureInput.svelte';

  interface Props {
    label: string;
    quantity: Quantity;
    value: number | undefined;
    /** What leaving it empty means. */
    placeholder?: string;
    change: (value: number | undefined) => void;
  }

  const { label, quantity, value, placeholder, change }: Props = $props();
  const unit = $derived(standardUnit(quantity));

  function commit(given: number | undefined): void {
    if (given !== undefined && given <= 0) throw new InputError('Give a number above zero.');
    change(given);
  }
</script>

<span>{label}</span>
<div class="row">
  <MeasureInput {label} {value} {quantity} {unit} {placeholder} digits={6} {commit} />
  <span class="hint">{unit.symbol}</span>
</div>

<style>
  .hint {
    flex: none;
  }
</style>
