<script lang="ts">
  import { chapters, pages } from 'virtual:manual';
  import { CONTENTS, type Place, manual } from './reader.svelte';

  const open = $derived(manual.place.page);

  function reveal(element: HTMLElement): void {
    element.scrollIntoView({ block: 'nearest' });
  }
</script>

{#snippet entry(label: string, place: Place)}
  {@const current = place.page === open && !place.section}
  <button
    type="button"
    class="item"
    class:section={place.section}
    aria-current={current}
    onclick={() => manual.show({ ...place })}
    {@attach current && reveal}
  >
    {label}
  </button>
{/snippet}

<nav class="scroll" aria-label="Contents">
  {@render entry('Contents', { page: CONTENTS })}
  {#each chapters as { title, entries } (title)}
    <p class="heading">{title}</p>
    {#each entries as { page, label } (page)}
      {@render entry(label, { page })}
      {#if page === open}
        {#each pages[page].sections.filter(({ depth }) => depth === 2) as each (each.anchor)}
          {@render entry(each.heading, { page, section: each.anchor })}
        {/each}
      {/if}
    {/each}
  {/each}
</nav>

<style>
  nav {
    padding: 6px;
  }
  .heading {
    padding: 12px 8px 2px;
  }
  .item {
    padding-block: 3px;
    scroll-margin: 120px;
  }
  .section {
    padding-left: 22px;
    color: var(--text-muted);
  }
</style>
