<script lang="ts">
  import PenLine from '@lucide/svelte/icons/pen-line';
  import { basinTotals } from '../../src-common/data/basin';
  import type { Report } from '../../src-common/data/run';
  import type { Run } from '../../src-main/api/types';
  import { drawLine } from '../section/actions';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { workspace } from '../state/workspace.svelte';
  import { BASIN_MAPS, selectRun, showMap, showPrincipalSection, shownMap } from './basin';

  /** `report` is the run's, or a preview's. */
  let { run, report }: { run: Run; report: Report } = $props();
  const mapped = $derived(app.summaryOf({ dataset: run.outputs.thickness })?.kind === 'grid');
  const shown = $derived(workspace.stored.view === 'section' ? undefined : shownMap(run));

  function draw(): void {
    selectRun(run);
    drawLine();
  }
</script>

<section class="stack" aria-label="The basin">
  <p class="hint ranges">95% range</p>
  <dl>
    {#each basinTotals(report.figures) as { label, value, range } (label)}
      <div class="row">
        <dt class="muted">{label}</dt>
        <dd class="row grow">
          <strong class="grow">{value}</strong>
          <span class="hint">{range}</span>
        </dd>
      </div>
    {/each}
  </dl>
  {#if mapped}
    <div class="choices" role="group" aria-label="Map">
      {#each Object.entries(BASIN_MAPS) as [output, { label, title }] (output)}
        <button
          class="button"
          class:primary={output === shown}
          aria-pressed={output === shown}
          {title}
          onclick={() => attempt(() => showMap(run, output))}
        >
          {label}
        </button>
      {/each}
    </div>
    <div class="choices" role="group" aria-label="Section">
      <span class="muted">Section</span>
      {#each [['across', 'Across'], ['along', 'Along']] as const as [way, label] (way)}
        <button
          class="button"
          title="A section {way} the basin, through its thickest fill"
          onclick={() => attempt(() => showPrincipalSection(run, way))}
        >
          {label}
        </button>
      {/each}
      <button class="button" title="Draw the line of a section on the map" onclick={draw}>
        <PenLine size={13} />Draw
      </button>
    </div>
  {/if}
</section>

<style>
  section {
    gap: 8px;
  }
  .ranges {
    margin: -8px 0;
    text-align: right;
  }
  dt {
    flex: 0 0 62px;
  }
  dl .row {
    align-items: baseline;
    white-space: nowrap;
  }
  strong {
    font-size: 14.5px;
    font-weight: 600;
  }
  .choices {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px;
  }
  .choices span {
    margin-right: 4px;
  }
  .button {
    flex: auto;
    height: 26px;
    gap: 4px;
    padding: 0 8px;
    font-size: 12px;
  }
</style>
