import { globalLattice } from '../../forward/global/cells';
import type { Earth } from '../../inverse/global-moho/columns';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { scaleDegrees, zeroCoefficients } from '../../numerics/harmonics/coefficients';
import { synthesise } from '../../numerics/harmonics/synthesis';
import { seededRandom } from '../../numerics/random';
import { figureValue, gridOutput } from '../interface/synthetic';
import type { Example } from '../example';
import { closedLoop } from './closed-loop';

/** Three times the paper's cells, seen from twice its height, so that it is quick. */
const [ROWS, HEIGHT] = [60, 500_000];

/** A smooth random field of standard deviation 1. */
function randomField(rows: number, seed: number): Float64Array {
  const [random, white] = [seededRandom(seed), zeroCoefficients(Math.floor(rows / 2))];
  for (const part of [white.c, white.s]) part.set(part.map(() => random.normal()));
  const values = synthesise(
    scaleDegrees(white, (n) => n && (n + 2) ** -2),
    globalLattice(rows),
  );
  const { standardDeviation } = statisticsOf(values);
  return values.map((value) => value / standardDeviation);
}

/** An invented planet with oceans, ridges, mountains, basins and ice, nearly in isostatic balance. */
export function inventedGeometry(rows: number): Earth {
  const lattice = globalLattice(rows);
  const [land, hills, basins, roots] = [1, 2, 3, 4].map((seed) => randomField(rows, seed));
  const continent = land.map((value) => 0.5 + 0.5 * Math.tanh(3 * (value - 0.3)));
  const ground = continent.map(
    (share, i) =>
      (1 - share) * (4300 + 700 * basins[i]) -
      share * (300 + 3500 / (1 + Math.exp(5 - 4 * hills[i]))),
  );
  const filled = (value: number): Float64Array => ground.map(() => value);
  const ice = ground.map((depth, i) => (depth < 0 && i < ground.length / 9 ? depth - 1000 : depth));
  const basement = ground.map((z, i) => z + continent[i] * Math.max(0, 3000 * basins[i]));
  const tops = [ice.map((depth) => Math.min(depth, 0)), ice, ground, basement, basement, basement];
  return {
    lattice,
    cover: [1020, 920, 2300, 2300, 2300].map((density, layer) => ({
      top: tops[layer],
      bottom: tops[layer + 1],
      density: filled(density),
    })),
    surface: ice,
    crust: [{ top: basement, density: filled(2800) }],
    moho: continent.map(
      (share, i) => 11_500 + share * (24_000 + 2500 * roots[i]) - 6 * Math.min(ground[i], 0),
    ),
    mantle: { density: filled(3350), gradient: 0, base: 100_000 },
  };
}

export const globalMohoExample: Example = {
  name: 'global-moho',
  title: 'Moho of a whole planet',
  summary:
    'The Moho of a synthetic planet in 3° cells, from its gravity gradient and noisy seismic depths, with crustal densities that are wrong as in the third scenario of Rossi et al. (2022).',
  async run({ keep, run, progress }) {
    progress({ message: 'Summing the tesseroids of the synthetic planet' });
    const loop = closedLoop(inventedGeometry(ROWS), HEIGHT);
    const { gravity, errors, seismic, provinces } = loop.inputs;
    const inputs = {
      errors: keep(errors),
      crust1: keep(loop.crustModel(3)),
      seismic: keep(seismic),
      provinces: keep(provinces),
      gravity: keep(gravity),
    };
    keep(loop.truth);
    const result = await run('invert-global-moho', { spacing: 180 / ROWS }, inputs);
    return [
      metric(
        'depthError',
        'Error of the Moho',
        loop.errorOf(gridOutput(result, 'depth').values),
        'length',
      ),
      metric('estimatedError', 'Its estimate', figureValue(result, 'meanError'), 'length'),
      metric(
        'seismicRms',
        'RMS misfit to the seismic depths',
        figureValue(result, 'seismicRms'),
        'length',
      ),
      metric('rms', 'RMS residual', figureValue(result, 'rms'), 'gradient'),
    ];
  },
};
