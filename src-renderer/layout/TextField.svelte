<!-- A label and its text, as two cells of a grid. The page follows each key; leaving the field stores it. -->
<script lang="ts">
  import { editor } from './editor.svelte';

  interface Props {
    label: string;
    value: string | undefined;
    lines?: number;
    show: (text: string | undefined) => void;
  }

  const { label, value = '', lines, show }: Props = $props();
  const id = $props.id();
  const keep = (): void => editor.keep(`Change ${label.toLowerCase()}`);
  const events = {
    oninput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      show(currentTarget.value || undefined),
    onchange: keep,
    onblur: keep,
  };

  // A field that is taken away while it has the focus hears no blur.
  $effect(() => () => void queueMicrotask(keep));
</script>

<svelte:window onpagehide={keep} />

<label for={id}>{label}</label>
{#if lines}
  <textarea {id} rows={lines} {value} {...events}></textarea>
{:else}
  <input {id} {value} {...events} />
{/if}
