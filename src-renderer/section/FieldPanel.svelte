<!-- What a polygon model's magnetic anomaly depends on, and is compared with. -->
<script lang="ts">
  import type { InducingField } from '../../src-common/data/inducing-field';
  import type { PolygonModel } from '../../src-common/data/polygons';
  import { changeLayer } from '../state/app.svelte';
  import LevelField from './LevelField.svelte';
  import Measure from './Measure.svelte';
  import { profilesOf } from './observed.svelte';
  import Strip from './Strip.svelte';
  import type { SectionState } from './view.svelte';

  const { view, model }: { view: SectionState; model: PolygonModel } = $props();
  const { subject, editor } = $derived(view);
  const setting = $derived(view.curves.plotter.setting(model));
  /** The field is kept when all three of its numbers have been given. */
  let typed = $state.raw<Partial<InducingField>>({});
  const field = $derived({ ...typed, ...setting.field });
  const profiles = $derived([
    ...new Set([subject.magnetic?.layer ?? [], profilesOf('magnetic')].flat()),
  ]);

  const PARTS = [
    { key: 'strength', text: 'Field', quantity: 'magnetic' },
    { key: 'inclination', text: 'I', quantity: 'angle' },
    { key: 'declination', text: 'D', quantity: 'angle' },
  ] as const;

  function setField(change: Partial<InducingField>): void {
    const { strength, inclination, declination } = (typed = { ...field, ...change });
    if (strength === undefined || inclination === undefined || declination === undefined) return;
    editor.commit('Change field', { ...model, field: { strength, inclination, declination } });
  }

  function compareWith(id: string): void {
    const { layer } = editor;
    if (layer)
      void changeLayer(layer, {
        style: { ...layer.style, magneticProfile: id ? Number(id) : null },
      });
  }
</script>

<Strip label="Inducing field">
  {#each PARTS as { key, text, quantity } (key)}
    <Measure
      label="Field {key}"
      {text}
      {quantity}
      value={field[key]}
      commit={(value) => setField({ [key]: value })}
    />
  {/each}
  <Measure
    label="Azimuth of the profile, clockwise from north"
    text="Azimuth"
    quantity="angle"
    value={setting.azimuth}
    commit={(azimuth) => editor.commit('Change azimuth', { ...model, azimuth })}
  />
</Strip>
{#if profiles.length > 0}
  <Strip label="Magnetic data">
    <select
      aria-label="Magnetic profile"
      title="Magnetic profile"
      value={String(subject.magnetic?.layer.id ?? '')}
      onchange={({ currentTarget }) => compareWith(currentTarget.value)}
    >
      <option value="">No magnetic profile</option>
      {#each profiles as { id, name } (id)}<option value={String(id)}>{name}</option>{/each}
    </select>
    {#if subject.magnetic}
      <LevelField {editor} quantity="magnetic" found={view.plot.magnetic?.level} />
    {/if}
  </Strip>
{/if}
