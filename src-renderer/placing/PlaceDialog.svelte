<!-- Places a picture on the map by control points. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Backdrop } from '../../src-common/data/backdrop';
  import { GEOGRAPHIC } from '../../src-common/data/crs';
  import type { Picture } from '../../src-common/data/picture';
  import type { Layer } from '../../src-main/api/types';
  import { mappedCrs } from '../map/layer-stack';
  import MapView from '../map/MapView.svelte';
  import { zoomTo } from '../state/actions';
  import { call } from '../state/api';
  import { attempt, messages } from '../state/messages.svelte';
  import { shown } from '../state/shown.svelte';
  import { theme } from '../state/theme.svelte';
  import CrsPicker from '../ui/CrsPicker.svelte';
  import Modal from '../ui/Modal.svelte';
  import PicturePane from './PicturePane.svelte';
  import { Placing } from './placing.svelte';
  import PointTable from './PointTable.svelte';

  interface Props {
    layer: Layer;
    picture: Picture | Backdrop;
    onclose: () => void;
  }

  let { layer, picture, onclose }: Props = $props();
  const id = $props.id();
  const others = $derived(shown.layers.filter((each) => each.layer.id !== layer.id));
  const placing = untrack(() =>
    picture.kind === 'backdrop'
      ? new Placing(picture.crs, picture.points)
      : new Placing(others.map(mappedCrs).find(Boolean) ?? GEOGRAPHIC),
  );
  const cursor = $derived.by(() => {
    const { x, y } = placing.points[placing.current] ?? {};
    if (x === undefined || y === undefined) return undefined;
    return { position: '', values: [], place: { crs: placing.crs, x, y } };
  });
  let busy = $state(false);

  async function place(): Promise<void> {
    const [{ crs, placed: points }, placed] = [placing, layer];
    busy = true;
    await attempt(async () => {
      const { notes } = await call('project/crs', { layer: placed.id, crs, points });
      messages.show('success', `“${placed.name}” is placed.`, notes);
      onclose();
      zoomTo(placed);
    });
    busy = false;
  }
</script>

<!-- Enter in a coordinate takes that number, and does not end the dialog. -->
<Modal title="Place {layer.name}" width={1100} {onclose} onsubmit={() => undefined}>
  <div class="panes">
    <p class="hint">1. Click a point in the picture. Drag to pan, and scroll to zoom.</p>
    <p class="hint">2. Click the same point on the map, or type its coordinates below.</p>
    <div class="pane"><PicturePane {picture} {placing} /></div>
    <div class="pane">
      <MapView
        layers={others}
        theme={theme.name}
        {cursor}
        onPick={(place) => attempt(() => placing.pick(place))}
      />
    </div>
  </div>
  <div class="settings">
    <label for="{id}-crs">System of the picture's map</label>
    <CrsPicker
      control={{ id: `${id}-crs` }}
      crs={placing.crs}
      onchange={(crs) => crs && attempt(() => placing.useSystem(crs))}
    />
  </div>
  <div class="points"><PointTable {placing} /></div>
  {#snippet footer()}
    <p class="grow" class:doubtful={placing.remark.doubtful} role="status">{placing.remark.text}</p>
    <button type="button" class="button" onclick={onclose}>Cancel</button>
    <button type="button" class="button primary" disabled={busy || !placing.ready} onclick={place}>
      {busy ? 'Placing…' : 'Place'}
    </button>
  {/snippet}
</Modal>

<style>
  .panes {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 4px 12px;
  }
  .pane {
    position: relative;
    height: 40vh;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }
  .settings {
    grid-template-columns: auto 1fr;
  }
  .points {
    flex: none;
    height: 160px;
    overflow: auto;
  }
  .doubtful {
    color: var(--warning);
  }
</style>
