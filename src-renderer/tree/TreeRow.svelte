<!-- A row of the layer list, for a layer or a group: its tick, its name and its menu. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import { DropdownMenu } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import type { HTMLAttributes } from 'svelte/elements';
  import { attempt } from '../state/messages.svelte';
  import type { Command } from '../ui/command';
  import MenuItems from '../ui/MenuItems.svelte';
  import StatusIcon from '../ui/StatusIcon.svelte';

  interface Props extends HTMLAttributes<HTMLElement> {
    /** Unique in the list. */
    label: string;
    /** What is shown, and under it `detail`. */
    name: string;
    detail?: string;
    level: number;
    /** The row that Tab comes to. */
    current: boolean;
    selected?: boolean;
    /** Undefined for a row with nothing under it. */
    fold?: { label: string; open: boolean; set: (open: boolean) => void };
    /** Undefined for a row that is never drawn. */
    tick?: { checked: boolean; mixed?: boolean; toggle: () => unknown };
    icon: Snippet;
    /** It is out of date, which its icon gives way to. */
    stale?: boolean;
    /** Its menu. The last group starts with Rename, which the row adds. */
    commands: Command[][];
    naming: { label: string; rename: (name: string) => unknown };
    renaming?: boolean;
  }

  let {
    label,
    name,
    detail,
    level,
    current,
    selected = false,
    fold,
    tick,
    icon,
    stale,
    commands,
    naming,
    renaming = $bindable(false),
    draggable = false,
    ...rest
  }: Props = $props();
  let row: HTMLElement;
  let menuOpen = $state(false);

  const groups: Command[][] = $derived([
    ...commands.slice(0, -1),
    [{ label: 'Rename', keys: 'F2', run: () => (renaming = true) }, ...(commands.at(-1) ?? [])],
  ]);

  function press(event: KeyboardEvent): void {
    if (event.target !== row) return;
    const keys =
      (event.altKey ? 'Alt+' : '') + event.key.replace('Arrow', '').replace(' ', 'Space');
    if (keys === 'Left' || keys === 'Right') fold?.set(keys === 'Right');
    const command = groups.flat().find((each) => each.keys === keys);
    if (!command) return;
    event.preventDefault();
    if (!command.disabled) void attempt(command.run);
  }

  function rename(text: string): void {
    const typed = text.trim();
    if (renaming && typed && typed !== name) void naming.rename(typed);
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
      (document.querySelector<HTMLElement>('[role=tree] .name') ?? row)?.focus();
  }
</script>

<div
  bind:this={row}
  class="layer row"
  style:padding-left="{2 + 14 * (level - 1)}px"
  role="treeitem"
  aria-label={label}
  aria-level={level}
  aria-expanded={fold?.open}
  aria-selected={selected}
  tabindex={current ? 0 : -1}
  draggable={draggable && !renaming}
  onkeydown={press}
  oncontextmenu={openMenu}
  {...rest}
>
  <span class="slot">
    {#if fold}
      {@const Chevron = fold.open ? ChevronDown : ChevronRight}
      <button
        class="slot muted"
        tabindex="-1"
        aria-label={fold.label}
        title={fold.label}
        onclick={() => fold.set(!fold.open)}
      >
        <Chevron size={14} />
      </button>
    {/if}
  </span>
  <span class="slot">
    {#if tick}
      <input
        type="checkbox"
        tabindex="-1"
        aria-label="Show {label}"
        checked={tick.checked}
        indeterminate={tick.mixed}
        onchange={tick.toggle}
      />
    {/if}
  </span>
  <span class="slot muted">
    {#if stale}<StatusIcon status="stale" />{:else}{@render icon()}{/if}
  </span>
  {#if renaming}
    <input
      class="name"
      aria-label={naming.label}
      value={name}
      onblur={(event) => rename(event.currentTarget.value)}
      onkeydown={pressInName}
      {@attach (input) => {
        input.focus();
        input.select();
      }}
    />
  {:else}
    <span
      class="grow text"
      role="none"
      title={[name, detail].filter(Boolean).join(', ')}
      ondblclick={() => (renaming = true)}
    >
      <span class="lines">{name}</span>
      {#if detail}<span class="hint clip">{detail}</span>{/if}
    </span>
  {/if}
  <DropdownMenu.Root bind:open={menuOpen}>
    <DropdownMenu.Trigger
      class="icon-button"
      tabindex={current ? 0 : -1}
      aria-label="Actions for {label}"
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
    display: grid;
    margin: 3px 0;
  }
  .lines {
    display: -webkit-box;
    overflow: hidden;
    line-height: 16px;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
  .hint {
    font-size: 11px;
  }
  .layer {
    gap: 4px;
    min-height: 28px;
    border-radius: var(--radius);
    cursor: default;
    user-select: none;
  }
  .layer:hover {
    background: var(--hover);
  }
  .layer[aria-selected='true'] {
    background: var(--selected);
  }
  .layer :global(.icon-button) {
    width: 20px;
  }
  .layer:not(:hover, :focus-within, [aria-selected='true']) :global(.icon-button) {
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
