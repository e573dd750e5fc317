<!-- The page as the exporter draws it. It is shown as an image, so nothing in it can run. -->
<script lang="ts">
  import type { Layout } from '../../src-common/data/page-layout';
  import PanelFrame from './PanelFrame.svelte';
  import { framesOn, nameOfPanel } from './panels';
  import type { DrawnPage } from './preview.svelte';

  interface Props {
    layout: Layout;
    drawn: DrawnPage;
    actualSize: boolean;
    selected?: number;
    select: (index: number) => void;
  }

  const { layout, drawn, actualSize, selected, select }: Props = $props();
  const help = $props.id();
  const [PADDING, PIXELS_PER_MM] = [16, 96 / 25.4];
  let [width, height] = $state([0, 0]);

  const { page } = $derived(drawn);
  const fit = $derived(
    Math.min((width - 2 * PADDING) / page.width, (height - 2 * PADDING) / page.height),
  );
  const zoom = $derived(actualSize ? PIXELS_PER_MM : Math.max(fit, 0.05));
  const frames = $derived(framesOn(drawn));
</script>

<div class="desk" class:scrolls={actualSize} bind:offsetWidth={width} bind:offsetHeight={height}>
  <div class="mat" style:padding="{PADDING}px">
    <div class="paper" style:width="{page.width * zoom}px" style:height="{page.height * zoom}px">
      <img src={drawn.address} alt="Preview of the page" draggable="false" />
      {#each layout.panels as panel, index (index)}
        {@const frame = frames[index]}
        {#if frame}
          <PanelFrame
            {drawn}
            {index}
            {frame}
            {zoom}
            {help}
            label="Panel {index + 1}: {nameOfPanel(panel)}"
            selected={index === selected}
            select={() => select(index)}
          />
        {/if}
      {/each}
    </div>
  </div>
</div>
<p class="hint clip" id={help}>
  Drag a panel or its corners. Arrow keys move it; with Shift, resize it.
</p>

<style>
  .desk {
    display: flex;
    flex: 1;
    min-height: 0;
    overflow: hidden;
  }
  .scrolls {
    overflow: auto;
  }
  .mat {
    margin: auto;
  }
  .paper {
    position: relative;
    background: #fff;
    box-shadow: var(--shadow);
    user-select: none;
  }
  img {
    display: block;
    width: 100%;
    height: 100%;
    /* Its own layer, so that moving an outline does not paint the page again. */
    will-change: transform;
  }
  p {
    flex: none;
    padding: 2px 12px 4px;
    text-align: center;
  }
</style>
