<script lang="ts" module>
  /** The ids that the user chose. They outlast a look at another view, but not a new run. */
  let chosen = $state.raw<{ ids: number[]; when: string }>();
</script>

<script lang="ts">
  import Swap from '@lucide/svelte/icons/arrow-left-right';
  import Columns from '@lucide/svelte/icons/columns-2';
  import type { Run } from '../../src-main/api/types';
  import { layersOfRun } from '../state/tree';
  import { app } from '../state/app.svelte';
  import Empty from '../ui/Empty.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { type Pair, latestPair } from './pair';
  import PairView from './PairView.svelte';

  const finished = $derived(
    app.runs.filter(({ status, outputs }) => status === 'done' && Object.keys(outputs).length > 0),
  );
  const now = $derived(`${app.project?.opening}/${finished.at(-1)?.id}`);
  const pair = $derived.by((): Pair | undefined => {
    const ids = chosen?.when === now ? chosen.ids : [];
    const [first, second] = ids.map((id) => finished.find((run) => run.id === id));
    return first && second ? [first, second] : latestPair(finished);
  });
  const ids = $derived(pair?.map(({ id }) => id) ?? []);

  function choose(next: number[]): void {
    chosen = { ids: next, when: now };
  }

  function describe(run: Run): string {
    const name = layersOfRun(run, app.layers).at(0)?.name;
    return `#${run.id} ${name ? `${name} · ` : ''}${app.titleOf(run)}`;
  }
</script>

{#snippet picker(side: number)}
  <label class="row grow">
    <span class="label">{'AB'[side]}</span>
    <select
      aria-label="Run {'AB'[side]}"
      value={String(ids[side])}
      onchange={(event) => choose(ids.with(side, Number(event.currentTarget.value)))}
    >
      {#each finished.toReversed() as run (run.id)}
        <option value={String(run.id)}>{describe(run)}</option>
      {/each}
    </select>
  </label>
{/snippet}

{#if pair}
  <div class="panel">
    <header class="row">
      {@render picker(0)}
      <IconButton icon={Swap} label="Swap A and B" run={() => choose(ids.toReversed())} />
      {@render picker(1)}
    </header>
    {#key ids.join()}<PairView {pair} />{/key}
  </div>
{:else}
  <Empty
    icon={Columns}
    text="Two finished runs are compared here. Make the second with “Edit and run again”."
  />
{/if}

<style>
  header {
    flex: none;
    padding: 8px 12px;
    border-bottom: 1px solid var(--border);
  }
</style>
