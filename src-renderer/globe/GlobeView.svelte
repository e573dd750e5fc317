<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down-to-dot';
  import ArrowUp from '@lucide/svelte/icons/arrow-up-from-dot';
  import Maximize from '@lucide/svelte/icons/maximize';
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import TimeSlider from '../layers/TimeSlider.svelte';
  import { connectView } from '../state/pane.svelte';
  import { app } from '../state/app.svelte';
  import type { ViewStatus } from '../views/view';
  import ViewFrame from '../views/ViewFrame.svelte';
  import { GlobeController } from './globe-controller';

  let status: ViewStatus = $state({ busy: true, notices: [], legends: [] });
  let globe: GlobeController | undefined = $state.raw();
  const shared = connectView('globe', () => globe);

  const series = $derived(
    app.layers.find((layer) => layer.visible && app.summaryOf(layer)?.kind === 'series'),
  );

  const buttons = [
    { label: 'Zoom in', icon: Plus, run: () => globe?.zoom(1.5) },
    { label: 'Zoom out', icon: Minus, run: () => globe?.zoom(1 / 1.5) },
    { label: 'Face the data', icon: Maximize, run: () => globe?.fit() },
    { label: 'North pole', icon: ArrowUp, run: () => globe?.lookAtPole(90) },
    { label: 'South pole', icon: ArrowDown, run: () => globe?.lookAtPole(-90) },
  ];
</script>

<ViewFrame
  bind:view={globe}
  name="globe"
  {buttons}
  bind:status
  watch={[shared.layers, shared.theme]}
  start={(mounting) => new GlobeController(mounting, () => shared)}
>
  {#if series}<div class="time floating"><TimeSlider layer={series} /></div>{/if}
</ViewFrame>

<style>
  .time {
    position: absolute;
    bottom: 10px;
    left: 10px;
    width: 250px;
    padding: 4px 10px 4px 4px;
  }
</style>
