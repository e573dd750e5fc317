<script lang="ts">
  import type { Snippet } from 'svelte';
  import { denseLines } from '../../src-common/data/flight-lines';
  import type { Table } from '../../src-common/data/table';
  import type { Layer } from '../../src-main/api/types';
  import Split from '../ui/Split.svelte';
  import LineProfile from './LineProfile.svelte';

  let { layer, table, children }: { layer: Layer; table: Table; children: Snippet } = $props();
  const survey = $derived(denseLines(table));
</script>

{#snippet profile()}
  {#if survey}<LineProfile {layer} {table} {survey} />{/if}
{/snippet}

{#if survey}
  <Split
    name="profile"
    direction="vertical"
    panes={[
      { label: 'profile', content: profile, size: 62, min: 20 },
      { label: 'rows', content: children, min: 20 },
    ]}
  />
{:else}
  {@render children()}
{/if}
