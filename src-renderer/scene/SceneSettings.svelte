<script lang="ts">
  import { app } from '../state/app.svelte';
  import type { Layer } from '../../src-main/api/types';
  import CutAwaySettings from './CutAwaySettings.svelte';
  import type { SceneController, SceneStatus } from './scene-controller';

  interface Props {
    settings: NonNullable<SceneStatus['settings']>;
    drapes: Layer[];
    choose: SceneController['choose'];
  }

  const { settings, drapes, choose }: Props = $props();

  const LEAST = 0.1;
  const name = $derived(settings.relief ? 'Relief' : 'Vertical exaggeration');
  const others = $derived(drapes.filter(({ id }) => id !== settings.surface));
  // What is asked for shows at once, while the surface catches up.
  let exaggeration = $derived(settings.exaggeration);

  function exaggerate(wanted: number): void {
    if (wanted > 0) exaggeration = Math.min(Math.max(wanted, LEAST), settings.most);
    choose({ exaggeration });
  }
</script>

<div class="choices floating">
  <label>
    {name}
    <input
      type="range"
      min={settings.most > 20 ? 0 : Math.log10(LEAST)}
      max={Math.log10(settings.most)}
      step="0.025"
      value={Math.log10(exaggeration)}
      aria-valuetext="{exaggeration} times"
      oninput={({ currentTarget }) =>
        exaggerate(+(10 ** currentTarget.valueAsNumber).toPrecision(2))}
    />
  </label>
  <input
    type="number"
    aria-label="Times the true scale"
    min={LEAST}
    max={settings.most}
    step="any"
    value={exaggeration}
    onchange={({ currentTarget }) => {
      exaggerate(currentTarget.valueAsNumber);
      currentTarget.valueAsNumber = exaggeration;
    }}
  />
  {#if settings.surface !== undefined && others.length}
    <label class="drape">
      Drape
      <select
        value={String(settings.drape ?? '')}
        onchange={({ currentTarget: { value } }) => choose({ drape: value ? +value : undefined })}
      >
        <option value="">None</option>
        {#each others as layer (layer.id)}<option value={String(layer.id)}>
            {app.fullNameOf(layer)}
          </option>{/each}
      </select>
    </label>
  {/if}
  {#if settings.stack}<CutAwaySettings
      {...settings.stack}
      choose={(cutAway) => choose({ cutAway })}
    />{/if}
  {#if settings.seeThrough !== undefined}
    <label>
      <input
        type="checkbox"
        checked={settings.seeThrough}
        onchange={({ currentTarget }) => choose({ seeThrough: currentTarget.checked })}
      />
      See through surfaces
    </label>
  {/if}
</div>

<style>
  .choices,
  label {
    display: flex;
    gap: 8px;
    align-items: center;
    white-space: nowrap;
  }
  .choices {
    position: absolute;
    top: 10px;
    left: 10px;
    flex-wrap: wrap;
    max-width: calc(100% - 62px);
    padding: 5px 10px;
    font-size: 12px;
  }
  input[type='range'] {
    width: 100px;
  }
  input[type='number'],
  select {
    width: 62px;
    height: 26px;
    min-height: 0;
    padding-block: 0;
  }
  select {
    width: 150px;
  }
  .drape {
    margin-left: 6px;
  }
</style>
