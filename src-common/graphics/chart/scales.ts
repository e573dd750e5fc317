/** The units, ranges and colours of a chart. */
import { extent } from 'd3-array';
import type { Axis, Chart, Series } from '../../data/chart';
import { unitForRange, withUnit } from '../../data/format';

export type Domain = [least: number, greatest: number];

export interface AxisScale {
  /** With its unit. */
  label: string;
  /** Dates are in milliseconds. */
  type: 'linear' | 'log' | 'utc';
  reversed: boolean;
  /** Its values are counts, so only whole ticks have labels. */
  whole: boolean;
  /** From SI to the unit shown; NaN for what cannot be drawn. */
  convert: (value: number) => number;
  /** Of the values that can be drawn, in the unit shown. */
  domain?: Domain;
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

/** Room around shapes drawn true, as a share of their size. */
const PADDING = 0.08;

export function seriesColours(series: Series[], first: string, guide: string): string[] {
  const colours = [first, ...COLOURS];
  let next = 0;
  return series.map(({ mark }) => (mark === 'guide' ? guide : colours[next++ % colours.length]));
}

/** `sized` are the values whose size picks the unit. */
function axisScale(axis: Axis, values: number[], sized = values): AxisScale {
  const [min = 0, max = 0] = extent(sized);
  const { symbol, factor } = unitForRange(axis.quantity, min, max);
  const dated = axis.quantity === 'time' && min > 0;
  // A NaN arrives as null in JSON.
  const convert = (value: number): number =>
    Number.isFinite(value) && (!axis.log || value > 0) ? value / (dated ? 1e-3 : factor) : NaN;
  const domain = extent(values, convert);
  return {
    label: withUnit(axis.label, dated ? 'UTC' : symbol),
    type: dated ? 'utc' : axis.log ? 'log' : 'linear',
    reversed: !!axis.reversed,
    whole: axis.quantity === 'number' && max > min && values.every(Number.isInteger),
    convert,
    domain: domain[0] === undefined ? undefined : domain,
  };
}

export interface ChartScales {
  across: AxisScale;
  up: AxisScale;
  colour?: AxisScale;
}

export function chartScales(chart: Chart): ChartScales {
  const { series, surface, equalAspect } = chart;
  const [xs, ys] = (['x', 'y'] as const).map((axis) =>
    [...series, ...(surface ? [surface] : [])].flatMap((each) => each[axis]),
  );
  const both = equalAspect ? xs.concat(ys) : undefined;
  return {
    across: axisScale(chart.x, xs, both),
    up: axisScale(chart.y, ys, both),
    colour: surface && axisScale(surface.axis, surface.z),
  };
}

/** The two ranges, widened about their middles until a unit has one length in a frame of `sizes`. */
export function equalDomains(scales: AxisScale[], sizes: number[]): Domain[] {
  const domains = scales.map(({ domain }) => domain ?? [0, 1]);
  const step = (1 + PADDING) * Math.max(...domains.map(([from, to], i) => (to - from) / sizes[i]));
  return domains.map(([from, to], i) => {
    const reach = (step || 1) * sizes[i];
    return [(from + to - reach) / 2, (from + to + reach) / 2];
  });
}

/** The edges of cells centred on evenly spaced values. */
export function cellEdges(centres: number[]): [low: number[], high: number[]] {
  const half = Math.abs(centres[1] - centres[0]) / 2 || 0.5;
  return [centres.map((at) => at - half), centres.map((at) => at + half)];
}

/** Where bars stand: on zero, which a logarithmic axis does not have. */
export function barBase(up: AxisScale): number {
  return up.type === 'log' ? (up.domain?.[0] ?? 1) / 2 : 0;
}
