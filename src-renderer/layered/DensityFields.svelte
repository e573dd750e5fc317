<script lang="ts">
  import { densityOfType } from '../../src-common/data/layer-editing';
  import type { EarthLayer, LayerDensity } from '../../src-common/data/layered-model';
  import type { VelocityRelation } from '../../src-common/data/velocity';
  import Amount from './Amount.svelte';
  import ValueOrGrid from './ValueOrGrid.svelte';

  interface Props {
    layer: EarthLayer;
    profile?: boolean;
    change: (part: Partial<EarthLayer>) => void;
  }

  const { layer, profile, change }: Props = $props();
  const id = $props.id();
  const { density } = $derived(layer);

  const TYPES: Record<LayerDensity['type'], string> = {
    constant: 'The same at every depth',
    burial: 'Rises with burial',
    velocity: 'From a P-wave velocity',
  };
  const RELATIONS: Record<VelocityRelation, string> = {
    'nafe-drake': 'Nafe-Drake',
    gardner: 'Gardner',
  };

  /** An emptied field keeps its value. */
  const setter =
    (key: string) =>
    (value: unknown): void => {
      if (value !== undefined) change({ density: { ...density, [key]: value } });
    };
</script>

<div class="settings">
  <label for="{id}-type">Kind</label>
  <select
    id="{id}-type"
    value={density.type}
    onchange={({ currentTarget: { value } }) =>
      change({ density: densityOfType(density, value as LayerDensity['type']) })}
  >
    {#each Object.entries(TYPES) as [type, text] (type)}<option value={type}>{text}</option>{/each}
  </select>
  {#if density.type === 'constant'}
    <ValueOrGrid
      {profile}
      label="Density"
      quantity="density"
      value={density.value}
      change={setter('value')}
    />
  {:else if density.type === 'burial'}
    <ValueOrGrid
      {profile}
      label="At its top"
      quantity="density"
      value={density.surface}
      change={setter('surface')}
    />
    <ValueOrGrid
      {profile}
      label="At great depth"
      quantity="density"
      value={density.deep}
      change={setter('deep')}
    />
    <Amount label="Depth scale" quantity="length" value={density.scale} change={setter('scale')} />
  {:else}
    <ValueOrGrid
      {profile}
      label="Velocity"
      quantity="velocity"
      value={density.velocity}
      change={setter('velocity')}
    />
    <label for="{id}-relation">Relation</label>
    <select
      id="{id}-relation"
      value={density.relation}
      onchange={({ currentTarget }) => setter('relation')(currentTarget.value)}
    >
      {#each Object.entries(RELATIONS) as [relation, text] (relation)}<option value={relation}>
          {text}
        </option>{/each}
    </select>
  {/if}
  <Amount
    label="Density uncertainty"
    quantity="density"
    value={density.uncertainty}
    placeholder="None: it is fixed"
    change={(uncertainty) => change({ density: { ...density, uncertainty } })}
  />
  <Amount
    label="Interval velocity"
    quantity="velocity"
    value={layer.velocity}
    placeholder="For seismic lines in time"
    change={(velocity) => change({ velocity })}
  />
</div>
