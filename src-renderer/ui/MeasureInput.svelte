<script lang="ts">
  import { messageOf } from '../../src-common/data/errors';
  import { type Quantity, type Unit, parseMeasure } from '../../src-common/data/units';
  import { editable } from '../../src-common/data/format';

  interface Props {
    label: string;
    /** SI, shown in `unit`. */
    value: number | undefined;
    quantity: Quantity;
    unit: Unit;
    placeholder?: string;
    digits?: number;
    /** Gets SI, or nothing for an emptied field. It refuses a value by throwing. */
    commit: (value: number | undefined) => void;
  }

  let { label, value, quantity, unit, placeholder, digits, commit }: Props = $props();
  const text = $derived(value === undefined ? '' : editable(value / unit.factor, digits));
  let fault = $derived((void text, ''));

  function change(input: HTMLInputElement): void {
    try {
      commit(input.value.trim() ? parseMeasure(input.value, quantity, unit) : undefined);
      fault = '';
      // The field shows the value in use, which may be a default, another, or the one that it had.
      input.value = text;
    } catch (error) {
      fault = messageOf(error);
    }
    input.setCustomValidity(fault);
    input.reportValidity();
  }
</script>

<input
  aria-label={label}
  aria-invalid={fault !== ''}
  title={fault}
  {placeholder}
  value={text}
  data-stored={text}
  {@attach (input) => input.setCustomValidity(fault)}
  onchange={(event) => change(event.currentTarget)}
/>
