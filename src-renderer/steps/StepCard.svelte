<script lang="ts">
  import Import from '@lucide/svelte/icons/import';
  import GitBranch from '@lucide/svelte/icons/git-branch';
  import Pencil from '@lucide/svelte/icons/pencil';
  import FileInput from '@lucide/svelte/icons/file-input';
  import { branchRun, editRun } from '../forms/forms';
  import { chooseReplacement } from '../import/choose';
  import { openRun, statusOf } from '../runs/record';
  import { zoomTo } from '../state/actions';
  import { app } from '../state/app.svelte';
  import { fileNameOf } from '../state/files.svelte';
  import { layersOfRun } from '../state/tree';
  import { workspace } from '../state/workspace.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import StatusIcon from '../ui/StatusIcon.svelte';
  import { NODE, type StepNode } from './graph';

  let { node }: { node: StepNode } = $props();
  const run = $derived('run' in node ? node.run : undefined);
  const layer = $derived('run' in node ? layersOfRun(node.run, app.layers).at(0) : node.layer);
  const title = $derived(
    run
      ? `#${run.id} ${app.titleOf(run)}`
      : layer?.origin?.path
        ? fileNameOf(layer.origin.path)
        : 'Data',
  );
  const name = $derived(layer ? app.nameOf(layer) : title);
  const stale = $derived(!!(run ?? layer)?.outOfDate);
  const current = $derived(
    run ? workspace.layer?.source?.run === run.id : workspace.layer?.id === layer?.id,
  );

  function open(): void {
    if (run) openRun(run);
    else if (layer) workspace.reveal(layer);
  }
</script>

<li
  class="row"
  class:stale
  class:data={!run}
  aria-label={name}
  aria-current={current}
  style:left="{node.x - NODE.width / 2}px"
  style:top="{node.y - NODE.height / 2}px"
  style:width="{NODE.width}px"
  style:height="{NODE.height}px"
  {@attach (card) => void (current && card.scrollIntoView({ block: 'nearest', inline: 'center' }))}
>
  <button
    class="grow"
    title="{name}. Double-click to zoom to it."
    onclick={open}
    ondblclick={() => layer && zoomTo(layer)}
  >
    <span class="row">
      {#if run}<StatusIcon status={stale ? 'stale' : statusOf(run)} />{:else}<Import
          size={15}
        />{/if}
      <span class="label clip">{name}</span>
    </span>
    <span class="hint clip">{title}</span>
    {#if stale}<span class="hint mark">Out of date</span>{/if}
  </button>
  <span class="actions">
    {#if run}
      <IconButton icon={Pencil} label="Edit this step" run={() => editRun(run)} />
      <IconButton icon={GitBranch} label="Branch from this step" run={() => branchRun(run)} />
    {:else if layer?.origin}
      <IconButton icon={FileInput} label="Replace file…" run={() => chooseReplacement(layer)} />
    {/if}
  </span>
</li>

<style>
  li {
    position: absolute;
    gap: 0;
    padding-right: 3px;
    border: 1px solid var(--border-strong);
    border-radius: 8px;
    background: var(--surface-raised);
  }
  .data {
    background: var(--surface);
  }
  .stale {
    border-color: var(--warning);
    border-style: dashed;
    background: color-mix(in srgb, var(--warning) 6%, var(--surface-raised));
  }
  [aria-current='true'] {
    box-shadow: 0 0 0 2px var(--accent);
  }
  button {
    display: grid;
    align-content: center;
    height: 100%;
    padding-left: 10px;
  }
  .mark {
    color: var(--warning);
  }
  .actions {
    display: grid;
  }
</style>
