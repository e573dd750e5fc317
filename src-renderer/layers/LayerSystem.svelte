<script lang="ts">
  import { type Crs, crsLabel, sameCrs } from '../../src-common/data/crs';
  import type { Layer } from '../../src-main/api/types';
  import { call } from '../state/api';
  import { attempt, messages } from '../state/messages.svelte';
  import CrsPicker from '../ui/CrsPicker.svelte';

  let { layer, crs }: { layer: Layer; crs: Crs } = $props();
  const id = $props.id();

  async function assign(chosen: Crs | undefined): Promise<void> {
    if (!chosen || sameCrs(chosen, crs)) return;
    const { id: changed, name } = layer;
    await attempt(async () => {
      const { notes } = await call('project/crs', { layer: changed, crs: chosen });
      messages.show('success', `“${name}” is taken to be in ${crsLabel(chosen)}.`, notes);
    });
  }
</script>

<div class="system">
  <label for={id}>Coordinate system</label>
  <CrsPicker control={{ id, 'aria-describedby': `${id}-help` }} {crs} onchange={assign} />
  <p id="{id}-help" class="hint">What its coordinates are in. To convert them, use Reproject.</p>
</div>

<style>
  .system {
    display: grid;
    gap: 4px;
  }
</style>
