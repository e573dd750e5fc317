<script lang="ts">
  import Mountain from '@lucide/svelte/icons/mountain';
  import { untrack } from 'svelte';
  import { misfitText } from '../../src-common/graphics/section/drawing/curves';
  import { type Point, boxAt } from '../../src-common/graphics/pen';
  import { drawSection } from '../../src-common/graphics/section/drawing/draw';
  import { app } from '../state/app.svelte';
  import { connectView } from '../state/pane.svelte';
  import { attempt } from '../state/messages.svelte';
  import { workspace } from '../state/workspace.svelte';
  import Empty from '../ui/Empty.svelte';
  import Notice from '../ui/Notice.svelte';
  import Canvas from '../views/Canvas.svelte';
  import { legendText } from '../views/legend';
  import { type CanvasPen, flattenToPng } from '../views/canvas';
  import type { ViewHandle } from '../views/view';
  import { mapSystem } from './actions';
  import { drawEditor } from './draw-editor';
  import LayerPanel from './LayerPanel.svelte';
  import { drawGrip } from './layered/draw-grip';
  import StackPanel from './layered/StackPanel.svelte';
  import ModelPanel from './ModelPanel.svelte';
  import { probe } from './probe';
  import Toolbar from './Toolbar.svelte';
  import { SectionState } from './view.svelte';

  /** The wheel's travel that doubles the scale. */
  const WHEEL_DOUBLING = 400;

  const view = new SectionState();
  const { subject, editor, gestures, stack, hand } = view;
  let canvas = $state<HTMLCanvasElement>();
  let pointer = $state.raw<Point>();

  const handle: ViewHandle = {
    fit: () => view.fit(),
    toPng: () =>
      canvas
        ? flattenToPng(canvas, canvas)
        : Promise.reject(new Error('There is no section to save yet.')),
  };
  const shared = connectView('section', () => handle);
  const cursor = $derived(pointer && probe(view, pointer));
  const pointerShape = $derived(
    editor.model && editor.tool !== 'select'
      ? 'crosshair'
      : hand.aim
        ? 'ns-resize'
        : editor.aim?.vertex === undefined
          ? 'default'
          : 'move',
  );
  const spoken = $derived([
    ...view.plot.curves.map(({ label }) => label),
    ...view.figure.scenery.wells.slice(0, 20).map(({ name }) => name),
    ...view.figure.scenery.key.map(legendText),
  ]);

  $effect(() => shared.onCursor?.(cursor));

  // An outline half drawn belongs to the model as it was.
  $effect(() => {
    void subject.model;
    untrack(() => editor.unsaved || (editor.sketch = undefined));
  });

  function draw(pen: CanvasPen): void {
    const [{ frame }, { model }] = [view, editor];
    pen.rectangle(boxAt(0, 0, pen.width, pen.height), { fill: pen.ink.paper });
    drawSection(pen, frame, view.figure);
    if (model) pen.clipped(frame.box, () => drawEditor(pen, frame, editor, model));
    pen.clipped(frame.box, () => drawGrip(pen, frame, hand));
  }

  const pointOf = ({ offsetX, offsetY }: MouseEvent): Point => [offsetX, offsetY];

  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    const point = pointOf(event);
    canvas?.setPointerCapture(event.pointerId);
    gestures.press(point, event.altKey, () => view.selectModelAt(point));
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const factor = 2 ** (-(event.deltaY || event.deltaX) / WHEEL_DOUBLING);
    if (event.shiftKey) view.exaggerate(view.frame.camera.exaggeration * factor);
    else gestures.zoom(factor, pointOf(event));
  }

  function key(event: KeyboardEvent): void {
    const action = gestures.actionOf(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    void attempt(action);
  }
</script>

<div
  class="panel section"
  data-view="section"
  aria-busy={editor.unsaved || stack.busy || subject.cuts.some(({ done }) => !done)}
>
  <Toolbar {view} {canvas} />
  <div class="stage" bind:clientWidth={view.width} bind:clientHeight={view.height}>
    {#if view.span}
      <Canvas
        bind:canvas
        {draw}
        theme={shared.theme}
        tabindex={0}
        aria-label="Section. Arrow keys pan, or move what is selected; plus and minus zoom."
        data-frame={JSON.stringify({ ...view.frame.camera, box: view.frame.box })}
        style="touch-action: none; cursor: {pointerShape}"
        onpointerdown={press}
        onpointermove={(event) => gestures.move((pointer = pointOf(event)), event.altKey)}
        onpointerup={() => attempt(() => gestures.release())}
        onpointercancel={() => gestures.cancel()}
        onpointerleave={() => {
          pointer = undefined;
          gestures.leave();
        }}
        ondblclick={() => attempt(() => gestures.doubleClick())}
        onwheel={wheel}
        onkeydown={key}
        onkeyup={() => attempt(() => gestures.releaseKey())}
        onblur={() => attempt(() => gestures.releaseKey())}
      >
        <span role="img" aria-label="Legend. {spoken.filter(Boolean).join('; ')}"></span>
        <output aria-label="Misfit">{misfitText(view.plot)}</output>
        {#if view.plot.magnetic?.residual}<output aria-label="Magnetic misfit">
            {misfitText(view.plot.magnetic)}
          </output>{/if}
      </Canvas>
      {#if cursor && pointer}
        {@const { panels, box } = view.frame}
        {@const top = (panels.curves.at(0) ?? box).top}
        <div
          class="rule"
          style:left="{pointer[0]}px"
          style:top="{top}px"
          style:height="{box.bottom - top}px"
        ></div>
      {/if}
    {:else}
      <Empty
        icon={Mountain}
        text={mapSystem()
          ? 'Draw a line on the map to cut a section along it, or show a profile: a table with a distance column.'
          : 'Import or show a profile, which is a table with a distance column, or map data to cut a section through.'}
      />
    {/if}
    <div class="notices stack tight" style:left="{view.frame.box.left + 8}px">
      {#each new Set(view.notices) as notice (notice)}<Notice tone="warning">
          {notice}
        </Notice>{/each}
    </div>
  </div>
  {#if workspace.layer && (subject.along === 'profile' || app.summaryOf(workspace.layer)?.kind === 'picture')}
    {#key workspace.layer.id}<LayerPanel {view} layer={workspace.layer} />{/key}
  {/if}
  {#if stack.holder && stack.model}<StackPanel
      {view}
      holder={stack.holder}
      model={stack.model}
    />{/if}
  {#if editor.model}<ModelPanel {view} model={editor.model} {canvas} />{/if}
</div>

<style>
  .stage {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: hidden;
    background: var(--surface-raised);
    box-shadow: 0 -1px var(--border);
  }
  .rule,
  .notices {
    position: absolute;
    pointer-events: none;
  }
  .rule {
    border-left: 1px solid color-mix(in srgb, var(--text) 22%, transparent);
  }
  .notices {
    bottom: 50px;
    max-width: min(460px, 80%);
  }
</style>
