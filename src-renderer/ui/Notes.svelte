<script lang="ts">
  import { withFieldNames } from '../../src-common/data/field-names';
  import type { ToolDescription } from '../../src-common/data/parameter';

  let { notes, tool }: { notes: string[]; tool?: ToolDescription } = $props();
</script>

{#if notes.length > 0}
  <ul class="hint">
    {#each notes as note, i (i)}<li>{withFieldNames(note, tool)}</li>{/each}
  </ul>
{/if}

<style>
  ul {
    display: grid;
    gap: 3px;
    margin: 0;
    padding-left: 16px;
  }
</style>
