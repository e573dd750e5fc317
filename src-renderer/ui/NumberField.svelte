<!-- A label and its field, as two cells of a grid. A number that is refused stays there to be mended. -->
<script lang="ts">
  import { editable } from '../../src-common/data/format';

  interface Props {
    label: string;
    value: number;
    min?: number;
    max?: number;
    /** It refuses a number by returning the reason. */
    set: (value: number) => unknown;
  }

  const { label, value, min = -Infinity, max = Infinity, set }: Props = $props();
  const id = $props.id();
  const shown = $derived(editable(value, 8));
  let input: HTMLInputElement | undefined = $state();
  // It goes as the user types: on leaving the field, that would move a button from under the click.
  let fault = $derived((void value, ''));

  function faultIn(text: string): string {
    // A comma before three digits groups thousands; any other is a decimal mark.
    const plain = text.replace(/\s|(?<=[1-9]\d*),(?=\d{3}\b)/g, '').replace(',', '.');
    const number = plain ? Number(plain.replace('−', '-')) : NaN;
    if (!Number.isFinite(number)) return 'Give a number.';
    if (number < min || number > max) {
      return `Give a number from ${min.toLocaleString('en')} to ${max.toLocaleString('en')}.`;
    }
    const refusal = set(number);
    return typeof refusal === 'string' ? refusal : '';
  }

  function check({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    if (currentTarget.value !== shown) fault = faultIn(currentTarget.value);
  }

  $effect(() => input?.setCustomValidity(fault));
</script>

<label for={id}>{label}</label>
<div>
  <input
    {id}
    bind:this={input}
    inputmode="decimal"
    aria-invalid={fault !== ''}
    value={shown}
    data-stored={shown}
    oninput={() => (fault = '')}
    onchange={check}
    onblur={check}
  />
  {#if fault}<p class="fault" role="alert">{fault}</p>{/if}
</div>
