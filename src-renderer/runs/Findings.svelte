<script lang="ts">
  import type { Report } from '../../src-common/data/run';
  import { VERDICT_TEXTS, otherWarnings } from '../../src-common/data/run-facts';
  import Notice from '../ui/Notice.svelte';

  /** A run's verdict with its reasons, then its other warnings. `of` names the run. */
  let { report, of = '' }: { report: Report | undefined; of?: string } = $props();
  const TONES = { good: 'good', doubtful: 'warning', poor: 'error' } as const;
</script>

{#if report?.verdict}
  {@const { grade, reasons } = report.verdict}
  <Notice tone={TONES[grade]}>
    <strong>{of}Verdict: {grade}.</strong>
    {VERDICT_TEXTS[grade]}
    {#if reasons.length > 0}
      <ul>
        {#each reasons as reason, i (i)}<li>{reason}</li>{/each}
      </ul>
    {/if}
  </Notice>
{/if}
{#each otherWarnings(report) as warning, i (i)}<Notice tone="warning">{of}{warning}</Notice>{/each}

<style>
  ul {
    margin: 0;
    padding-left: 16px;
    list-style: disc;
  }
  li {
    margin-top: 4px;
  }
</style>
