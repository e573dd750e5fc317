<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import Square from '@lucide/svelte/icons/square-dot';
  import { NO_WEBGL } from '../views/pen';
  import type { SceneProps } from '../views/view';
  import Mount from './Mount.svelte';
  import { SceneController, type SceneStatus } from './scene-controller';
  import SceneSettings from './SceneSettings.svelte';

  const props: SceneProps = $props();
  const status: SceneStatus = $state({ busy: true, notices: [], legends: [] });
  let scene: SceneController | undefined = $state.raw();

  const buttons = [
    { label: 'Reset the view', icon: RotateCcw, run: () => fit() },
    { label: 'View from the top', icon: Square, run: () => scene?.lookFrom('top') },
  ];

  $effect(() => void scene?.mark(props.cursor));

  export function fit(): void {
    scene?.fit();
  }

  export function toPng(): Promise<Blob> {
    return scene?.toPng() ?? Promise.reject(new Error(NO_WEBGL));
  }
</script>

<Mount
  name="scene"
  {buttons}
  {status}
  watch={[props.layers, props.selected, props.drapes, props.theme]}
  start={(stage, labels) => (scene = new SceneController(stage, labels, () => props, status))}
>
  {#if status.settings}
    <SceneSettings
      settings={status.settings}
      drapes={props.drapes}
      choose={(change) => scene?.choose(change)}
    />
  {/if}
</Mount>
