/** The map's frame: graticule, edge labels and scale bar. */
import { axisTicks, formatDegrees } from '../../src-common/graphics/coordinates';
import { roundDown } from '../../src-common/graphics/ticks';
import { DEGREE, METRES_PER_DEGREE } from '../../src-common/data/constants';
import type { Pen } from '../views/pen';
import { FRAMES, LOCAL_SPAN, type Viewport, degreesOfWorld } from './plane';

/** The strips along the left and bottom edges that hold the labels, in pixels. */
export const GUTTER = 20;

const LINE_SPACING = 130;
const LINE_COLOUR = 'rgb(120 130 145 / 30%)';
const LABEL = { size: 10.5 };
const LONGEST_BAR = 130;

interface Mark {
  /** Pixels from the left or the top. */
  at: number;
  label: string;
}

function marksOf(viewport: Viewport): { across: Mark[]; down: Mark[] } {
  const { crs, toWorld, fromWorld } = FRAMES[viewport.plane];
  const { left, right, top, bottom } = viewport.box();
  const [west, north] = fromWorld(left, Math.max(top, 0));
  const [east, south] = fromWorld(right, Math.min(bottom, 1));
  // Both axes take the spacing of the horizontal one, so that the mesh is even.
  const spacing = ((east - west) * LINE_SPACING) / viewport.width;
  const along = (axis: 'x' | 'y', low: number, high: number): Mark[] => {
    const { unit, ticks } = axisTicks(crs, axis, [low, high], spacing);
    return ticks.map(({ value, label }) => ({
      at: viewport.toScreen(toWorld(value, value))[axis === 'x' ? 0 : 1],
      label: unit ? `${label} ${unit} ${axis === 'x' ? 'E' : 'N'}` : label,
    }));
  };
  return { across: along('x', west, east), down: along('y', south, north) };
}

/** Draws the labels that fit between `from` and `to` without touching. */
function labelMarks(
  pen: Pen,
  marks: Mark[],
  [from, to]: number[],
  draw: (mark: Mark) => void,
): void {
  let free = from;
  for (const mark of marks.toSorted((a, b) => a.at - b.at)) {
    const half = pen.measure(mark.label, LABEL) / 2;
    if (mark.at - half < free || mark.at + half > to) continue;
    draw(mark);
    free = mark.at + half + 8;
  }
}

export function drawGraticule(pen: Pen, viewport: Viewport): void {
  const { width, height, ink } = pen;
  const { across, down } = marksOf(viewport);
  const floor = height - GUTTER;
  for (const { at } of across) pen.box(Math.floor(at), 0, 1, height, LINE_COLOUR);
  for (const { at } of down) pen.box(0, Math.floor(at), width, 1, LINE_COLOUR);
  // Mercator ends at 85°.
  const [top, bottom] = [0, 1].map((y) => viewport.toScreen([0, y])[1]);
  if (top > 0) pen.box(0, 0, width, top, ink.paper);
  if (bottom < height) pen.box(0, bottom, width, height, ink.paper);

  pen.box(0, 0, GUTTER, height, ink.paper);
  pen.box(0, floor, width, GUTTER, ink.paper);
  pen.box(GUTTER - 1, 0, 1, floor, ink.muted);
  pen.box(GUTTER - 1, floor, width, 1, ink.muted);
  for (const { at } of across) if (at > GUTTER) pen.box(Math.floor(at), floor, 1, 4, ink.muted);
  for (const { at } of down) if (at < floor) pen.box(GUTTER - 4, Math.floor(at), 4, 1, ink.muted);
  labelMarks(pen, across, [GUTTER, width], ({ at, label }) =>
    pen.text(label, [at, floor + 12], LABEL),
  );
  labelMarks(pen, down, [0, floor], ({ at, label }) =>
    pen.text(label, [9, at], { ...LABEL, angle: -Math.PI / 2 }),
  );
}

/** True at the middle of the view. Where the scale varies visibly, it names that latitude. */
export function drawScaleBar(pen: Pen, viewport: Viewport): void {
  const onEarth = viewport.plane === 'earth';
  const { top, bottom } = viewport.box();
  const latitudeAt = (y: number): number => degreesOfWorld(0, y)[1];
  const stretch = (y: number): number => Math.cos(latitudeAt(y) * DEGREE);
  const [, middle] = viewport.centre;
  const span = onEarth ? 360 * METRES_PER_DEGREE * stretch(middle) : LOCAL_SPAN;
  const metres = roundDown((Math.min(LONGEST_BAR, pen.width / 4) * span) / viewport.scale);
  const length = (metres * viewport.scale) / span;
  const varies =
    onEarth && [top, bottom].some((y) => Math.abs(stretch(y) / stretch(middle) - 1) > 0.02);
  const parallel = Math.round(latitudeAt(middle));
  const where = varies ? ` at ${formatDegrees('y', parallel)}` : '';
  const label = (metres >= 1000 ? `${metres / 1000} km` : `${metres} m`) + where;

  const [x, y] = [GUTTER + 10, pen.height - GUTTER - 10 - 31];
  pen.card(x, y, Math.max(length, pen.measure(label, LABEL)) + 16, 31);
  pen.text(label, [x + 8, y + 11], { ...LABEL, align: 'left' });
  pen.box(x + 8, y + 20, length, 5, pen.ink.text);
  pen.box(x + 8 + length / 2, y + 21, length / 2 - 1, 3, pen.ink.paper);
}
