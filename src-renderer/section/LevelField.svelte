<script lang="ts">
  import type { Editor } from './editor.svelte';
  import Measure from './Measure.svelte';

  interface Props {
    editor: Editor;
    quantity: 'gravity' | 'magnetic';
    /** What an automatic level comes to. */
    found?: number;
  }

  const { editor, quantity, found }: Props = $props();
  const magnetic = $derived(quantity === 'magnetic');
  const level = $derived(
    magnetic ? (editor.model?.magneticLevel ?? 'auto') : (editor.model?.level ?? 0),
  );

  function setLevel(level: number | 'auto' = 0): void {
    if (editor.model)
      editor.commit('Shift level', {
        ...editor.model,
        [magnetic ? 'magneticLevel' : 'level']: level,
      });
  }
</script>

<span class="row">
  <Measure
    label={magnetic ? 'Magnetic level' : 'Level shift'}
    text="Level"
    {quantity}
    value={level === 'auto' ? found : level}
    commit={setLevel}
    clear={setLevel}
  />
  <label class="row" title="Keep the level at which the means of the two curves agree">
    <input
      type="checkbox"
      aria-label={magnetic ? 'Automatic magnetic level' : 'Automatic level'}
      checked={level === 'auto'}
      onchange={({ currentTarget }) => setLevel(currentTarget.checked ? 'auto' : found)}
    />auto
  </label>
</span>
