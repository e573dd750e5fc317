<script lang="ts">
  import { COLOUR_STEPS, PALETTES, tableColour } from '../../src-common/graphics/palettes';
  import ArrowLeftRight from '@lucide/svelte/icons/arrow-left-right';
  import Rotate from '@lucide/svelte/icons/rotate-ccw';
  import { digitsForRange, editable, withUnit } from '../../src-common/data/format';
  import IconButton from '../ui/IconButton.svelte';
  import MeasureInput from '../ui/MeasureInput.svelte';
  import { layerScale } from '../../src-common/graphics/look';
  import type { ShownLayer } from '../views/view';
  import { restyle } from './style';

  let { shown }: { shown: ShownLayer } = $props();
  const id = $props.id();
  const { layer } = $derived(shown);
  const scale = $derived(layerScale(shown));

  function setRange(min?: number, max?: number): void {
    if (min === undefined || max === undefined) return void restyle(layer, { range: undefined });
    if (min >= max) throw new RangeError('The low end of the range must be below the high end.');
    void restyle(layer, { range: [min, max] });
  }
</script>

{#if scale}
  {@const { min, max, quantity, unit, reversed } = scale}
  {@const stops = Array.from({ length: COLOUR_STEPS }, (_, i) => tableColour(scale.table, i))}
  {@const digits = layer.style.range ? 7 : digitsForRange(min, max)}
  {@const asShown = (end: number): number => Number(editable(end, digits))}
  <label for={id}>Colours</label>
  <div class="row">
    <div class="grow">
      <select
        {id}
        value={scale.palette}
        onchange={(event) => restyle(layer, { palette: event.currentTarget.value })}
      >
        {#each PALETTES as { name, label } (name)}<option value={name}>{label}</option>{/each}
      </select>
      <div class="swatch" style:background="linear-gradient(to right, {stops.join()})"></div>
    </div>
    <IconButton
      icon={ArrowLeftRight}
      label="Reverse colours"
      pressed={reversed}
      run={() => restyle(layer, { reversed: !reversed })}
    />
  </div>
  <span>Range</span>
  <div class="row range">
    <MeasureInput
      label={withUnit('Low end of range', unit.symbol)}
      value={min}
      {digits}
      {quantity}
      {unit}
      commit={(low) => setRange(low, asShown(max))}
    />
    <MeasureInput
      label={withUnit('High end of range', unit.symbol)}
      value={max}
      {digits}
      {quantity}
      {unit}
      commit={(high) => setRange(asShown(min), high)}
    />
    <span class="hint">{unit.symbol}</span>
    {#if layer.style.range}<IconButton
        icon={Rotate}
        label="Range from the data"
        run={() => setRange()}
      />{/if}
  </div>
{/if}

<style>
  .swatch {
    height: 6px;
    margin-top: 3px;
    border-radius: 3px;
  }
  .range {
    flex-wrap: wrap;
    gap: 4px;
  }
  .range :global(input) {
    flex: auto;
    width: auto;
    padding: 0 5px;
    field-sizing: content;
  }
  .hint {
    flex: none;
  }
</style>
