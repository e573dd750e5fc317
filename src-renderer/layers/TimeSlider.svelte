<!-- Chooses the date at which a series of grids is drawn, or plays through the dates. -->
<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import type { Layer } from '../../src-main/api/types';
  import { app } from '../state/app.svelte';
  import { workspace } from '../state/workspace.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { shownStep } from '../../src-common/graphics/series-step';
  import { isoDay } from '../../src-common/data/calendar';
  import { slideStyle, styleInHand } from './style';

  /** Milliseconds for each date. */
  const PACE = 600;

  let { layer }: { layer: Layer } = $props();
  let playing = $state(false);
  const summary = $derived(app.summaryOf(layer));
  const times = $derived(summary?.kind === 'series' ? summary.times : [0]);
  const step = $derived(shownStep({ times }, styleInHand(layer)));

  $effect(() => {
    if (!playing) return undefined;
    const timer = setInterval(
      () => slideStyle(layer, { step: (step + 1) % times.length }, false),
      PACE,
    );
    return () => clearInterval(timer);
  });

  // Once the step is stored, or undone, the layer's own style holds again.
  $effect(() => {
    if (layer) workspace.fading = undefined;
  });

  function toggle(): void {
    if (playing) slideStyle(layer, { step }, true);
    playing = !playing;
  }
</script>

<div class="row">
  <IconButton
    icon={playing ? Pause : Play}
    label={playing ? 'Pause' : 'Play through the dates'}
    run={toggle}
  />
  <input
    type="range"
    aria-label="Date"
    aria-valuetext={isoDay(times[step])}
    min="0"
    max={times.length - 1}
    value={step}
    oninput={(event) => slideStyle(layer, { step: event.currentTarget.valueAsNumber }, false)}
    onchange={(event) => slideStyle(layer, { step: event.currentTarget.valueAsNumber }, true)}
  />
  <span>{isoDay(times[step])}</span>
</div>

<style>
  input {
    flex: 1;
    min-width: 0;
  }
  span {
    flex: none;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }
</style>
