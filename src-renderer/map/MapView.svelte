<script lang="ts">
  import 'maplibre-gl/dist/maplibre-gl.css';
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import Scan from '@lucide/svelte/icons/scan';
  import { untrack } from 'svelte';
  import type { MapProps } from '../views/view';
  import ViewFrame from '../views/ViewFrame.svelte';
  import { MapController, type MapStatus } from './map-controller';
  import { SKETCH_HINTS } from './sketch';

  let { controller = $bindable(), ...props }: MapProps & { controller?: MapController } = $props();
  let status: MapStatus = $state({ busy: true, notices: [], legends: [], extent: '', losses: 0 });

  const buttons = [
    { label: 'Zoom in', icon: Plus, run: () => controller?.zoomBy(1) },
    { label: 'Zoom out', icon: Minus, run: () => controller?.zoomBy(-1) },
    { label: 'Fit to the data', icon: Scan, run: () => controller?.fit() },
  ];

  $effect(() => {
    const [map, camera] = [controller, props.compact && props.camera];
    if (camera) untrack(() => map?.follow(camera));
  });

  $effect(() => controller?.mark(props.cursor));
</script>

<ViewFrame
  name="map"
  bind:view={controller}
  start={(mounting) => new MapController(mounting, () => props)}
  watch={[props.layers, props.selected, props.selectedRows, props.theme, props.drawing]}
  bind:status
  {buttons}
  compact={props.compact}
  hint={props.drawing && SKETCH_HINTS[props.drawing.shape]}
  data-extent={status.extent}
/>
