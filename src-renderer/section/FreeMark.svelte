<script lang="ts">
  import type { Body } from '../../src-common/data/polygons';
  import type { Editor } from './editor.svelte';

  interface Props {
    editor: Editor;
    body: Body;
    mark: 'free' | 'freeSusceptibility' | 'freeRemanence';
    property: string;
  }

  const { editor, body, mark, property }: Props = $props();
</script>

<label class="row" title="Fit may change the {property}">
  <input
    type="checkbox"
    aria-label="Free {property}"
    checked={!!body[mark]}
    onchange={({ currentTarget }) =>
      editor.changeBody(`Mark ${property}`, { [mark]: currentTarget.checked })}
  />free
</label>
