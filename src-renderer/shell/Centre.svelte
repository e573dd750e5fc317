<script lang="ts">
  import FileOutput from '@lucide/svelte/icons/file-output';
  import ImageIcon from '@lucide/svelte/icons/image';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { Tabs } from 'bits-ui';
  import { messageOf } from '../../src-common/data/errors';
  import { live } from '../state/live.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Empty from '../ui/Empty.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { fileCommands } from './commands';
  import { VIEWS } from './views';

  const view = $derived(VIEWS.find(({ id }) => id === workspace.stored.view) ?? VIEWS[0]);
  const loading = $derived(view.load());
</script>

{#snippet failed(error: unknown)}
  <Empty icon={TriangleAlert} text="This view cannot be shown. {messageOf(error)}" />
{/snippet}

<main class="panel">
  <Tabs.Root class="panel" value={view.id} onValueChange={(id) => workspace.show(id)}>
    <div class="bar">
      <Tabs.List class="views grow row" aria-label="Views">
        {#each VIEWS as { id, label, icon: Glyph } (id)}
          <Tabs.Trigger class="tab" value={id} title={label} aria-label={label}>
            <Glyph size={15} /><span class="name">{label}</span>
          </Tabs.Trigger>
        {/each}
      </Tabs.List>
      {#if live.result}<span class="badge">Preview, not kept</span>{/if}
      {#if workspace.handle}
        <IconButton icon={ImageIcon} {...fileCommands()['export-view']} />
        <IconButton icon={FileOutput} {...fileCommands()['export-figure']} />
      {/if}
    </div>
    {#key view}
      <div class="view" role="tabpanel" aria-label={view.label}>
        <svelte:boundary {failed} onerror={(error) => console.error(error)}>
          {#await loading then { default: View }}
            <View />
          {:catch error}
            {@render failed(error)}
          {/await}
        </svelte:boundary>
      </div>
    {/key}
  </Tabs.Root>
</main>

<style>
  .bar {
    padding-left: 6px;
  }
  .bar :global(.views) {
    container-type: inline-size;
    gap: 0;
    overflow: auto hidden;
    scrollbar-width: none;
  }
  /* Short of room the tabs close up, and then only the open one keeps its name. */
  @container (width < 700px) {
    .bar :global(.tab) {
      gap: 4px;
      padding: 0 6px;
    }
  }
  @container (width < 610px) {
    .bar :global([data-state='inactive'] .name) {
      display: none;
    }
  }
  .view {
    position: relative;
    flex: 1;
    min-height: 0;
    isolation: isolate;
  }
  .badge {
    flex: none;
    margin-right: 6px;
    padding: 2px 10px;
    border-radius: 10px;
    background: color-mix(in srgb, var(--warning) 15%, transparent);
    color: var(--warning);
    font-size: 12px;
    font-weight: 500;
  }
</style>
