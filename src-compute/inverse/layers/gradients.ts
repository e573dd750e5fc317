/**
 * The bands' covariances for gradients. A gradient's spectrum is gravity's times k t(θ), where θ is
 * the direction of the wave, so a covariance is a few Hankel transforms of kᵖ exp(−k D).
 */
import type { GradientComponent } from '../../../src-common/data/component';
import type { Process } from './bands';
import type { Reading } from './reading';

/** The real and imaginary parts of t(θ), at `ANGLES`. */
export type Pattern = [real: number, imaginary: number][];

/** A product of two patterns has harmonics up to the fourth, which nine angles resolve. */
const HARMONICS = 5;
const ANGLES = Array.from({ length: 9 }, (_, k) => (2 * Math.PI * k) / 9);

/** Gravity's own, and that of a depth. */
const PLAIN: Pattern = ANGLES.map(() => [1, 0]);

export function gradientPattern(weights: Partial<Record<GradientComponent, number>>): Pattern {
  const { g_ee = 0, g_nn = 0, g_zz = 0, g_en = 0, g_ez = 0, g_nz = 0 } = weights;
  return ANGLES.map((angle) => {
    const [east, north] = [Math.cos(angle), Math.sin(angle)];
    const level = g_ee * east * east + g_nn * north * north + g_en * east * north;
    return [g_zz - level, g_ez * east + g_nz * north];
  });
}

/** The Fourier coefficients of one pattern times the other's conjugate, doubled beyond the mean. */
function crossHarmonics(first: Pattern, second: Pattern): Float64Array {
  const terms = new Float64Array(2 * HARMONICS);
  ANGLES.forEach((angle, k) => {
    const [[a, b], [c, d]] = [first[k], second[k]];
    const [real, imaginary] = [a * c + b * d, b * c - a * d];
    for (let m = 0; m < HARMONICS; m++) {
      const [cos, sin] = [Math.cos(m * angle), Math.sin(m * angle)];
      const weight = (m ? 2 : 1) / ANGLES.length;
      terms[2 * m] += weight * (real * cos + imaginary * sin);
      terms[2 * m + 1] += weight * (imaginary * cos - real * sin);
    }
  });
  return terms;
}

/** Σₘ Re(cₘ iᵐ e^(imφ)) ∫ k^(1 + order) exp(−k D) Jₘ(k r) dk, at an offset (x, y) of length r and direction φ. */
function hankelSum(terms: Float64Array, order: number, x: number, y: number, D: number): number {
  const squared = x * x + y * y + D * D;
  const R = Math.sqrt(squared);
  const [u, v, cos] = [-y / (R + D), x / (R + D), D / R];
  let [sum, real, imaginary] = [0, 1, 0];
  for (let m = 0; m < HARMONICS; m++) {
    let radial = cos + m;
    if (order === 1) radial = 3 * cos * radial + m * m - 1;
    if (order === 2) radial = cos * (15 * cos * radial + 6 * m * m - 9) + m * (m * m - 4);
    sum += radial * (terms[2 * m] * real - terms[2 * m + 1] * imaginary);
    const turned = real * u - imaginary * v;
    imaginary = real * v + imaginary * u;
    real = turned;
  }
  return sum / (order === 0 ? squared : order === 1 ? squared * R : squared * squared);
}

/** One field of one reading. `kind` is its pattern's number. */
type Tap = Record<'index' | 'x' | 'y' | 'gain' | 'kind' | 'distance', number>;

/** As `processCovariance`, for bands that are not stretched. A regional field is read as it is. */
export function gradientCovariance(
  processes: Process[],
  rows: Reading[],
  columns: Reading[],
): Float64Array {
  const out = new Float64Array(rows.length * columns.length);
  const patterns = [
    ...new Set([PLAIN, ...[...rows, ...columns].map(({ pattern = PLAIN }) => pattern)]),
  ];
  const crossed = patterns.map((first) => patterns.map((second) => crossHarmonics(first, second)));
  for (const { factors, bands, tapered, regional } of processes) {
    const view = (readings: Reading[]): Tap[] =>
      readings.flatMap((reading, index) =>
        factors.flatMap(([field, factor]) => {
          const gain = factor * (tapered ? reading.tapered : reading.gains)[field];
          const kind = regional ? 0 : patterns.indexOf(reading.pattern ?? PLAIN);
          const { x, y, distances } = reading;
          return gain ? { index, x, y, gain, kind, distance: distances[field] } : [];
        }),
      );
    const across = view(columns);
    for (const row of view(rows)) {
      for (const column of across) {
        if (rows === columns && column.index > row.index) break;
        const terms = crossed[row.kind][column.kind];
        const order = Math.sign(row.kind) + Math.sign(column.kind);
        let sum = 0;
        for (const { length, variance } of bands) {
          const D = length + row.distance + column.distance;
          sum +=
            variance *
            length *
            length *
            hankelSum(terms, order, row.x - column.x, row.y - column.y, D);
        }
        out[row.index * columns.length + column.index] += row.gain * column.gain * sum;
      }
    }
  }
  return out;
}
