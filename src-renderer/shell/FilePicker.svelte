<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import FileIcon from '@lucide/svelte/icons/file';
  import FolderIcon from '@lucide/svelte/icons/folder';
  import { onMount, untrack } from 'svelte';
  import { messageOf } from '../../src-common/data/errors';
  import type { Folder } from '../../src-main/api/types';
  import { Refusal, call } from '../state/api';
  import {
    type FileRequest,
    fileNameOf,
    picker,
    replacementQuestion,
    stemOf,
  } from '../state/files.svelte';
  import { formatDate } from '../../src-common/data/format';
  import IconButton from '../ui/IconButton.svelte';
  import Modal from '../ui/Modal.svelte';
  import Notice from '../ui/Notice.svelte';

  let { request }: { request: FileRequest } = $props();
  const {
    title,
    verb,
    mode,
    use,
    folder: start,
    filters = [],
    defaultName = '',
  } = untrack(() => request);
  const id = $props.id();

  let folder = $state.raw<Folder>();
  let name = $state(defaultName);
  let filter = $state(0);
  let error = $state('');
  /** The existing files that the user has been asked about, and the path that would replace them. */
  let asked = $state.raw<{ path: string; files: string[] }>();
  let busy = $state(false);

  const fits = (file: string, i: number): boolean =>
    filters.length === 0 ||
    filters[i].extensions.some((extension) => file.toLowerCase().endsWith(`.${extension}`));
  const entries = $derived(
    folder?.entries.filter((entry) => entry.folder || fits(entry.name, filter)) ?? [],
  );
  const typed = $derived.by(() => {
    const text = name.trim();
    if (!folder || /^([\\/]|[a-z]:)/i.test(text)) return text;
    return folder.path + (folder.path.endsWith(folder.separator) ? '' : folder.separator) + text;
  });
  /** The longest of the extensions that the name ends in, since `rgb.tif` is not `tif`. */
  const extension = $derived(
    filters
      .flatMap(({ extensions }) => extensions)
      .filter((each) => name.trim().toLowerCase().endsWith(`.${each}`))
      .sort((a, b) => b.length - a.length)
      .at(0),
  );
  const stem = $derived(extension ? name.trim().slice(0, -extension.length - 1) : stemOf(name));
  const known = $derived(extension !== undefined);
  const path = $derived(
    known || mode === 'open' ? typed : `${typed}.${filters[filter].extensions[0]}`,
  );

  const agreed = $derived(asked?.path === path ? asked.files : []);

  /** Such as `.xyz`, which is refused where `Line 2.5` or `St.Louis` would be given an ending. */
  const foreignEnding = $derived(
    mode === 'save' && !known && /.\.([a-z][a-z\d]{1,3}|geojson|isogal)$/i.test(name.trim()),
  );

  function wrongEnding(): string {
    const endings = filters.map(({ extensions }) => `.${extensions[0]}`);
    const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(endings);
    return `“${fileNameOf(typed)}” has the wrong ending; end it with ${list}.`;
  }

  async function browse(to?: string): Promise<boolean> {
    try {
      folder = await call('folder', { path: to });
      error = '';
      return true;
    } catch (failure) {
      error = messageOf(failure);
      return false;
    }
  }

  async function accept(): Promise<void> {
    if (busy || !name.trim()) return;
    busy = true;
    try {
      if (!known && (await browse(typed))) name = defaultName;
      else if (foreignEnding) error = wrongEnding();
      else {
        error = '';
        await use(path, agreed.includes(path), agreed);
        picker.request = undefined;
      }
    } catch (failure) {
      const exists = failure instanceof Refusal && failure.detail.files;
      if (exists) asked = { path, files: [...new Set([...agreed, ...exists])] };
      else error = messageOf(failure);
    }
    busy = false;
  }

  /** The extension picks the format, so the two are kept in step. */
  function followName(): void {
    const match = filters.findIndex(({ extensions }) => extensions.includes(extension ?? ''));
    if (match >= 0) filter = match;
  }

  onMount(async () => (await browse(start)) || browse());
</script>

<Modal {title} width={680} onclose={() => (picker.request = undefined)} onsubmit={accept}>
  <div class="browser">
    <nav aria-label="Places">
      {#each folder?.places ?? [] as place, i (i)}
        <button
          type="button"
          class="item"
          aria-current={place === folder?.places.find((each) => each.path === folder?.path)}
          onclick={() => browse(place.path)}
        >
          <span class="clip">{place.name}</span>
        </button>
      {/each}
    </nav>
    <div class="listing panel">
      <div class="bar">
        <span class="grow clip" title={folder?.path}>{folder?.path}</span>
        <IconButton
          icon={ArrowUp}
          label="Up one folder"
          disabled={!folder?.parent}
          run={() => browse(folder?.parent)}
        />
      </div>
      <div class="scroll" role="group" aria-label="Files">
        {#each entries as entry (entry.path)}
          {@const Glyph = entry.folder ? FolderIcon : FileIcon}
          <button
            type="button"
            class="item"
            aria-current={entry.path === path}
            onclick={() => (entry.folder ? browse(entry.path) : (name = entry.name))}
            ondblclick={() => entry.path === path && accept()}
          >
            <Glyph size={15} color={entry.folder ? 'var(--accent)' : 'var(--text-muted)'} />
            <span class="grow clip">{entry.name}</span>
            <span class="hint">{formatDate(entry.modified)}</span>
          </button>
        {:else}
          {#if folder}<p class="hint item">No {filters.at(filter)?.name} files here.</p>{/if}
        {/each}
      </div>
    </div>
  </div>
  <div class="settings">
    <label for="{id}-name">Name or path</label>
    <input
      id="{id}-name"
      bind:value={name}
      oninput={followName}
      onfocus={(event) => event.currentTarget.setSelectionRange(0, stem.length)}
      spellcheck="false"
      autocomplete="off"
      data-autofocus
    />
    {#if filters.length > 1}
      <label for="{id}-format">Format</label>
      <select
        id="{id}-format"
        bind:value={filter}
        onchange={() => (name = `${stem}.${filters[filter].extensions[0]}`)}
      >
        {#each filters as each, i (i)}<option value={i}>
            {each.name} (.{each.extensions[0]})
          </option>{/each}
      </select>
    {/if}
  </div>
  {#if error}
    <Notice tone="error">{error}</Notice>
  {:else if agreed.length > 0}
    <Notice tone="warning">
      {replacementQuestion(agreed)}
    </Notice>
  {/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={() => (picker.request = undefined)}>
      Cancel
    </button>
    <button class="button primary" disabled={!folder || !name.trim()}>
      {agreed.length > 0 ? 'Replace' : verb}
    </button>
  {/snippet}
</Modal>

<style>
  .browser {
    display: grid;
    grid-template: 300px / 140px minmax(0, 1fr);
    gap: 12px;
  }
  .listing {
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-raised);
  }
  .scroll {
    padding: 4px;
  }
</style>
