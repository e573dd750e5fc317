<!-- A picture as its file has it, to pan, zoom and click in. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { type Backdrop, type PixelBox, pixelSize } from '../../src-common/data/backdrop';
  import type { Picture } from '../../src-common/data/picture';
  import { levelFor, mosaicOver, partInView } from '../../src-common/graphics/mosaic';
  import type { Point } from '../../src-common/graphics/pen';
  import { decodeBitmap } from '../views/bitmaps.svelte';
  import { CanvasPen, context2d } from '../views/canvas';
  import { MosaicPainter } from '../views/mosaic';
  import { Refresher } from '../../src-common/graphics/pace';
  import type { Placing } from './placing.svelte';

  let { picture, placing }: { picture: Picture | Backdrop; placing: Placing } = $props();
  /** A press that moves less than this many pixels is a click. */
  const SLACK = 4;
  const LONGEST_SIDE = 4096;
  const painter = new MosaicPainter();
  let canvas: HTMLCanvasElement | undefined = $state();
  let width = $state(0);
  let height = $state(0);
  /** The picture's pixel in the middle, and the screen's pixels to one of the picture's. */
  let camera = $state.raw<{ x: number; y: number; zoom: number }>();
  let mosaic = $state.raw<{ bitmap: ImageBitmap; box: PixelBox }>();
  let press: { at: Point; from: NonNullable<typeof camera>; dragged: boolean } | undefined;

  const whole = $derived(picture.kind === 'picture' ? decodeBitmap(picture.bytes) : 'waiting');
  const painted = $derived(
    typeof whole === 'string'
      ? mosaic
      : { bitmap: whole, box: { left: 0, top: 0, right: whole.width, bottom: whole.height } },
  );
  const extent = $derived(picture.kind === 'backdrop' ? picture.extent : painted?.box);
  const fitted = $derived.by(() => {
    if (!extent || !width) return undefined;
    const [across, down] = pixelSize(extent);
    const zoom = 0.96 * Math.min(width / across, height / down);
    return { x: extent.left + across / 2, y: extent.top + down / 2, zoom };
  });
  const view = $derived(camera ?? fitted ?? { x: 0, y: 0, zoom: 1 });

  const toPixel = (x: number, y: number): Point => [
    view.x + (x - width / 2) / view.zoom,
    view.y + (y - height / 2) / view.zoom,
  ];
  const toScreen = (column: number, row: number): Point => [
    width / 2 + (column - view.x) * view.zoom,
    height / 2 + (row - view.y) * view.zoom,
  ];

  const tiles = new Refresher(async () => {
    if (picture.kind !== 'backdrop') return;
    const part = partInView(picture, (u, v) => toPixel(u * width, v * height));
    if (!part) return;
    const level = levelFor(picture, part, 1 / view.zoom / devicePixelRatio, LONGEST_SIDE);
    const wanted = mosaicOver(picture, part, level);
    mosaic = { box: wanted.box, bitmap: await painter.paint(wanted, picture.tileSize) };
  });

  $effect(() => {
    if (view && fitted) untrack(() => void tiles.request());
  });

  $effect(() => {
    if (!canvas || !painted || !width || !height) return;
    const pen = new CanvasPen(canvas);
    const [across, down] = pixelSize(painted.box).map((side) => side * view.zoom);
    context2d(canvas).drawImage(
      painted.bitmap,
      ...toScreen(painted.box.left, painted.box.top),
      across,
      down,
    );
    placing.points.forEach(({ column, row }, i) => {
      const [x, y] = toScreen(column, row);
      pen.crosshair([x, y]);
      pen.dot([x + 14, y - 14], 9, i === placing.current ? pen.ink.accent : '#333', '#fff');
      pen.text(String(i + 1), [x + 14, y - 14], { colour: '#fff' });
    });
  });

  function zoom(event: WheelEvent): void {
    event.preventDefault();
    const [x, y] = toPixel(event.offsetX, event.offsetY);
    const wanted = view.zoom * 2 ** (-event.deltaY / 300);
    const next = Math.max(Math.min(wanted, 32), fitted?.zoom ?? 0);
    const share = view.zoom / next;
    camera = { x: x + (view.x - x) * share, y: y + (view.y - y) * share, zoom: next };
  }

  function drag({ offsetX, offsetY }: PointerEvent): void {
    if (!press) return;
    const [dx, dy, { x, y, zoom }] = [offsetX - press.at[0], offsetY - press.at[1], press.from];
    press.dragged ||= Math.hypot(dx, dy) >= SLACK;
    if (press.dragged) camera = { x: x - dx / zoom, y: y - dy / zoom, zoom };
  }

  function release({ offsetX, offsetY }: PointerEvent): void {
    const [column, row] = toPixel(offsetX, offsetY);
    const { left = 0, right = 0, top = 0, bottom = 0 } = extent ?? {};
    const inside = column >= left && column <= right && row >= top && row <= bottom;
    if (press && !press.dragged && inside) placing.mark(column, row);
    press = undefined;
  }
</script>

{#if whole === 'damaged'}
  <p class="hint">The image is damaged; import it again.</p>
{:else}
  <canvas
    aria-label="The picture"
    aria-busy={!painted}
    bind:this={canvas}
    bind:clientWidth={width}
    bind:clientHeight={height}
    onwheel={zoom}
    onpointerdown={(event) => {
      event.currentTarget.setPointerCapture(event.pointerId);
      press = { at: [event.offsetX, event.offsetY], from: view, dragged: false };
    }}
    onpointermove={drag}
    onpointerup={release}
  ></canvas>
{/if}

<style>
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
    cursor: crosshair;
  }
</style>
