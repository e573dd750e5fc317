<!-- The values of a mesh that count as the body, and that body's measures. -->
<script lang="ts">
  import { ticks } from 'd3-array';
  import { type Threshold, measureBody } from '../../src-common/data/body';
  import type { Mesh } from '../../src-common/data/mesh';
  import { formatMeasure, formatNumber } from '../../src-common/data/units';
  import { counted, unitForRange } from '../../src-common/data/format';
  import { spreadIn } from '../../src-common/graphics/look';
  import type { ShownLayer } from '../views/view';
  import MeasureSlider from './MeasureSlider.svelte';
  import SliderGroup from './SliderGroup.svelte';
  import { slideStyle } from './style';

  let { shown, threshold }: { shown: ShownLayer; threshold: Threshold } = $props();

  const STOPS = 150;
  const mesh = $derived(shown.dataset as Mesh);
  const spread = $derived(spreadIn(mesh, mesh.values));
  const [from, to] = $derived(threshold);

  const facts = $derived.by((): [string, string][] => {
    const { cells, volume, mass, centroid } = measureBody(mesh, [from, to]);
    if (cells === 0) return [['Volume', 'no cell is in this range']];
    const [x, y, z] = [centroid.x, centroid.y, centroid.z].map((at) => formatNumber(at, 3));
    const size = formatMeasure(volume, mesh.y ? 'volume' : 'area', 3);
    const excess = formatMeasure(mass, mesh.y ? 'mass' : 'massPerLength', 3);
    return [
      [mesh.y ? 'Volume' : 'Area', `${size}, ${counted(cells, 'cell')}`],
      ...(mesh.quantity === 'density' ? [['Mass', excess] as [string, string]] : []),
      ['Centroid', `${mesh.y ? `${x} E, ${y} N` : `distance ${x} m`}, height\u00a0${z}\u00a0m`],
    ];
  });

  /** One end pushes the other along, so that the range never turns inside out. */
  function setEnd(end: 0 | 1, value: number | undefined, done: boolean): void {
    const range = (at: number): [number, number] =>
      end ? [Math.min(from, at), at] : [at, Math.max(at, to)];
    slideStyle(shown.layer, { threshold: value === undefined ? undefined : range(value) }, done);
  }
</script>

{#if spread && spread.least < spread.greatest}
  {@const { least, greatest } = spread}
  {@const unit = unitForRange(mesh.quantity, least, greatest)}
  {@const stops = [...new Set([least, ...ticks(least, greatest, STOPS), greatest])]}
  <SliderGroup title="Body" unit={unit.symbol} {facts}>
    {#each [0, 1] as const as end (end)}
      <MeasureSlider
        label={end ? 'To' : 'From'}
        name="{end ? 'Highest' : 'Lowest'} value of the body"
        quantity={mesh.quantity}
        {unit}
        digits={5}
        {stops}
        value={threshold[end]}
        set={(value, done) => setEnd(end, value, done)}
      />
    {/each}
  </SliderGroup>
{/if}
