import { median } from '../../../src-common/data/statistics';
import { cholesky, solveCholesky } from '../../numerics/dense';
import { runningMean, runningMedian } from './running';
import { type Traverse, type Traverses, acrossAt, readAlong } from './traverses';

export interface MicroLevelling {
  /** Stripes are narrower than this wavelength across the lines, in metres. */
  across: number;
  /** They run on for at least this far along a line. */
  along: number;
  /** No correction is larger. Left out, it follows from the stripes found. */
  limit?: number;
}

/** A parabola fitted under a Gaussian this many wavelengths wide passes half of that wavelength. */
const WIDTH_PER_WAVELENGTH = 0.29;

/** A parabola fits three lines exactly, so it takes more to see a stripe. */
const MIN_LINES = 4;

/** The limit, in median stripes: three standard deviations of a Gaussian. */
const LIMIT_MEDIANS = 3 * 1.4826;

/** How far one of a section's values stands above the parabola through its neighbours and itself. */
function ridgeAt(places: number[], values: number[], own: number, width: number): number {
  const [matrix, right] = [new Float64Array(9), new Float64Array(3)];
  let count = 0;
  const near = (i: number): boolean => Math.abs(places[i] - places[own]) < 4 * width;
  let i = own;
  while (near(i - 1)) i--;
  for (; near(i); i++, count++) {
    const offset = (places[i] - places[own]) / width;
    const [terms, weight] = [[1, offset, offset ** 2], Math.exp(-(offset ** 2) / 2)];
    for (let a = 0; a < 3; a++) {
      right[a] += weight * terms[a] * (values[i] - values[own]);
      for (let b = 0; b <= a; b++) matrix[3 * a + b] += weight * terms[a] * terms[b];
    }
  }
  if (count < MIN_LINES || !cholesky(matrix, 3)) return NaN;
  solveCholesky(matrix, 3, right);
  return -right[0];
}

/**
 * What to add to each row to take out stripes that follow the lines: the part of the field that is
 * short across them and long along them (Minty 1991). A median along the line, and then the limit,
 * keep compact and strong anomalies out of it.
 */
export function microLevel(
  { all, sections, step }: Traverses,
  values: Float64Array,
  settings: MicroLevelling,
): { corrections: Float64Array; limit: number } {
  const fields = new Map(all.map((traverse) => [traverse, readAlong(traverse, values)]));
  const ridges = new Map(all.map((traverse) => [traverse, traverse.across.map(() => NaN)]));
  const width = WIDTH_PER_WAVELENGTH * settings.across;
  sections.forEach((section, at) => {
    const places = section.map((traverse) => acrossAt(traverse, at));
    const field = section.map((traverse) => fields.get(traverse)?.[at - traverse.first] ?? NaN);
    section.forEach((traverse, i) =>
      ridges.get(traverse)?.set([ridgeAt(places, field, i, width)], at - traverse.first),
    );
  });
  const reach = Math.round(settings.along / step / 2);
  const stripes = [...ridges].map(([traverse, ridge]): [Traverse, Float64Array] => [
    traverse,
    runningMean(runningMedian(ridge, reach), reach >> 1),
  ]);
  const limit =
    settings.limit ??
    LIMIT_MEDIANS * median(stripes.flatMap(([, stripe]) => [...stripe.map(Math.abs)]));
  const corrections = new Float64Array(values.length);
  for (const [{ line, places }, stripe] of stripes) {
    places.forEach((place, i) => {
      const at = Math.min(Math.max(place, 0), stripe.length - 1);
      const [below, above] = [stripe[Math.floor(at)], stripe[Math.ceil(at)]];
      const error = below + (at % 1) * (above - below);
      corrections[line.rows[i]] = -Math.min(Math.max(error, -limit), limit) || 0;
    });
  }
  return { corrections, limit };
}
