<!-- All of one layer of a model: where its top comes from, and its density. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { messageOf } from '../../src-common/data/errors';
  import { type LayeredModel, withLayer } from '../../src-common/data/layered-model';
  import { editModel } from '../state/layered';
  import Modal from '../ui/Modal.svelte';
  import Notice from '../ui/Notice.svelte';
  import DensityFields from './DensityFields.svelte';
  import TopFields from './TopFields.svelte';

  interface Props {
    /** The id of the project's layer that holds the model. */
    holder: number;
    model: LayeredModel;
    index: number;
    onclose: () => void;
  }

  const { holder, model, index, onclose }: Props = $props();
  let layer = $state.raw(untrack(() => model.layers[index]));
  // It stays while fields change: to go on leaving one would move Apply from under the click.
  let fault = $state('');

  async function apply(): Promise<void> {
    try {
      await editModel(holder, `Change ${layer.name} in`, (now) => withLayer(now, index, layer));
      onclose();
    } catch (error) {
      fault = messageOf(error);
    }
  }
</script>

<Modal title="Layer {layer.name}" width={860} {onclose} onsubmit={apply}>
  <div class="parts">
    <section class="stack" aria-label="Top">
      <h3 class="heading">Top, below sea level</h3>
      <TopFields
        {model}
        top={layer.top}
        change={(part) => (layer = { ...layer, top: { ...layer.top, ...part } })}
      />
    </section>
    <section class="stack" aria-label="Rock">
      <h3 class="heading">Density and velocity</h3>
      <DensityFields
        {layer}
        profile={model.profile}
        change={(part) => (layer = { ...layer, ...part })}
      />
    </section>
  </div>
  {#if fault}<Notice tone="error">{fault}</Notice>{/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={onclose}>Cancel</button>
    <button class="button primary">Apply</button>
  {/snippet}
</Modal>

<style>
  .parts {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 28px;
  }
</style>
