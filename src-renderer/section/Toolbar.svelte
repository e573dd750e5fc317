<script lang="ts">
  import ImagePlus from '@lucide/svelte/icons/image-plus';
  import Minus from '@lucide/svelte/icons/minus';
  import PenLine from '@lucide/svelte/icons/pen-line';
  import Pentagon from '@lucide/svelte/icons/pentagon';
  import Plus from '@lucide/svelte/icons/plus';
  import Scan from '@lucide/svelte/icons/scan';
  import { InputError } from '../../src-common/data/errors';
  import { displayUnit } from '../../src-common/data/units';
  import { chooseData } from '../import/choose';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { drawLine, mapSystem, startModel } from './actions';
  import { ZOOM_STEP } from './gestures';
  import Measure from './Measure.svelte';
  import Strip from './Strip.svelte';
  import { keepSettings } from './settings';
  import SectionChoice from './SectionChoice.svelte';
  import type { SectionState } from './view.svelte';

  const { view, canvas }: { view: SectionState; canvas?: HTMLElement } = $props();
  const { subject, editor, gestures } = $derived(view);
  const line = $derived(subject.along === 'line' ? subject.line : undefined);

  function positive(value: number): number {
    if (value > 0) return value;
    throw new InputError('Give a number above zero.');
  }

  async function newModel(): Promise<void> {
    if (!subject.profileLayer) {
      throw new InputError(
        'A model needs a gravity profile or a magnetic one; import a table with a Distance column.',
      );
    }
    await startModel(subject.profileLayer, editor);
    canvas?.focus();
  }
</script>

<Strip label="Section">
  <SectionChoice {view} />
  {#if mapSystem()}
    <span class="row">
      <button
        class="button"
        title="Draw a line on the map, to cut a section along it"
        onclick={() => drawLine()}
      >
        <PenLine size={14} />Draw line
      </button>
      {#if line && app.summaryOf(line)?.kind === 'overlay'}<button
          class="button"
          title="Draw {line.name} again"
          onclick={() => drawLine(line)}
        >
          Redraw
        </button>{/if}
    </span>
  {/if}
  {#if subject.cuts.some(({ shown }) => shown.dataset.kind === 'table') || (line && subject.run) || view.stack.solid}
    <Measure
      label="Take stations and wells within"
      text="Within"
      quantity="length"
      unit={displayUnit('length', 10 * subject.reach)}
      value={subject.reach}
      commit={(reach) => keepSettings({ reach: positive(reach) })}
      clear={() => keepSettings({ reach: undefined })}
    />
  {/if}
  {#if subject.along === 'profile'}
    <button
      class="button"
      title="Start a polygon model of {subject.profileLayer?.name ?? 'a gravity profile'}"
      onclick={() => attempt(newModel)}
    >
      <Pentagon size={14} />New model
    </button>
  {/if}
  {#if subject.along === 'profile' || subject.stack}
    <IconButton icon={ImagePlus} label="Add a seismic image" run={chooseData} />
  {/if}
  <span class="grow"></span>
  {#if view.span}
    <Measure
      label="Vertical exaggeration"
      text="Vertical ×"
      quantity="number"
      value={view.frame.camera.exaggeration}
      commit={(times) => view.exaggerate(positive(times))}
    />
    <span class="row">
      <IconButton icon={Plus} label="Zoom in" run={() => gestures.zoom(ZOOM_STEP)} />
      <IconButton icon={Minus} label="Zoom out" run={() => gestures.zoom(1 / ZOOM_STEP)} />
      <IconButton icon={Scan} label="Fit to the data" run={() => view.fit()} />
    </span>
  {/if}
</Strip>
