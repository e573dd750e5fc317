<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleSlash from '@lucide/svelte/icons/circle-slash';
  import CircleX from '@lucide/svelte/icons/circle-x';
  import Clock from '@lucide/svelte/icons/clock';
  import History from '@lucide/svelte/icons/history';
  import Loader from '@lucide/svelte/icons/loader-circle';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';

  const LOOKS = {
    waiting: [Clock, '--text-muted', 'Waiting'],
    running: [Loader, '--accent', 'Running'],
    done: [Check, '--text-muted', 'Done'],
    good: [CircleCheck, '--success', 'Verdict: good'],
    doubtful: [TriangleAlert, '--warning', 'Verdict: doubtful'],
    poor: [CircleAlert, '--danger', 'Verdict: poor'],
    warned: [TriangleAlert, '--warning', 'Needs attention'],
    stale: [History, '--warning', 'Out of date'],
    failed: [CircleX, '--danger', 'Failed'],
    cancelled: [CircleSlash, '--text-muted', 'Cancelled'],
    interrupted: [CircleSlash, '--warning', 'Interrupted'],
  } as const;

  let { status }: { status: keyof typeof LOOKS } = $props();
  const [Glyph, colour, label] = $derived(LOOKS[status]);
</script>

<span role="img" aria-label={label} title={label}>
  <Glyph size={15} color="var({colour})" class={status === 'running' ? 'spin' : ''} />
</span>

<style>
  span {
    display: inline-flex;
  }
</style>
