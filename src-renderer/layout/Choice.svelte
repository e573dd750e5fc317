<!-- A label and its list, as two cells of a grid. -->
<script lang="ts" generics="Key extends string">
  interface Props {
    label: string;
    value: Key | undefined;
    options: Record<Key, string>;
    /** What to call making no choice, where that is allowed. */
    automatic?: string;
    choose: (value: Key | undefined) => void;
  }

  const { label, value, options, automatic, choose }: Props = $props();
  const id = $props.id();

  function change(select: HTMLSelectElement): void {
    choose((select.value || undefined) as Key | undefined);
    // A choice that is an action, or is refused, does not stay in the list.
    select.value = value ?? '';
  }
</script>

<label for={id}>{label}</label>
<select {id} value={value ?? ''} onchange={({ currentTarget }) => change(currentTarget)}>
  {#if automatic}<option value="">{automatic}</option>{/if}
  {#each Object.entries<string>(options) as [key, name] (key)}
    <option value={key}>{name}</option>
  {/each}
</select>
