<!-- Gives the 3D view or the globe its canvases, keeps it in step, and ends it with its pane. -->
<script lang="ts" generics="Controller extends { refresh(): Promise<void>; dispose(): void }">
  import { type ComponentProps, type Snippet, untrack } from 'svelte';
  import { NO_WEBGL } from '../views/pen';
  import type { ViewStatus } from '../views/view';
  import ViewFrame from '../views/ViewFrame.svelte';

  interface Props {
    name: 'scene' | 'globe';
    buttons: ComponentProps<typeof ViewFrame>['buttons'];
    status: ViewStatus;
    /** The view is drawn again when any of these changes. */
    watch: unknown[];
    start: (stage: HTMLElement, labels: HTMLCanvasElement) => Controller;
    children: Snippet;
  }

  const { name, buttons, status, watch, start, children }: Props = $props();
  let stage: HTMLElement | undefined = $state();
  let labels: HTMLCanvasElement | undefined = $state();
  let controller: Controller | undefined = $state.raw();
  let failure: string | undefined = $state();

  $effect(() =>
    untrack(() => {
      try {
        controller = stage && labels && start(stage, labels);
      } catch {
        failure = NO_WEBGL;
      }
      return () => controller?.dispose();
    }),
  );

  $effect(() => {
    void watch;
    void controller?.refresh();
  });
</script>

<div class={name} data-view={name} aria-busy={status.busy && !failure}>
  <ViewFrame
    bind:stage
    bind:labels
    {failure}
    {buttons}
    notices={status.notices}
    legends={status.legends}
    {children}
  />
</div>

<style>
  div {
    position: relative;
    width: 100%;
    height: 100%;
  }
  .scene {
    --notices-top: 56px;
  }
</style>
