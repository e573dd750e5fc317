import { statisticsOf } from './statistics';
import type { Quantity } from './units';

export interface Axis {
  /** Without a unit: whoever draws the chart picks one for the quantity and adds it. */
  label: string;
  quantity: Quantity;
  log?: boolean;
  reversed?: boolean;
}

/** Values are SI. NaN breaks a line. */
export interface Series {
  label: string;
  /** `guide` is a dashed line to judge the others by. Bars are centred on evenly spaced `x`. */
  mark: 'line' | 'points' | 'bars' | 'guide';
  x: number[];
  y: number[];
}

/** A plot as plain data, so that it can be stored with a run and drawn anywhere. */
export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** A metre is as long up the page as across it, so that shapes are true. */
  equalAspect?: boolean;
  /** Colour behind the series: `z[row * x.length + column]` at evenly spaced `x` and `y`. */
  surface?: { axis: Axis; x: number[]; y: number[]; z: number[] };
}

export function histogram(title: string, axis: Axis, values: Float64Array): Chart {
  const { count, min, max } = statisticsOf(values);
  const bins = Math.max(1, Math.min(41, Math.ceil(Math.sqrt(count))));
  const width = (max - min) / bins;
  const y = new Array<number>(bins).fill(0);
  for (const value of values) {
    if (!Number.isNaN(value))
      y[width ? Math.min(bins - 1, Math.floor((value - min) / width)) : 0]++;
  }
  const x = y.map((_, bin) => min + (bin + 0.5) * width);
  const series: Series[] = [{ label: axis.label, mark: 'bars', x, y }];
  return { title, x: axis, y: { label: 'Count', quantity: 'number' }, series };
}
