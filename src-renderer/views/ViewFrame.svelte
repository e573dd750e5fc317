<!-- Mounts the map, the 3D view or the globe: canvases, buttons, notices and a spoken legend. -->
<script
  lang="ts"
  generics="View extends { refresh(): unknown; dispose(): void }, Status extends ViewStatus"
>
  import PanelClose from '@lucide/svelte/icons/panel-bottom-close';
  import PanelOpen from '@lucide/svelte/icons/panel-bottom-open';
  import X from '@lucide/svelte/icons/x';
  import { type Component, type Snippet, untrack } from 'svelte';
  import type { HTMLAttributes } from 'svelte/elements';
  import { NO_WEBGL } from './canvas';
  import type { Mounting } from './controller';
  import type { ViewStatus } from './view';

  interface Props extends HTMLAttributes<HTMLElement> {
    name: 'map' | 'scene' | 'globe';
    start: (mounting: Mounting<Status>) => View;
    /** What `start` gave; undefined without WebGL. */
    view?: View;
    status: Status;
    /** The view is refreshed when any of these changes. */
    watch: unknown[];
    buttons: { label: string; icon: Component<{ size?: number }>; run: () => void }[];
    /** What to do next. Unlike a notice, it cannot be dismissed. */
    hint?: string;
    /** A small view among others, with no buttons and no notices. */
    compact?: boolean;
    children?: Snippet;
  }

  let {
    name,
    start,
    view = $bindable(),
    status = $bindable(),
    watch,
    buttons,
    hint,
    compact,
    children,
    ...rest
  }: Props = $props();
  let stage: HTMLElement | undefined = $state();
  let labels: HTMLCanvasElement | undefined = $state();
  let failed = $state(false);
  const dismissed: string[] = $state([]);
  const notices = $derived(
    compact ? [] : status.notices.filter((each) => !dismissed.includes(each)),
  );
  const fold = $derived({
    label: status.folded ? 'Show the legends' : 'Fold the legends away',
    icon: status.folded ? PanelOpen : PanelClose,
    run: () => (status.folded = !status.folded),
  });

  $effect(() => {
    void status.losses;
    return untrack(() => {
      try {
        const started = (view = stage && labels && start({ stage, labels, status }));
        return () => started?.dispose();
      } catch {
        failed = true;
        return (view = undefined);
      }
    });
  });

  $effect(() => {
    void [watch, status.folded];
    view?.refresh();
  });
</script>

<div
  class="frame"
  data-view={name}
  data-compact={compact || undefined}
  aria-busy={status.busy && !failed}
  {...rest}
>
  <div class="stage" bind:this={stage}></div>
  <canvas bind:this={labels} aria-hidden="true"></canvas>
  {#if failed}
    <p class="failure" role="alert">{NO_WEBGL}</p>
  {:else}
    {#if !compact}
      <div class="buttons floating">
        {#each status.legends.length ? [...buttons, fold] : buttons as { label, icon: Icon, run } (label)}
          <button type="button" aria-label={label} title={label} onclick={run}>
            <Icon size={16} />
          </button>
        {/each}
      </div>
    {/if}
    <div class="notices" aria-live="polite">
      {#if hint}<p class="floating">{hint}</p>{/if}
      {#each new Set(notices) as notice (notice)}
        <p class="floating">
          <span>{notice}</span><button
            type="button"
            aria-label="Dismiss"
            onclick={() => dismissed.push(notice)}
          >
            <X size={13} />
          </button>
        </p>{/each}
    </div>
    <div class="spoken">
      {#each status.legends as legend, i (i)}<span role="img" aria-label="Legend. {legend}"
        ></span>{/each}
    </div>
    {@render children?.()}
  {/if}
</div>

<style>
  .frame {
    position: absolute;
    inset: 0;
    overflow: hidden;
    background: var(--surface-sunken);
    user-select: none;
  }
  .frame > .stage,
  canvas {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
  canvas,
  .notices,
  .spoken {
    pointer-events: none;
  }
  .buttons {
    position: absolute;
    top: 10px;
    right: 10px;
    display: grid;
    overflow: hidden;
  }
  button {
    display: grid;
    place-items: center;
    width: 30px;
    height: 30px;
    outline-offset: -2px;
  }
  button + button {
    border-top: 1px solid var(--border);
  }
  button:hover {
    color: var(--accent);
    background: var(--surface-sunken);
  }
  .notices {
    position: absolute;
    inset: 10px 52px auto;
    display: grid;
    gap: 6px;
    justify-items: center;
  }
  [data-view='scene'] .notices {
    top: 56px;
  }
  .notices button {
    flex: none;
    width: 18px;
    height: 18px;
    margin-right: -6px;
    color: var(--text-muted);
    pointer-events: auto;
  }
  .notices p {
    display: flex;
    gap: 6px;
    max-width: 660px;
    padding: 6px 12px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
  .failure {
    position: absolute;
    inset: 0;
    display: grid;
    place-content: center;
    padding: 0 20%;
    text-align: center;
    color: var(--text-muted);
    background: var(--surface-sunken);
  }
</style>
