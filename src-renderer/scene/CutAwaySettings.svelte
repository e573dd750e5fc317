<script lang="ts">
  import type { CutAway } from '../../src-common/graphics/scene/stack';

  interface Props {
    cutAway: CutAway;
    /** Of the model's layers. */
    names: string[];
    choose: (cutAway: CutAway) => void;
  }

  const { cutAway, names, choose }: Props = $props();
  const SIDES = [
    { side: 'west', text: 'Cut west' },
    { side: 'north', text: 'Cut north' },
  ] as const;
</script>

{#each SIDES as { side, text } (side)}
  <label class="row">
    {text}
    <input
      type="range"
      aria-label="Cut away towards the {side}"
      min="0"
      max="1"
      step="0.01"
      value={cutAway[side]}
      oninput={({ currentTarget }) => choose({ ...cutAway, [side]: currentTarget.valueAsNumber })}
    />
  </label>
{/each}
<select
  aria-label="Depth of the cut-away"
  value={cutAway.floor}
  onchange={({ currentTarget }) => choose({ ...cutAway, floor: Number(currentTarget.value) })}
>
  {#each names.slice(1) as name, i (i)}<option value={i + 1}>Down to {name}</option>{/each}
  <option value={names.length}>Right through</option>
</select>

<style>
  label {
    white-space: nowrap;
  }
  input {
    width: 80px;
  }
  select {
    width: 140px;
    height: 26px;
  }
</style>
