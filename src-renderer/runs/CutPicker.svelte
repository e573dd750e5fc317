<script lang="ts">
  import PenLine from '@lucide/svelte/icons/pen-line';
  import type { Grid } from '../../src-common/data/grid';
  import type { MapProps } from '../views/view';
  import type { Cut } from './difference.svelte';

  interface Props {
    grid: Grid;
    cut: Cut;
    onchange: (cut: Cut) => void;
    drawing: MapProps['drawing'];
  }

  let { grid, cut, onchange, drawing = $bindable() }: Props = $props();
  const { nx, ny, x0, y0, dx, dy } = $derived(grid.lattice);
  const row = (index: number): Cut => ({ atY: y0 + index * dy });
  const column = (index: number): Cut => ({ atX: x0 + index * dx });

  function done(line?: number[]): void {
    drawing = undefined;
    if (line) onchange({ line });
  }
</script>

<div class="row" role="group" aria-label="Profile">
  <span class="label">Profile</span>
  <button class="button" aria-pressed={'atY' in cut} onclick={() => onchange(row(ny >> 1))}>
    West–east
  </button>
  <button class="button" aria-pressed={'atX' in cut} onclick={() => onchange(column(nx >> 1))}>
    South–north
  </button>
  <button
    class="button"
    class:primary={drawing}
    aria-pressed={'line' in cut && !drawing}
    onclick={() => (drawing = drawing ? undefined : { shape: 'path', crs: grid.crs, done })}
  >
    <PenLine size={14} />{drawing ? 'Stop drawing' : 'Draw a line'}
  </button>
  {#if !('line' in cut)}
    {@const isRow = 'atY' in cut}
    <input
      class="grow"
      type="range"
      aria-label="Position of the profile"
      min="0"
      max={(isRow ? ny : nx) - 1}
      value={Math.round('atY' in cut ? (cut.atY - y0) / dy : (cut.atX - x0) / dx)}
      oninput={(event) => onchange((isRow ? row : column)(event.currentTarget.valueAsNumber))}
    />
  {/if}
</div>

<style>
  .button {
    flex: none;
    height: 26px;
  }
  [aria-pressed='true'] {
    border-color: var(--accent);
    color: var(--accent);
  }
</style>
