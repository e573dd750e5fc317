<script lang="ts">
  import { centresOf } from '../../src-common/data/mesh';
  import { quantityLabel, standardUnit } from '../../src-common/data/units';
  import type { ShownVolume } from '../../src-common/graphics/volume';
  import { AXIS_QUANTITIES, type MeshAxis, cutFault } from '../../src-common/graphics/mesh-cuts';
  import type { ShownLayer } from '../views/view';
  import MeasureSlider from './MeasureSlider.svelte';
  import { slideStyle } from './style';

  let { shown, axis, index }: { shown: ShownLayer & ShownVolume; axis: MeshAxis; index: number } =
    $props();

  const quantity = $derived(AXIS_QUANTITIES[axis]);
  const unit = $derived(standardUnit(quantity));
  const edges = $derived(shown.dataset[axis]);
  const stops = $derived(centresOf(edges));

  function cutAt(at: number | undefined, done: boolean): void {
    const fault = at !== undefined && cutFault(shown.dataset, axis, at);
    if (fault) throw new RangeError(fault);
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
