<script lang="ts" module>
  /** The groups start folded, so that all the questions are in sight. */
  const unfolded = $state<Record<string, boolean>>({});
</script>

<script lang="ts">
  import { BASIN_TOOL } from '../../src-common/data/basin';
  import { TOOL_GROUPS, type ToolDescription } from '../../src-common/data/parameter';
  import { searchTools } from '../../src-common/data/tool-search';
  import { app } from '../state/app.svelte';
  import { openTool } from './forms';

  let query = $state('');
  const basin = $derived(app.catalogue.tools.find(({ name }) => name === BASIN_TOOL));
  const found = $derived(query.trim() ? searchTools(app.catalogue.tools, query) : undefined);

  function openBest(event: Event): void {
    event.preventDefault();
    if (found?.length) openTool(found[0]);
  }
</script>

{#snippet entry(tool: ToolDescription)}
  <button class="item" title={tool.summary} aria-label={tool.title} onclick={() => openTool(tool)}>
    <span class:label={found}>{tool.title}</span>
    {#if found}<span class="hint">{tool.summary}</span>{/if}
  </button>
{/snippet}

<form role="search" onsubmit={openBest}>
  <input
    id="tool-search"
    type="search"
    aria-label="Find a tool"
    placeholder="Find a tool: Bouguer, Moho… (Ctrl+K)"
    autocomplete="off"
    bind:value={query}
  />
</form>
<div class="scroll">
  {#if found}
    {#each found as tool (tool.name)}
      {@render entry(tool)}
    {:else}
      <p class="muted item" role="status">No tool matches that.</p>
    {/each}
  {:else}
    {#if basin}
      <button class="item first" onclick={() => openTool(basin)}>
        <span class="label">{basin.title}</span>
        <span class="hint">Thickness, uncertainty and volume, in one form</span>
      </button>
    {/if}
    {#each Object.entries(TOOL_GROUPS) as [group, question] (group)}
      {@const tools = app.catalogue.tools.filter((tool) => tool.group === group)}
      {#if tools.length > 0}
        <details class:aside={group === 'specialist'} bind:open={unfolded[group]}>
          <summary>{question}</summary>
          {#each tools as tool (tool.name)}{@render entry(tool)}{/each}
        </details>
      {/if}
    {/each}
  {/if}
</div>

<style>
  form {
    padding: 10px 12px 4px;
  }
  .scroll {
    padding: 0 6px 8px;
  }
  details > summary {
    margin: 0;
    padding: 6px 8px;
    color: var(--text);
    font-weight: 600;
  }
  .aside {
    margin-top: 8px;
    padding-top: 4px;
    border-top: 1px solid var(--border);
  }
  .aside > summary {
    color: var(--text-muted);
    font-weight: 500;
  }
  .item {
    display: grid;
    gap: 0;
  }
  .first {
    margin: 4px 0;
  }
  .first .label {
    color: var(--accent);
    font-weight: 600;
  }
  details .item {
    padding: 2px 8px 2px 22px;
  }
</style>
