<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import type { Layer } from '../../src-main/api/types';
  import { isDrawn } from '../../src-common/data/section/kinds';
  import { chooseReplacement } from '../import/choose';
  import { exportLayer, formatsFor, zoomTo } from '../state/actions';
  import { app, changeLayer, edit } from '../state/app.svelte';
  import { workspace } from '../state/workspace.svelte';
  import type { Command } from '../ui/command';
  import { groupCommands } from './grouping.svelte';
  import { kindOf } from '../layers/kinds';
  import TreeRow from './TreeRow.svelte';

  interface Props extends Pick<ComponentProps<typeof TreeRow>, 'current' | 'level' | 'fold'> {
    layer: Layer;
    /** It is listed under its run's main result, and goes where that goes. */
    nested?: boolean;
    raise?: () => unknown;
    lower?: () => unknown;
  }

  let { layer, nested = false, raise, lower, ...place }: Props = $props();

  const summary = $derived(app.summaryOf(layer));
  const kind = $derived(summary && kindOf(summary));
  const placed = $derived(isDrawn(summary));
  const selected = $derived(layer.id === workspace.layer?.id);
  const toggle = (): Promise<void> => changeLayer(layer, { visible: !layer.visible });
  const commands: Command[][] = $derived([
    [
      { label: 'Zoom to layer', keys: 'Enter', disabled: !placed, run: () => zoomTo(layer) },
      { label: layer.visible ? 'Hide' : 'Show', keys: 'Space', disabled: !placed, run: toggle },
      { label: 'Export…', disabled: formatsFor(layer).length === 0, run: () => exportLayer(layer) },
      ...(layer.origin ? [{ label: 'Replace file…', run: () => chooseReplacement(layer) }] : []),
    ],
    [
      { label: 'Move up', keys: 'Alt+Up', disabled: !raise, run: () => raise?.() },
      { label: 'Move down', keys: 'Alt+Down', disabled: !lower, run: () => lower?.() },
      ...(nested ? [] : groupCommands(layer)),
    ],
    [
      {
        label: 'Remove',
        keys: 'Delete',
        run: () => edit({ type: 'remove-layer', layer: layer.id }),
      },
    ],
  ]);

  /** Once the properties have taken their room under the list. */
  function keepInSight(row: HTMLElement): (() => void) | undefined {
    if (!selected) return undefined;
    const frame = requestAnimationFrame(() => row.scrollIntoView({ block: 'nearest' }));
    return () => cancelAnimationFrame(frame);
  }
</script>

<TreeRow
  {...place}
  label={layer.name}
  name={app.nameOf(layer)}
  detail={nested ? undefined : app.originOf(layer)}
  tick={placed ? { checked: layer.visible, toggle } : undefined}
  {commands}
  stale={layer.outOfDate}
  naming={{ label: 'Layer name', rename: (name) => changeLayer(layer, { name }) }}
  {selected}
  draggable={!nested}
  onfocusin={() => workspace.select(layer)}
  {@attach keepInSight}
>
  {#snippet icon()}
    {#if kind}<span class="row" title={kind.label}><kind.icon size={15} /></span>{/if}
  {/snippet}
</TreeRow>
