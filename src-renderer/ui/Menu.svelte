<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { DropdownMenu } from 'bits-ui';
  import type { Command, Icon } from './command';
  import MenuItems from './MenuItems.svelte';

  interface Props {
    label: string;
    /** Shown in place of the label. */
    icon?: Icon;
    groups: Command[][];
    disabled?: boolean;
  }

  const { label, icon: Glyph, groups, disabled }: Props = $props();
</script>

<DropdownMenu.Root>
  {#if Glyph}
    <DropdownMenu.Trigger class="icon-button" aria-label={label} title={label} {disabled}>
      <Glyph size={16} />
    </DropdownMenu.Trigger>
  {:else}
    <DropdownMenu.Trigger class="button" {disabled}>
      {label}<ChevronDown size={14} />
    </DropdownMenu.Trigger>
  {/if}
  <DropdownMenu.Portal>
    <DropdownMenu.Content class="popup" align="start" sideOffset={4} preventScroll={false}>
      <MenuItems groups={groups.filter((group) => group.length > 0)} />
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>
