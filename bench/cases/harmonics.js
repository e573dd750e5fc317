import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { termIndex } from '../../src-common/data/harmonics';
import { analyse } from '../../src-compute/numerics/harmonics/analysis';
import { synthesise } from '../../src-compute/numerics/harmonics/synthesis';
import { randomCoefficients, sph2grdTable } from '../../test/harmonics/fields';
import { largestDifference } from '../../test/support/arrays';
import { gmt } from '../peer';
import { timed } from '../timing';

const globe = (rows) => ({
  nx: 2 * rows + 1,
  ny: rows + 1,
  x0: 0,
  y0: -90,
  dx: 180 / rows,
  dy: 180 / rows,
});

/** At the north pole the series is Σ √(2n + 1) Cn0. */
function errorAtPole({ maxDegree, c }, value) {
  let exact = 0;
  for (let n = 0; n <= maxDegree; n++) exact += Math.sqrt(2 * n + 1) * c[termIndex(n, 0)];
  return `${Math.abs(value / exact - 1).toExponential(0)} of the value at the pole`;
}

export default [
  {
    name: 'harmonic synthesis, degree 720 on a 1° globe',
    target: { timesPeer: 1 },
    async run() {
      const series = randomCoefficients(720);
      const { seconds, result } = await timed(() => synthesise(series, globe(180)));
      return { seconds, error: errorAtPole(series, result.at(-1)) };
    },
    peer: {
      name: 'GMT sph2grd',
      async run() {
        const cwd = mkdtempSync(join(tmpdir(), 'isogal-bench-'));
        try {
          writeFileSync(join(cwd, 'terms.txt'), sph2grdTable(randomCoefficients(720)));
          const flags = ['sph2grd', 'terms.txt', '-Rg', '-I1', '-Ng', '-Ggmt.nc'];
          const { seconds, megabytes } = gmt(flags, { cwd });
          const [pole] = gmt(['grd2xyz', 'gmt.nc', '-ZTLa'], { cwd }).stdout.split('\n', 1);
          const error = errorAtPole(randomCoefficients(720), Number(pole));
          return { seconds, megabytes, error, detail: 'with reading and writing' };
        } finally {
          rmSync(cwd, { recursive: true });
        }
      },
    },
  },
  {
    name: 'harmonic synthesis and analysis, degree 2190 on a 4′ globe',
    target: { seconds: 30 },
    async run() {
      const [series, lattice] = [randomCoefficients(2190), globe(2700)];
      const { seconds, result } = await timed(() =>
        analyse(synthesise(series, lattice), lattice, 2190),
      );
      const error = largestDifference(result.c, series.c).toExponential(1);
      return { seconds, error: `${error} in unit coefficients` };
    },
  },
];
