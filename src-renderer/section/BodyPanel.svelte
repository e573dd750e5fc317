<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import CirclePlus from '@lucide/svelte/icons/circle-plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import Unlink from '@lucide/svelte/icons/unlink';
  import type { Freedom, PolygonModel } from '../../src-common/data/polygons';
  import { detachBody, freeVertices, placeVertex } from '../../src-common/data/section/editing';
  import { type Place, isFar, vertexAt } from '../../src-common/data/section/outline';
  import type { Unit } from '../../src-common/data/units';
  import IconButton from '../ui/IconButton.svelte';
  import BodyMagnetism from './BodyMagnetism.svelte';
  import FreeMark from './FreeMark.svelte';
  import type { Editor } from './editor.svelte';
  import Measure from './Measure.svelte';
  import Strip from './Strip.svelte';

  interface Props {
    editor: Editor;
    model: PolygonModel;
    index: number;
    magnetic: boolean;
    unit: Unit;
    depthUnit: Unit;
  }

  const { editor, model, index, magnetic, unit, depthUnit }: Props = $props();
  const body = $derived(model.bodies[index]);
  const { vertex } = $derived(editor);
  const marked = $derived(
    vertex === undefined
      ? body.outline.filter((each) => !isFar(vertexAt(model, each)[0]))
      : [vertex],
  );
  const freedoms = $derived([...new Set(marked.map((each) => model.free?.[each] ?? 'none'))]);
  const shares = $derived(
    model.bodies.some(
      (other) => other !== body && other.outline.some((each) => body.outline.includes(each)),
    ),
  );

  const FREEDOM_NAMES: Record<Freedom, string> = {
    none: 'fixed',
    depth: 'free up and down',
    distance: 'free sideways',
    both: 'free both ways',
  };

  function rename(input: HTMLInputElement): void {
    if (input.value.trim()) editor.changeBody('Rename body', { name: input.value.trim() });
    else input.value = body.name;
  }

  /** The first length given stands for both sides. */
  function setStrike(side: number, reach?: number): void {
    const [left, right] = body.strike ?? [];
    editor.changeBody('Change strike', {
      strike:
        reach === undefined
          ? undefined
          : [side ? (left ?? reach) : reach, side ? reach : (right ?? reach)],
    });
  }
</script>

<Strip label="Body">
  <input
    class="name"
    aria-label="Name of the body"
    title="Name of the body"
    value={body.name}
    onchange={({ currentTarget }) => rename(currentTarget)}
  />
  <span class="row">
    <Measure
      label="Density contrast"
      text="Contrast"
      quantity="density"
      value={body.contrast}
      commit={(contrast) => editor.changeBody('Change contrast', { contrast })}
    />
    <FreeMark {editor} {body} mark="free" property="contrast" />
  </span>
  {#each ['left', 'right'] as side, i (side)}
    <Measure
      label="Strike length to the {side}"
      text={i ? side : `Strike ${side}`}
      quantity="length"
      {unit}
      placeholder="endless"
      value={body.strike?.[i]}
      commit={(reach) => setStrike(i, reach)}
      clear={() => setStrike(i)}
    />
  {/each}
</Strip>
{#if magnetic}<BodyMagnetism {editor} {body} />{/if}
<Strip label="Vertices">
  <span class="row">
    <IconButton
      icon={ChevronLeft}
      label="Previous vertex"
      keys="P"
      run={() => editor.stepVertex(-1)}
    />
    <span class="which">
      {vertex === undefined ? 'All vertices' : `Vertex ${body.outline.indexOf(vertex) + 1}`}
    </span>
    <IconButton icon={ChevronRight} label="Next vertex" keys="N" run={() => editor.stepVertex(1)} />
    <select
      aria-label="Freedom in a fit"
      title="How Fit may move {vertex === undefined ? 'these vertices' : 'this vertex'}"
      value={freedoms.length === 1 ? freedoms[0] : ''}
      onchange={({ currentTarget }) =>
        editor.commit('Mark vertices', freeVertices(model, marked, currentTarget.value as Freedom))}
    >
      {#if freedoms.length !== 1}<option value="" disabled>some free</option>{/if}
      {#each Object.entries(FREEDOM_NAMES) as [value, name] (value)}<option {value}>
          {name}
        </option>{/each}
    </select>
  </span>
  {#if vertex !== undefined}
    {@const place = vertexAt(model, vertex)}
    {#each ['Distance', 'Depth'] as text, axis (text)}
      <Measure
        label="{text} of the vertex"
        {text}
        quantity="length"
        unit={axis ? depthUnit : unit}
        value={place[axis]}
        commit={(value) =>
          editor.commit(
            'Move vertex',
            placeVertex(model, vertex, place.with(axis, value) as Place),
          )}
      />
    {/each}
  {/if}
  <span class="grow"></span>
  <span class="row">
    <IconButton
      icon={CirclePlus}
      label="Insert a vertex"
      keys="Insert"
      run={() => editor.insert()}
    />
    {#if vertex === undefined}
      <IconButton
        icon={Unlink}
        label="Detach from its neighbours"
        disabled={!shares}
        run={() => editor.commit('Detach body', detachBody(model, index))}
      />
    {/if}
    <IconButton
      icon={Trash}
      label="Delete the {vertex === undefined ? 'body' : 'vertex'}"
      keys="Delete"
      run={() => editor.remove()}
    />
  </span>
</Strip>

<style>
  .name {
    flex: 1 1 70px;
    width: 70px;
    max-width: 160px;
  }
  .which {
    width: 66px;
    text-align: center;
  }
</style>
