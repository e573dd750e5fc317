<script lang="ts">
  import FileText from '@lucide/svelte/icons/file-text';
  import type { Run } from '../../src-main/api/types';
  import { exportReport } from '../export/figures';
  import { attempt } from '../state/messages.svelte';

  let { run }: { run: Run } = $props();
</script>

{#if run.status === 'done'}
  <button
    class="button"
    title="Write this run's report as a PDF"
    onclick={() => attempt(() => exportReport(run))}
  >
    <FileText size={15} />Report
  </button>
{/if}
