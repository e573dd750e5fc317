/** The data of a chart, and its legend. */
import { COLOUR_STEPS, colourTable, paletteNamed } from '../../../src-common/graphics/palettes';
import type { Chart, Series } from '../../../src-common/data/chart';
import { cellEdges } from '../../../src-common/graphics/chart-scales';
import { type Point, distinct, unbroken } from '../../../src-common/graphics/section/drawing/pen';
import { type Box, type Mark, hexColour, label, line, outlineOf, rectangle } from '../page/marks';
import { shorten, textWidth } from '../page/text';

export const SMALL = { size: 7.5 };

export const SURFACE_COLOURS = colourTable(paletteNamed('viridis'), false);

/** A line of fewer points has a dot on each; more dots than `CROWDED` are small and faint. */
const [DOTTED, CROWDED] = [30, 200];

/** Of dots within this many points of each other, one is drawn. */
const GRAIN = 0.3;

const LEGEND = { sample: 14, gap: 10, row: 11 };

/** `points` are on the page, and `base` is where bars stand. */
export function seriesMarks(
  mark: Series['mark'],
  points: Point[],
  colour: string,
  base = 0,
): Mark[] {
  const dots = (at: Point[], radius: number, opacity?: number): Mark => ({
    type: 'dots',
    centres: distinct(at, GRAIN).flat(),
    radius,
    fill: colour,
    opacity,
  });
  if (mark === 'points')
    return [points.length > CROWDED ? dots(points, 1, 0.6) : dots(points, 1.8)];
  const runs = unbroken(points);
  if (mark === 'bars') {
    const step = Math.abs(points[1]?.[0] - points[0]?.[0]) || LEGEND.sample;
    const width = Math.max(step - 0.5, 0.8 * step);
    const bars = runs
      .flat()
      .map(([x, y]) => outlineOf({ x: x - width / 2, y, width, height: base - y }));
    return [{ type: 'path', runs: bars, closed: true, fill: colour }];
  }
  const paint = mark === 'guide' ? { width: 0.8, dash: [3.5, 2.5] } : { width: 1.1 };
  const dotted = mark === 'line' && points.length <= DOTTED;
  return [
    { type: 'path', runs: runs.map((run) => run.flat()), stroke: colour, ...paint },
    dots(dotted ? points : runs.filter((run) => run.length === 1).flat(), 1.5),
  ];
}

/** `xs` and `ys` are the cells' centres on the page, and `shares` their places on the colour bar. */
export function surfaceMarks(xs: number[], ys: number[], shares: number[]): Mark[] {
  const [[left, right], [top, bottom]] = [cellEdges(xs), cellEdges(ys)];
  return shares.flatMap((share, cell) => {
    if (Number.isNaN(share)) return [];
    const [i, j] = [cell % xs.length, Math.floor(cell / xs.length)];
    const fill = hexColour(SURFACE_COLOURS, 3 * Math.round(share * (COLOUR_STEPS - 1)));
    const box = { x: left[i], y: top[j], width: right[i] - left[i], height: bottom[j] - top[j] };
    // The rim closes the hairline that viewers leave between cells.
    return rectangle(box, { fill, stroke: fill, width: 0.8 });
  });
}

function sample(mark: Series['mark'], x: number, y: number, colour: string): Mark[] {
  const middle = x + LEGEND.sample / 2;
  if (mark === 'bars')
    return [rectangle({ x: middle - 3, y: y - 3, width: 6, height: 6 }, { fill: colour })];
  if (mark === 'line') return [line([x, y, x + LEGEND.sample, y], { stroke: colour, width: 1.1 })];
  const points = (mark === 'points' ? [middle] : [x, x + LEGEND.sample]).map((at): Point => [
    at,
    y,
  ]);
  return seriesMarks(mark, points, colour);
}

/** In rows from the top of the box. One series on its own needs none. */
export function legend(
  { series, surface }: Chart,
  colours: string[],
  box: Box,
): { marks: Mark[]; height: number } {
  if (series.length < (surface ? 1 : 2)) return { marks: [], height: 0 };
  let [x, row] = [0, 0];
  const marks = series.flatMap((each, i) => {
    const text = shorten(each.label, box.width - LEGEND.sample - 3, SMALL);
    const width = LEGEND.sample + 3 + textWidth(text, SMALL);
    if (x > 0 && x + width > box.width) [x, row] = [0, row + 1];
    const [left, y] = [box.x + x, box.y + (row + 0.5) * LEGEND.row];
    x += width + LEGEND.gap;
    return [
      ...sample(each.mark, left, y, colours[i]),
      label(text, left + LEGEND.sample + 3, y, { ...SMALL, anchor: 'middle' }),
    ];
  });
  return { marks, height: (row + 1) * LEGEND.row };
}
