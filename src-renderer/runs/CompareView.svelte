<script lang="ts">
  import Swap from '@lucide/svelte/icons/arrow-left-right';
  import Columns from '@lucide/svelte/icons/columns-2';
  import { app } from '../state/app.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Empty from '../ui/Empty.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { type Side, choosePair, latestPair, mainSide, sideName } from './pair';
  import PairView from './PairView.svelte';

  const finished = $derived(
    app.runs.filter(({ status, outputs }) => status === 'done' && Object.keys(outputs).length > 0),
  );
  const chosen = $derived(
    workspace.stored.compared.flatMap(({ run: id, output }): Side[] => {
      const run = finished.find((each) => each.id === id);
      return run && output in run.outputs ? [{ run, output }] : [];
    }),
  );
  const sides = $derived(chosen.length === 2 ? chosen : latestPair(finished).map(mainSide));

  function chooseRun(side: number, id: number): void {
    const [run, { output }] = [app.runById(id), sides[side]];
    if (run) choosePair(sides.with(side, output in run.outputs ? { run, output } : mainSide(run)));
  }

  /** Like is compared with like, so another run follows while it shows the same output. */
  function chooseOutput(side: number, output: string): void {
    const [own, other] = [sides[side], sides[1 - side]];
    const follows =
      other.run !== own.run && other.output === own.output && output in other.run.outputs;
    choosePair(sides.map((each) => (each === own || follows ? { ...each, output } : each)));
  }
</script>

{#snippet picker(side: number)}
  {@const { run, output } = sides[side]}
  <div class="row grow">
    <span class="label">{'AB'[side]}</span>
    <div class="stack tight grow">
      <select
        aria-label="Run {'AB'[side]}"
        value={String(run.id)}
        onchange={(event) => chooseRun(side, Number(event.currentTarget.value))}
      >
        {#each finished.toReversed() as each (each.id)}
          <option value={String(each.id)}>
            #{each.id}
            {sideName(mainSide(each))}{each.replacedBy ? ' (earlier)' : ''} · {app.titleOf(each)}
          </option>
        {/each}
      </select>
      <select
        aria-label="Output {'AB'[side]}"
        value={output}
        onchange={(event) => chooseOutput(side, event.currentTarget.value)}
      >
        {#each Object.keys(run.outputs) as key (key)}
          <option value={key}>{sideName({ run, output: key })}</option>
        {/each}
      </select>
    </div>
  </div>
{/snippet}

{#if sides.length === 2}
  <div class="panel">
    <header class="row">
      {@render picker(0)}
      <IconButton icon={Swap} label="Swap A and B" run={() => choosePair(sides.toReversed())} />
      {@render picker(1)}
    </header>
    {#key sides.map(({ run, output }) => `${run.id} ${output}`).join()}
      <PairView pair={[sides[0], sides[1]]} />
    {/key}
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
