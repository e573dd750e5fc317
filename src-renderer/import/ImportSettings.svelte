<script lang="ts">
  import type { Preview, ReadOptions } from '../../src-common/data/reading';
  import { ALL_QUANTITIES, type Quantity } from '../../src-common/data/units';
  import CrsPicker from '../ui/CrsPicker.svelte';
  import { isAxis } from '../../src-common/data/table';
  import type { PendingFile } from './imports.svelte';
  import { carriedUnit, meaningLabel } from './meanings';
  import MeshSettings from './MeshSettings.svelte';
  import UnitSelect from './UnitSelect.svelte';

  let { file, preview }: { file: PendingFile; preview: Preview } = $props();
  const id = $props.id();
  const SHORT_DATE = /^\d\d?[-/]\d\d?[-/]\d\d(\d\d)?\b(?![.\d])/;

  const { summary, table, variables } = $derived(preview);
  const { options } = $derived(file);
  const stated = $derived(summary?.kind === 'grid' && summary.quantity !== 'number');

  function setQuantity(value: string): void {
    const quantity = (value || undefined) as Quantity | undefined;
    void file.change({
      quantity,
      unit:
        quantity &&
        carriedUnit(
          quantity,
          options.unit ?? (summary?.kind === 'grid' ? summary.unit : undefined),
        ),
    });
  }
</script>

<div class="settings">
  <label for="{id}-name">Layer name</label>
  <input id="{id}-name" autocomplete="off" disabled={!!file.replaces} bind:value={file.name} />
  {#if preview.sheets && preview.sheets.length > 1}
    <label for="{id}-sheet">Worksheet</label>
    <select
      id="{id}-sheet"
      value={preview.sheet}
      onchange={({ currentTarget: { value: sheet } }) =>
        file.change({ sheet, columns: undefined, variable: undefined, as: undefined })}
    >
      {#each preview.sheets as name (name)}<option value={name}>{name}</option>{/each}
    </select>
  {/if}
  {#if variables.length > 1}
    <label for="{id}-variable">{table ? 'Data column' : 'Variable'}</label>
    <select
      id="{id}-variable"
      value={preview.variable ?? ''}
      onchange={(event) => file.change({ variable: event.currentTarget.value })}
    >
      {#if preview.variable === undefined}<option value="" disabled>Choose…</option>{/if}
      {#each variables as name, i (i)}<option value={name}>{name}</option>{/each}
    </select>
  {/if}
  {#if table?.rows.some((row) => row.some((cell) => SHORT_DATE.test(cell)))}
    <label for="{id}-order">Dates are</label>
    <select
      id="{id}-order"
      value={options.dateOrder ?? ''}
      onchange={({ currentTarget: { value } }) =>
        file.change({
          dateOrder: (value || undefined) as ReadOptions['dateOrder'],
          columns: undefined,
        })}
    >
      <option value="">As the file shows</option>
      <option value="day-first">Day first</option>
      <option value="month-first">Month first</option>
    </select>
  {/if}
  {#if table?.columns.some(({ quantity }) => quantity === 'time')}
    <label for="{id}-zone">Time zone</label>
    <input
      id="{id}-zone"
      autocomplete="off"
      placeholder="From the file, or such as UTC+10"
      value={options.timeZone ?? ''}
      onchange={(event) => file.change({ timeZone: event.currentTarget.value.trim() || undefined })}
    />
  {/if}
  {#if table?.lattice}
    <label for="{id}-as">Import as</label>
    <select
      id="{id}-as"
      value={options.as ?? summary?.kind}
      onchange={(event) => file.change({ as: event.currentTarget.value as 'grid' | 'table' })}
    >
      <option value="grid">A grid of the data column</option>
      <option value="table">Stations, with every column</option>
    </select>
  {/if}
  {#if preview.format === 'GeoTIFF' || options.as === 'picture'}
    <label for="{id}-as">Import as</label>
    <select
      id="{id}-as"
      value={options.as ?? 'grid'}
      onchange={(event) => file.change({ as: event.currentTarget.value as 'grid' | 'picture' })}
    >
      <option value="grid">A grid of values</option>
      <option value="picture">A picture, such as a scan in grey</option>
    </select>
  {/if}
  {#if preview.meshFiles}
    <MeshSettings {file} meshFiles={preview.meshFiles} />
  {:else if preview.format === 'SEG-Y'}
    <label for="{id}-domain">Samples are in</label>
    <select
      id="{id}-domain"
      value={options.quantity ?? (summary?.kind === 'seismic' ? summary.domain : '')}
      onchange={(event) => file.change({ quantity: event.currentTarget.value as Quantity })}
    >
      <option value="" disabled>Choose…</option>
      <option value="depth">Depth</option>
      <option value="time">Two-way time</option>
    </select>
  {:else if !table && (summary?.kind ?? 'grid') === 'grid'}
    <label for="{id}-quantity">Values are</label>
    <div class="row">
      <select
        id="{id}-quantity"
        value={options.quantity ?? ''}
        onchange={(event) => setQuantity(event.currentTarget.value)}
      >
        <option value="">
          {stated || options.quantity ? 'As the file says' : 'Not stated in the file'}
        </option>
        {#each ALL_QUANTITIES.filter((each) => !isAxis(each)) as quantity (quantity)}
          <option value={quantity}>{meaningLabel(quantity)}</option>
        {/each}
      </select>
      {#if options.quantity}<UnitSelect
          label="Unit of the values"
          quantity={options.quantity}
          unit={options.unit}
          onchange={(unit) => file.change({ unit })}
        />{/if}
    </div>
  {/if}
  {#if summary?.kind !== 'harmonics' && summary?.kind !== 'picture'}
    <label for="{id}-crs">Coordinate system</label>
    <CrsPicker
      control={{ id: `${id}-crs` }}
      crs={options.crs ?? summary?.crs}
      unset="From the file"
      onchange={(crs) => file.change({ crs })}
    />
  {/if}
</div>
