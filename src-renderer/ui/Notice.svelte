<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';
  import type { Tone } from '../state/messages.svelte';

  /** The green tick of `good` is kept for a verdict. */
  let { tone, children }: { tone: Tone | 'good'; children: Snippet } = $props();
  const ICONS = {
    info: Info,
    success: Check,
    good: CircleCheck,
    warning: TriangleAlert,
    error: CircleAlert,
  };
  const Glyph = $derived(ICONS[tone]);
</script>

<div class="notice {tone}" role={tone === 'error' || tone === 'warning' ? 'alert' : 'status'}>
  <Glyph size={16} color="var(--tone)" />
  <div class="grow">{@render children()}</div>
</div>

<style>
  .notice {
    --tone: var(--accent);
    display: flex;
    flex: none;
    gap: 8px;
    padding: 8px 10px;
    border: 1px solid color-mix(in srgb, var(--tone) 35%, var(--surface-raised));
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--tone) 8%, var(--surface-raised));
    font-size: 12.5px;
    line-height: 17px;
    overflow-wrap: anywhere;
  }
  .good {
    --tone: var(--success);
  }
  .warning {
    --tone: var(--warning);
  }
  .error {
    --tone: var(--danger);
  }
</style>
