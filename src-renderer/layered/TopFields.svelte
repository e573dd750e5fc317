<script lang="ts">
  import { counted } from '../../src-common/data/format';
  import { groundOf, readTopPoints } from '../../src-common/data/layer-inputs';
  import { type LayeredModel, type Top, isGrid } from '../../src-common/data/layered-model';
  import { hasColumn } from '../../src-common/data/section/kinds';
  import type { Table } from '../../src-common/data/table';
  import { app } from '../state/app.svelte';
  import { loadDataset } from '../state/datasets';
  import { attempt } from '../state/messages.svelte';
  import Amount from './Amount.svelte';
  import ValueOrGrid from './ValueOrGrid.svelte';

  interface Props {
    model: LayeredModel;
    top: Top;
    change: (part: Top) => void;
  }

  const { model, top, change }: Props = $props();
  const id = $props.id();
  let notes = $state.raw<string[]>([]);

  const POINTS = [
    { key: 'picks', label: 'Picks', noun: 'pick' },
    { key: 'wells', label: 'Wells', noun: 'well' },
  ] as const;

  const tables = $derived(
    app.layers.filter((layer) => {
      const summary = app.summaryOf(layer);
      const placed = model.profile ? hasColumn(summary, 'distance') : summary?.region;
      return placed && (hasColumn(summary, 'depth') || hasColumn(summary, 'height'));
    }),
  );

  async function choosePoints(key: 'picks' | 'wells', select: HTMLSelectElement): Promise<void> {
    const choice = select.value;
    select.value = top[key] ? 'own' : 'none';
    if (choice === 'own') return;
    if (choice === 'none') return change({ [key]: undefined });
    const told: string[] = [];
    const table = (await loadDataset(Number(choice))) as Table;
    change({ [key]: (await readTopPoints(table, model, told, groundOf(model)))[key] });
    notes = told;
  }
</script>

<div class="settings">
  <ValueOrGrid
    profile={model.profile}
    label="Depth"
    quantity="depth"
    value={top.surface}
    none="From its picks, wells and known area"
    change={(surface) =>
      change({
        surface,
        band: undefined,
        sketched: undefined,
        free: top.free || surface === undefined,
      })}
  />
  {#each POINTS as { key, label, noun } (key)}
    {@const points = top[key]}
    <label for="{id}-{key}">{label}</label>
    <select
      id="{id}-{key}"
      value={points ? 'own' : 'none'}
      onchange={({ currentTarget }) => attempt(() => choosePoints(key, currentTarget))}
    >
      <option value="none">None</option>
      {#if points}<option value="own">{counted(points.length, noun)}</option>{/if}
      {#if tables.length > 0}
        <optgroup label="Tables in the project">
          {#each tables as layer (layer.id)}<option value={String(layer.dataset)}>
              {layer.name}
            </option>{/each}
        </optgroup>
      {/if}
    </select>
  {/each}
  <ValueOrGrid
    profile={model.profile}
    label="Known area"
    quantity="depth"
    value={top.known}
    none="None"
    gridOnly
    change={(known) => change({ known: isGrid(known) ? known : undefined })}
  />
  <span>Rules</span>
  <div class="stack tight">
    <label class="row">
      <input
        type="checkbox"
        checked={top.free}
        disabled={top.surface === undefined}
        onchange={() => change({ free: !top.free })}
      />
      Free: an inversion may move it
    </label>
    {#if !top.free}
      <label class="row">
        <input type="checkbox" checked={top.clip} onchange={() => change({ clip: !top.clip })} />
        Clip it where it rises through the top above
      </label>
    {/if}
  </div>
  {#if top.free}
    <ValueOrGrid
      profile={model.profile}
      label="Minimum depth"
      quantity="depth"
      value={top.ceiling}
      none="No limit"
      change={(ceiling) => change({ ceiling })}
    />
    <ValueOrGrid
      profile={model.profile}
      label="Maximum depth"
      quantity="depth"
      value={top.floor}
      none="No limit"
      change={(floor) => change({ floor })}
    />
    {#if top.surface !== undefined}
      <Amount
        label="Depth uncertainty"
        quantity="length"
        value={top.uncertainty}
        placeholder="From the data"
        change={(uncertainty) => change({ uncertainty })}
      />
    {/if}
  {/if}
</div>
{#each notes as note (note)}<p class="hint">{note}</p>{/each}
