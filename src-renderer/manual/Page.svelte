<script lang="ts">
  import Import from '@lucide/svelte/icons/import';
  import { pages } from 'virtual:manual';
  import { imports } from '../import/imports.svelte';
  import { attempt } from '../state/messages.svelte';
  import { type Place, manual } from './reader.svelte';
  import './page.css';

  /** `first`: the dialog is opening at this place. */
  let { place, first }: { place: Place; first: boolean } = $props();
  const { sections, html, inputs } = $derived(pages[place.page]);

  function follow(event: MouseEvent): void {
    const href = (event.target as Element).closest('a')?.getAttribute('href');
    if (!href) return;
    event.preventDefault();
    const [page, section] = href.slice(1).split('/');
    manual.show({ page, section });
  }

  async function importInputs(): Promise<void> {
    const files = await Promise.all(
      inputs.map(async ({ name, url }) => new File([await (await fetch(url)).blob()], name)),
    );
    manual.shown = false;
    imports.addFiles(files);
  }

  /** Goes to the place and takes the focus there, so that the arrows scroll and Tab reads on. */
  function arrive(article: HTMLElement): () => void {
    const here = place;
    const index = sections.findIndex(
      ({ anchor, heading }) =>
        here.section && (anchor === here.section || heading.startsWith(here.section)),
    );
    const heading = article.querySelectorAll<HTMLElement>('[data-anchor]')[Math.max(index, 0)];
    if (here.scroll !== undefined) article.scrollTop = here.scroll;
    else if (index > 0) heading.scrollIntoView();
    heading.dataset.autofocus = '';
    // As the dialog opens it moves the focus itself, having noted where to give it back.
    if (!first) heading.focus({ preventScroll: true });
    const listening = new AbortController();
    const { signal } = listening;
    for (const type of ['click', 'auxclick'] as const)
      article.addEventListener(type, follow, { signal });
    article.addEventListener('scroll', () => (here.scroll = article.scrollTop), { signal });
    return () => listening.abort();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<article class="manual-page" aria-label={sections[0].heading} tabindex="0" {@attach arrive}>
  {#if inputs.length > 0}
    <button type="button" class="button primary" onclick={() => attempt(importInputs)}>
      <Import size={15} /> Import the tutorial's files
    </button>
  {/if}
  <!-- eslint-disable-next-line svelte/no-at-html-tags -- built from docs/, with raw HTML escaped -->
  {@html html}
</article>

<style>
  button {
    float: right;
    margin-left: 16px;
  }
</style>
