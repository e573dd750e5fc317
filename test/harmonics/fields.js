import { termIndex } from '../../src-common/data/harmonics';
import { zeroCoefficients } from '../../src-compute/numerics/harmonics/coefficients';
import { seededRandom } from '../../src-compute/numerics/random';

/** Gaussian coefficients of unit size. */
export function randomCoefficients(maxDegree, seed = 1) {
  const random = seededRandom(seed);
  const field = zeroCoefficients(maxDegree);
  for (let n = 0; n <= maxDegree; n++) {
    for (let m = 0; m <= n; m++) {
      field.c[termIndex(n, m)] = random.normal();
      field.s[termIndex(n, m)] = m && random.normal();
    }
  }
  return field;
}

/** Rows of n m C S for `gmt sph2grd`. */
export function sph2grdTable({ maxDegree, c, s }) {
  const rows = [];
  for (let n = 0, i = 0; n <= maxDegree; n++) {
    for (let m = 0; m <= n; m++, i++) rows.push(`${n} ${m} ${c[i]} ${s[i]}\n`);
  }
  return rows.join('');
}
