import type { Positions } from '../../src-common/data/projection';
import { quantilesOf, statisticsOf } from '../../src-common/data/statistics';
import { chebyshevValues } from './chebyshev';
import { cholesky, solveCholesky } from './dense';

export type Surface = (x: number, y: number) => number;

/** Settles the terms that the points leave free, as points in a line do, at zero. */
const RIDGE = 1e-13;

/** Tukey's biweight ignores residuals beyond 4.685 σ, and σ is 1.4826 median absolute residuals. */
const BIWEIGHT_LIMIT = 4.685 * 1.4826;
const ROBUST_ROUNDS = 12;

export function termCount(degree: number): number {
  return ((degree + 1) * (degree + 2)) / 2;
}

/** Chebyshev polynomials over the range of `values`. The array returned is reused. */
function chebyshevOver(values: Float64Array, degree: number): (at: number) => Float64Array {
  const { min, max } = statisticsOf(values);
  const [middle, scale] = [(min + max) / 2, max > min ? 2 / (max - min) : 0];
  const terms = new Float64Array(degree + 1);
  return (at) => {
    chebyshevValues(terms, (at - middle) * scale);
    return terms;
  };
}

function leastSquares(
  { x, y }: Positions,
  values: Float64Array,
  degree: number,
  weights?: Float64Array,
): Surface {
  const n = termCount(degree);
  const [alongX, alongY] = [chebyshevOver(x, degree), chebyshevOver(y, degree)];
  const terms = new Float64Array(n);
  const setTerms = (east: number, north: number): void => {
    const p = alongX(east);
    const q = alongY(north);
    for (let i = 0, k = 0; i <= degree; i++) {
      for (let j = 0; i + j <= degree; j++) terms[k++] = p[i] * q[j];
    }
  };
  const [normal, solution] = [new Float64Array(n * n), new Float64Array(n)];
  for (let i = 0; i < values.length; i++) {
    setTerms(x[i], y[i]);
    for (let a = 0; a < n; a++) {
      const weighted = weights ? weights[i] * terms[a] : terms[a];
      solution[a] += weighted * values[i];
      for (let b = 0; b <= a; b++) normal[a * n + b] += weighted * terms[b];
    }
  }
  let factor = normal;
  for (let ridge = RIDGE, solved = false; !solved && ridge < 1; ridge *= 100) {
    factor = normal.map((entry, k) => (k && k % (n + 1) === 0 ? entry + ridge * normal[0] : entry));
    solved = cholesky(factor, n);
  }
  solveCholesky(factor, n, solution);
  return (east, north) => {
    setTerms(east, north);
    let sum = 0;
    for (let k = 0; k < n; k++) sum += solution[k] * terms[k];
    return sum;
  };
}

/**
 * The polynomial in x and y of a total degree that best fits values without blanks. A robust fit
 * gives less and less weight to the points far from it, so that local anomalies do not bend it.
 */
export function fitPolynomial(
  points: Positions,
  values: Float64Array,
  degree: number,
  robust = false,
): Surface {
  let surface = leastSquares(points, values, degree);
  for (let round = 0; robust && round < ROBUST_ROUNDS; round++) {
    const misses = values.map((value, i) => Math.abs(value - surface(points.x[i], points.y[i])));
    const limit = BIWEIGHT_LIMIT * quantilesOf(misses, [0.5])[0];
    if (limit === 0) break;
    const weights = misses.map((miss) => Math.max(0, 1 - (miss / limit) ** 2) ** 2);
    surface = leastSquares(points, values, degree, weights);
  }
  return surface;
}
