<script lang="ts">
  import { type Layout, PAPERS, type Paper } from '../../src-common/data/page-layout';
  import Choice from './Choice.svelte';
  import { editor } from './editor.svelte';
  import NumberField from '../ui/NumberField.svelte';
  import type { DrawnPage } from './preview.svelte';
  import TextField from './TextField.svelte';

  const { layout, drawn }: { layout: Layout; drawn?: DrawnPage } = $props();

  const SIZES = Object.fromEntries(
    Object.entries(PAPERS).map(([paper, sides]) => [
      paper,
      `${paper[0].toUpperCase()}${paper.slice(1)} (${sides.map(Math.round).join(' × ')} mm)`,
    ]),
  ) as Record<Paper, string>;
  const TEXTS = [
    { key: 'title', label: 'Title' },
    { key: 'subtitle', label: 'Subtitle' },
    { key: 'author', label: 'Author' },
    { key: 'date', label: 'Date' },
    { key: 'notes', label: 'Notes', lines: 4 },
  ] as const;

  const margin = $derived(layout.margin ?? (drawn && Math.round(drawn.area.x)));
  const chosen = $derived(drawn && !drawn.layout.orientation ? ` (${drawn.orientation})` : '');
</script>

<div class="settings">
  <Choice
    label="Paper"
    value={layout.paper ?? 'A4'}
    options={SIZES}
    choose={(paper) => editor.change('Change paper', { paper })}
  />
  <Choice
    label="Orientation"
    value={layout.orientation}
    options={{ portrait: 'Portrait', landscape: 'Landscape' }}
    automatic="Best fit{chosen}"
    choose={(orientation) => editor.change('Turn page', { orientation })}
  />
  {#if margin !== undefined}
    <NumberField
      label="Margin (mm)"
      value={margin}
      min={0}
      max={50}
      set={(mm) => editor.change('Change margin', { margin: mm })}
    />
  {/if}
</div>
<h2 class="heading">Title block</h2>
<div class="settings">
  {#each TEXTS as { key, ...field } (key)}
    <TextField {...field} value={layout[key]} show={(text) => editor.try({ [key]: text })} />
  {/each}
</div>
