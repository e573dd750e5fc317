<script lang="ts">
  import TableIcon from '@lucide/svelte/icons/table-2';
  import { gridToTable } from '../../src-common/data/reshape';
  import LayerTable from '../layered/LayerTable.svelte';
  import WithLineProfile from './WithLineProfile.svelte';
  import MapView from '../map/MapView.svelte';
  import { app } from '../state/app.svelte';
  import { datasetOf } from '../state/datasets';
  import { withData } from '../state/shown.svelte';
  import { theme } from '../state/theme.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Empty from '../ui/Empty.svelte';
  import Split from '../ui/Split.svelte';
  import TableRows from './TableRows.svelte';

  const summary = $derived(app.summaryOf(workspace.layer));
  const tabular = $derived(summary?.kind === 'table' || summary?.kind === 'grid');
  const shown = $derived(tabular && workspace.layer ? withData(workspace.layer) : undefined);
  const dataset = $derived(shown?.dataset);
  const table = $derived(dataset?.kind === 'grid' ? gridToTable(dataset) : dataset);
  const model = $derived(
    summary?.kind === 'layers' && workspace.layer ? datasetOf(workspace.layer) : undefined,
  );
  const mapped = $derived(workspace.stored.tableMap && summary?.region !== undefined);
</script>

{#snippet map()}
  <div class="map">
    <MapView
      layers={shown ? [shown] : []}
      selected={shown?.layer.id}
      theme={theme.name}
      selectedRows={workspace.rows}
      onSelectRows={(layer, rows) => workspace.selectRows(layer, rows)}
      onCursor={(cursor) => (workspace.cursor = cursor)}
    />
  </div>
{/snippet}
{#snippet rows()}
  {#if shown && table?.kind === 'table'}
    <WithLineProfile layer={shown.layer} {table}>
      <TableRows layer={shown.layer} {table} />
    </WithLineProfile>
  {/if}
{/snippet}

{#if model?.kind === 'layers' && workspace.layer}
  <LayerTable holder={workspace.layer.id} {model} />
{:else if !tabular}
  <Empty icon={TableIcon} text="Select a survey or a grid among the layers to see its rows." />
{:else if shown}
  {#key shown.layer.id}
    <Split
      name="table"
      direction="vertical"
      panes={[
        { label: 'map', content: map, size: 44, min: 20, hidden: !mapped },
        { label: 'table', content: rows, min: 20 },
      ]}
    />
  {/key}
{/if}

<style>
  .map {
    position: relative;
    height: 100%;
  }
</style>
