<!-- Sliders that share a unit, under a heading, with what follows from them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Facts from '../ui/Facts.svelte';
  import { withUnit } from '../../src-common/data/format';

  interface Props {
    title: string;
    unit: string;
    facts?: [label: string, value: string][];
    children: Snippet;
  }

  let { title, unit, facts, children }: Props = $props();
</script>

<div class="group" role="group" aria-label={title}>
  <h3 class="label">{withUnit(title, unit)}</h3>
  <div class="settings">{@render children()}</div>
  {#if facts}<Facts {facts} />{/if}
</div>

<style>
  .group {
    display: grid;
    gap: 6px;
  }
  h3 {
    margin: 0;
    font-size: inherit;
  }
</style>
