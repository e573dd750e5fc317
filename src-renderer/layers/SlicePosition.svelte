<script lang="ts">
  import { cellAlong } from '../../src-common/data/mesh-cells';
  import { centresOf } from '../../src-common/data/mesh';
  import { quantityLabel, standardUnit } from '../../src-common/data/units';
  import type { ShownVolume } from '../views/volume';
  import type { MeshAxis } from '../../src-common/graphics/mesh-cuts';
  import MeasureSlider from './MeasureSlider.svelte';
  import { slideStyle } from './style';

  let { shown, axis, index }: { shown: ShownVolume; axis: MeshAxis; index: number } = $props();

  const QUANTITIES = { x: 'easting', y: 'northing', z: 'height' } as const;
  const quantity = $derived(QUANTITIES[axis]);
  const unit = $derived(standardUnit(quantity));
  const edges = $derived(shown.dataset[axis]);
  const stops = $derived(centresOf(edges));

  function cutAt(at: number | undefined, done: boolean): void {
    if (at !== undefined && cellAlong(edges, at) < 0) {
      throw new RangeError(`The mesh reaches from ${edges[0]} to ${edges[stops.length]} m.`);
    }
    slideStyle(shown.layer, { slices: { ...shown.layer.style.slices, [axis]: at } }, done);
  }
</script>

<MeasureSlider
  label={quantityLabel(quantity)}
  name="{quantityLabel(quantity)} of the slice"
  {quantity}
  {unit}
  digits={7}
  {stops}
  value={stops[index]}
  set={cutAt}
/>
