<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { Dialog } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import IconButton from './IconButton.svelte';

  interface Props {
    title: string;
    width: number;
    onclose: () => void;
    onsubmit: () => void;
    children: Snippet;
    footer?: Snippet;
  }

  let { title, width, onclose, onsubmit, children, footer }: Props = $props();
  let form: HTMLFormElement;

  function focusFirst(event: Event): void {
    event.preventDefault();
    (form.querySelector<HTMLElement>('[data-autofocus]') ?? form).focus({ preventScroll: true });
  }

  function submit(event: Event): void {
    event.preventDefault();
    onsubmit();
  }
</script>

<Dialog.Root open onOpenChange={onclose}>
  <Dialog.Portal>
    <div class="veil"></div>
    <Dialog.Content
      interactOutsideBehavior="ignore"
      preventScroll={false}
      onOpenAutoFocus={focusFirst}
    >
      {#snippet child({ props })}
        <form {...props} class="modal" style:width="{width}px" bind:this={form} onsubmit={submit}>
          <header class="row">
            <Dialog.Title class="title grow clip">{title}</Dialog.Title>
            <IconButton icon={X} label="Close" run={onclose} />
          </header>
          <div class="body stack">{@render children()}</div>
          {#if footer}<footer class="row">{@render footer()}</footer>{/if}
        </form>
      {/snippet}
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>

<style>
  .veil {
    position: fixed;
    z-index: 21;
    inset: 0;
    background: rgb(10 14 20 / 45%);
  }
  .modal {
    position: fixed;
    z-index: 21;
    top: 5vh;
    left: 50%;
    display: flex;
    flex-direction: column;
    max-width: calc(100vw - 32px);
    max-height: 90vh;
    border: 1px solid var(--border);
    border-radius: 10px;
    outline: none;
    background: var(--surface);
    box-shadow: var(--shadow);
    translate: -50%;
  }
  header {
    padding: 10px 10px 10px 16px;
    border-bottom: 1px solid var(--border);
  }
  .body {
    padding: 16px;
    overflow: hidden auto;
  }
  footer {
    justify-content: flex-end;
    gap: 8px;
    padding: 10px 16px;
    border-top: 1px solid var(--border);
  }
</style>
