/** Ticks and their labels, for charts, sections, colour bars, maps and the 3D view. */
import { Crowd } from './crowd';
import {
  type Box,
  type Lettering,
  type Pen,
  type Point,
  TEXT_SIZE,
  UPWARDS,
  boxAt,
  grown,
  level,
  plumb,
} from './pen';

/** A tick where it is drawn. A minor one has no label. */
export interface PlacedTick {
  at: Point;
  /** The unit vector along which it points. */
  out: Point;
  label: string;
}

export interface TickStyle extends Pick<Lettering, 'size' | 'colour' | 'halo'> {
  /** Labels at the left and the right read upwards. */
  turned?: boolean;
  /** A label slides a little to stay in this box, or else is left out. */
  bounds?: Box;
  /** A label that would touch what is in the crowd is left out. */
  crowd?: Crowd;
}

/** In sizes of the text: a tick's length, the gap to its label, and the height of digits. */
const [TICK, GAP, DIGITS] = [0.4, 0.32, 0.73];

/** The room that a tick and a label take, outwards, when the label's extent that way is `extent`. */
export function tickReach(size = TEXT_SIZE, extent = DIGITS * size): number {
  return (TICK + GAP) * size + extent;
}

/** The box round the digits of a label, level or reading upwards, centred on a point. */
export function labelBox(pen: Pen, text: string, [x, y]: Point, style: Lettering): Box {
  const sides = [pen.measure(text, style), DIGITS * (style.size ?? TEXT_SIZE)];
  const [width, height] = style.angle ? sides.reverse() : sides;
  return boxAt(x - width / 2, y - height / 2, width, height);
}

const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** Returns how far the labels reach outwards from the feet of their ticks. */
export function drawTicks(pen: Pen, ticks: PlacedTick[], style: TickStyle = {}): number {
  const { size = TEXT_SIZE, colour, halo, turned, bounds, crowd = new Crowd() } = style;
  const placed = ticks.filter(({ at: [x, y] }) => Number.isFinite(x + y));
  const strokes = placed.map(({ at, out, label }): Point[] => {
    const [x, y, length] = [pen.snap(at[0]), pen.snap(at[1]), TICK * size * (label ? 1 : 0.5)];
    return [
      [x, y],
      [x + length * out[0], y + length * out[1]],
    ];
  });
  pen.paths(strokes, { stroke: colour ?? pen.ink.text });
  let reach = 0;
  for (const { at, out, label } of placed.filter(({ label }) => label)) {
    const lettering = { size, colour, halo, angle: turned && out[0] ? UPWARDS : undefined };
    const { right, bottom } = labelBox(pen, label, [0, 0], lettering);
    const halves = [right, bottom];
    const wanted = halves.map(
      (half, axis) =>
        at[axis] + tickReach(size, 0) * out[axis] + half * clamp(1.8 * out[axis], -1, 1),
    );
    const [x, y] = bounds
      ? [
          clamp(wanted[0], bounds.left + right, bounds.right - right),
          clamp(wanted[1], bounds.top + bottom, bounds.bottom - bottom),
        ]
      : wanted;
    if (Math.hypot(x - wanted[0], y - wanted[1]) > 0.8 * Math.max(...halves)) continue;
    if (!crowd.claim(grown(labelBox(pen, label, [x, y], lettering), size / 6))) continue;
    pen.text(label, [x, y], lettering);
    const extent = 2 * (Math.abs(out[0]) * right + Math.abs(out[1]) * bottom);
    reach = Math.max(reach, tickReach(size, extent));
  }
  return reach;
}

/** Places along one side of a box, in the pen's pixels. */
export type Graduation = { at: number; label: string }[];

export function ticksOnSide(
  box: Box,
  side: 'left' | 'right' | 'bottom',
  graduation: Graduation,
): PlacedTick[] {
  return graduation.map(({ at, label }) =>
    side === 'bottom'
      ? { at: [at, box.bottom], out: [0, 1], label }
      : { at: [box[side], at], out: [side === 'left' ? -1 : 1, 0], label },
  );
}

/** The faint lines behind a plot, at its labelled ticks. */
export function drawRuling(pen: Pen, box: Box, across: Graduation, up: Graduation): void {
  const [xs, ys] = [across, up].map((ticks) =>
    ticks.flatMap(({ at, label }) => (label ? pen.snap(at) : [])),
  );
  const runs = [
    ...xs.map((x) => plumb(x, box.top, box.bottom)),
    ...ys.map((y) => level(box.left, box.right, y)),
  ];
  pen.faded(0.6, () => pen.paths(runs, { stroke: pen.ink.border }));
}

const LEAST_SHRUNK = 0.75;

/**
 * Text within `room`; returns its length. Long text is set smaller, and only then loses letters:
 * from its middle, since a number or a unit often ends it.
 */
export function drawFitted(
  pen: Pen,
  text: string,
  at: Point,
  room: number,
  style: Lettering = {},
): number {
  const size = TEXT_SIZE * clamp((room - 1) / pen.measure(text, style), LEAST_SHRUNK, 1);
  const fitted = { ...style, size };
  const ending = /\s\S+(\s\([^()]*\))?$/.exec(text)?.[0] ?? '';
  const kept = pen.measure(ending, fitted) < 0.6 * room ? ending : '';
  const start = pen.shorten(
    text.slice(0, text.length - kept.length),
    room - pen.measure(kept, fitted),
    fitted,
  );
  pen.text(start + kept, at, fitted);
  return pen.measure(start + kept, fitted);
}
