import { type Frame, columnAt, columnsAround } from '../../../src-common/data/lattice';
import type { LinearOperator } from '../../numerics/linear-operator';
import type { DataMisfit } from '../core/misfit';
import { linear } from '../core/simulation';

/** A known depth, placed in the coordinates of the model's frame. */
export interface ControlPoint {
  x: number;
  y: number;
  depth: number;
  /** One standard deviation, in metres. */
  uncertainty: number;
}

/** Bilinear interpolation from a frame's cells to points within them. */
export function samplingAt(frame: Frame, points: readonly ControlPoint[]): LinearOperator {
  const { nx, ny, y0, dy } = frame.lattice;
  const around = columnsAround(frame);
  const clamp = (at: number, count: number): number => Math.min(Math.max(at, 0), count - 1);
  const cells = new Int32Array(4 * points.length);
  const weights = new Float64Array(cells.length).map((_, at) => {
    const { x, y } = points[at >> 2];
    const [u, v] = [columnAt(frame, x), (y - y0) / dy];
    const [column, row] = [Math.floor(u) + (at & 1), Math.floor(v) + ((at >> 1) & 1)];
    cells[at] = clamp(row, ny) * nx + (around ? (column + around) % around : clamp(column, nx));
    return (1 - Math.abs(u - column)) * (1 - Math.abs(v - row));
  });
  return {
    apply(depths) {
      const out = new Float64Array(points.length);
      weights.forEach((weight, at) => (out[at >> 2] += weight * depths[cells[at]]));
      return out;
    },
    transpose(values) {
      const out = new Float64Array(nx * ny);
      weights.forEach((weight, at) => (out[cells[at]] += weight * values[at >> 2]));
      return out;
    },
  };
}

/** Known minus modelled depth at each point. */
export function misfitsAt(
  frame: Frame,
  points: readonly ControlPoint[],
  depths: Float64Array,
): Float64Array {
  return samplingAt(frame, points)
    .apply(depths)
    .map((depth, i) => points[i].depth - depth);
}

/** The points as a data set beside the gravity. */
export function controlMisfit(frame: Frame, points: readonly ControlPoint[]): DataMisfit {
  return {
    simulation: linear(samplingAt(frame, points)),
    values: Float64Array.from(points, (point) => point.depth),
    errors: Float64Array.from(points, (point) => point.uncertainty),
  };
}
