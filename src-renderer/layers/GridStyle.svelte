<script lang="ts">
  import { withUnit } from '../../src-common/data/format';
  import { contourInterval } from '../../src-common/graphics/contours';
  import MeasureInput from '../ui/MeasureInput.svelte';
  import { layerScale, layerLook } from '../../src-common/graphics/look';
  import type { ShownLayer } from '../views/view';
  import ColourScale from './ColourScale.svelte';
  import Opacity from './Opacity.svelte';
  import { restyle } from './style';

  let { shown }: { shown: ShownLayer } = $props();
  const { layer } = $derived(shown);
  const scale = $derived(layerScale(shown));
  const { hillShade, contours } = $derived(layerLook(shown));

  function setInterval(interval?: number): void {
    if (interval !== undefined && interval <= 0)
      throw new RangeError('The interval must be above zero.');
    void restyle(layer, { contourInterval: interval });
  }
</script>

<div class="settings">
  <ColourScale {shown} />
  <Opacity {layer} />
  <span>Show</span>
  <div class="row checks">
    <label class="row">
      <input
        type="checkbox"
        checked={hillShade}
        onchange={() => restyle(layer, { hillShade: !hillShade })}
      /> Hill shade
    </label>
    <label class="row">
      <input
        type="checkbox"
        checked={contours}
        onchange={() => restyle(layer, { contours: !contours })}
      /> Contours
    </label>
  </div>
  {#if contours && scale}
    {@const { unit } = scale}
    <span>Interval</span>
    <div class="row">
      <MeasureInput
        label={withUnit('Contour interval', unit.symbol)}
        value={contourInterval(scale, layer.style.contourInterval)}
        quantity={scale.quantity}
        {unit}
        commit={setInterval}
      />
      <span class="hint">{unit.symbol}</span>
    </div>
  {/if}
</div>

<style>
  .checks {
    flex-wrap: wrap;
    column-gap: 12px;
  }
  .hint {
    flex: none;
  }
</style>
