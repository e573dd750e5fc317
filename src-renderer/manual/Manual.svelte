<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import { pages } from 'virtual:manual';
  import IconButton from '../ui/IconButton.svelte';
  import Modal from '../ui/Modal.svelte';
  import Contents from './Contents.svelte';
  import { manual } from './reader.svelte';
  import Page from './Page.svelte';
  import { searchOf } from './search';

  const opening = manual.trail;
  let query = $state('');
  const search = $derived(searchOf(pages));
  const hits = $derived(query.trim() ? search(query) : undefined);
</script>

<Modal
  title="Manual"
  width={1180}
  onclose={() => (manual.shown = false)}
  onsubmit={() => hits?.length && manual.show({ ...hits[0] })}
>
  <div class="book">
    <div class="panel side">
      <div class="row" role="search">
        <IconButton
          icon={ArrowLeft}
          label="Back"
          disabled={manual.trail.length < 2}
          run={() => manual.back()}
        />
        <input
          type="search"
          aria-label="Search the manual"
          placeholder="Search the manual"
          autocomplete="off"
          bind:value={query}
        />
      </div>
      {#if hits}
        <nav class="scroll" aria-label="Search results">
          {#each hits as hit (`${hit.page}/${hit.section}`)}
            <button type="button" class="item" onclick={() => manual.show({ ...hit })}>
              <span class="label">{hit.title}</span>
              <span class="hint">{hit.excerpt}</span>
            </button>
          {:else}
            <p class="muted item" role="status">No page has those words.</p>
          {/each}
        </nav>
      {:else}
        <Contents />
      {/if}
    </div>
    {#key manual.place}<Page place={manual.place} first={manual.trail === opening} />{/key}
  </div>
</Modal>

<style>
  .book {
    display: grid;
    flex: none;
    grid-template: minmax(0, 1fr) / minmax(180px, 24%) minmax(0, 1fr);
    height: calc(90vh - 50px);
    margin: -16px;
  }
  .side {
    border-right: 1px solid var(--border);
  }
  [role='search'] {
    padding: 10px 12px 4px 6px;
  }
  nav {
    padding: 6px;
  }
  .item {
    display: grid;
    gap: 0;
  }
</style>
