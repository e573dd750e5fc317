<script lang="ts">
  import PenLine from '@lucide/svelte/icons/pen-line';
  import SquareDashed from '@lucide/svelte/icons/square-dashed';
  import { regionOf } from '../../src-common/data/dataset';
  import { workspace } from '../state/workspace.svelte';
  import type { FieldProps } from './control';
  import { type ValueParameter, entryOf } from './fields';

  let {
    form,
    parameter,
    control,
  }: FieldProps<Extract<ValueParameter, { type: 'region' | 'path' }>> = $props();
  let drawing = $state(false);
  const isPath = $derived(parameter.type === 'path');
  const crs = $derived(form.crs);
  const geographic = $derived(crs?.kind === 'geographic');
  const layout = $derived(
    isPath
      ? `One vertex a line: ${geographic ? 'longitude, latitude' : 'easting, northing'}`
      : 'West / east / south / north',
  );

  function done(vertices?: number[]): void {
    drawing = false;
    workspace.drawing = undefined;
    if (!vertices) return;
    // To about a metre, which is finer than a hand can point.
    const rounded = vertices.map((value) => Number(value.toFixed(geographic ? 5 : 0)));
    const [x, y] = [0, 1].map((axis) =>
      Float64Array.from(rounded.filter((_, i) => i % 2 === axis)),
    );
    // As local, because a box drawn wider than half the world must not be taken the short way round.
    form.enter(
      parameter.key,
      entryOf(parameter, isPath ? rounded : regionOf({ x, y }, { kind: 'local' })),
    );
  }

  function draw(): void {
    if (drawing || !crs) return done();
    workspace.drawing?.done();
    workspace.show('map');
    workspace.drawing = { shape: parameter.type, crs, done };
    drawing = true;
  }
</script>

<textarea
  {...control}
  rows={isPath ? 3 : 2}
  spellcheck="false"
  placeholder={parameter.required ? '' : (parameter.unset ?? 'automatic')}
  value={form.entries[parameter.key].text}
  oninput={(event) => form.enter(parameter.key, { text: event.currentTarget.value })}
  onchange={() => form.read(parameter)}></textarea>
<div class="row">
  <p class="hint grow">{layout}{crs ? `, in ${geographic ? 'degrees' : 'metres'}` : ''}</p>
  <button
    type="button"
    class="button"
    class:primary={drawing}
    disabled={!crs}
    title={crs ? undefined : 'Choose the input first'}
    onclick={draw}
  >
    {#if isPath}<PenLine size={14} />{:else}<SquareDashed size={14} />{/if}
    {drawing ? 'Stop drawing' : 'Draw on map'}
  </button>
</div>
