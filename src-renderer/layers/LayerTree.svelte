<script lang="ts">
  import { tick } from 'svelte';
  import type { Layer } from '../../src-main/api/types';
  import { app, edit } from '../state/app.svelte';
  import { workspace } from '../state/workspace.svelte';
  import LayerRow from './LayerRow.svelte';
  import { treeOf } from '../state/tree';

  let list: HTMLElement;
  let dragged = $state.raw<Layer>();
  let target = $state.raw<Layer>();
  let hadFocus = false;

  const tree = $derived(treeOf(app.layers, app.runs));
  const isOpen = ({ id }: Layer): boolean => workspace.stored.expanded.includes(id);
  const listed = $derived(
    tree.flatMap(({ layer, children }) => [layer, ...(isOpen(layer) ? children : [])]),
  );
  const current = $derived(listed.find((layer) => layer === workspace.layer) ?? listed.at(0));

  function expand({ id }: Layer, open: boolean): void {
    const others = workspace.stored.expanded.filter((each) => each !== id);
    workspace.set({ expanded: open ? [...others, id] : others });
  }

  const moveTo = (layer: Layer, place: Layer): Promise<void> =>
    edit({ type: 'move-layer', layer: layer.id, index: app.layers.indexOf(place) });

  const moverOf = (layer: Layer, neighbour?: { layer: Layer }): (() => unknown) | undefined =>
    neighbour && (() => moveTo(layer, neighbour.layer));

  async function focusCurrent(): Promise<void> {
    await tick();
    list?.querySelector<HTMLElement>('[role=treeitem][tabindex="0"]')?.focus();
  }

  function step(event: KeyboardEvent): void {
    if (event.altKey || !(event.target as Element).matches('[role=treeitem]') || !current) return;
    const at = listed.indexOf(current);
    const next =
      listed[
        { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: listed.length - 1 }[event.key] ?? -1
      ];
    if (!next) return;
    event.preventDefault();
    workspace.select(next);
    void focusCurrent();
  }

  // Moving or removing a row takes the keyboard's focus from it.
  $effect.pre(() => {
    if (tree) hadFocus = list?.contains(document.activeElement);
  });
  $effect(() => {
    if (tree && hadFocus && document.activeElement === document.body) void focusCurrent();
  });

  function dragOver(event: DragEvent, layer: Layer): void {
    if (!dragged) return;
    event.preventDefault();
    target = layer;
  }
</script>

<div role="tree" aria-label="Layers" tabindex="-1" bind:this={list} onkeydown={step}>
  {#each tree as { layer, children }, i (layer.id)}
    {@const shift =
      dragged && target === layer ? app.layers.indexOf(layer) - app.layers.indexOf(dragged) : 0}
    <div
      role="none"
      class:above={shift < 0}
      class:below={shift > 0}
      ondragstart={() => (dragged = layer)}
      ondragover={(event) => dragOver(event, layer)}
      ondrop={() => dragged && dragged !== layer && moveTo(dragged, layer)}
      ondragend={() => (dragged = target = undefined)}
    >
      <LayerRow
        {layer}
        current={layer === current}
        open={children.length > 0 ? isOpen(layer) : undefined}
        expand={(open) => expand(layer, open)}
        raise={moverOf(layer, tree[i - 1])}
        lower={moverOf(layer, tree[i + 1])}
      />
      {#each isOpen(layer) ? children : [] as child (child.id)}
        <LayerRow layer={child} current={child === current} nested />
      {/each}
    </div>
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
