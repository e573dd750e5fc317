<!-- A labelled number with its unit, for the strips round the section. -->
<script lang="ts">
  import { InputError } from '../../src-common/data/errors';
  import { type Quantity, type Unit, standardUnit } from '../../src-common/data/units';
  import MeasureInput from '../ui/MeasureInput.svelte';

  interface Props {
    /** Its full name, of which `text` is what is shown before it. */
    label: string;
    text?: string;
    value: number | undefined;
    quantity: Quantity;
    unit?: Unit;
    placeholder?: string;
    commit: (value: number) => void;
    /** What emptying it does. Without this it must hold a number. */
    clear?: () => void;
  }

  const {
    label,
    text = label,
    value,
    quantity,
    unit = standardUnit(quantity),
    placeholder,
    commit,
    clear,
  }: Props = $props();

  function take(given: number | undefined): void {
    if (given !== undefined) commit(given);
    else if (clear) clear();
    else throw new InputError('Give a number.');
  }
</script>

<label class="row" title={label}>
  <span class="muted">{text}</span>
  <span class="number">
    <MeasureInput {label} {value} {quantity} {unit} {placeholder} digits={6} commit={take} />
  </span>
  <span class="muted">{unit.symbol}</span>
</label>

<style>
  label {
    flex: none;
    gap: 4px;
  }
  .number {
    width: 72px;
  }
</style>
