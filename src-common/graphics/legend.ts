/** Colour bars, and the legend of a layer. */
import { withUnit } from '../data/format';
import { type Graduation, drawFitted, drawTicks, tickReach, ticksOnSide } from './axes';
import type { ColourScale } from './colour-scale';
import { COLOUR_STEPS, tableColour, tablePixels } from './palettes';
import { type Box, type Pen, type Point, UPWARDS, boxAt, grown } from './pen';
import { measureTicks } from './ticks';

export interface Legend {
  title: string;
  /** The symbol of the unit that the scale's values are shown in. */
  unit: string;
  /** A colour scale, or the one colour of a plain layer. */
  key: ColourScale | string;
  /** A line under the scale that says what part of the layer is drawn. */
  note?: string;
  /** Its layer is drawn in dashes. */
  dashed?: boolean;
  /** In place of a line in a section's key: a patch of this opacity, a point, or the foot of a well. */
  symbol?: number | 'points' | 'reached' | 'stopped';
}

export const BAR_THICKNESS = 10;

/** The length of a pointed end. */
const ARROW = 9;

const NUMBERS = { size: 10.5 };
const TITLE = { weight: 600 };
const LINE = 16;

/** The room across an upright legend, from its title to the ends of its labels. */
export const UPRIGHT_LEGEND_WIDTH = 82;

/** What a note adds to that. */
export const NOTE_WIDTH = 14;

/**
 * The colours of a table along a box, from its left or its bottom. A pointed end says that values
 * go on beyond it. Returns where the lowest and the highest colour lie.
 */
export function drawRamp(
  pen: Pen,
  { table, clipped }: Pick<ColourScale, 'table' | 'clipped'>,
  box: Box,
  upright: boolean,
): [low: number, high: number] {
  const [start, end, near, far] = upright
    ? [box.bottom, box.top, box.left, box.right]
    : [box.left, box.right, box.top, box.bottom];
  const arrow = ARROW * Math.sign(end - start);
  const [low, high] = [start + (clipped[0] ? arrow : 0), end - (clipped[1] ? arrow : 0)];
  const place = (along: number, across: number): Point =>
    upright ? [across, along] : [along, across];
  const tips = [
    [place(low, near), place(start, (near + far) / 2), place(low, far)],
    [place(high, far), place(end, (near + far) / 2), place(high, near)],
  ];
  tips.forEach((tip, i) => {
    if (!clipped[i]) return;
    const fill = tableColour(table, i * (COLOUR_STEPS - 1));
    pen.paths([tip], { fill, stroke: fill });
  });
  const pixels = tablePixels(table);
  if (upright) {
    new Uint32Array(pixels.buffer).reverse();
    pen.image({ width: 1, height: COLOUR_STEPS, pixels }, { ...box, top: high, bottom: low });
  } else pen.image({ width: COLOUR_STEPS, height: 1, pixels }, { ...box, left: low, right: high });
  pen.line([...tips.flat(), tips[0][0]], pen.ink.muted);
  return [low, high];
}

/** As many round values as have room; `extent` is the length of bar that a label takes. */
function graduate(
  { quantity, unit, min, max }: ColourScale,
  [low, high]: number[],
  extent: (label: string) => number,
): Graduation {
  for (let count = Math.min(Math.max(Math.round(Math.abs(high - low) / 36), 7), 10); ; count--) {
    const ticks = measureTicks(quantity, [min, max], count, unit).ticks.map(({ value, label }) => ({
      at: low + ((value - min) / (max - min)) * (high - low),
      label,
    }));
    const apart = ticks.length > 1 ? Math.abs(ticks[1].at - ticks[0].at) : Infinity;
    if (count === 1 || ticks.every(({ label }) => extent(label) + 10 <= apart)) return ticks;
  }
}

/** The bar fills `box`. Its numbers go under it, or at its right. */
export function drawColourBar(pen: Pen, scale: ColourScale, box: Box, upright = false): void {
  const ticks = graduate(scale, drawRamp(pen, scale, box, upright), (label) =>
    upright ? 2 * NUMBERS.size : pen.measure(label, NUMBERS),
  );
  const bounds = upright ? undefined : { ...grown(box, 8), bottom: Infinity };
  drawTicks(pen, ticksOnSide(box, upright ? 'right' : 'bottom', ticks), { ...NUMBERS, bounds });
}

export function legendHeight({ key, note }: Pick<Legend, 'key' | 'note'>): number {
  const bar = typeof key === 'string' ? 0 : BAR_THICKNESS + tickReach(NUMBERS.size) + 4;
  return LINE + Math.round(bar) + (note ? LINE : 0);
}

/** A level bar under its title, or a dot beside it, `legendHeight` high. */
export function drawLegend(pen: Pen, legend: Legend, [left, top]: Point, width: number): void {
  const { title, unit, key, note } = legend;
  const [y, indent] = [top + LINE / 2 - 1, typeof key === 'string' ? LINE : 0];
  drawFitted(pen, withUnit(title, unit), [left + indent, y], width - indent, {
    ...TITLE,
    align: 'left',
  });
  if (typeof key === 'string') pen.dot([left + 5, y], 4.5, key);
  else drawColourBar(pen, key, boxAt(left, top + LINE + 1, width, BAR_THICKNESS));
  if (!note) return;
  const at: Point = [left, top + legendHeight(legend) - LINE / 2];
  drawFitted(pen, note, at, width, { align: 'left', colour: pen.ink.muted });
}

/** An upright bar with its title on its left. */
export function drawUprightLegend(
  pen: Pen,
  legend: Legend & { key: ColourScale },
  [left, top]: Point,
  height: number,
): void {
  const { title, unit, key, note } = legend;
  const [middle, indent] = [top + height / 2, note ? NOTE_WIDTH : 0];
  drawFitted(pen, withUnit(title, unit), [left + 10, middle], height, { ...TITLE, angle: UPWARDS });
  if (note)
    drawFitted(pen, note, [left + 10 + indent, middle], height, {
      angle: UPWARDS,
      colour: pen.ink.muted,
    });
  drawColourBar(pen, key, boxAt(left + 22 + indent, top, BAR_THICKNESS, height), true);
}
