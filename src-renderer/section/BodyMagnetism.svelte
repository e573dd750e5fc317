<script lang="ts">
  import type { Remanence } from '../../src-common/data/layered-model';
  import type { Body } from '../../src-common/data/polygons';
  import type { Editor } from './editor.svelte';
  import FreeMark from './FreeMark.svelte';
  import Measure from './Measure.svelte';
  import Strip from './Strip.svelte';

  const { editor, body }: { editor: Editor; body: Body } = $props();

  /** A new remanence starts along the model's field. */
  function setRemanence(change: Partial<Remanence>): void {
    const { inclination = 90, declination = 0 } = editor.model?.field ?? {};
    const remanence = { strength: 0, inclination, declination, ...body.remanence, ...change };
    editor.changeBody('Change remanence', { remanence });
  }
</script>

<Strip label="Magnetisation">
  <span class="row">
    <Measure
      label="Susceptibility"
      quantity="susceptibility"
      value={body.susceptibility ?? 0}
      commit={(susceptibility) => editor.changeBody('Change susceptibility', { susceptibility })}
    />
    <FreeMark {editor} {body} mark="freeSusceptibility" property="susceptibility" />
  </span>
  <span class="row">
    <Measure
      label="Remanence"
      quantity="magnetisation"
      placeholder="none"
      value={body.remanence?.strength}
      commit={(strength) => setRemanence({ strength })}
      clear={() => editor.changeBody('Remove remanence', { remanence: undefined })}
    />
    <FreeMark {editor} {body} mark="freeRemanence" property="remanence" />
  </span>
  {#if body.remanence}
    {#each [['inclination', 'I'], ['declination', 'D']] as const as [angle, text] (angle)}
      <Measure
        label="Remanent {angle}"
        {text}
        quantity="angle"
        value={body.remanence[angle]}
        commit={(value) => setRemanence({ [angle]: value })}
      />
    {/each}
  {/if}
</Strip>
