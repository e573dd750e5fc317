<script lang="ts" module>
  import type { FigureSubject, PageSize } from '../../src-main/api/types';

  /** A figure to export. The user may change its title and its size if it has them. */
  export interface FigureOffer {
    name: string;
    title?: string;
    size?: PageSize;
    prepare(choice: { title: string; size: PageSize; dpi: number }): Promise<FigureSubject>;
  }

  const FORMATS = {
    pdf: 'PDF, for reports and printing',
    svg: 'SVG, for drawing programs',
    png: 'PNG, for slides and documents',
  };

  /** The next export starts from the last one's choices. */
  const last = $state({ format: 'pdf', dpi: 300 });
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import { messageOf } from '../../src-common/data/errors';
  import { attempt } from '../state/messages.svelte';
  import Modal from '../ui/Modal.svelte';
  import Notice from '../ui/Notice.svelte';
  import NumberField from '../ui/NumberField.svelte';

  interface Props {
    figure: FigureOffer;
    close: () => Promise<void>;
    save: (name: string, format: string, subject: FigureSubject, dpi: number) => Promise<void>;
  }

  const { figure, close, save }: Props = $props();
  const id = $props.id();
  const SIDES = { min: 60, max: 1200 };
  const DPI = { min: 72, max: 1200 };

  let title = $state(untrack(() => figure.title ?? ''));
  const size = $state(untrack(() => ({ width: 0, height: 0, ...figure.size })));
  let busy = $state(false);
  let error = $state('');
  let closed = false;

  const pixels = $derived(
    [size.width, size.height].map((side) => Math.round((side / 25.4) * last.dpi)).join(' × '),
  );
  const hint = $derived.by(() => {
    if (last.format !== 'png') return 'Text and lines stay sharp; this sets the detail of images.';
    return figure.size ? `${pixels} pixels.` : '300 suits print, and 150 a screen.';
  });

  function cancel(): Promise<void> {
    closed = true;
    return close();
  }

  async function accept(): Promise<void> {
    if (busy) return;
    [busy, error] = [true, ''];
    try {
      const { format, dpi } = last;
      const name = title.trim() || figure.name;
      const subject = await figure.prepare({ title, size: { ...size }, dpi });
      if (!closed) await close().then(() => attempt(() => save(name, format, subject, dpi)));
    } catch (failure) {
      error = messageOf(failure);
    }
    busy = false;
  }
</script>

<Modal title="Export {figure.name}" width={440} onclose={cancel} onsubmit={accept}>
  <div class="settings">
    {#if figure.title !== undefined}
      <label for="{id}-title">Title</label>
      <input id="{id}-title" bind:value={title} />
    {/if}
    <label for="{id}-format">Format</label>
    <select id="{id}-format" bind:value={last.format} data-autofocus>
      {#each Object.entries(FORMATS) as [value, label] (value)}
        <option {value}>{label}</option>
      {/each}
    </select>
    {#if figure.size}
      <NumberField
        label="Width (mm)"
        value={size.width}
        {...SIDES}
        set={(mm) => (size.width = mm)}
      />
      <NumberField
        label="Height (mm)"
        value={size.height}
        {...SIDES}
        set={(mm) => (size.height = mm)}
      />
    {/if}
    <NumberField
      label="Resolution (dpi)"
      value={last.dpi}
      {...DPI}
      set={(dpi) => (last.dpi = dpi)}
    />
    <span></span>
    <p class="hint">{hint}</p>
  </div>
  {#if error}<Notice tone="error">{error}</Notice>{/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={cancel}>Cancel</button>
    <button class="button primary" disabled={busy}>{busy ? 'Drawing…' : 'Choose file…'}</button>
  {/snippet}
</Modal>
