<script lang="ts">
  import LayoutIcon from '@lucide/svelte/icons/layout-template';
  import { attempt } from '../state/messages.svelte';
  import Empty from '../ui/Empty.svelte';
  import { editor } from './editor.svelte';
  import { newLayoutCommands } from './new-layout';
  import OpenLayout from './OpenLayout.svelte';
</script>

{#if editor.stored && editor.layout}
  {#key editor.key}<OpenLayout stored={editor.stored} layout={editor.layout} />{/key}
{:else}
  <Empty
    icon={LayoutIcon}
    text="A layout is a page of maps, sections and charts, ready to print. Start one from:"
  >
    <div class="stack tight">
      {#each newLayoutCommands() as { label, run }, i (i)}
        <button type="button" class="button" class:primary={i === 0} onclick={() => attempt(run)}>
          <span class="clip">{label}</span>
        </button>
      {/each}
    </div>
  </Empty>
{/if}

<style>
  div {
    width: 300px;
  }
</style>
