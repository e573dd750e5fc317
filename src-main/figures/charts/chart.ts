import type { Chart } from '../../../src-common/data/chart';
import {
  type AxisScale,
  type Domain,
  barBase,
  cellEdges,
  equalDomains,
  scalesOf,
  seriesColours,
} from '../../../src-common/graphics/chart-scales';
import type { Point } from '../../../src-common/graphics/section/drawing/pen';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { PageSize } from '../types';
import { type Box, INK, MUTED, type Mark, type Page, outlineOf, rectangle } from '../page/marks';
import { BAR, FOOT, bottomAxis, gridLines, sideAxis, sideRoom, surfaceBar, xOn, yOn } from './axes';
import { type Ruler, roundedDomain, rulerOf } from './rulers';
import { legend, seriesMarks, surfaceMarks } from './series';
import { titledPage } from './titled';

/** The colour of the first series, on paper and on a surface. */
const FIRST = { plain: '#1f5fa8', surface: '#e03131' };

/** Points between labelled ticks, roughly. */
const SPACING = { across: 48, up: 26 };

/** Room over the frame and at its right, for the labels at its corners. */
const [HEAD, TAIL] = [5, 10];

/** A dot on the frame is drawn whole. */
const OVERHANG = 2;

/** The tallest bar stays clear of the frame. */
const HEADROOM = 1.03;

const LEAST_FRAME = 10;

type Scales = ReturnType<typeof scalesOf>;

interface Arranged {
  frame: Box;
  x: Ruler;
  y: Ruler;
  bar?: Ruler;
}

/** What an axis must hold: bars and cells reach beyond their centres. */
function domainOf(chart: Chart, axis: 'x' | 'y', scale: AxisScale, count: number): Domain {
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

/** The frame that the axes leave of a box. The width of the labels moves it, so it is placed twice. */
function arrange(chart: Chart, { across, up, colour }: Scales, box: Box): Arranged {
  const height = Math.max(box.height - HEAD - FOOT, LEAST_FRAME);
  const rows = Math.max(height / SPACING.up, 2);
  const [low, high] = colour?.domain ?? [1, 1];
  const bar =
    colour &&
    rulerOf(colour, high > low ? [low, high] : roundedDomain(colour, [low, high], rows), rows);
  const right = bar ? BAR.gap + BAR.width + sideRoom(bar) : TAIL;
  const within = (left: number): Arranged => {
    const width = Math.max(box.width - left - right, LEAST_FRAME);
    const columns = Math.max(width / SPACING.across, 2);
    const [xs, ys] = chart.equalAspect
      ? equalDomains([across, up], [width, height])
      : [domainOf(chart, 'x', across, columns), domainOf(chart, 'y', up, rows)];
    const frame = { x: box.x + left, y: box.y + HEAD, width, height };
    return { frame, x: rulerOf(across, xs, columns), y: rulerOf(up, ys, rows), bar };
  };
  return within(sideRoom(within(FOOT).y));
}

function dataMarks(chart: Chart, scales: Scales, arranged: Arranged, colours: string[]): Mark[] {
  const { series, surface } = chart;
  const { across, up, colour } = scales;
  const { frame, x, y, bar } = arranged;
  const xOf = (value: number): number => xOn(frame, x.share(across.convert(value)));
  const yOf = (value: number): number => yOn(frame, y.share(up.convert(value)));
  const base = yOn(frame, y.share(barBase(up)));
  return [
    ...(surface && colour && bar
      ? surfaceMarks(
          surface.x.map(xOf),
          surface.y.map(yOf),
          surface.z.map((z) => bar.share(colour.convert(z))),
        )
      : [gridLines(frame, x, y)]),
    ...series.flatMap((each, i) => {
      const points = each.x.map((at, k): Point => [xOf(at), yOf(each.y[k])]);
      return seriesMarks(each.mark, points, colours[i], base);
    }),
  ];
}

/** A chart with its legend, axes and colour bar, filling a box. Its title is left to the caller. */
export function chartMarks(chart: Chart, box: Box): Mark[] {
  const scales = scalesOf(chart);
  const colours = seriesColours(chart.series, chart.surface ? FIRST.surface : FIRST.plain, MUTED);
  const key = legend(chart, colours, box);
  const arranged = arrange(chart, scales, {
    ...box,
    y: box.y + key.height,
    height: box.height - key.height,
  });
  const { frame, x, y, bar } = arranged;
  const clip = outlineOf({
    x: frame.x - OVERHANG,
    y: frame.y - OVERHANG,
    width: frame.width + 2 * OVERHANG,
    height: frame.height + 2 * OVERHANG,
  });
  return [
    ...key.marks,
    { type: 'group', clip: [clip], marks: dataMarks(chart, scales, arranged, colours) },
    rectangle(frame, { stroke: INK }),
    ...bottomAxis(frame, x, scales.across.label, box.x + box.width),
    ...sideAxis(frame, y, scales.up.label, -1),
    ...(bar && scales.colour ? surfaceBar(frame, bar, scales.colour.label) : []),
  ];
}

export function chartPage(chart: Chart, size: PageSize): Page {
  return titledPage(chart.title, size, (box) => chartMarks(chart, box));
}
