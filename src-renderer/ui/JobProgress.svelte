<script lang="ts">
  import type { Job } from '../../src-main/api/types';

  let { job }: { job: Job } = $props();
</script>

{#if job.progress?.fraction === undefined}
  <progress aria-label={job.title}></progress>
{:else}
  <progress aria-label={job.title} value={job.progress.fraction}></progress>
{/if}
