<script lang="ts">
  interface Props {
    label: string;
    value: string;
    /** With what was typed, or with nothing if it is given up. */
    end: (text?: string) => void;
  }

  const { label, value, end }: Props = $props();

  function press(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key === 'Enter') end(event.currentTarget.value);
    else if (event.key === 'Escape') end();
  }
</script>

<input
  aria-label={label}
  title="Enter keeps it, and Esc gives it up"
  {value}
  onkeydown={press}
  onblur={() => end()}
  {@attach (input) => {
    input.focus();
    input.select();
  }}
/>

<style>
  input {
    display: block;
    width: 100%;
    height: 100%;
    min-height: 0;
    padding: 0 7px;
    border-radius: 0;
    font: inherit;
  }
</style>
