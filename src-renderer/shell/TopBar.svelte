<script lang="ts">
  import BookOpen from '@lucide/svelte/icons/book-open';
  import Moon from '@lucide/svelte/icons/moon';
  import PanelLeft from '@lucide/svelte/icons/panel-left';
  import PanelRight from '@lucide/svelte/icons/panel-right';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Sun from '@lucide/svelte/icons/sun';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { Menubar } from 'bits-ui';
  import { helpCommands } from '../manual/reader.svelte';
  import { desktop } from '../state/api';
  import { app } from '../state/app.svelte';
  import { theme } from '../state/theme.svelte';
  import UpdateButton from '../steps/UpdateButton.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import MenuItems from '../ui/MenuItems.svelte';
  import { fileCommands, menus, windowCommands } from './commands';
  import logo from './logo.svg';

  const { undo, redo } = $derived(fileCommands());
  const panels = $derived(windowCommands());
  const help = helpCommands();
</script>

<header class="bar">
  <div class="row">
    <img src={logo} alt="Isogal" width="20" height="20" />
    {#if !desktop}
      <Menubar.Root aria-label="Main menu">
        {#each Object.entries({ ...menus(), Help: [help] }) as [name, groups] (name)}
          <Menubar.Menu>
            <Menubar.Trigger class="menu-title">{name}</Menubar.Trigger>
            <Menubar.Portal>
              <Menubar.Content class="popup" align="start" sideOffset={4} preventScroll={false}>
                <MenuItems {groups} />
              </Menubar.Content>
            </Menubar.Portal>
          </Menubar.Menu>
        {/each}
      </Menubar.Root>
    {/if}
    {#if app.project}
      <IconButton icon={Undo} {...undo} />
      <IconButton icon={Redo} {...redo} />
    {/if}
  </div>
  <p class="label clip" title={app.project?.path}>{app.project?.name}</p>
  <div class="row end">
    {#if app.project}
      <UpdateButton />
      <IconButton icon={PanelLeft} {...panels.left} />
      <IconButton icon={PanelRight} {...panels.right} />
    {/if}
    <IconButton icon={theme.name === 'dark' ? Sun : Moon} {...panels.theme} />
    <IconButton icon={BookOpen} {...help[0]} />
  </div>
</header>

<style>
  header {
    display: grid;
    grid-template-columns: 1fr minmax(0, auto) 1fr;
    background: var(--surface-raised);
  }
  .row {
    min-width: max-content;
  }
  .end {
    justify-content: flex-end;
  }
  header :global(.menu-title) {
    padding: 3px 9px;
    border-radius: var(--radius);
  }
  header :global(.menu-title:is(:hover, [data-state='open'])) {
    background: var(--hover);
  }
</style>
