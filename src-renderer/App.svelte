<script lang="ts">
  import ImportDialog from './import/ImportDialog.svelte';
  import { imports } from './import/imports.svelte';
  import { manual } from './manual/reader.svelte';
  import { runMenuCommand, runShortcut } from './shell/commands';
  import Disconnected from './shell/Disconnected.svelte';
  import DropZone from './shell/DropZone.svelte';
  import FilePicker from './shell/FilePicker.svelte';
  import Toasts from './shell/Toasts.svelte';
  import TopBar from './shell/TopBar.svelte';
  import Welcome from './shell/Welcome.svelte';
  import Workbench from './shell/Workbench.svelte';
  import { desktop } from './state/api';
  import { app } from './state/app.svelte';
  import { picker } from './state/files.svelte';
  import { theme } from './state/theme.svelte';
  import { workspace } from './state/workspace.svelte';

  desktop?.onMenu(runMenuCommand);

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'F1') return runShortcut(event);
    // Unlike the other shortcuts, it works over a dialog too.
    event.preventDefault();
    manual.shown = !manual.shown;
  }

  /** A double click presses a button once, even if another has taken its place under the pointer. */
  function onclickcapture(event: MouseEvent): void {
    if (event.detail < 2 || !(event.target as Element).closest('.button')) return;
    event.preventDefault();
    event.stopPropagation();
  }

  // Before the views' own effects, which read the theme's colours.
  $effect.pre(() => {
    document.documentElement.dataset.theme = theme.name;
  });
</script>

<svelte:head><title>{app.project ? `${app.project.name} – Isogal` : 'Isogal'}</title></svelte:head>
<svelte:window {onkeydown} {onclickcapture} onpagehide={() => workspace.flush()} />

<div class="panel" inert={app.lost}>
  <TopBar />
  {#if app.project}
    {#key app.project.opening}<Workbench />{/key}
  {:else if app.state}
    <Welcome />
  {/if}
</div>
{#if app.lost}
  <Disconnected />
{:else}
  {#if imports.current}<ImportDialog file={imports.current} />{/if}
  {#if picker.request}{#key picker.request}<FilePicker request={picker.request} />{/key}{/if}
  <Toasts />
{/if}
{#if manual.shown}
  {#await import('./manual/Manual.svelte') then { default: Manual }}<Manual />{/await}
{/if}
<DropZone />
