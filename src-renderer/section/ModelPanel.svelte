<script lang="ts">
  import Magnet from '@lucide/svelte/icons/magnet';
  import MousePointer from '@lucide/svelte/icons/mouse-pointer-2';
  import Pentagon from '@lucide/svelte/icons/pentagon';
  import Waves from '@lucide/svelte/icons/waves';
  import { type PolygonModel, isMagnetised } from '../../src-common/data/polygons';
  import { changeLayer } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import { fitModel } from './actions';
  import BodyPanel from './BodyPanel.svelte';
  import FieldPanel from './FieldPanel.svelte';
  import LevelField from './LevelField.svelte';
  import { profilesOf } from './observed.svelte';
  import Strip from './Strip.svelte';
  import type { SectionState } from './view.svelte';

  const { view, model, canvas }: { view: SectionState; model: PolygonModel; canvas?: HTMLElement } =
    $props();
  const { subject, editor } = $derived(view);
  const profiles = $derived([
    ...new Set([subject.gravity?.layer ?? [], profilesOf('gravity')].flat()),
  ]);
  let chosen = $state<boolean>();
  const magnetic = $derived(chosen ?? (!!subject.magnetic || model.bodies.some(isMagnetised)));

  const TOOLS = [
    { tool: 'select', label: 'Select and move', icon: MousePointer },
    { tool: 'body', label: 'Draw a body', icon: Pentagon },
    { tool: 'layer', label: 'Draw a layer', icon: Waves },
  ] as const;

  const HINTS = {
    select:
      'Click a body to select it, and drag it or its vertices. Double-click an edge to add a vertex. A vertex dropped on another body is shared with it; hold Alt to keep it apart.',
    body: 'Click round the body, then double-click or press Enter. Backspace takes back a vertex; Esc cancels. From the keyboard, arrows move the pen and Space sets a vertex.',
    layer:
      'Click along the base of the layer, then double-click or press Enter. It reaches up to the layer above or the ground, and far beyond both ends. Esc cancels.',
  };

  function compareWith(profile: number): void {
    if (editor.layer) void changeLayer(editor.layer, { style: { ...editor.layer.style, profile } });
  }
</script>

<section aria-label="Polygon model">
  <Strip label="Model">
    <span class="row">
      {#each TOOLS as { tool, label, icon } (tool)}
        <IconButton
          {icon}
          {label}
          pressed={editor.tool === tool}
          run={() => {
            editor.use(tool);
            canvas?.focus();
          }}
        />
      {/each}
    </span>
    <select
      aria-label="Selected body"
      title="Selected body"
      value={String(editor.body ?? '')}
      onchange={({ currentTarget: { value } }) => editor.select(value ? Number(value) : undefined)}
    >
      <option value="">No body selected</option>
      {#each model.bodies as { name }, i (i)}<option value={String(i)}>{name}</option>{/each}
    </select>
    {#if subject.gravity || !subject.magnetic}
      <LevelField {editor} quantity="gravity" found={view.plot.level} />
    {/if}
    <IconButton
      icon={Magnet}
      label="Magnetic properties"
      pressed={magnetic}
      run={() => (chosen = !magnetic)}
    />
    <span class="grow"></span>
    {#if profiles.length > 1}
      <select
        aria-label="Observed profile"
        title="Observed profile"
        value={String(subject.gravity?.layer.id)}
        onchange={({ currentTarget }) => compareWith(Number(currentTarget.value))}
      >
        {#each profiles as { id, name } (id)}<option value={String(id)}>{name}</option>{/each}
      </select>
    {/if}
    <button
      class="button primary fit"
      disabled={!subject.profileLayer || model.bodies.length === 0}
      title={subject.profileLayer
        ? 'Adjust the free contrasts and vertices to fit the profile'
        : 'Import a gravity profile to fit'}
      onclick={() => attempt(() => fitModel(subject, editor))}
    >
      Fit
    </button>
  </Strip>
  <div class="details" class:magnetic>
    {#if editor.body === undefined}
      {#if magnetic && editor.tool === 'select'}<FieldPanel {view} {model} />{/if}
      <p class="hint" aria-live="polite">{HINTS[editor.tool]}</p>
    {:else}
      {#key editor.body}<BodyPanel
          {editor}
          {model}
          {magnetic}
          index={editor.body}
          unit={view.lengthUnit}
          depthUnit={view.depthUnit}
        />{/key}
    {/if}
  </div>
</section>

<style>
  section {
    border-top: 1px solid var(--border);
  }
  /* Of one height whatever it holds, so that a click does not resize the section under the pointer. */
  .details {
    height: calc(35px * (var(--strips, 2) + var(--wrapped, 0)));
    overflow: hidden auto;
  }
  .magnetic {
    --strips: 3;
  }
  @media (width < 1100px) {
    .details {
      --wrapped: 1;
    }
  }
  .hint {
    padding: 6px 12px;
  }
  .fit {
    min-width: 52px;
  }
</style>
