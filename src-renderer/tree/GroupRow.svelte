<script lang="ts">
  import Folder from '@lucide/svelte/icons/folder';
  import { counted } from '../../src-common/data/format';
  import { isDrawn } from '../../src-common/data/section/kinds';
  import { app, changeLayers, edit } from '../state/app.svelte';
  import type { TreeNode } from '../state/tree';
  import { workspace } from '../state/workspace.svelte';
  import { foldGroup } from '../state/groups';
  import { fresh } from './grouping.svelte';
  import TreeRow from './TreeRow.svelte';

  let { group, nodes, current }: { group: string; nodes: TreeNode[]; current: boolean } = $props();

  const members = $derived(nodes.map(({ layer }) => layer));
  const all = $derived(nodes.flatMap(({ layer, children }) => [layer, ...children]));
  const drawn = $derived(members.filter((layer) => isDrawn(app.summaryOf(layer))));
  const checked = $derived(drawn.some(({ visible }) => visible));
  const open = $derived(!workspace.stored.folded.includes(group));
  let renaming = $derived(fresh.group === group);

  const toggle = (): Promise<void> => changeLayers(checked ? all : drawn, { visible: !checked });

  function rename(name: string): Promise<void> {
    foldGroup(name, !open);
    return changeLayers(members, { group: name });
  }

  $effect(() => {
    if (!renaming && fresh.group === group) fresh.group = undefined;
  });
</script>

<TreeRow
  label="Group {group}"
  name={group}
  detail={open ? undefined : counted(members.length, 'layer')}
  level={1}
  {current}
  fold={{ label: 'The group’s layers', open, set: (next) => foldGroup(group, !next) }}
  tick={drawn.length > 0
    ? { checked, mixed: checked && drawn.some(({ visible }) => !visible), toggle }
    : undefined}
  commands={[
    [
      {
        label: checked ? 'Hide' : 'Show',
        keys: 'Space',
        disabled: drawn.length === 0,
        run: toggle,
      },
      { label: 'Ungroup', run: () => changeLayers(members, { group: null }) },
    ],
    [
      {
        label: 'Remove with its layers',
        run: () => edit({ type: 'remove-layers', layers: all.map(({ id }) => id) }),
      },
    ],
  ]}
  stale={!open && members.some(({ outOfDate }) => outOfDate)}
  naming={{ label: 'Group name', rename }}
  bind:renaming
  data-group
>
  {#snippet icon()}<Folder size={15} />{/snippet}
</TreeRow>
