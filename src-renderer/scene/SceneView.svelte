<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import Square from '@lucide/svelte/icons/square-dot';
  import { connectView } from '../state/pane.svelte';
  import { shown } from '../state/shown.svelte';
  import ViewFrame from '../views/ViewFrame.svelte';
  import { SceneController, type SceneStatus } from './scene-controller';
  import SceneSettings from './SceneSettings.svelte';

  let status: SceneStatus = $state({ busy: true, notices: [], legends: [] });
  let scene: SceneController | undefined = $state.raw();
  const props = connectView('scene', () => scene);

  const buttons = [
    { label: 'Reset the view', icon: RotateCcw, run: () => scene?.fit() },
    { label: 'View from the top', icon: Square, run: () => scene?.lookFrom('top') },
  ];
</script>

<ViewFrame
  bind:view={scene}
  name="scene"
  {buttons}
  bind:status
  watch={[props.layers, props.selected, shown.drapes, props.theme]}
  start={(mounting) => new SceneController(mounting, () => props)}
>
  {#if status.settings}
    <SceneSettings
      settings={status.settings}
      drapes={shown.drapes}
      choose={(change) => scene?.choose(change)}
    />
  {/if}
</ViewFrame>
