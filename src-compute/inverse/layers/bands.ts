/**
 * The covariance of the unknown fields. Each is a sum of bands with the spectrum exp(−k ℓ), which
 * upward continuation only lengthens, so every covariance of readings has a closed form.
 */
import { withScratch } from '../../numerics/simd/arena';
import { grainFor, parallelKernel } from '../../numerics/simd/kernel';
import { gradientCovariance } from './gradients';
import type { Reading } from './reading';

/** A random field with the correlation (1 + r² / ℓ²)^(−3/2), or along a profile (1 + r² / ℓ²)⁻¹. */
export interface Band {
  /** ℓ across the strike, in metres, and how many times longer it is along it. */
  length: number;
  stretch: number;
  variance: number;
  /** How the hyperparameters scale that variance. */
  loadings: Record<string, number>;
}

/** Independent of all the others. It adds to one field or more, to each by its own factor. */
export interface Process {
  factors: [field: number, factor: number][];
  bands: Band[];
  /** It is multiplied by its field's taper. */
  tapered?: boolean;
  /** It is in the unit of its survey, and read where the stations are. */
  regional?: boolean;
}

/** The direction of the strike, anticlockwise from east in radians; undefined along a profile. */
export type Strike = number | undefined;

/** The covariance of some bands between two places, `along` and `across` the strike from each other. */
export function bandCovariance(
  bands: Band[],
  along: number,
  across: number,
  flat: boolean,
): number {
  let sum = 0;
  for (const { length, stretch, variance } of bands) {
    const base = 1 / (1 + ((along / stretch) ** 2 + across ** 2) / length ** 2);
    sum += variance * base * (flat ? Math.sqrt(base) : 1);
  }
  return sum;
}

type Vector = Float64Array;

const addBandRows =
  parallelKernel<
    [
      rows: Vector,
      rowCount: number,
      columns: Vector,
      columnCount: number,
      bands: Vector,
      bandCount: number,
      profile: boolean,
      lower: boolean,
      out: Vector,
    ]
  >('addBandRows');

/** Each reading's place along and across the strike, and its gain and distance for one field. */
function fillView(
  view: Vector,
  readings: Reading[],
  field: number,
  { tapered }: Process,
  strike: Strike = 0,
): boolean {
  const [n, cos, sin] = [readings.length, Math.cos(strike), Math.sin(strike)];
  let seen = false;
  readings.forEach((reading, i) => {
    const { x, y, distances } = reading;
    const gains = tapered ? reading.tapered : reading.gains;
    view[i] = x * cos + y * sin;
    view[n + i] = y * cos - x * sin;
    view[2 * n + i] = gains[field];
    view[3 * n + i] = distances[field];
    seen ||= gains[field] !== 0;
  });
  return seen;
}

/**
 * The covariance that some processes give between `rows` and `columns`, by rows. Without columns
 * it is the lower triangle of that among the rows, in a square matrix.
 */
export function processCovariance(
  processes: Process[],
  strike: Strike,
  rows: Reading[],
  columns = rows,
): Vector {
  const [m, n] = [rows.length, columns.length];
  if ([rows, columns].some((readings) => readings.some(({ pattern }) => pattern)))
    return gradientCovariance(processes, rows, columns);
  return withScratch((scratch) => {
    // The kernel takes columns in pairs, and may read one past the last.
    const [down, across, out] = [4 * m, 4 * n + 1, m * n].map((size) => scratch.f64(size));
    for (const process of processes) {
      const { factors, bands } = process;
      for (const [first, one] of factors) {
        if (!fillView(down, rows, first, process, strike)) continue;
        for (const [second, other] of factors) {
          if (!fillView(across, columns, second, process, strike)) continue;
          const table = bands.flatMap(({ length, stretch, variance }) => [
            length,
            stretch ** -2,
            one * other * variance * length ** (strike === undefined ? 1 : 2),
          ]);
          addBandRows(
            { count: m, grain: grainFor(8 * n * bands.length) },
            down,
            m,
            across,
            n,
            scratch.f64(Float64Array.from(table)),
            bands.length,
            strike === undefined,
            columns === rows,
            out,
          );
        }
      }
    }
    return out.slice();
  });
}
