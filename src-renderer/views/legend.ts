import { formatNumber } from '../../src-common/data/units';
import { type Legend, drawLegend, legendHeight } from '../../src-common/graphics/legend';
import { type StyledData, layerScale, layerUnit } from '../../src-common/graphics/look';
import { formatToStep } from '../../src-common/graphics/ticks';
import type { CanvasPen } from './canvas';

export interface LayerLegend extends Legend {
  /** Its layer cannot be seen, so it takes no room. A screen reader still gets it. */
  buried?: boolean;
}

const WIDTH = 216;
const PADDING = 10;
const GAP = 5;

/** The room that legends take across the view, in pixels. */
export const LEGEND_WIDTH = WIDTH + PADDING;

/** Prints a layer's values with their unit, to a thousandth of the colour scale or better. */
export function valueFormat(shown: StyledData): (value: number) => string {
  const scale = layerScale(shown);
  const { symbol, factor } = layerUnit(shown);
  const step = scale && 10 ** Math.floor(Math.log10((scale.max - scale.min) / factor) - 3);
  return (value) => {
    if (Number.isNaN(value)) return 'no value';
    const number = step ? formatToStep(value / factor, Math.min(step, 1)) : formatNumber(value);
    return `${number} ${symbol}`.trim();
  };
}

/** The legend in words, for a screen reader. */
export function legendText({ title, unit, key, note }: Legend): string {
  if (typeof key === 'string') return title;
  const { factor } = key.unit;
  const [from, to] = [key.min, key.max].map((end) => formatNumber(end / factor));
  return `${title}: ${from} to ${to} ${unit}`.trim() + (note ? `. ${note}` : '');
}

/** The room that legends take up the view, in pixels. */
export function legendsHeight(legends: Legend[]): number {
  return legends.reduce((sum, legend) => sum + legendHeight(legend) + GAP, 0);
}

/** One card in the bottom right corner, `lift` pixels up, with as many legends as fit. */
export function drawLegends(pen: CanvasPen, all: Legend[], lift: number): void {
  const legends = all.filter(
    (_, i) => i === 0 || legendsHeight(all.slice(0, i + 1)) <= 0.6 * pen.height,
  );
  if (legends.length === 0) return;
  const more = all.length - legends.length;
  const height = legendsHeight(legends) + PADDING + (more ? 16 : 0);
  const width = Math.min(WIDTH, pen.width - 5 * PADDING);
  const [x, y] = [pen.width - width - PADDING, pen.height - lift - height - PADDING];
  pen.card(x, y, width, height);
  legends.forEach((legend, i) => {
    const top = y + 8 + legendsHeight(legends.slice(0, i));
    drawLegend(pen, legend, [x + PADDING, top], width - 2 * PADDING);
  });
  const style = { align: 'left', colour: pen.ink.muted } as const;
  if (more) pen.text(`and ${more} more`, [x + PADDING, y + height - 13], style);
}
