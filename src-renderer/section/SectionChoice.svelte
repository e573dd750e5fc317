<!-- Which line the section lies under, and for a layered model the steps to those beside it. -->
<script lang="ts">
  import { DIRECTIONS, type Direction } from '../../src-common/data/section/trace';
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { middleLine } from '../../src-common/graphics/section/layers';
  import IconButton from '../ui/IconButton.svelte';
  import type { SectionState } from './view.svelte';

  const { view }: { view: SectionState } = $props();
  const { subject, stack, hand } = $derived(view);
  const current = $derived(subject.along === 'line' ? String(subject.line?.id ?? 'own') : '');

  function choose(select: HTMLSelectElement): void {
    const { value } = select;
    if (!(value in DIRECTIONS))
      return subject.choose(subject.lines.find(({ id }) => String(id) === value));
    if (stack.laid) subject.cutAlong(middleLine(stack.laid, value as Direction));
    select.value = 'own';
  }
</script>

{#if stack.solid || subject.lines.length + Number(subject.hasProfiles) > 1}
  <select
    aria-label="Section along"
    title="Section along"
    value={current}
    onchange={({ currentTarget }) => choose(currentTarget)}
  >
    {#if subject.hasProfiles}<option value="">The profile</option>{/if}
    {#if stack.solid}
      <option value="own" hidden>Line on the plan</option>
      {#each Object.entries(DIRECTIONS) as [direction, text] (direction)}<option value={direction}>
          {text}
        </option>{/each}
    {/if}
    {#each subject.lines as { id, name } (id)}<option value={String(id)}>{name}</option>{/each}
  </select>
{/if}
{#if stack.solid}
  <span class="row">
    <IconButton
      icon={ChevronLeft}
      label="Parallel section to the left"
      keys="Page Up"
      run={() => hand.stepSection(1)}
    />
    <IconButton
      icon={ChevronRight}
      label="Parallel section to the right"
      keys="Page Down"
      run={() => hand.stepSection(-1)}
    />
  </span>
{/if}
