<script lang="ts">
  import PenLine from '@lucide/svelte/icons/pen-line';
  import { basinTotals } from '../../src-common/data/basin';
  import type { Report } from '../../src-common/data/run';
  import type { Run } from '../../src-main/api/types';
  import { drawLine } from '../section/actions';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { BASIN_MAPS, selectRun, showPrincipalSection } from './basin';
  import MapChoices from './MapChoices.svelte';

  /** `report` is the run's, or a preview's. */
  let { run, report }: { run: Run; report: Report } = $props();
  const mapped = $derived(app.summaryOf({ dataset: run.outputs.thickness })?.kind === 'grid');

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
    <MapChoices {run} maps={BASIN_MAPS} />
    <div class="chips" role="group" aria-label="Section">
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
  .chips span {
    margin-right: 4px;
  }
</style>
