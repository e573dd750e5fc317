<script lang="ts">
  import { receiveFiles } from '../import/choose';
  import { attempt, messages } from '../state/messages.svelte';

  let over = $state(false);

  /** Whether the drag carries files, which the browser must then be kept from opening itself. */
  function claim(event: DragEvent): boolean {
    const files = event.dataTransfer?.types.includes('Files') ?? false;
    if (files) event.preventDefault();
    return files;
  }

  function drop(event: DragEvent): void {
    over = false;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!claim(event)) return;
    const entries = [...(event.dataTransfer?.items ?? [])].map((item) => item.webkitGetAsEntry());
    const folder = entries.find((entry) => entry?.isDirectory);
    if (folder) messages.show('warning', `${folder.name} is a folder; drop the files in it.`);
    else void attempt(() => receiveFiles(files));
  }
</script>

<svelte:window
  ondragover={(event) => (over = claim(event))}
  ondragleave={(event) => (over &&= event.relatedTarget !== null)}
  ondrop={drop}
/>

{#if over}<div class="target"><p class="popup title">Drop to preview and import</p></div>{/if}

<style>
  .target {
    position: fixed;
    z-index: 40;
    inset: 8px;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: var(--selected);
    pointer-events: none;
  }
  p {
    padding: 14px 22px;
  }
</style>
