<script lang="ts">
  import Workflow from '@lucide/svelte/icons/workflow';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import { counted } from '../../src-common/data/format';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { countOutOfDate, isCurrent } from '../state/steps';
  import Empty from '../ui/Empty.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { graphOf, pathThrough } from './graph';
  import { runRecipe, saveRecipe } from './recipes';
  import StepCard from './StepCard.svelte';

  const MIN_ZOOM = 0.6;

  const steps = $derived(app.runs.filter(isCurrent));
  const stale = $derived(countOutOfDate());
  const graph = $derived(steps.length > 0 ? graphOf(steps, app.layers) : undefined);
  let room = $state(Infinity);
  let actualSize = $state(false);
  /** A wide graph shrinks to its room, for as long as its words can be read. */
  const fitting = $derived(Math.min(Math.max(room / (graph?.width ?? 1), MIN_ZOOM), 1));
</script>

{#snippet replay()}
  <button class="button" onclick={() => attempt(runRecipe)}>Run a recipe…</button>
{/snippet}

{#if graph}
  {@const { width, height, nodes, links } = graph}
  <div class="panel">
    <div class="bar">
      <p class="grow clip muted" role="status">
        {counted(steps.length, 'step')}, {stale > 0 ? `${stale} out of date` : 'up to date'}
      </p>
      {#if fitting < 1}
        <IconButton
          icon={ZoomIn}
          label="Actual size"
          pressed={actualSize}
          run={() => (actualSize = !actualSize)}
        />
      {/if}
      <button class="button" onclick={() => attempt(saveRecipe)}>Save as a recipe…</button>
      {@render replay()}
    </div>
    <div class="sheet" bind:clientWidth={room}>
      <div
        class="graph"
        style:zoom={actualSize ? 1 : fitting}
        style:width="{width}px"
        style:height="{height}px"
      >
        <svg {width} {height} aria-hidden="true">
          <marker id="step-arrow" markerWidth="6" markerHeight="6" refX="5" refY="3" orient="auto">
            <path d="M1 0.5L5 3L1 5.5" />
          </marker>
          {#each links as { key, stale: late, points } (key)}
            <path class="link" class:stale={late} d={pathThrough(points)} />
          {/each}
        </svg>
        <ul aria-label="Steps">
          {#each nodes as node (node.key)}<StepCard {node} />{/each}
        </ul>
      </div>
    </div>
  </div>
{:else}
  <Empty
    icon={Workflow}
    text="Each tool that you run is a step here, under the data that it takes."
  >
    {@render replay()}
  </Empty>
{/if}

<style>
  .bar {
    gap: 6px;
    height: 40px;
  }
  .sheet {
    flex: 1;
    min-height: 0;
    overflow: auto;
    scrollbar-gutter: stable;
    background: var(--surface-sunken);
  }
  .graph {
    position: relative;
    margin: 0 auto;
  }
  svg {
    display: block;
    fill: none;
    stroke: var(--text-muted);
  }
  .link {
    stroke-width: 1.25;
    marker-end: url('#step-arrow');
  }
  .stale {
    stroke: var(--warning);
    stroke-dasharray: 4 3;
  }
  ul {
    margin: 0;
  }
</style>
