<script lang="ts">
  import { standardUnit } from '../../src-common/data/units';
  import MeasureInput from '../ui/MeasureInput.svelte';
  import type { PendingFile } from './imports.svelte';

  let { file }: { file: PendingFile } = $props();
  const id = $props.id();

  const SETTINGS = [
    {
      key: 'separator',
      label: 'Separator',
      choices: { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', ' ': 'Spaces', '|': 'Bar' },
    },
    { key: 'decimal', label: 'Decimal mark', choices: { '.': 'Point', ',': 'Comma' } },
    {
      key: 'encoding',
      label: 'Encoding',
      choices: {
        'utf-8': 'UTF-8',
        'utf-16le': 'UTF-16',
        'windows-1252': 'Western (Windows-1252)',
        'windows-1250': 'Central European (Windows-1250)',
        'windows-1251': 'Cyrillic (Windows-1251)',
        gb18030: 'Chinese (GB18030)',
        shift_jis: 'Japanese (Shift JIS)',
      },
    },
  ] as const;
</script>

<details>
  <summary>Advanced</summary>
  <div class="settings">
    {#each SETTINGS as { key, label, choices } (key)}
      <label for="{id}-{key}">{label}</label>
      <!-- Each of these can change what the columns are, so what was said of them is dropped. -->
      <select
        id="{id}-{key}"
        value={file.options[key] ?? ''}
        onchange={(event) =>
          file.change({
            [key]: event.currentTarget.value || undefined,
            columns: undefined,
            variable: undefined,
          })}
      >
        <option value="">Automatic</option>
        {#each Object.entries(choices) as [value, text] (value)}<option {value}>
            {text}
          </option>{/each}
      </select>
    {/each}
    <span>Dummy value</span>
    <MeasureInput
      label="Dummy value"
      placeholder="a number that means “no value”"
      value={file.options.dummy}
      quantity="number"
      unit={standardUnit('number')}
      commit={(dummy) => void file.change({ dummy })}
    />
  </div>
</details>
