import { expect, test } from 'vitest';
import { liuBound } from '../../src-compute/inverse/interface/uncertainty/error-bound';
import { cellCentres } from '../../src-common/data/lattice';
import { seededRandom } from '../../src-compute/numerics/random';
import { MGAL, fieldAlong, surveyOf, valuesOf, withNoise } from './cases';

function truthIn({ depth }, truth) {
  const { x, y } = depth.lattice
    ? cellCentres(depth.lattice)
    : { x: depth.columns[0].values, y: [] };
  return x.map((east, i) => truth(east, y[i]));
}

/** The share of cells whose band holds the truth, over trials that each give their own settings. */
async function coverage(invert, trials, trial) {
  let share = 0;
  for (let seed = 1; seed <= trials; seed++) {
    const { truth, ...values } = await trial(seed);
    const { outputs } = await invert({ uncertainty: true, samples: 30, seed, ...values });
    const [top, bottom] = [outputs.bandTop, outputs.bandBottom].map(valuesOf);
    share +=
      truthIn(outputs, truth).filter((depth, i) => depth >= top[i] && depth <= bottom[i]).length /
      top.length /
      trials;
  }
  return share;
}

function expectHonest(share) {
  expect(share).toBeGreaterThan(0.9);
  expect(share).toBeLessThan(0.99);
}

test.each([
  ['profile', 'gauss-newton', 12],
  ['profile', 'bott', 12],
  ['plane', 'gauss-newton', 3],
  ['sphere', 'gauss-newton', 3],
  ['sphere', 'bott', 3],
])(
  'on the %s, the band of %s holds the truth in 90-99% of cells',
  async (geometry, method, trials) => {
    const { invert, clean, noise, truth } = await surveyOf(geometry);
    expectHonest(
      await coverage(invert, trials, (seed) => ({
        truth,
        method,
        gravity: withNoise(clean, noise, 100 + seed),
      })),
    );
  },
);

test('so it does for rough random interfaces, with errors in the contrast and the reference depth', async () => {
  const { invert, stations } = await surveyOf('profile');
  const noise = 0.05 * MGAL;
  const trial = async (seed) => {
    const { normal, uniform } = seededRandom(seed);
    const waves = Array.from({ length: 30 }, (_, n) => [
      (250 * normal()) / (n + 1) ** 1.3,
      ((n + 1) * Math.PI) / 7e3,
      7 * uniform(),
    ]);
    const truth = (x) =>
      waves.reduce((sum, [size, k, phase]) => sum + size * Math.cos(k * x + phase), 1000);
    const model = { referenceDepth: 1000, contrast: 400, padding: 1400 };
    return {
      ...model,
      truth,
      noise,
      method: 'gauss-newton',
      densityModel: undefined,
      gravity: withNoise(await fieldAlong(stations, truth, model), noise, 100 + seed),
      referenceDepth: 1000 + 20 * normal(),
      referenceUncertainty: 20,
      contrast: 400 + 30 * normal(),
      contrastUncertainty: 30,
    };
  };
  expectHonest(await coverage(invert, 25, trial));
});

test('the seed fixes the result, and an uncertain reference depth widens the band by about itself', async () => {
  const { invert } = await surveyOf('sphere');
  const spread = async (values) =>
    (await invert({ uncertainty: true, samples: 20, ...values })).figure.meanStandardDeviation;
  expect(await spread()).toBe(await spread());
  expect((await spread({ referenceUncertainty: 3000 })) / 3000).toBeCloseTo(1, 0.2);
});

test("Liu's bound is eq. 4.17, and eq. 4.20 for a linear problem", () => {
  const terms = { amplification: 5, curvature: 2, misfits: 0.004, unresolved: 0.01 };
  const { condition, bound } = liuBound(terms);
  expect(condition).toBeCloseTo(0.41, 12);
  expect(bound).toBeCloseTo(Math.hypot(0.01, (1 - Math.sqrt(0.59)) / 10), 12);
  expect(liuBound({ ...terms, curvature: 0 }).bound).toBeCloseTo(Math.hypot(0.01, 0.02), 12);
});

test('the bound holds over an area, or its failure is stated', async () => {
  const { invert, truth } = await surveyOf('profile');
  const settings = {
    method: 'gauss-newton',
    uncertainty: true,
    region: { west: 3000, east: 5000, south: 0, north: 1 },
  };
  const { outputs, figure } = await invert(settings);
  const [distances, depths] = outputs.depth.columns.map((column) => column.values);
  const errors = depths
    .map((depth, i) => depth - truth(distances[i]))
    .filter((_, i) => distances[i] >= 3000 && distances[i] <= 5000);
  expect(figure.errorBound).toBeGreaterThan(Math.hypot(...errors) / Math.sqrt(errors.length));
  expect(figure.errorBound).toBeLessThan(200);
  const vague = await invert({ ...settings, contrastUncertainty: 200 });
  expect(vague.figure.errorBound).toBe('condition fails');
  expect(vague.warnings.join()).toMatch(/does not apply/);
  await expect(
    invert({ ...settings, region: { ...settings.region, west: 9e4, east: 1e5 } }),
  ).rejects.toThrow(/holds no station/);
});
