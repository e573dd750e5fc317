<script lang="ts">
  import LoaderCircle from '@lucide/svelte/icons/loader-circle';
  import Ruler from '@lucide/svelte/icons/ruler';
  import Scan from '@lucide/svelte/icons/scan';
  import { Tabs } from 'bits-ui';
  import type { Layout } from '../../src-common/data/page-layout';
  import type { StoredLayout } from '../../src-main/api/types';
  import { exportFigure } from './export-figure';
  import { app } from '../state/app.svelte';
  import { workspace } from '../state/workspace.svelte';
  import type { Command } from '../ui/command';
  import IconButton from '../ui/IconButton.svelte';
  import Notice from '../ui/Notice.svelte';
  import { ARRANGEMENTS, type Arrangement } from './frames';
  import LayoutChooser from './LayoutChooser.svelte';
  import Menu from '../ui/Menu.svelte';
  import { likelyLayers, mainLayer } from './pages';
  import PageSettings from './PageSettings.svelte';
  import PanelSettings from './PanelSettings.svelte';
  import { addPanel, addView, arrange, nameOfView } from './panels';
  import { type DrawnPage, Preview } from './preview.svelte';
  import Sheet from './Sheet.svelte';

  const { stored, layout }: { stored: StoredLayout; layout: Layout } = $props();
  const preview = new Preview();
  const { drawn } = $derived(preview);
  let actualSize = $state(false);
  let tab = $state('page');
  let chosen = $state(0);
  let adding = $state(false);
  const index = $derived(Math.min(chosen, layout.panels.length - 1));
  const busy = $derived(preview.busy || adding);

  function select(panel: number): void {
    [chosen, tab] = [panel, 'panel'];
  }

  function addition(label: string, add: () => unknown): Command {
    async function run(): Promise<void> {
      adding = true;
      try {
        await add();
        select(layout.panels.length - 1);
      } finally {
        adding = false;
      }
    }
    return { label, run };
  }

  function additions(page: DrawnPage): Command[][] {
    const [likely, { run }] = [likelyLayers(), workspace];
    const [main, layers] = [mainLayer(likely), likely.map(({ id }) => id)];
    const charts = run?.report?.charts.map(({ title }, chart) =>
      addition(`Chart: ${title}`, () =>
        addPanel(page, { type: 'chart', run: run.id, chart, title }),
      ),
    );
    return [
      [
        addition(main ? `Map of ${app.nameOf(main)}` : 'Map', () =>
          addPanel(page, { type: 'map', layers }),
        ),
      ],
      (['section', 'scene', 'globe'] as const).map((view) =>
        addition(nameOfView(view), () => addView(page, view)),
      ),
      charts ?? [],
    ];
  }

  const arrangements = Object.entries(ARRANGEMENTS).map(([way, label]) => ({
    label,
    run: () => drawn && arrange(drawn, way as Arrangement),
  }));
</script>

<div class="layout" data-view="layout" aria-busy={busy}>
  <div class="bar">
    <LayoutChooser {stored} />
    <span class="rule"></span>
    <Menu label="Add panel" groups={drawn ? additions(drawn) : []} disabled={!drawn} />
    <Menu label="Arrange" groups={[arrangements]} disabled={!drawn || layout.panels.length < 2} />
    <span class="grow"></span>
    {#if busy}<LoaderCircle size={15} class="spin" color="var(--text-muted)" />{/if}
    <IconButton
      icon={Scan}
      label="Fit the page"
      pressed={!actualSize}
      run={() => (actualSize = false)}
    />
    <IconButton
      icon={Ruler}
      label="Actual size"
      pressed={actualSize}
      run={() => (actualSize = true)}
    />
    <button type="button" class="button primary" onclick={exportFigure}>Export…</button>
  </div>
  <div class="preview panel">
    <div class="notices stack tight">
      {#if preview.fault}<Notice tone="error">{preview.fault}</Notice>{/if}
      {#each new Set(drawn?.warnings) as warning (warning)}
        <Notice tone="warning">{warning}</Notice>
      {/each}
    </div>
    {#if drawn}
      <Sheet
        {layout}
        {drawn}
        {actualSize}
        selected={tab === 'panel' ? index : undefined}
        {select}
      />
    {/if}
  </div>
  <section class="side panel" aria-label="Layout settings">
    <Tabs.Root class="panel" bind:value={tab}>
      <Tabs.List class="bar" aria-label="Settings of">
        <Tabs.Trigger class="tab" value="page">Page</Tabs.Trigger>
        <Tabs.Trigger class="tab" value="panel">Panel</Tabs.Trigger>
      </Tabs.List>
      <div class="scroll stack" role="tabpanel" aria-label={tab === 'page' ? 'Page' : 'Panel'}>
        {#if tab === 'page'}
          <PageSettings {layout} {drawn} />
        {:else if index >= 0}
          <PanelSettings {layout} {drawn} {index} {select} />
        {:else}
          <p class="muted">
            The page is empty. Use Add panel to put a map, a view or a chart on it.
          </p>
        {/if}
      </div>
    </Tabs.Root>
  </section>
</div>

<style>
  .layout {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) min(320px, 45%);
    height: 100%;
  }
  .layout > .bar {
    grid-column: 1 / -1;
    gap: 6px;
    height: 42px;
    padding-right: 12px;
  }
  .rule {
    height: 20px;
    margin: 0 4px;
    border-left: 1px solid var(--border);
  }
  .preview {
    background: var(--surface-sunken);
  }
  .notices {
    flex: none;
    max-height: 30%;
    overflow: auto;
  }
  .notices:has(:global(.notice)) {
    padding: 10px 16px 0;
  }
  .side :global(.settings) {
    grid-template-columns: 78px minmax(0, 1fr);
  }
  .side {
    border-left: 1px solid var(--border);
  }
</style>
