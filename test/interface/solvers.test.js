import { describe, expect, test } from 'vitest';
import { Modes } from '../../src-compute/inverse/interface/modes';
import { parkerGravity } from '../../src-compute/inverse/interface/parker/series';
import { FILTERS } from '../../src-compute/inverse/interface/regularised/spectral';
import {
  MAGNETIC,
  depthsOn,
  domain,
  quadrature,
} from '../../src-compute/examples/interface/papers/experiment';
import { largestDifference } from '../support/arrays';
import { gridFrom, plane, sphere, tableFrom } from '../support/models';
import { runTool } from '../support/tools';
import { cellCentres } from '../../src-common/data/lattice';
import {
  GEOMETRIES,
  MGAL,
  bump,
  errorOf,
  fieldOver,
  profileOf,
  surveyOf,
  valuesOf,
  withNoise,
} from './cases';

const REGULARISED = [
  'gauss-newton',
  'frozen-gauss-newton',
  'newton',
  'truncated-newton',
  'gradient',
];
const FILTERED = ['landweber', 'truncation', 'modified-truncation'].map((filter) => ({
  method: 'gauss-newton',
  filter,
}));

describe.each(GEOMETRIES)('on the %s', (geometry) => {
  test.each([...['bott', 'parker', ...REGULARISED].map((method) => ({ method })), ...FILTERED])(
    '%o converges given only the noise',
    async (settings) => {
      const { invert, noise, truth, relief } = await surveyOf(geometry);
      const result = await invert(settings);
      expect(result.warnings).toEqual([]);
      expect(result.figure.rms).toBeLessThan(1.02 * noise);
      expect(errorOf(result, truth) / relief).toBeLessThan(
        settings.method === 'gauss-newton' ? 0.04 : 0.07,
      );
    },
  );

  test('without the noise, it is estimated and the data are not overfitted', async () => {
    const { invert, noise, truth, relief } = await surveyOf(geometry);
    const result = await invert({ method: 'gauss-newton', noise: undefined });
    expect(result.notes.join()).toMatch(/noise was estimated/);
    expect(result.figure.rms / noise).toBeGreaterThan(0.7);
    expect(errorOf(result, truth) / relief).toBeLessThan(0.04);
  });
});

test.each([
  { schedule: 'logarithmic' },
  { schedule: 'power', exponent: 0.5 },
  { stopping: 'generalised' },
  { stopping: 'modified' },
  { stopping: 'liu' },
  { updateReference: true },
  { repeats: 3 },
  { penalty: 'size' },
  { penalty: 'slope' },
  { startDepth: 2000 },
])('Gauss-Newton with %o takes another way to the basin', async (settings) => {
  const { invert, truth, relief } = await surveyOf('profile');
  const [usual, result] = [
    await invert({ method: 'gauss-newton' }),
    await invert({ method: 'gauss-newton', ...settings }),
  ];
  expect(result.figure.stop).toMatch(/noise level|stopping rule/);
  expect(result.figure.rms).not.toBe(usual.figure.rms);
  expect(errorOf(result, truth) / relief).toBeLessThan(0.04);
});

test.each([...REGULARISED, 'parker'])('%s keeps to a depth limit, and says so', async (method) => {
  const { figure, warnings } = await (await surveyOf('profile')).invert({ method, maxDepth: 1400 });
  expect([figure.minDepth, figure.maxDepth]).toEqual([0, 1400]);
  expect(figure.rms).toBeLessThan(0.5 * MGAL);
  expect(warnings.join()).toMatch(/held at a depth limit/);
});

test('a model a hundred times larger gives the same answer, scaled', async () => {
  const { gravity, model, noise, invert } = await surveyOf('plane');
  const large = {
    ...gravity,
    lattice: { ...gravity.lattice, dx: 1e5, dy: 1e5 },
    values: gravity.values.map((g) => 1000 * g),
  };
  const method = 'gauss-newton';
  const scaled = await invert({
    method,
    gravity: large,
    noise: 1000 * noise,
    referenceDepth: 100 * model.referenceDepth,
    contrast: 10 * model.contrast,
  });
  const depths = valuesOf((await invert({ method })).outputs.depth);
  expect(
    largestDifference(
      scaled.outputs.depth.values.map((depth) => depth / 100),
      depths,
    ),
  ).toBeLessThan(1);
});

test.each(['gauss-newton', 'newton', 'parker'])(
  '%s fits stations with a hole among them, which stays blank',
  async (method) => {
    const { gravity, invert, noise } = await surveyOf('plane');
    const { x, y } = cellCentres(gravity.lattice);
    const values = gravity.values.map((value, i) =>
      Math.hypot(x[i] - 16e3, y[i] - 16e3) < 3500 ? NaN : value,
    );
    const { outputs, figure } = await invert({ method, gravity: { ...gravity, values } });
    expect(figure.rms).toBeLessThan(1.05 * noise);
    expect([...outputs.depth.values].map(Number.isNaN)).toEqual([...values].map(Number.isNaN));
  },
);

test('Gauss-Newton fits scattered stations', async () => {
  const { frame, truth, model, invert, noise, relief } = await surveyOf('plane');
  const x = Array.from({ length: 150 }, (_, i) => 29e3 * ((i * 0.7549) % 1));
  const stations = tableFrom(
    frame.crs,
    x,
    x.map((_, i) => 23e3 * ((i * 0.5698) % 1)),
  );
  const { field } = (
    await runTool('forward-interface', {
      ...model,
      stations,
      depth: gridFrom(frame, 'depth', truth),
    })
  ).outputs;
  const result = await invert({ method: 'gauss-newton', gravity: withNoise(field, noise) });
  expect(result.figure.rms).toBeLessThan(noise);
  expect(errorOf(result, truth) / relief).toBeLessThan(0.04);
});

test('on the whole globe, a meridian stored twice gets the same depths twice', async () => {
  const depth = gridFrom(
    sphere(25, 13, 0, -90, 15),
    'depth',
    (x, y) => 35e3 + 8e3 * Math.sin((x * Math.PI) / 180) * Math.cos((y * Math.PI) / 180),
  );
  const model = { referenceDepth: 35e3, contrast: 400, height: 200e3 };
  const gravity = withNoise(
    (await runTool('forward-interface', { ...model, depth })).outputs.field,
    MGAL,
  );
  const { values } = (
    await runTool('invert-interface', { ...model, gravity, method: 'gauss-newton', noise: MGAL })
  ).outputs.depth;
  expect(values[6 * 25 + 24]).toBe(values[6 * 25]);
  expect(largestDifference(values.subarray(25, -25), depth.values.subarray(25, -25))).toBeLessThan(
    600,
  );
});

test("the filters are Liu's", () => {
  expect([0.2, 0.05].map((s) => FILTERS.truncation(s, 0.1))).toEqual([5, 0]);
  expect(FILTERS['modified-truncation'](0.01, 0.04) * Math.sqrt(0.01)).toBeCloseTo(
    1 / Math.sqrt(0.04),
    12,
  );
  // Eight inner steps of a quarter each.
  let x = 0;
  for (let step = 0; step < 8; step++) x += 0.25 * (1 - 0.3 * x);
  expect(FILTERS.landweber(0.3, 0.5)).toBeCloseTo(x, 12);
});

test("Parker's series agrees with prisms to 2%, though it takes their steps as smooth", async () => {
  const frame = plane(48, 48, 1000);
  const depth = gridFrom(
    frame,
    'depth',
    (x, y) => 3000 - 1500 * bump((x - 23e3) / 4e3, (y - 24e3) / 4e3),
  );
  const { field } = (
    await runTool('forward-interface', { depth, referenceDepth: 3000, contrast: 400, height: 100 })
  ).outputs;
  const series = parkerGravity(new Modes(frame), depth.values, {
    contrast: 400,
    reference: 3000,
    height: 100,
  });
  expect(Math.max(...field.values)).toBeGreaterThan(8 * MGAL);
  expect(largestDifference(series, field.values)).toBeLessThan(0.2 * MGAL);
});

describe('a magnetic interface', () => {
  const model = { referenceDepth: 2000, magnetisation: 2 };
  const frame = plane(24, 20, 800);
  const truth = (x, y) => 2000 - 900 * bump((x - 8e3) / 3e3, (y - 8e3) / 2500);
  let made;
  const clean = () => (made ??= fieldOver(frame, truth, { ...model, field: 'magnetic' }));

  test("has the field of Liu's eq. 3.29, times μ₀ M / 4π", async () => {
    const [fine, nodes] = [domain(18.4, 15.2, 0.2), domain(18.4, 15.2, 0.8)];
    const integral = quadrature(MAGNETIC, fine, nodes).forward(
      depthsOn(fine, (s, u) => truth(18400 * s, 15200 * u) / 1000),
    );
    const field = await clean();
    expect(field.quantity).toBe('magnetic');
    expect(
      largestDifference(
        field.values,
        integral.map((value) => 2e-7 * value),
      ),
    ).toBeLessThan(0.005 * Math.max(...field.values));
  });

  test.each(REGULARISED)('is found by %s', async (method) => {
    const noise = 2e-9;
    const result = await runTool('invert-magnetic-interface', {
      ...model,
      method,
      noise,
      magnetic: withNoise(await clean(), noise),
    });
    expect(result.figure.rms).toBeLessThan(1.02 * noise);
    expect(errorOf(result, truth)).toBeLessThan(40);
  });

  test('is refused with the main field in it, at the stations, or with no magnetisation', async () => {
    const magnetic = await clean();
    const invert = (values) =>
      runTool('invert-magnetic-interface', { ...model, magnetic, ...values });
    await expect(
      invert({ magnetic: { ...magnetic, values: magnetic.values.map((b) => b + 5e-5) } }),
    ).rejects.toThrow(/main field/);
    await expect(invert({ referenceDepth: 0 })).rejects.toThrow(/below every station/);
    await expect(invert({ magnetisation: 0 })).rejects.toThrow(/zero/);
  });
});

test.each(['gauss-newton', 'newton'])(
  '%s stays on course under a profile no longer than the interface is deep',
  async (method) => {
    const distance = Array.from({ length: 41 }, (_, i) => 50 * i);
    const truth = (x) => 2000 - 1000 * (1 - (x / 1000 - 1) ** 2) ** 2;
    const [model, noise] = [{ referenceDepth: 2000, contrast: 300, padding: 0 }, 0.002 * MGAL];
    const { field } = (
      await runTool('forward-interface', {
        ...model,
        depth: profileOf({ distance, depth: distance.map(truth) }),
      })
    ).outputs;
    const result = await runTool('invert-interface', {
      ...model,
      method,
      noise,
      gravity: withNoise(field, noise),
    });
    expect(errorOf(result, truth)).toBeLessThan(120);
  },
);
