<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import { DropdownMenu } from 'bits-ui';
  import type { Layer } from '../../src-main/api/types';
  import { isDrawn } from '../../src-common/data/section/kinds';
  import { exportLayer, formatsFor, zoomTo } from '../state/actions';
  import { app, changeLayer, edit } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { workspace } from '../state/workspace.svelte';
  import type { Command } from '../ui/command';
  import MenuItems from '../ui/MenuItems.svelte';
  import { kindOf } from './kinds';

  interface Props {
    layer: Layer;
    /** The row that Tab comes to. */
    current: boolean;
    nested?: boolean;
    /** Whether its nested outputs are listed; undefined when it has none. */
    open?: boolean;
    expand?: (open: boolean) => void;
    raise?: () => unknown;
    lower?: () => unknown;
  }

  let { layer, current, nested = false, open, expand, raise, lower }: Props = $props();
  let row: HTMLElement;
  let renaming = $state(false);
  let menuOpen = $state(false);

  const summary = $derived(app.summaryOf(layer));
  const kind = $derived(summary && kindOf(summary));
  const placed = $derived(isDrawn(summary));
  const toggle = (): Promise<void> => changeLayer(layer, { visible: !layer.visible });
  const groups: Command[][] = $derived([
    [
      { label: 'Zoom to layer', keys: 'Enter', disabled: !placed, run: () => zoomTo(layer) },
      { label: layer.visible ? 'Hide' : 'Show', keys: 'Space', disabled: !placed, run: toggle },
      { label: 'Export…', disabled: formatsFor(layer).length === 0, run: () => exportLayer(layer) },
    ],
    [
      { label: 'Move up', keys: 'Alt+Up', disabled: !raise, run: () => raise?.() },
      { label: 'Move down', keys: 'Alt+Down', disabled: !lower, run: () => lower?.() },
    ],
    [
      { label: 'Rename', keys: 'F2', run: () => (renaming = true) },
      {
        label: 'Remove',
        keys: 'Delete',
        run: () => edit({ type: 'remove-layer', layer: layer.id }),
      },
    ],
  ]);

  function press(event: KeyboardEvent): void {
    if (event.target !== row) return;
    const keys =
      (event.altKey ? 'Alt+' : '') + event.key.replace('Arrow', '').replace(' ', 'Space');
    if (open !== undefined && (keys === 'Left' || keys === 'Right')) expand?.(keys === 'Right');
    const command = groups.flat().find((each) => each.keys === keys);
    if (!command) return;
    event.preventDefault();
    if (!command.disabled) void attempt(command.run);
  }

  function rename(text: string): void {
    const name = text.trim();
    if (renaming && name && name !== layer.name) void changeLayer(layer, { name });
    renaming = false;
  }

  function pressInName(event: KeyboardEvent): void {
    if (event.key === 'Escape') renaming = false;
    if (event.key === 'Escape' || event.key === 'Enter') row.focus();
  }

  function openMenu(event: MouseEvent): void {
    event.preventDefault();
    menuOpen = true;
  }

  function leaveMenu(event: Event): void {
    event.preventDefault();
    if (!document.querySelector('[aria-modal]'))
      (row?.querySelector<HTMLElement>('.name') ?? row)?.focus();
  }
</script>

<div
  bind:this={row}
  class="layer row"
  class:nested
  role="treeitem"
  aria-label={layer.name}
  aria-level={nested ? 2 : 1}
  aria-selected={layer === workspace.layer}
  aria-expanded={open}
  tabindex={current ? 0 : -1}
  draggable={!nested && !renaming}
  onfocusin={() => workspace.select(layer)}
  onkeydown={press}
  oncontextmenu={openMenu}
>
  <span class="slot">
    {#if open !== undefined}
      {@const Chevron = open ? ChevronDown : ChevronRight}
      <button
        class="slot muted"
        tabindex="-1"
        aria-label="Other outputs"
        title="The run's other outputs"
        onclick={() => expand?.(!open)}
      >
        <Chevron size={14} />
      </button>
    {/if}
  </span>
  <span class="slot">
    {#if placed}
      <input
        type="checkbox"
        tabindex="-1"
        aria-label="Show {layer.name}"
        checked={layer.visible}
        onchange={toggle}
      />
    {/if}
  </span>
  {#if kind}<span class="slot muted" title={kind.label}><kind.icon size={15} /></span>{/if}
  {#if renaming}
    <input
      class="name"
      aria-label="Layer name"
      value={layer.name}
      onblur={(event) => rename(event.currentTarget.value)}
      onkeydown={pressInName}
      {@attach (input) => {
        input.focus();
        input.select();
      }}
    />
  {:else}
    <span class="grow text" role="none" title={layer.name} ondblclick={() => (renaming = true)}>
      {layer.name}
    </span>
  {/if}
  <DropdownMenu.Root bind:open={menuOpen}>
    <DropdownMenu.Trigger
      class="icon-button"
      tabindex={current ? 0 : -1}
      aria-label="Actions for {layer.name}"
    >
      <Ellipsis size={16} />
    </DropdownMenu.Trigger>
    <DropdownMenu.Portal>
      <DropdownMenu.Content
        class="popup"
        align="start"
        preventScroll={false}
        onCloseAutoFocus={leaveMenu}
      >
        <MenuItems {groups} />
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  </DropdownMenu.Root>
</div>

<style>
  .text {
    display: -webkit-box;
    margin: 3px 0;
    overflow: hidden;
    line-height: 16px;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
  .layer {
    min-height: 28px;
    padding-left: 2px;
    border-radius: var(--radius);
    cursor: default;
    user-select: none;
  }
  .nested {
    padding-left: 22px;
  }
  .layer:hover {
    background: var(--hover);
  }
  .layer[aria-selected='true'] {
    background: var(--selected);
  }
  .layer:not(:hover, [aria-selected='true']) :global(.icon-button) {
    opacity: 0;
  }
  .slot {
    display: grid;
    flex: none;
    place-items: center;
    width: 15px;
    height: 24px;
  }
  .name {
    height: 24px;
    padding: 0 4px;
  }
</style>
