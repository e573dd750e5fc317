<script lang="ts">
  import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
  import { formatMeasure } from '../../../src-common/data/units';
  import { colourScale, measureSpread } from '../../../src-common/graphics/colour-scale';
  import { BAR_THICKNESS, drawColourBar } from '../../../src-common/graphics/legend';
  import { type Point, boxAt, grown } from '../../../src-common/graphics/pen';
  import type { LayerFit } from '../../../src-common/graphics/section/layer-fit';
  import { roundDown } from '../../../src-common/graphics/ticks';
  import { theme } from '../../state/theme.svelte';
  import type { CanvasPen } from '../../views/canvas';
  import Canvas from '../../views/Canvas.svelte';
  import type { SectionState } from '../view.svelte';
  import { Plan } from './plan';

  const { view }: { view: SectionState } = $props();
  const { stack, hand, subject } = $derived(view);

  /** A drag shorter than this many pixels is a click. */
  const SHORTEST = 8;
  const [MARGIN, BAR_ROOM] = [6, 50];

  let width = $state(0);
  let height = $state(0);
  let wanted = $state('Residual');
  let stroke = $state.raw<[from: Point, to: Point]>();

  function fieldsIn(fit: LayerFit | undefined): Map<string, Float64Array> {
    const names = stack.answer?.model?.layers.map(({ name }) => `Share of ${name}`) ?? [];
    const all: [string, Float64Array | undefined][] = [
      ['Residual', fit?.residual],
      ['Calculated', fit?.predicted],
      ['Observed', fit?.observed],
      ...names.map((name, i): (typeof all)[number] => [name, fit?.shares?.[i]]),
    ];
    return new Map(all.flatMap(([name, values]) => (values ? [[name, values]] : [])));
  }

  const stored = $derived(fieldsIn(stack.storedFit));
  const mapped = $derived(stored.has(wanted) ? wanted : [...stored.keys()].at(0));
  const rms = $derived(stack.fit?.residual && statisticsOf(stack.fit.residual).rms);
  const plan = $derived(
    stack.stored &&
      new Plan(stack.stored, boxAt(MARGIN, MARGIN, width - MARGIN - BAR_ROOM, height - 2 * MARGIN)),
  );

  /** That of the stored model, and for the residual a round one, so that a change shows. */
  const scale = $derived.by(() => {
    const values = stored.get(mapped ?? '');
    const spread = values && measureSpread(values);
    if (!spread || mapped !== 'Residual') return spread && colourScale('gravity', spread);
    const size = roundDown(2 * quantilesOf(values.map(Math.abs), [0.95])[0] || 1e-5);
    return colourScale('gravity', spread, { diverging: true, range: [-size, size] });
  });

  function draw(pen: CanvasPen): void {
    if (!plan) return;
    const { fit, cut } = stack;
    const { box } = plan;
    const values = fieldsIn(fit).get(mapped ?? '');
    pen.clipped(box, () => {
      if (fit && values && scale) plan.drawField(pen, fit.places, values, scale);
      if (hand.aim) plan.drawCircle(pen, hand.aim.x, hand.aim.y, hand.radius);
    });
    pen.border(box, pen.ink.muted);
    if (cut) pen.clipped(grown(box, MARGIN), () => plan.drawLine(pen, cut.trace));
    if (stroke) pen.line(stroke, pen.ink.accent, 2);
    if (scale)
      drawColourBar(
        pen,
        scale,
        boxAt(box.right + 8, MARGIN + 2, BAR_THICKNESS, height - 2 * MARGIN - 4),
        true,
      );
  }

  function press(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const point: Point = [event.offsetX, event.offsetY];
    stroke = [point, point];
  }

  /** A drag is the new line, and a click moves the line there. */
  function release(): void {
    const [ends, trace] = [stroke, stack.cut?.trace];
    stroke = undefined;
    if (!ends || !plan || !trace) return;
    const [from, to] = ends.map((end) => plan.toPlace(end));
    const length = Math.hypot(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]);
    if (length >= SHORTEST) subject.cutAlong([...from, ...to]);
    else hand.moveSectionTo(...to);
  }
</script>

<section class="panel" aria-label="Plan of the model">
  <div class="row head">
    {#if mapped}
      <select
        aria-label="Field on the plan"
        value={mapped}
        onchange={({ currentTarget }) => (wanted = currentTarget.value)}
      >
        {#each stored.keys() as name (name)}<option value={name}>{name} (mGal)</option>{/each}
      </select>
    {/if}
    {#if rms !== undefined}
      <output class="label" aria-label="Misfit over the map" title="RMS misfit over the whole map">
        RMS {formatMeasure(rms, 'gravity', 3)}
      </output>
    {/if}
  </div>
  <div class="map" bind:clientWidth={width} bind:clientHeight={height}>
    <Canvas
      {draw}
      theme={theme.name}
      title="Drag to draw the section’s line, or click to move it"
      style="touch-action: none; cursor: crosshair"
      onpointerdown={press}
      onpointermove={({ offsetX, offsetY }) => (stroke &&= [stroke[0], [offsetX, offsetY]])}
      onpointerup={release}
      onpointercancel={() => (stroke = undefined)}
    />
  </div>
</section>

<style>
  .head {
    flex: none;
    justify-content: space-between;
    height: 30px;
    padding: 0 8px 0 6px;
    font-size: 12px;
    white-space: nowrap;
  }
  select {
    width: auto;
    height: 24px;
  }
  .map {
    position: relative;
    flex: 1;
  }
</style>
