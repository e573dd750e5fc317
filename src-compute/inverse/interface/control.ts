import { type Frame, columnAt, columnsAround } from '../../../src-common/data/lattice';
import type { LinearOperator } from '../../numerics/linear-operator';
import { type DataMisfit, ONE_SIDED } from '../core/misfit';
import { linear } from '../core/simulation';

/** A known depth, placed in the coordinates of the model's frame. */
export interface ControlPoint {
  x: number;
  y: number;
  depth: number;
  /** One standard deviation, in metres. */
  uncertainty: number;
  /** The interface lies at this depth or below it, as under a well that stopped short. */
  atLeast?: boolean;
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

/** Known minus modelled depth at each point. A lower limit that is met has no misfit. */
export function controlMisfits(
  points: readonly ControlPoint[],
  modelled: Float64Array,
): Float64Array {
  return modelled.map((depth, i) =>
    Math.max(points[i].depth - depth, points[i].atLeast ? 0 : -Infinity),
  );
}

export function misfitsAt(
  frame: Frame,
  points: readonly ControlPoint[],
  depths: Float64Array,
): Float64Array {
  return controlMisfits(points, samplingAt(frame, points).apply(depths));
}

/** Whether a point's misfit says anything of the model. That of a lower limit that is met does not. */
export function binds({ atLeast }: ControlPoint, misfit: number): boolean {
  return !atLeast || misfit > 0;
}

/** The points at which the depth itself is known. */
export function reachedPoints<Point extends ControlPoint>(points: readonly Point[]): Point[] {
  return points.filter(({ atLeast }) => !atLeast);
}

/** The points as data sets beside the gravity: the known depths, and the lower limits. */
export function controlData(frame: Frame, points: readonly ControlPoint[]): DataMisfit[] {
  const data = (some: ControlPoint[]): DataMisfit => ({
    simulation: linear(samplingAt(frame, some)),
    values: Float64Array.from(some, (point) => point.depth),
    errors: Float64Array.from(some, (point) => point.uncertainty),
  });
  const limits = points.filter(({ atLeast }) => atLeast);
  return [data(reachedPoints(points)), { ...data(limits), loss: ONE_SIDED }];
}
