<script lang="ts">
  import { layerLook } from '../../src-common/graphics/look';
  import type { ShownLayer } from '../views/view';
  import Opacity from './Opacity.svelte';
  import ShapeButtons from './ShapeButtons.svelte';
  import { restyle } from './style';

  let { shown }: { shown: ShownLayer } = $props();
  const id = $props.id();
  const { layer } = $derived(shown);
</script>

<div class="settings">
  <label for={id}>Colour</label>
  <input
    {id}
    type="color"
    value={layerLook(shown).colour}
    onchange={(event) => restyle(layer, { colour: event.currentTarget.value })}
  />
  <Opacity {layer} />
</div>
<ShapeButtons canvas={layer} figures={['polygon', 'line', 'point']} />
