import { centresOf } from '../../../src-common/data/mesh';
import type { Covariance } from './linear-fit';

/** The diagonal of a triangular factor and the two bands beside it, which is enough for order 2. */
const BANDS = 3;

/** The weights of the derivative of an order at neighbouring points, by divided differences. */
function derivative(points: Float64Array): number[] {
  const order = points.length - 1;
  return Array.from(points, (own, i) =>
    points.reduce((weight, other, j) => (j === i ? weight : weight / (own - other)), order),
  );
}

/**
 * The banded R with Rᵀ R = ∫ m² + length^2p (dᵖm/dxᵖ)² along one axis. The rows are rotated in one
 * by one, since forming the sum would square a condition number that is already large.
 */
function factorOf(edges: Float64Array, order: number, length: number): Float64Array {
  const centres = centresOf(edges);
  const factor = new Float64Array(BANDS * centres.length);
  centres.forEach((_, i) => (factor[BANDS * i] = Math.sqrt(edges[i + 1] - edges[i])));
  for (let first = 0; first + order < centres.length; first++) {
    const points = centres.subarray(first, first + order + 1);
    const scale = length ** order * Math.sqrt((points[order] - points[0]) / order);
    const row = derivative(points).map((weight) => weight * scale);
    for (let at = BANDS * first; row.length; at += BANDS, row.shift()) {
      const size = Math.hypot(factor[at], row[0]);
      const [cos, sin] = [factor[at] / size, row[0] / size];
      row.forEach((value, band) => {
        row[band] = cos * value - sin * factor[at + band];
        factor[at + band] = cos * factor[at + band] + sin * value;
      });
    }
  }
  return factor;
}

/** Solves Rᵀ R x = values in place, along every line whose neighbours are `stride` apart. */
function solveLines(factor: Float64Array, stride: number, values: Float64Array): void {
  const count = factor.length / BANDS;
  const sweep = (start: number, own: number, near: number, far: number, step: number): void => {
    for (let at = start, end = start + stride; at < end; at++) {
      let value = values[at];
      if (near) value -= near * values[at + step];
      if (far) value -= far * values[at + 2 * step];
      values[at] = value / own;
    }
  };
  for (let line = 0; line < values.length; line += count * stride) {
    for (let i = 0, at = 0; i < count; i++, at += BANDS) {
      const near = i > 0 ? factor[at - BANDS + 1] : 0;
      sweep(line + i * stride, factor[at], near, i > 1 ? factor[at - 2 * BANDS + 2] : 0, -stride);
    }
    for (let i = count - 1, at = BANDS * i; i >= 0; i--, at -= BANDS) {
      sweep(line + i * stride, factor[at], factor[at + 1], factor[at + 2], stride);
    }
  }
}

/**
 * The inverse of a stabiliser that penalises the size of a model and, over distances shorter than
 * `length`, its derivative of `order` 1 or 2. It is a product of one factor for each of the `axes`,
 * fastest first, so it costs a few sweeps; `scale` weights each cell before and after.
 */
export function smoothCovariance(
  axes: Float64Array[],
  order: number,
  length: number,
  scale: Float64Array,
): Covariance {
  const factors = axes.map((edges) => factorOf(edges, order, length));
  return (vector) => {
    for (let i = 0; i < vector.length; i++) vector[i] *= scale[i];
    let stride = 1;
    for (const factor of factors) {
      solveLines(factor, stride, vector);
      stride *= factor.length / BANDS;
    }
    for (let i = 0; i < vector.length; i++) vector[i] *= scale[i];
    return vector;
  };
}
