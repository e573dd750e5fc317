<!-- What a UBC model's file leaves unsaid: its mesh and its unit. -->
<script lang="ts">
  import { unitsOf } from '../../src-common/data/units';
  import { chooseFile, fileNameOf } from '../state/files.svelte';
  import { attempt } from '../state/messages.svelte';
  import type { PendingFile } from './imports.svelte';

  let { file, meshFiles }: { file: PendingFile; meshFiles: string[] } = $props();
  const id = $props.id();
  const { meshFile, unit } = $derived(file.options);
  const magnetic = $derived(/\.sus(\.gz)?$/i.test(file.fileName));
  const paths = $derived([...new Set([...meshFiles, ...(meshFile ? [meshFile] : [])])]);

  function browse(): Promise<void> {
    const use = (path: string): Promise<void> => file.change({ meshFile: path });
    return chooseFile({ mode: 'open', title: 'Mesh of the model', verb: 'Choose', use });
  }
</script>

<label for="{id}-mesh">Mesh file</label>
<div class="row">
  <select
    id="{id}-mesh"
    value={meshFile ?? ''}
    onchange={(event) => file.change({ meshFile: event.currentTarget.value || undefined })}
  >
    <option value="">The one beside it</option>
    {#each paths as path (path)}<option value={path}>{fileNameOf(path)}</option>{/each}
  </select>
  <button type="button" class="button" onclick={() => attempt(browse)}>Choose…</button>
</div>
<label for="{id}-unit">Values in</label>
<select
  id="{id}-unit"
  value={unit ?? ''}
  onchange={(event) => file.change({ unit: event.currentTarget.value || undefined })}
>
  <option value="">As their size suggests</option>
  {#each unitsOf(magnetic ? 'susceptibility' : 'density') as { symbol } (symbol)}<option
      value={symbol}
    >
      {symbol}
    </option>{/each}
</select>
