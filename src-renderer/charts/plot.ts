import * as Plot from '@observablehq/plot';
import type { Chart, Series } from '../../src-common/data/chart';
import {
  type AxisScale,
  barBase,
  cellEdges,
  equalDomains,
  scalesOf,
} from '../../src-common/graphics/chart-scales';
import { formatNumber } from '../../src-common/data/units';
import { themedColours } from './colours';

/** Beyond this many points, a tooltip costs more than it gives. */
const MOST_TIPPED = 5000;

const MARGINS = { marginTop: 10, marginRight: 16, marginBottom: 36 };

function optionsOf({ label, type, reversed, whole }: AxisScale): Plot.ScaleOptions {
  const linear = (value: number): string =>
    whole && !Number.isInteger(value) ? '' : formatNumber(value, 9);
  return {
    label,
    type,
    reverse: reversed,
    tickFormat: { linear, log: '~g', utc: undefined }[type],
  };
}

function seriesMark(
  series: Series,
  colour: string,
  across: AxisScale,
  up: AxisScale,
): Plot.Markish {
  const [x, y] = [series.x.map(across.convert), series.y.map(up.convert)];
  const title = (_: unknown, i: number): string =>
    [
      ...(across.type === 'utc' ? [] : [`${across.label}: ${formatNumber(x[i], 6)}`]),
      `${up.label}: ${formatNumber(y[i], 6)}`,
    ].join('\n');
  const tip = x.length <= MOST_TIPPED ? { tip: { fill: 'var(--surface-raised)' }, title } : {};
  switch (series.mark) {
    case 'line':
      return Plot.line(x, {
        x,
        y,
        z: null,
        stroke: colour,
        strokeWidth: 1.75,
        marker: x.length <= 30 ? 'dot' : undefined,
        ...tip,
      });
    case 'guide':
      return Plot.line(x, { x, y, stroke: colour, strokeWidth: 1.25, strokeDasharray: '5 4' });
    case 'points':
      return Plot.dot(x, {
        x,
        y,
        fill: colour,
        r: x.length > 200 ? 1.75 : 3,
        fillOpacity: x.length > 200 ? 0.55 : 0.9,
        ...tip,
      });
    case 'bars': {
      const [x1, x2] = cellEdges(x);
      return Plot.rect(x, { x1, x2, y1: barBase(up), y2: y, fill: colour, insetLeft: 0.5, ...tip });
    }
  }
}

function surfaceMark(
  surface: NonNullable<Chart['surface']>,
  across: AxisScale,
  up: AxisScale,
  depth: AxisScale,
): Plot.Markish {
  const [[left, right], [low, high]] = [
    cellEdges(surface.x.map(across.convert)),
    cellEdges(surface.y.map(up.convert)),
  ];
  const columns = surface.x.length;
  const fill = surface.z.map(depth.convert);
  const ofColumn = (edge: number[]): number[] => fill.map((_, i) => edge[i % columns]);
  const ofRow = (edge: number[]): number[] => fill.map((_, i) => edge[Math.floor(i / columns)]);
  return Plot.rect(fill, {
    x1: ofColumn(left),
    x2: ofColumn(right),
    y1: ofRow(low),
    y2: ofRow(high),
    fill,
    shapeRendering: 'crispEdges',
  });
}

/** The chart as SVG, followed by its surface's colour bar if it has one. */
export function drawChart(chart: Chart, width: number, height: number): Element[] {
  const { series, surface } = chart;
  const { across, up, colour: depth } = scalesOf(chart);
  const colours = themedColours(series);
  const axis = {
    labelAnchor: 'center',
    labelArrow: 'none',
    tickSize: 4,
    grid: !surface,
    nice: !surface && !chart.equalAspect,
  } as const;
  const tallest = Math.max(...(up.domain ?? [0]).map(Math.abs));
  const marginLeft = tallest >= 1e4 || tallest < 0.1 ? 70 : 52;
  const frame = [
    width - marginLeft - MARGINS.marginRight,
    height - MARGINS.marginTop - MARGINS.marginBottom,
  ];
  const domains = chart.equalAspect ? equalDomains([across, up], frame) : [];
  const plot = Plot.plot({
    width,
    height,
    ...MARGINS,
    marginLeft,
    ariaLabel: `${chart.title}: ${up.label} against ${across.label}`,
    x: { ...axis, ...optionsOf(across), domain: domains.at(0), tickSpacing: 65 },
    y: { ...axis, ...optionsOf(up), domain: domains.at(1), tickSpacing: 32 },
    color: depth && { ...optionsOf(depth), scheme: 'viridis' },
    marks: [
      surface && depth && surfaceMark(surface, across, up, depth),
      Plot.frame({ stroke: 'var(--border-strong)' }),
      ...series.map((each, i) => seriesMark(each, colours[i], across, up)),
    ],
  });
  plot.setAttribute('role', 'img');
  // Plot names each group of marks, which ARIA does not allow of a group with no role.
  for (const group of plot.querySelectorAll('[aria-label]')) {
    group.setAttribute('data-mark', group.getAttribute('aria-label') ?? '');
    group.removeAttribute('aria-label');
  }
  const legend = depth && plot.legend('color', { width, marginLeft: 52, marginRight: 16 });
  return legend ? [plot, legend] : [plot];
}
