<script lang="ts">
  import { tick } from 'svelte';
  import type { Layer } from '../../src-main/api/types';
  import { app, changeLayers, edit } from '../state/app.svelte';
  import { type TreeNode, shelvesOf, treeOf } from '../state/tree';
  import { workspace } from '../state/workspace.svelte';
  import GroupRow from './GroupRow.svelte';
  import LayerRow from './LayerRow.svelte';

  let list: HTMLElement;
  let dragged = $state.raw<Layer>();
  /** The layer or the group under it. */
  let target = $state.raw<Layer | string>();
  let hadFocus = false;

  const tree = $derived(treeOf(app.layers, app.runs));
  const shelves = $derived(shelvesOf(tree));
  const isOpen = ({ id }: Layer): boolean => workspace.stored.expanded.includes(id);
  const isFolded = (group?: string): boolean =>
    group !== undefined && workspace.stored.folded.includes(group);
  /** The rows in sight: layers, and groups by their names. */
  const listed = $derived(
    shelves.flatMap(({ group, nodes }) => [
      ...(group === undefined ? [] : [group]),
      ...(isFolded(group) ? [] : nodes).flatMap(({ layer, children }) => [
        layer,
        ...(isOpen(layer) ? children : []),
      ]),
    ]),
  );
  const current = $derived(listed.find((row) => row === workspace.layer) ?? listed.at(0));

  function expand({ id }: Layer, open: boolean): void {
    const others = workspace.stored.expanded.filter((each) => each !== id);
    workspace.set({ expanded: open ? [...others, id] : others });
  }

  const moveTo = (layer: Layer, place: Layer): Promise<void> =>
    edit({ type: 'move-layer', layer: layer.id, index: app.layers.indexOf(place) });

  const moverOf = (layer: Layer, neighbour?: TreeNode): (() => unknown) | undefined =>
    neighbour && (() => moveTo(layer, neighbour.layer));

  function step(event: KeyboardEvent): void {
    const rows = [...list.querySelectorAll<HTMLElement>('[role=treeitem]')];
    const at = rows.indexOf(event.target as HTMLElement);
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: rows.length - 1 }[event.key];
    if (event.altKey || at < 0 || to === undefined || !rows[to]) return;
    event.preventDefault();
    rows[to].focus();
  }

  // Moving or removing a row takes the keyboard's focus from it.
  $effect.pre(() => {
    if (tree) hadFocus = list?.contains(document.activeElement);
  });
  $effect(() => {
    if (!tree || !hadFocus || document.activeElement !== document.body) return;
    void tick().then(() =>
      list?.querySelector<HTMLElement>('[role=treeitem][tabindex="0"]')?.focus(),
    );
  });

  function dragOver(event: DragEvent, over: Layer | string): void {
    if (!dragged) return;
    event.preventDefault();
    target = over;
  }

  /** A layer takes the place of the one that it is dropped on, and joins its group or leaves its own. */
  async function drop(on: Layer | string): Promise<void> {
    const [layer, group] = [dragged, typeof on === 'string' ? on : on.group];
    dragged = target = undefined;
    if (!layer || layer === on) return;
    if (typeof on !== 'string') await moveTo(layer, on);
    if (group !== layer.group) await changeLayers([layer], { group: group ?? null });
  }
</script>

{#snippet node({ layer, children }: TreeNode, level: number, above?: TreeNode, below?: TreeNode)}
  {@const shift =
    dragged && target === layer ? app.layers.indexOf(layer) - app.layers.indexOf(dragged) : 0}
  <div
    role="none"
    class:above={shift < 0}
    class:below={shift > 0}
    ondragstart={() => (dragged = layer)}
    ondragover={(event) => dragOver(event, layer)}
    ondrop={() => drop(layer)}
    ondragend={() => (dragged = target = undefined)}
  >
    <LayerRow
      {layer}
      {level}
      current={layer === current}
      fold={children.length > 0
        ? { label: 'Other outputs', open: isOpen(layer), set: (open) => expand(layer, open) }
        : undefined}
      raise={moverOf(layer, above)}
      lower={moverOf(layer, below)}
    />
    {#each isOpen(layer) ? children : [] as child (child.id)}
      <LayerRow layer={child} level={level + 1} current={child === current} nested />
    {/each}
  </div>
{/snippet}

<div role="tree" aria-label="Layers" tabindex="-1" bind:this={list} onkeydown={step}>
  {#each shelves as { group, nodes }, at (group ?? nodes[0].layer.id)}
    {#if group === undefined}
      {@render node(nodes[0], 1, shelves[at - 1]?.nodes[0], shelves[at + 1]?.nodes.at(-1))}
    {:else}
      <div
        role="none"
        class:below={target === group}
        ondragover={(event) => dragOver(event, group)}
        ondrop={() => drop(group)}
      >
        <GroupRow {group} {nodes} current={group === current} />
      </div>
      {#each isFolded(group) ? [] : nodes as each, i (each.layer.id)}
        {@render node(each, 2, nodes[i - 1], nodes[i + 1])}
      {/each}
    {/if}
  {/each}
</div>

<style>
  .above {
    box-shadow: 0 -2px var(--accent);
  }
  .below {
    box-shadow: 0 2px var(--accent);
  }
</style>
