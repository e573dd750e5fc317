<!-- Where a map is, how it is projected and at what scale. -->
<script lang="ts">
  import { roundDown } from '../../src-common/graphics/ticks';
  import type { Region } from '../../src-common/data/lattice';
  import { type MapPanel, PROJECTIONS } from '../../src-common/data/page-layout';
  import type { DrawnMap } from '../../src-main/api/types';
  import { attempt } from '../state/messages.svelte';
  import Choice from './Choice.svelte';
  import { extentOfMapView, roundedRegion } from './extent';
  import NumberField from '../ui/NumberField.svelte';

  interface Props {
    panel: MapPanel;
    map: DrawnMap;
    change: (action: string, change: Partial<MapPanel>) => void;
  }

  const { panel, map, change }: Props = $props();
  const EDGES = { west: 'West', east: 'East', south: 'South', north: 'North' };
  const extent = $derived(panel.region && ('typed' as 'typed' | 'view'));
  const geographic = $derived(map.crs.kind === 'geographic');
  const fitted = $derived(panel.scale ? '' : ` (1:${Math.round(map.scale).toLocaleString('en')})`);

  /** The next round scale at which the map still fits. */
  function roundScale(): number {
    const step = roundDown(map.scale) / 2;
    return Math.ceil(map.scale / step) * step;
  }

  const setRegion = (region?: Region): void => change('Change extent', { region });

  function setEdge(region: Region): string | undefined {
    if (region.west >= region.east) return 'West must be less than east; write 170°W as 190.';
    if (region.south >= region.north) return 'South must be less than north.';
    if (geographic && Math.max(-region.south, region.north) > 90) return 'Latitudes end at 90°.';
    setRegion(region);
    return undefined;
  }
</script>

<div class="settings">
  <Choice
    label="Extent"
    value={extent}
    automatic="All of the data"
    options={{ typed: 'Between these edges', view: 'Take from the Map view' }}
    choose={(way) =>
      attempt(async () =>
        setRegion(way === 'view' ? await extentOfMapView(map) : way && roundedRegion(map.region)),
      )}
  />
  {#if panel.region}
    {@const region = panel.region}
    {#each Object.entries(EDGES) as [edge, name] (edge)}
      <NumberField
        label="{name} ({geographic ? '°' : 'm'})"
        value={region[edge as keyof Region]}
        set={(value) => setEdge({ ...region, [edge]: value })}
      />
    {/each}
  {/if}
  <Choice
    label="Scale"
    value={panel.scale ? 'fixed' : undefined}
    automatic="Fit{fitted}"
    options={{ fixed: 'Fixed' }}
    choose={(fixed) => change('Change scale', { scale: fixed && roundScale() })}
  />
  {#if panel.scale}
    <NumberField
      label="One to"
      value={panel.scale}
      min={10}
      max={1e9}
      set={(scale) => change('Change scale', { scale })}
    />
  {/if}
  {#if map.crs.kind !== 'local'}
    <Choice
      label="Projection"
      value={panel.projection}
      automatic="Proposed: {PROJECTIONS[map.proposed]}"
      options={PROJECTIONS}
      choose={(projection) => change('Change projection', { projection })}
    />
  {/if}
</div>
<p class="hint">{map.description}</p>
