<!-- The layers of a layered model, from the top down. -->
<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Plus from '@lucide/svelte/icons/plus';
  import Settings from '@lucide/svelte/icons/settings-2';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { insertLayer, removeLayer, swapLayers } from '../../src-common/data/layer-editing';
  import type { LayeredModel } from '../../src-common/data/layered-model';
  import { layerColours } from '../../src-common/graphics/layered';
  import { editModel } from '../state/layered';
  import IconButton from '../ui/IconButton.svelte';
  import LayerDialog from './LayerDialog.svelte';
  import LayerTableRow from './LayerTableRow.svelte';

  interface Props {
    /** The id of the project's layer that holds the model. */
    holder: number;
    model: LayeredModel;
    selected?: number;
  }

  let { holder, model, selected = $bindable(0) }: Props = $props();
  let open = $state(false);
  const last = $derived(model.layers.length - 1);
  const index = $derived(Math.min(selected, last));
  const { name } = $derived(model.layers[index]);
  const colours = $derived(layerColours(model.layers));

  async function edit(action: string, change: typeof insertLayer, next: number): Promise<void> {
    const at = index;
    await editModel(holder, action, (now) => change(now, at));
    selected = next;
  }

  const move = (to: number): Promise<void> =>
    edit(`Move ${name} in`, (now, at) => swapLayers(now, at, to), to);
</script>

<section class="panel" aria-label="Layers of the model">
  <div class="row tools">
    <h3 class="heading grow clip">Model layers</h3>
    <IconButton
      icon={Plus}
      label="Add a layer under {name}"
      run={() => edit('Add a layer to', insertLayer, index + 1)}
    />
    <IconButton
      icon={ArrowUp}
      label="Move {name} up"
      disabled={index === 0}
      run={() => move(index - 1)}
    />
    <IconButton
      icon={ArrowDown}
      label="Move {name} down"
      disabled={index === last}
      run={() => move(index + 1)}
    />
    <IconButton
      icon={Trash}
      label="Remove {name} from the model"
      disabled={last === 0}
      run={() => edit(`Remove ${name} from`, removeLayer, index)}
    />
    <IconButton icon={Settings} label="Top and density of {name}…" run={() => (open = true)} />
  </div>
  <div class="rows">
    <table>
      <thead>
        <tr>
          <th>Name</th>
          <th class="wide">Top</th>
          <th class="free" title="An inversion may move its top">Free</th>
          <th class="number" title="Density">kg/m³</th>
          <th class="wide number" title="A density with an uncertainty is free in an inversion">
            ± kg/m³
          </th>
        </tr>
      </thead>
      <tbody>
        {#each model.layers as layer, i (i)}
          <LayerTableRow
            {holder}
            {layer}
            index={i}
            colour={colours[i]}
            current={i === index}
            select={() => (selected = i)}
            open={() => ([selected, open] = [i, true])}
          />
        {/each}
      </tbody>
    </table>
  </div>
</section>
{#if open}<LayerDialog {holder} {model} {index} onclose={() => (open = false)} />{/if}

<style>
  section {
    container-type: inline-size;
    font-size: 12px;
  }
  .tools {
    flex: none;
    gap: 0;
    height: 30px;
    padding: 0 4px 0 10px;
  }
  .rows {
    overflow: hidden auto;
  }
  table {
    width: 100%;
    max-width: 900px;
    border-collapse: collapse;
    table-layout: fixed;
  }
  th {
    padding: 0 8px;
    color: var(--text-muted);
    font-weight: 500;
    text-align: left;
    white-space: nowrap;
  }
  .free {
    width: 36px;
    padding: 0;
    text-align: center;
  }
  .number {
    width: 98px;
  }
  .wide.number {
    width: 68px;
  }
  @container (width < 430px) {
    table :global(.wide) {
      display: none;
    }
  }
</style>
