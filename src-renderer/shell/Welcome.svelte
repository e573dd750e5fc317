<script lang="ts">
  import BookOpen from '@lucide/svelte/icons/book-open';
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Import from '@lucide/svelte/icons/import';
  import Mountain from '@lucide/svelte/icons/mountain';
  import { BASIN_TOOL } from '../../src-common/data/basin';
  import { startWith } from '../forms/forms';
  import { manual } from '../manual/reader.svelte';
  import { chooseProject, newProject, openProject } from '../state/actions';
  import { chooseData } from '../import/choose';
  import { call } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { formatDate } from '../../src-common/data/format';
  import logo from './logo.svg';

  const basin = $derived(app.catalogue.tools.find(({ name }) => name === BASIN_TOOL));
  const topics = $derived(new Set(app.catalogue.examples.map(({ topic }) => topic)));
</script>

<main class="scroll">
  <div class="page">
    <header>
      <img src={logo} alt="" width="52" height="52" />
      <div class="grow">
        <h1>Isogal</h1>
        <p class="muted">
          Gravity interpretation, from readings to a depth map · {app.state?.version}
        </p>
      </div>
      <button class="button" onclick={() => manual.show({ page: 'README' })}>
        <BookOpen size={16} /> Manual and tutorials
      </button>
    </header>
    <div class="stack">
      <h2 class="heading">Start</h2>
      {#if basin}
        <button class="job row" onclick={() => attempt(() => startWith(basin, 'Basin'))}>
          <Mountain size={26} strokeWidth={1.5} />
          <span class="grow entry">
            <span class="title">{basin.title}</span>
            <span>
              From stations, terrain, outcrop and wells to a thickness map, its uncertainty and a
              volume.
            </span>
          </span>
        </button>
      {/if}
      <button class="drop stack tight" onclick={() => attempt(chooseData)}>
        <Import size={24} strokeWidth={1.5} color="var(--accent)" />
        <span class="title">Drop a survey or a grid here</span>
        <span class="muted">or click to choose files. A project is made for them.</span>
      </button>
      <div class="row">
        <button class="button grow" onclick={() => attempt(newProject)}>
          <FilePlus size={16} /> New project
        </button>
        <button class="button grow" onclick={() => attempt(chooseProject)}>
          <FolderOpen size={16} /> Open project
        </button>
      </div>
      <section class="recent" aria-label="Recent">
        <h2 class="heading">Recent</h2>
        {#each app.state?.recent ?? [] as { path, name, opened } (path)}
          <button class="item" title={path} onclick={() => attempt(() => openProject(path))}>
            <span class="grow entry">
              <span class="label clip">{name}</span>
              <span class="hint clip">{path}</span>
            </span>
            <span class="hint">{formatDate(opened)}</span>
          </button>
        {:else}
          <p class="muted">Projects that you open will be listed here.</p>
        {/each}
      </section>
    </div>
    <section class="stack" aria-label="Examples">
      <h2 class="heading">Examples, on synthetic data</h2>
      {#each topics as topic (topic)}
        {@const examples = app.catalogue.examples.filter((each) => each.topic === topic)}
        <details name="topic">
          <summary>
            <span class="label">{topic}</span>
            <span class="hint">· {examples.length} examples</span>
          </summary>
          {#each examples as { name, title, summary } (name)}
            <button
              class="example entry"
              onclick={() => attempt(() => call('example/start', { name }))}
            >
              <span class="label">{title}</span>
              <span class="hint">{summary}</span>
            </button>
          {/each}
        </details>
      {/each}
    </section>
  </div>
</main>

<style>
  .page {
    display: grid;
    grid-template-columns: 1fr 1fr;
    align-items: start;
    gap: 32px 48px;
    max-width: 940px;
    margin: 6vh auto 24px;
    padding: 0 20px;
  }
  header {
    display: flex;
    grid-column: 1 / -1;
    align-items: center;
    gap: 16px;
  }
  h1 {
    font-size: 26px;
    font-weight: 650;
    letter-spacing: -0.02em;
    line-height: 1.2;
  }
  .job {
    padding: 16px 18px;
    border-radius: 10px;
    background: var(--accent);
    color: var(--surface-raised);
  }
  .job:hover {
    filter: brightness(1.08);
  }
  .drop {
    align-items: center;
    padding: 28px;
    border: 1.5px dashed var(--border-strong);
    border-radius: 10px;
    background: var(--surface-raised);
  }
  .button {
    height: 34px;
  }
  .row .button {
    flex: 1;
  }
  .row {
    gap: 12px;
  }
  .recent {
    margin-top: 16px;
  }
  .recent h2 {
    margin-bottom: 8px;
  }
  .recent .item {
    width: calc(100% + 16px);
    margin: 0 -8px;
  }
  .entry {
    display: grid;
    gap: 2px;
  }
  details {
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface-raised);
  }
  summary,
  .example {
    padding: 10px 14px;
  }
  .example {
    width: 100%;
    border-top: 1px solid var(--border);
  }
  .drop:hover {
    border-color: var(--accent);
  }
  .example:hover .label {
    color: var(--accent);
  }
</style>
