<script lang="ts">
  import { formatRoles } from '../../src-common/data/column-roles';
  import { LOCAL, crsLabel } from '../../src-common/data/crs';
  import { factsOf } from '../layers/kinds';
  import Facts from '../ui/Facts.svelte';
  import { counted } from '../../src-common/data/format';
  import Modal from '../ui/Modal.svelte';
  import Notes from '../ui/Notes.svelte';
  import Notice from '../ui/Notice.svelte';
  import StatusIcon from '../ui/StatusIcon.svelte';
  import ColumnTable from './ColumnTable.svelte';
  import { type PendingFile, imports } from './imports.svelte';
  import ImportSettings from './ImportSettings.svelte';
  import TextOptions from './TextOptions.svelte';

  let { file }: { file: PendingFile } = $props();
  const { preview } = $derived(file);
  const several = $derived(imports.files.length > 1);
  const close = (): void => void (imports.files = []);

  // Once all are read, start at a file that needs an answer.
  $effect(() => {
    if (imports.reading || imports.chosen === file) return;
    imports.chosen = imports.files.find(({ ready }) => !ready) ?? file;
  });

  /** Lets Enter import a file that needs nothing said, unless the user is already at a control. */
  function takeFocus(button: HTMLElement): void {
    if (
      file.ready &&
      !imports.reading &&
      !document.activeElement?.matches('input, select, button, summary')
    )
      button.focus();
  }
</script>

<Modal
  title={several
    ? `Import ${counted(imports.files.length, 'file')}`
    : file.replaces
      ? `Replace ${file.name} with ${file.fileName}`
      : `Import ${file.fileName}`}
  width={1040}
  onclose={close}
  onsubmit={() => imports.start()}
>
  {#if several}
    <nav aria-label="Files">
      {#each imports.files as each (each)}
        <button
          type="button"
          class="item"
          aria-current={each === file}
          onclick={() => (imports.chosen = each)}
        >
          <StatusIcon
            status={each.busy ? 'running' : each.error ? 'failed' : each.ready ? 'done' : 'warned'}
          />
          <span class="clip">{each.fileName}</span>
        </button>
      {/each}
    </nav>
  {/if}
  {#if file.error}
    <Notice tone="error">{file.error}</Notice>
  {:else if file.question}
    <Notice tone="warning">{file.question}</Notice>
  {:else if file.neighbour}
    {@const { name, crs } = file.neighbour}
    {@const own = file.preview?.summary?.crs ?? LOCAL}
    <Notice tone="warning">
      <div class="row">
        <p class="grow">
          This file names no coordinate system, but its positions fall on “{name}” if they are in
          {crsLabel(crs)}.
        </p>
        <button type="button" class="button" onclick={() => file.change({ crs })}>
          Use {crsLabel(crs)}
        </button>
        <button type="button" class="button" onclick={() => file.change({ crs: own })}>
          Keep {own.kind === 'local' ? 'local metres' : 'WGS 84'}
        </button>
      </div>
    </Notice>
  {/if}
  {#key file}
    {#if preview}
      {#if preview.table}<ColumnTable {file} table={preview.table} data={preview.variable} />{/if}
      <div class="halves">
        <div class="stack">
          <ImportSettings {file} {preview} />
          {#if preview.table}<TextOptions {file} />{/if}
        </div>
        <section
          class="outcome stack tight"
          aria-label="What will be imported"
          aria-busy={file.busy}
        >
          <h3 class="heading">What will be imported</h3>
          {#if preview.summary && !file.error}
            <Facts facts={[['Format', preview.format], ...factsOf(preview.summary)]} />
          {:else}
            <p class="muted">Nothing, until the matter above is settled.</p>
          {/if}
          {#if preview.roles?.length && !file.error}
            <p class="muted">Takes {formatRoles(preview.roles)}.</p>
          {/if}
          <Notes notes={preview.notes} />
        </section>
      </div>
    {:else if file.busy}
      <p class="row muted"><StatusIcon status="running" /> Reading the file…</p>
    {/if}
  {/key}
  {#snippet footer()}
    {#if several}<button type="button" class="button" onclick={() => imports.remove(file)}>
        Leave this file out
      </button>{/if}
    <span class="grow"></span>
    <button type="button" class="button" onclick={close}>Cancel</button>
    <button
      class="button primary"
      disabled={imports.ready.length === 0 || imports.reading || imports.starting}
      {@attach takeFocus}
    >
      {several && imports.ready.length > 0 && !imports.reading
        ? `Import ${counted(imports.ready.length, 'file')}`
        : file.replaces
          ? 'Replace'
          : 'Import'}
    </button>
  {/snippet}
</Modal>

<style>
  nav {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
  }
  nav .item {
    width: auto;
    max-width: 320px;
  }
  .halves {
    display: grid;
    grid-template-columns: 1fr 1fr;
    align-items: start;
    gap: 24px;
  }
  .outcome {
    gap: 6px;
    padding: 10px 14px;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface-raised);
  }
  .outcome[aria-busy='true'] {
    opacity: 0.6;
  }
</style>
