import { type Harmonics, termCount, termIndex } from '../../../src-common/data/harmonics';

/** f = Σ (C cos mλ + S sin mλ) Pnm(sin φ), normalised and indexed as `Harmonics` says. */
export type Coefficients = Pick<Harmonics, 'maxDegree' | 'c' | 's'>;

export function zeroCoefficients(maxDegree: number): Coefficients {
  const count = termCount(maxDegree);
  return { maxDegree, c: new Float64Array(count), s: new Float64Array(count) };
}

/** A copy with each degree multiplied by its gain, cut at `maxDegree` or filled up with zeros. */
export function scaleDegrees(
  from: Coefficients,
  gainOf: (degree: number) => number,
  maxDegree = from.maxDegree,
): Coefficients {
  const scaled = zeroCoefficients(maxDegree);
  for (let degree = 0; degree <= Math.min(maxDegree, from.maxDegree); degree++) {
    const gain = gainOf(degree);
    for (let i = termIndex(degree, 0), end = i + degree; i <= end; i++) {
      scaled.c[i] = gain * from.c[i];
      scaled.s[i] = gain * from.s[i];
    }
  }
  return scaled;
}

/** Adds `factor` times `other` to `sum`, as far as both reach. */
export function addCoefficients(sum: Coefficients, other: Coefficients, factor = 1): void {
  for (let i = Math.min(sum.c.length, other.c.length) - 1; i >= 0; i--) {
    sum.c[i] += factor * other.c[i];
    sum.s[i] += factor * other.s[i];
  }
}

/** Each degree's share of the mean square over the sphere: Σ C² + S² over its orders. */
export function degreeVariances({ maxDegree, c, s }: Coefficients): Float64Array {
  return Float64Array.from({ length: maxDegree + 1 }, (_, degree) => {
    let sum = 0;
    for (let i = termIndex(degree, 0), end = i + degree; i <= end; i++) {
      sum += c[i] * c[i] + s[i] * s[i];
    }
    return sum;
  });
}
