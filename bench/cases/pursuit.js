import { GEOGRAPHIC } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { scaleDegrees } from '../../src-compute/numerics/harmonics/coefficients';
import { synthesise } from '../../src-compute/numerics/harmonics/synthesis';
import { randomCoefficients } from '../../test/harmonics/fields';
import { runTool } from '../../test/support/tools';

/** A potential of degrees 3 to 360 by Kaula's rule, at 159 × 160 stations 7 km above South America. */
function potential() {
  const lattice = { nx: 159, ny: 160, x0: -100, y0: -60, dx: 0.5, dy: 0.5 };
  const series = scaleDegrees(randomCoefficients(360), (n) => (n < 3 ? 0 : 625 / n ** 2));
  const values = synthesise(series, lattice);
  const grid = makeGrid({ crs: GEOGRAPHIC, lattice }, 'Synthetic', 'potential', values);
  return { ...grid, height: 7000 };
}

/** 199 × 200 centres of three widths. */
const CENTRES = {
  region: { west: -100, east: -20.8, south: -60, north: 19.6 },
  spacing: { value: 0.4, unit: 'deg' },
};

const pursuit = (steps, target) => ({
  name: `matching pursuit, 25,440 data and 119,400 kernels, ${steps} steps`,
  target,
  async run() {
    const values = { data: potential(), steps, regularisation: 0.03, ...CENTRES };
    const start = performance.now();
    const { figure } = await runTool('invert-pursuit', values);
    const seconds = (performance.now() - start) / 1000;
    const left = (100 * figure.relativeResidual).toPrecision(2);
    return { seconds, error: `${left}% of the square left` };
  },
});

export default [pursuit(500, { seconds: 30 }), pursuit(20_000, { seconds: 600, megabytes: 4000 })];
