<script lang="ts">
  import BookOpen from '@lucide/svelte/icons/book-open';
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import Import from '@lucide/svelte/icons/import';
  import Play from '@lucide/svelte/icons/play';
  import { onMount, tick, untrack } from 'svelte';
  import type { RunRequest } from '../../src-main/api/types';
  import { chooseData } from '../import/choose';
  import { manual } from '../manual/reader.svelte';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { currentRunOf } from '../state/steps';
  import { workspace } from '../state/workspace.svelte';
  import IconButton from '../ui/IconButton.svelte';
  import Notice from '../ui/Notice.svelte';
  import FieldGroup from './FieldGroup.svelte';
  import { stepsOf } from './fields';
  import type { ToolForm } from './form.svelte';

  let { form }: { form: ToolForm } = $props();
  let element: HTMLFormElement;
  let starting = $state(false);

  // As text, so that the tool is asked again only when an input has really changed.
  const inputs = $derived(JSON.stringify(form.inputs));
  const selected = $derived(workspace.layer?.id);
  const edited = $derived(currentRunOf(form.loaded));

  $effect(() => {
    if (app.layers) untrack(() => form.preselect());
  });
  $effect(() => {
    if (selected !== undefined) untrack(() => form.follow(workspace.layer));
  });
  $effect(() => {
    const chosen = JSON.parse(inputs) as RunRequest['inputs'];
    untrack(() => form.suggest(chosen));
  });

  function focusFault(): boolean {
    const field = element?.querySelector<HTMLElement>('[aria-invalid=true]');
    field?.closest('details')?.setAttribute('open', '');
    field?.focus();
    return !!field;
  }

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (starting) return;
    starting = true;
    await form.start();
    starting = false;
    await tick();
    focusFault();
  }

  onMount(() => {
    if (!focusFault() && document.activeElement === document.body) element.focus();
    return () => workspace.drawing?.done();
  });
</script>

<form
  class="panel"
  aria-label={form.tool.title}
  tabindex="-1"
  bind:this={element}
  onsubmit={submit}
>
  <header class="row">
    <IconButton icon={ChevronLeft} label="All tools" run={() => workspace.set({ tool: null })} />
    <h2 class="title grow">{form.tool.title}</h2>
    <IconButton
      icon={BookOpen}
      label="This tool in the manual"
      run={() => manual.show({ page: form.tool.manual, section: form.tool.title })}
    />
  </header>
  <div class="scroll stack">
    <p class="hint">{form.tool.summary}</p>
    {#each stepsOf(form.tool.parameters) as parameters, i (i)}
      <FieldGroup {form} {parameters} number={i + 1} />
    {/each}
  </div>
  <footer class="stack">
    {#if form.errors['']}<Notice tone="error">{form.errors['']}</Notice>
    {:else if form.guide}<Notice tone="info">{form.guide.advise(form.chosen)}</Notice>{/if}
    {#if form.guide && Object.keys(form.inputs).length === 0}
      <button type="button" class="button" onclick={() => attempt(chooseData)}>
        <Import size={14} /> Import files…
      </button>
    {/if}
    {#if edited}
      <label
        class="row hint"
        title="Its layers keep their names and styles, and the steps that use them go out of date."
      >
        <input type="checkbox" bind:checked={form.replacing} />
        Replace the result of run #{edited.id}
      </label>
    {/if}
    <button class="button primary"><Play size={14} /> Run</button>
  </footer>
</form>

<style>
  form {
    outline: none;
  }
  header {
    gap: 2px;
    padding: 8px 6px 2px 4px;
  }
  .scroll {
    padding-top: 0;
  }
  footer {
    flex: none;
    padding: 10px 12px;
    border-top: 1px solid var(--border);
  }
</style>
