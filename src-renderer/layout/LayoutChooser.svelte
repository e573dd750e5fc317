<!-- Which layout is open, and what can be done to the list of them. -->
<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Plus from '@lucide/svelte/icons/plus';
  import { messageOf } from '../../src-common/data/errors';
  import type { StoredLayout } from '../../src-main/api/types';
  import { call } from '../state/api';
  import { edit } from '../state/app.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Modal from '../ui/Modal.svelte';
  import Notice from '../ui/Notice.svelte';
  import { editor } from './editor.svelte';
  import Menu from '../ui/Menu.svelte';
  import { newLayoutCommands } from './new-layout';

  const { stored }: { stored: StoredLayout } = $props();
  const { id } = $derived(stored);
  let renaming = $state<{ name: string; error?: string }>();

  const actions = [
    { label: 'Rename…', run: () => (renaming = { name: stored.name }) },
    { label: 'Duplicate', run: () => editor.add({ type: 'duplicate-layout', id }) },
    { label: 'Remove', run: () => edit({ type: 'remove-layout', id }) },
  ];

  async function rename(name: string): Promise<void> {
    try {
      await call('project/edit', { type: 'rename-layout', id, name });
      renaming = undefined;
    } catch (error) {
      renaming = { name, error: messageOf(error) };
    }
  }
</script>

<select aria-label="Open layout" bind:value={() => id, (layout) => workspace.set({ layout })}>
  {#each editor.all as each (each.id)}<option value={each.id}>{each.name}</option>{/each}
</select>
<Menu label="New layout" icon={Plus} groups={[newLayoutCommands()]} />
<Menu label="Actions for this layout" icon={Ellipsis} groups={[actions]} />

{#if renaming}
  {@const asked = renaming}
  <Modal
    title="Rename layout"
    width={380}
    onclose={() => (renaming = undefined)}
    onsubmit={() => rename(asked.name)}
  >
    <input aria-label="Layout name" bind:value={asked.name} data-autofocus />
    {#if asked.error}<Notice tone="error">{asked.error}</Notice>{/if}
    {#snippet footer()}
      <button type="button" class="button" onclick={() => (renaming = undefined)}>Cancel</button>
      <button class="button primary" disabled={!asked.name.trim()}>Rename</button>
    {/snippet}
  </Modal>
{/if}

<style>
  select {
    flex: 0 1 200px;
    min-width: 70px;
  }
</style>
