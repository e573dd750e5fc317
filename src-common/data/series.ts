import { type Grid, makeGrid } from './grid';
import type { Frame } from './lattice';
import type { Quantity } from './units';

/** One grid for each of several dates, one after another in `values`. */
export interface GridSeries extends Frame {
  kind: 'series';
  name: string;
  quantity: Quantity;
  /** Seconds since 1970, UTC, ascending. */
  times: number[];
  values: Float64Array;
}

/** The grid of one date. It shares the series' memory. */
export function gridAt(series: GridSeries, step: number): Grid {
  const size = series.lattice.nx * series.lattice.ny;
  const values = series.values.subarray(step * size, (step + 1) * size);
  return makeGrid(series, series.name, series.quantity, values);
}
