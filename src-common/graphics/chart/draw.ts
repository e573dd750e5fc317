import type { Chart } from '../../data/chart';
import { statisticsOf } from '../../data/statistics';
import {
  type Graduation,
  drawRuling,
  drawTicks,
  drawFitted,
  tickReach,
  ticksOnSide,
} from '../axes';
import { BAR_THICKNESS, drawRamp } from '../legend';
import { COLOUR_STEPS, colourTable, paletteNamed, tableColour } from '../palettes';
import { type Box, type Pen, type Point, TEXT_SIZE, UPWARDS, boxAt, grown } from '../pen';
import { KEY_ROW, arrangeKey, drawKey, drawSeries } from '../series';
import { type Ruler, makeRuler, roundedDomain } from './rulers';
import {
  type AxisScale,
  type ChartScales,
  type Domain,
  barBase,
  cellEdges,
  chartScales,
  equalDomains,
  seriesColours,
} from './scales';

const SURFACE_COLOURS = colourTable(paletteNamed('viridis'), false);

/** The colour of the first series when it lies on a surface. */
const ON_SURFACE = '#e03131';

/** Pixels between labelled ticks, roughly. */
const SPACING = { across: 70, up: 36 };

/** Room over the frame and at its right for the labels at its corners, and under it for an axis. */
const [HEAD, TAIL, FOOT] = [7, 14, 38];

/** The room for the title of an upright axis, and between the frame and a colour bar. */
const [TITLE_WIDTH, BAR_GAP] = [19, 12];

/** A dot on the frame is drawn whole. */
const OVERHANG = 3;

/** The tallest bar stays clear of the frame. */
const HEADROOM = 1.03;

const LEAST_FRAME = 15;
const MAX_KEY_ROWS = 5;

/** A line of no more points than this has a dot on each. */
const DOTTED = 30;

/** Where a chart was drawn. */
export interface ChartPlacement {
  frame: Box;
  scales: ChartScales;
  /** Of a point in SI. */
  place(x: number, y: number): Point;
}

/** What an axis must hold: bars and cells reach beyond their centres. */
function axisDomain(chart: Chart, axis: 'x' | 'y', scale: AxisScale, count: number): Domain {
  const bars = chart.series.filter(({ mark }) => mark === 'bars');
  const cells = [...(chart.surface ? [chart.surface] : []), ...(axis === 'x' ? bars : [])];
  const reach = statisticsOf(
    [
      ...(scale.domain ?? []),
      ...cells.flatMap((each) => cellEdges(each[axis].map(scale.convert)).flat()),
      ...(axis === 'y' && bars.length > 0
        ? [barBase(scale), HEADROOM * (scale.domain?.[1] ?? 0)]
        : []),
    ].filter((value) => scale.type !== 'log' || value > 0),
  );
  const domain: Domain = reach.count ? [reach.min, reach.max] : [1, 1];
  return chart.surface && reach.count > 1 ? domain : roundedDomain(scale, domain, count);
}

/** The room beside a frame for ticks, labels and the axis' title. */
function sideRoom(pen: Pen, ticks: Graduation): number {
  const widest = Math.max(0, ...ticks.map(({ label }) => pen.measure(label)));
  return tickReach(TEXT_SIZE, widest) + TITLE_WIDTH;
}

type Arranged = { frame: Box; x: Ruler; y: Ruler; bar?: Ruler };

/** The frame that the axes leave of a box. The width of the labels moves it, so it is placed twice. */
function arrangeChart(
  pen: Pen,
  chart: Chart,
  { across, up, colour }: ChartScales,
  box: Box,
): Arranged {
  const top = box.top + HEAD;
  const height = Math.max(box.bottom - top - FOOT, LEAST_FRAME);
  const [rows, upwards] = [Math.max(height / SPACING.up, 2), [top + height, top]];
  const [low, high] = colour?.domain ?? [1, 1];
  const depths: Domain =
    colour && high <= low ? roundedDomain(colour, [low, high], rows) : [low, high];
  const bar = colour && makeRuler(colour, depths, upwards, rows);
  const right = box.right - (bar ? BAR_GAP + BAR_THICKNESS + sideRoom(pen, bar.ticks) : TAIL);
  const from = (left: number): Arranged => {
    const width = Math.max(right - left, LEAST_FRAME);
    const columns = Math.max(width / SPACING.across, 2);
    const [xs, ys] = chart.equalAspect
      ? equalDomains([across, up], [width, height])
      : [
          axisDomain(chart, 'x', across, columns),
          axisDomain(chart, 'y', up, Math.max(rows / 2, 3)),
        ];
    const x = makeRuler(across, xs, [left, left + width], columns);
    return { frame: boxAt(left, top, width, height), x, y: makeRuler(up, ys, upwards, rows), bar };
  };
  return from(box.left + sideRoom(pen, from(box.left + FOOT).y.ticks));
}

function drawSideAxis(pen: Pen, box: Box, side: 'left' | 'right', ruler: Ruler): void {
  drawTicks(pen, ticksOnSide(box, side, ruler.ticks));
  const x = box[side] + (side === 'left' ? -1 : 1) * (sideRoom(pen, ruler.ticks) - 7);
  const room = box.bottom - box.top + 2 * HEAD;
  drawFitted(pen, ruler.title, [x, (box.top + box.bottom) / 2], room, { angle: UPWARDS });
}

/** `xs` and `ys` are the cells' centres, and `shares` their places along the colour bar. */
function drawSurface(pen: Pen, xs: number[], ys: number[], shares: number[]): void {
  const [[lefts, rights], [tops, bottoms]] = [cellEdges(xs), cellEdges(ys)];
  shares.forEach((share, cell) => {
    if (Number.isNaN(share)) return;
    const [i, j] = [cell % xs.length, Math.floor(cell / xs.length)];
    const fill = tableColour(SURFACE_COLOURS, Math.round(share * (COLOUR_STEPS - 1)));
    const box = { left: lefts[i], right: rights[i], top: tops[j], bottom: bottoms[j] };
    // The rim closes the hairline that would show between cells.
    pen.rectangle(box, { fill, stroke: fill, width: 1 });
  });
}

/** A chart with its key, axes and colour bar, filling a box. Its title is left to the caller. */
export function drawChart(pen: Pen, chart: Chart, box: Box): ChartPlacement {
  const { series, surface } = chart;
  const scales = chartScales(chart);
  const { across, up, colour } = scales;
  const colours = seriesColours(series, surface ? ON_SURFACE : pen.ink.accent, pen.ink.muted);
  // One series on its own needs no key.
  const named = series.length > 1 || surface ? series : [];
  const items = named.map(({ label, mark }, i) => ({ label, mark, colour: colours[i] }));
  const key = arrangeKey(pen, items, box.right - box.left, MAX_KEY_ROWS);
  drawKey(pen, key, box);
  const top = box.top + key.length * KEY_ROW;
  const { frame, x, y, bar } = arrangeChart(pen, chart, scales, { ...box, top });
  const xOf = (value: number): number => x.place(across.convert(value));
  const yOf = (value: number): number => y.place(up.convert(value));
  pen.clipped(grown(frame, OVERHANG), () => {
    if (surface && colour && bar) {
      const share = (z: number): number =>
        (frame.bottom - bar.place(colour.convert(z))) / (frame.bottom - frame.top);
      drawSurface(pen, surface.x.map(xOf), surface.y.map(yOf), surface.z.map(share));
    } else drawRuling(pen, frame, x.ticks, y.ticks);
    series.forEach((each, i) => {
      const points = each.x.map((at, k): Point => [xOf(at), yOf(each.y[k])]);
      drawSeries(pen, each.mark, points, colours[i], y.place(barBase(up)));
      if (each.mark === 'line' && points.length <= DOTTED)
        drawSeries(pen, 'points', points, colours[i]);
    });
  });
  pen.border(frame, pen.ink.muted);
  drawTicks(pen, ticksOnSide(frame, 'bottom', x.ticks), { bounds: box });
  const middle = (frame.left + frame.right) / 2;
  drawFitted(
    pen,
    x.title,
    [middle, frame.bottom + FOOT - 8],
    2 * Math.min(box.right - middle, middle - box.left),
  );
  drawSideAxis(pen, frame, 'left', y);
  if (bar) {
    const left = frame.right + BAR_GAP;
    const ramp = { ...frame, left, right: left + BAR_THICKNESS };
    drawRamp(pen, { table: SURFACE_COLOURS, clipped: [false, false] }, ramp, true);
    drawSideAxis(pen, ramp, 'right', bar);
  }
  return { frame, scales, place: (xValue, yValue) => [xOf(xValue), yOf(yValue)] };
}
