import type { ColourScale } from '../../src-common/graphics/colour-scale';
import { unitOf } from '../../src-common/graphics/look';
import { COLOUR_STEPS, cssColour } from '../../src-common/graphics/palettes';
import { formatToStep, measureTicks } from '../../src-common/graphics/ticks';
import { displayUnit, formatNumber } from '../../src-common/data/units';
import { colourScaleOf, colouredValues, lookOf } from './colour';
import type { Pen } from './pen';
import type { ShownLayer } from './view';

export { isBuried, unitOf } from '../../src-common/graphics/look';

export interface Legend {
  title: string;
  unit: string;
  /** A colour scale, or the one colour of a plain layer. */
  key: ColourScale | string;
  /** A line under the scale that says what part of the layer is drawn. */
  note?: string;
  /** Its layer lies wholly under another, so it takes no room. A screen reader still gets it. */
  buried?: boolean;
}

const WIDTH = 216;
const PADDING = 10;
const BAR_HEIGHT = 9;
const ARROW = 7;
const HEIGHTS = { scale: 50, plain: 22, note: 16 };

/** The room that legends take across the view, in pixels. */
export const LEGEND_WIDTH = WIDTH + PADDING;

/** Prints a layer's values with their unit, to a thousandth of the colour scale or better. */
export function valueFormat(shown: ShownLayer): (value: number) => string {
  const scale = colourScaleOf(shown);
  const { symbol, factor } = unitOf(shown);
  const step = scale && 10 ** Math.floor(Math.log10((scale.max - scale.min) / factor) - 3);
  return (value) => {
    if (Number.isNaN(value)) return 'no value';
    const number = step ? formatToStep(value / factor, Math.min(step, 1)) : formatNumber(value);
    return `${number} ${symbol}`.trim();
  };
}

export function legendOf(shown: ShownLayer): Legend {
  const scale = colourScaleOf(shown);
  const { name } = shown.layer;
  if (!scale) return { title: name, unit: '', key: lookOf(shown).colour };
  const column = shown.dataset.kind === 'table' && colouredValues(shown)?.name;
  return { title: column ? `${name} · ${column}` : name, unit: unitOf(shown).symbol, key: scale };
}

/** The legend in words, for a screen reader. */
export function legendText({ title, unit, key, note }: Legend): string {
  if (typeof key === 'string') return title;
  const { factor } = displayUnit(key.quantity, Math.max(-key.min, key.max));
  const [from, to] = [key.min, key.max].map((end) => formatNumber(end / factor));
  return `${title}: ${from} to ${to} ${unit}`.trim() + (note ? `. ${note}` : '');
}

/** A pointed end says that values go on beyond it. */
function drawBar(pen: Pen, scale: ColourScale, left: number, right: number, top: number): void {
  const { context } = pen;
  const [from, to] = [
    left + (scale.clipped[0] ? ARROW : 0),
    right - (scale.clipped[1] ? ARROW : 0),
  ];
  const [middle, bottom] = [top + BAR_HEIGHT / 2, top + BAR_HEIGHT];
  const fill = context.createLinearGradient(from, 0, to, 0);
  for (let step = 0; step < COLOUR_STEPS; step++) {
    fill.addColorStop((step + 0.5) / COLOUR_STEPS, cssColour(scale.table, step));
  }
  const [xs, ys] = [
    [left, from, to, right, to, from, left],
    [middle, top, top, middle, bottom, bottom, middle],
  ];
  pen.line(
    xs.map((x, i) => [x, ys[i]]),
    pen.ink.muted,
  );
  context.fillStyle = fill;
  context.fill();

  const all = measureTicks(scale.quantity, [scale.min, scale.max], 6).ticks;
  const widest = Math.max(...all.map(({ label }) => pen.measure(label, { size: 10.5 })));
  const step = all.length > 1 ? all[1].value - all[0].value : scale.max - scale.min;
  const every = Math.ceil(((widest + 6) * (scale.max - scale.min)) / step / (to - from));
  const ticks = all.filter(({ value }) => Math.round(value / step) % every === 0);
  for (const { value, label } of ticks) {
    const x = Math.round(from + ((value - scale.min) / (scale.max - scale.min)) * (to - from));
    const half = pen.measure(label, { size: 10.5 }) / 2 - 6;
    pen.box(x - 0.5, bottom, 1, 3, pen.ink.muted);
    pen.text(label, [Math.min(Math.max(x, left + half), right - half), bottom + 11], {
      size: 10.5,
    });
  }
}

function drawLegend(pen: Pen, legend: Legend, left: number, right: number, top: number): void {
  const { title, unit, key, note } = legend;
  const plain = typeof key === 'string';
  const start = plain ? left + 16 : left;
  const style = { weight: 600, align: 'left' } as const;
  const room = right - start - (unit ? pen.measure(unit) + 8 : 0);
  pen.text(pen.shorten(title, room, style), [start, top + 10], style);
  pen.text(unit, [right, top + 10], { align: 'right', colour: pen.ink.muted });
  if (plain) pen.dot([left + 5, top + 10], 4, key, key);
  else drawBar(pen, key, left, right, top + 20);
  if (note)
    pen.text(note, [left, top + (plain ? HEIGHTS.plain : HEIGHTS.scale) + 6], { align: 'left' });
}

/** The room that legends take up the view, in pixels. */
export function legendsHeight(legends: Legend[]): number {
  const heightOf = ({ key, note }: Legend): number =>
    (typeof key === 'string' ? HEIGHTS.plain : HEIGHTS.scale) + (note ? HEIGHTS.note : 0);
  return legends.reduce((sum, legend) => sum + heightOf(legend), 0);
}

/** One card in the bottom right corner, `lift` pixels up, with as many legends as fit. */
export function drawLegends(pen: Pen, all: Legend[], lift: number): void {
  const legends = all.filter(({ buried }) => !buried);
  const tops = [0];
  for (const legend of legends) {
    const next = tops[tops.length - 1] + legendsHeight([legend]);
    if (tops.length > 1 && next > 0.6 * pen.height) break;
    tops.push(next);
  }
  const count = tops.length - 1;
  if (count === 0) return;
  const more = legends.length - count;
  const height = tops[count] + 8 + (more ? HEIGHTS.plain : 0);
  const width = Math.min(WIDTH, pen.width - 5 * PADDING);
  const [x, y] = [pen.width - width - PADDING, pen.height - lift - height - PADDING];
  pen.card(x, y, width, height);
  for (let i = 0; i < count; i++) {
    drawLegend(pen, legends[i], x + PADDING, x + width - PADDING, y + 5 + tops[i]);
  }
  if (more) {
    const style = { align: 'left', colour: pen.ink.muted } as const;
    pen.text(`and ${more} more`, [x + PADDING, y + tops[count] + 14], style);
  }
}
