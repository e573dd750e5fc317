<!-- A canvas that fills its parent, and is drawn again when its size, the theme or what it shows changes. -->
<script lang="ts">
  import type { HTMLCanvasAttributes } from 'svelte/elements';
  import { CanvasPen, fontsLoaded } from './canvas';

  interface Props extends HTMLCanvasAttributes {
    draw: (pen: CanvasPen) => void;
    theme: string;
    canvas?: HTMLCanvasElement;
  }

  let { draw, theme, canvas = $bindable(), children, ...rest }: Props = $props();
  let width = $state(0);
  let height = $state(0);
  let fontsReady = $state(false);

  $effect(() => void (canvas && fontsLoaded(canvas).then(() => (fontsReady = true))));

  $effect(() => {
    void [theme, fontsReady, height];
    if (canvas && width) draw(new CanvasPen(canvas));
  });
</script>

<canvas bind:this={canvas} bind:clientWidth={width} bind:clientHeight={height} {...rest}>
  {@render children?.()}
</canvas>

<style>
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
</style>
