import { DEGREE, EARTH_RADIUS, G } from '../../src-common/data/constants';
import { type Harmonics, MODEL_CONSTANTS } from '../../src-common/data/harmonics';
import { type Lattice, cellCentres } from '../../src-common/data/lattice';
import { memberKey } from '../../src-common/data/members';
import { metric } from '../../src-common/data/run';
import { analyse } from '../numerics/harmonics/analysis';
import { scaleDegrees } from '../numerics/harmonics/coefficients';
import { seededRandom } from '../numerics/random';
import { waterPerPotential } from '../processing/mass-change/water';
import type { Example } from './example';

const { gm, radius } = MODEL_CONSTANTS;

function globalCells(step: number): Lattice {
  return { nx: 360 / step, ny: 180 / step, x0: step / 2, y0: step / 2 - 90, dx: step, dy: step };
}

/** The cosine of each cell's angle from a point. */
function cosinesFrom([longitude, latitude]: number[], lattice: Lattice): Float64Array {
  const { x, y } = cellCentres(lattice);
  const [sin, cos] = [Math.sin(latitude * DEGREE), Math.cos(latitude * DEGREE)];
  return y.map(
    (north, i) =>
      sin * Math.sin(north * DEGREE) +
      cos * Math.cos(north * DEGREE) * Math.cos((x[i] - longitude) * DEGREE),
  );
}

const BURIED = { at: [20, -10], depth: 700_000, mass: 5e18 };
const SATELLITE_HEIGHT = 250_000;

export const buriedMassExample: Example = {
  name: 'global-model',
  title: 'A regional grid from a global model',
  summary:
    'A synthetic model of one mass in the mantle gives its degree variances and its gravity at satellite height.',
  async run({ keep, run }) {
    const [lattice, centre] = [globalCells(1), EARTH_RADIUS - BURIED.depth];
    const potential = cosinesFrom(BURIED.at, lattice).map(
      (cos) => (G * BURIED.mass) / Math.sqrt(radius ** 2 + centre ** 2 - 2 * radius * centre * cos),
    );
    const series = scaleDegrees(analyse(potential, lattice), () => radius / gm);
    const name = 'Buried mass (synthetic)';
    const model = keep<Harmonics>({ kind: 'harmonics', name, gm, radius, ...series });
    await run('degree-variances', {}, { model });
    const region = { west: -10, east: 50, south: -40, north: 20 };
    const parameters = { region, height: SATELLITE_HEIGHT, surface: 'sphere' };
    const { figures } = await run('synthesise', parameters, { model });
    const truth = (G * BURIED.mass) / (BURIED.depth + SATELLITE_HEIGHT) ** 2;
    return figures.filter(({ key }) => key === 'max').map((each) => ({ ...each, truth }));
  },
};

/** Bells of water, `width` metres in standard deviation, that peak at `height` metres in a month. */
const BASINS = [
  { at: [-60, -6], width: 700_000, height: 0.5, peak: 3 },
  { at: [85, 25], width: 500_000, height: 0.35, peak: 8 },
  { at: [25, -14], width: 600_000, height: 0.25, peak: 2 },
];
const YEAR = 2008;
const SMOOTHING = 300_000;

/** Of each coefficient of the potential: about that of a GRACE month at degree 40. */
const NOISE = 1e-12;

function syntheticMonths(): Harmonics[] {
  const [lattice, random] = [globalCells(2), seededRandom(2008)];
  const bells = BASINS.map(({ at, width }) =>
    cosinesFrom(at, lattice).map((cos) => Math.exp((cos - 1) * (EARTH_RADIUS / width) ** 2)),
  );
  return Array.from({ length: 12 }, (_, month) => {
    const levels = BASINS.map(
      ({ height, peak }) => height * Math.cos(30 * (month - peak) * DEGREE),
    );
    const water = bells[0].map((_, i) =>
      levels.reduce((sum, level, b) => sum + level * bells[b][i], 0),
    );
    const field = scaleDegrees(
      analyse(water, lattice, 60),
      (n) => 1 / waterPerPotential(MODEL_CONSTANTS, n),
    );
    const [c, s] = [field.c, field.s].map((part) =>
      part.map((term) => term + NOISE * random.normal()),
    );
    const span = { start: Date.UTC(YEAR, month) / 1000, end: Date.UTC(YEAR, month + 1) / 1000 };
    const name = `${YEAR}-${String(month + 1).padStart(2, '0')} (synthetic)`;
    return { kind: 'harmonics', name, gm, radius, span, ...field, c, s };
  });
}

export const seasonsExample: Example = {
  name: 'wet-seasons',
  title: 'Wet seasons from monthly gravity',
  summary:
    'Twelve noisy synthetic months of three river basins are mapped as water height, with a time series in one.',
  async run({ keep, run }) {
    const months = syntheticMonths().map(
      (month, i) => [memberKey('months', i), keep(month)] as const,
    );
    const [{ at, width, height }] = BASINS;
    const parameters = { at, gaussian: SMOOTHING, minDegree: 1 };
    const { figures } = await run('mass-change', parameters, Object.fromEntries(months));
    // Smoothing one bell by another adds their variances and keeps its volume.
    const truth = (2 * height * width ** 2) / (width ** 2 + SMOOTHING ** 2 / (2 * Math.LN2));
    return figures
      .filter(({ key }) => key === 'range')
      .map(({ key, value, quantity }) => ({
        ...metric(key, 'Seasonal range, smoothed', value, quantity),
        truth,
      }));
  },
};
