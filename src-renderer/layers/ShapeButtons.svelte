<script lang="ts">
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import MapPin from '@lucide/svelte/icons/map-pin';
  import MousePointer from '@lucide/svelte/icons/mouse-pointer-2';
  import PenLine from '@lucide/svelte/icons/pen-line';
  import Pentagon from '@lucide/svelte/icons/pentagon';
  import type { Region } from '../../src-common/data/lattice';
  import type { Figure } from '../../src-common/data/shape-editing';
  import type { Layer } from '../../src-main/api/types';
  import { type Canvas, correctShapes, drawShape } from '../state/shapes';
  import { workspace } from '../state/workspace.svelte';

  interface Props {
    canvas: Canvas;
    figures: Figure[];
    around?: Region;
    started?: (layer: Layer) => void;
  }

  const BUTTONS = {
    polygon: { icon: Pentagon, label: 'Draw area', title: 'Draw an area on the map' },
    line: { icon: PenLine, label: 'Draw line', title: 'Draw a line on the map' },
    point: { icon: MapPin, label: 'Draw point', title: 'Draw a point on the map' },
    rim: {
      icon: CircleDashed,
      label: 'Draw rim',
      title: 'Draw the rim of the basin on the map: all outside it is outcrop',
    },
    vertices: {
      icon: MousePointer,
      label: 'Correct',
      title: 'Move, add and remove vertices on the map',
    },
  };

  let { canvas, figures, around, started }: Props = $props();
  let last = $state.raw<{ action: keyof typeof BUTTONS; drawing: unknown }>();
  const layer = $derived('id' in canvas ? canvas : undefined);
  const actions = $derived(layer ? [...figures, 'vertices' as const] : figures);
  const active = $derived(
    workspace.drawing && workspace.drawing === last?.drawing ? last.action : undefined,
  );

  function press(action: keyof typeof BUTTONS): void {
    if (action === active) return workspace.drawing?.done();
    if (action !== 'vertices') drawShape(canvas, action, { around, started });
    else if (layer) correctShapes(layer);
    last = { action, drawing: workspace.drawing };
  }
</script>

<div class="row">
  {#each actions as action (action)}
    {@const { icon: Glyph, label, title } = BUTTONS[action]}
    <button
      type="button"
      class="button"
      class:primary={action === active}
      aria-pressed={action === active}
      {title}
      onclick={() => press(action)}
    >
      <Glyph size={13} />{label}
    </button>
  {/each}
</div>

<style>
  .row {
    flex-wrap: wrap;
    gap: 4px;
  }
  .button {
    height: 24px;
    gap: 4px;
    padding: 0 7px;
    font-size: 12px;
  }
</style>
