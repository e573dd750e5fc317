<!-- Lies over a map, and switches the picked stations off in the table that they came from. -->
<script lang="ts">
  import { counted } from '../../src-common/data/format';
  import type { Layer } from '../../src-main/api/types';
  import { call } from '../state/api';
  import { app } from '../state/app.svelte';
  import { datasetOf } from '../state/datasets';
  import { attempt, messages } from '../state/messages.svelte';
  import { workspace } from '../state/workspace.svelte';

  let { layer }: { layer: Layer } = $props();
  const table = $derived(datasetOf(layer));
  const rows = $derived(layer.id === workspace.layer?.id ? [...workspace.rows] : []);
  const off = $derived(table?.kind === 'table' && rows.every((row) => table.excluded?.[row]));

  async function toggle(): Promise<void> {
    const [picked, excluded] = [{ layer: layer.id, rows }, !off];
    const { sources } = await call('project/stations', picked);
    await call('project/edit', { type: 'exclude-rows', ...picked, excluded });
    const names = sources.flatMap((id) => app.layerById(id) ?? []).map((l) => `“${app.nameOf(l)}”`);
    const where = names.length > 0 ? ` in ${new Intl.ListFormat('en-GB').format(names)}` : '';
    const count = counted(picked.rows.length, 'station');
    messages.show('success', `Switched ${excluded ? 'off' : 'on'} ${count}${where}.`);
  }
</script>

{#if table?.kind === 'table' && rows.length > 0}
  <div class="row floating" role="group" aria-label="Picked stations">
    <span>{counted(rows.length, 'station')}</span>
    <button class="button" onclick={() => attempt(toggle)}>Switch {off ? 'on' : 'off'}</button>
  </div>
{/if}

<style>
  div {
    position: absolute;
    top: 10px;
    left: 50%;
    gap: 10px;
    padding: 4px 4px 4px 10px;
    white-space: nowrap;
    translate: -50%;
  }
</style>
