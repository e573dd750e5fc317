import { termIndex } from '../../../src-common/data/harmonics';
import { type Coefficients, zeroCoefficients } from './coefficients';

/**
 * R times the derivatives of Σ (R/r)ⁿ⁺¹ (C cos mλ + S sin mλ) Pnm along the Earth-fixed x, y and z.
 * Each is a series of the same form, one degree longer, so nothing is singular at the poles.
 */
export function gradientSeries({ maxDegree, c, s }: Coefficients): Coefficients[] {
  const [x, y, z] = [0, 1, 2].map(() => zeroCoefficients(maxDegree + 1));
  for (let n = 0; n <= maxDegree; n++) {
    const norm = (2 * n + 1) / (2 * n + 3);
    for (let m = 0, from = termIndex(n, 0), to = termIndex(n + 1, 0); m <= n; m++, from++, to++) {
      const cos = c[from],
        sin = m ? s[from] : 0,
        same = Math.sqrt(norm * (n + 1 - m) * (n + 1 + m)),
        up = Math.sqrt((norm * (n + m + 1) * (n + m + 2)) / (m === 0 ? 2 : 4));
      z.c[to] = -same * cos;
      z.s[to] = -same * sin;
      x.c[to + 1] -= up * cos;
      x.s[to + 1] -= up * sin;
      y.c[to + 1] += up * sin;
      y.s[to + 1] -= up * cos;
      if (m === 0) continue;
      const down = Math.sqrt((norm * (n - m + 1) * (n - m + 2)) / (m === 1 ? 2 : 4));
      x.c[to - 1] += down * cos;
      x.s[to - 1] += down * sin;
      y.c[to - 1] += down * sin;
      y.s[to - 1] -= down * cos;
    }
  }
  return [x, y, z];
}
