<!-- A panel's outline on the page, to select, drag and resize it by. -->
<script lang="ts">
  import { share } from '../state/share';
  import { editor } from './editor.svelte';
  import { type PanelShares, type Grip, type Snap, toPageBox, dragFrame } from './frames';
  import { framesOn, removePanel, tryFrame } from './panels';
  import type { DrawnPage } from './preview.svelte';

  interface Props {
    drawn: DrawnPage;
    index: number;
    frame: PanelShares;
    label: string;
    selected: boolean;
    /** Pixels to the millimetre. */
    zoom: number;
    /** The id of the text that tells the keys. */
    help: string;
    select: () => void;
  }

  const { drawn, index, frame, label, selected, zoom, help, select }: Props = $props();

  const ENDS = ['start', undefined, 'end'] as const;
  const GRIPS = ENDS.flatMap((y) => ENDS.map((x): Grip => ({ x, y }))).filter(({ x, y }) => x ?? y);
  const ARROWS: Record<string, number[] | undefined> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  };
  const KEY_STEP_MM = 2;
  /** In pixels: how far a click may wander, and how near an edge snaps. */
  const [WANDER, SNAP] = [4, 6];

  const box = $derived(toPageBox(frame, drawn.area));
  let drag: { from: number[]; frame: PanelShares; grip?: Grip; moved?: boolean } | undefined;
  let action = '';

  const shares = ([x, y]: number[]): [number, number] => [
    x / drawn.area.width,
    y / drawn.area.height,
  ];
  const place = (end: Grip['x']): string => `${50 * ENDS.indexOf(end)}%`;
  const cursorOf = ({ x, y }: Grip): string =>
    `${x && y ? (x === y ? 'nwse' : 'nesw') : x ? 'ew' : 'ns'}-resize`;

  function show(from: PanelShares, by: number[], grip?: Grip, snap?: Snap): void {
    action = grip ? 'Resize panel' : 'Move panel';
    const next = dragFrame(from, by, grip, snap);
    if (share(frame, next) !== frame) tryFrame(drawn, index, next);
  }

  function press(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    const grip = GRIPS[Number((event.target as HTMLElement).dataset.grip)];
    drag = { from: [event.clientX, event.clientY], frame, grip };
    event.currentTarget.setPointerCapture(event.pointerId);
    // First, so that a field being typed in gives its value to the panel that it belongs to.
    event.currentTarget.focus({ preventScroll: true });
    select();
  }

  function move({ clientX, clientY, altKey }: PointerEvent): void {
    if (!drag) return;
    const pixels = [clientX - drag.from[0], clientY - drag.from[1]];
    if (!(drag.moved ||= Math.hypot(...pixels) > WANDER)) return;
    const others = framesOn(drawn).flatMap((each, i) => (each && i !== index ? each : []));
    const snap = altKey ? undefined : { others, reach: shares([SNAP / zoom, SNAP / zoom]) };
    show(drag.frame, shares(pixels.map((each) => each / zoom)), drag.grip, snap);
  }

  function finish(): void {
    drag = undefined;
    if (action) editor.keep(action);
    action = '';
  }

  function key(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (event.key === 'Delete') removePanel(index);
    if (!arrow || event.altKey) return;
    event.preventDefault();
    const grip: Grip | undefined = event.shiftKey ? { x: 'end', y: 'end' } : undefined;
    show(frame, shares(arrow.map((sign) => sign * KEY_STEP_MM)), grip);
  }
</script>

<button
  type="button"
  aria-label={label}
  aria-pressed={selected}
  aria-describedby={help}
  style:left="{box.x * zoom}px"
  style:top="{box.y * zoom}px"
  style:width="{box.width * zoom}px"
  style:height="{box.height * zoom}px"
  onfocus={select}
  onpointerdown={press}
  onpointermove={move}
  onlostpointercapture={finish}
  onkeydown={key}
  onkeyup={() => drag ?? finish()}
  onblur={finish}
>
  {#if selected}
    {#each GRIPS as grip, i (i)}
      <span
        data-grip={i}
        style:left={place(grip.x)}
        style:top={place(grip.y)}
        style:cursor={cursorOf(grip)}
      ></span>
    {/each}
  {/if}
</button>

<style>
  button {
    /* The paper is white in both themes. */
    --accent: #0f6f86;
    position: absolute;
    cursor: move;
    touch-action: none;
  }
  button:hover {
    outline: 1px dashed var(--accent);
  }
  button[aria-pressed='true'] {
    outline: 1px solid var(--accent);
  }
  button:focus-visible {
    outline: 2px solid var(--accent);
  }
  span {
    position: absolute;
    z-index: 1;
    width: 9px;
    height: 9px;
    border: 1px solid var(--accent);
    background: #fff;
    translate: -50% -50%;
  }
  span::after {
    content: '';
    position: absolute;
    inset: -6px;
  }
</style>
