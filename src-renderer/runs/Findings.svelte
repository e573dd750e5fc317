<!-- A run's verdict with its reasons, then its other warnings. -->
<script lang="ts">
  import { withFieldNames } from '../../src-common/data/field-names';
  import type { ToolDescription } from '../../src-common/data/parameter';
  import type { Report } from '../../src-common/data/run';
  import { VERDICT_TEXTS, otherWarnings } from '../../src-common/data/run-facts';
  import Notice from '../ui/Notice.svelte';

  interface Props {
    report: Report | undefined;
    tool: ToolDescription | undefined;
    /** Names the run. */
    of?: string;
  }

  let { report, tool, of = '' }: Props = $props();
  const TONES = { good: 'good', doubtful: 'warning', poor: 'error' } as const;
</script>

{#if report?.verdict}
  {@const { grade, reasons } = report.verdict}
  <Notice tone={TONES[grade]}>
    <strong>{of}Verdict: {grade}.</strong>
    {VERDICT_TEXTS[grade]}
    {#if reasons.length > 0}
      <ul>
        {#each reasons as reason, i (i)}<li>{withFieldNames(reason, tool)}</li>{/each}
      </ul>
    {/if}
  </Notice>
{/if}
{#each otherWarnings(report) as warning, i (i)}<Notice tone="warning">
    {of}{withFieldNames(warning, tool)}
  </Notice>{/each}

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
