import { describe, expect, test } from 'vitest';
import { gridToTable } from '../../src-common/data/reshape';
import { seededRandom } from '../../src-compute/numerics/random';
import { plane, sphere } from '../support/models';
import { runTool } from '../support/tools';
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

const BASIN = { referenceDepth: 0, contrast: 450 };
const floor = (x, y) => 1300 * bump((x - 14e3) / 5e3, (y - 12e3) / 4e3);
const basin = withNoise(await fieldOver(plane(28, 24, 1000), floor, BASIN), 0.05 * MGAL);

const MOHO = { referenceDepth: 35e3, contrast: 400 };
const root = (x, y) => 35e3 + 16e3 * bump((x - 16) / 2.5, (y - 5) / 2);
const moho = withNoise(await fieldOver(sphere(25, 21, 10, 0, 0.5), root, MOHO), MGAL);

const invert = (values) => runTool('invert-interface', values);

/** The dataset with some of its values moved, in mGal. */
function spoilt(dataset, blunders) {
  const values = valuesOf(dataset).map((value, i) => value + (blunders[i] ?? 0) * MGAL);
  if (dataset.kind === 'grid') return { ...dataset, values };
  return { ...dataset, columns: dataset.columns.with(-1, { ...dataset.columns.at(-1), values }) };
}

/** Known depths at random places in the middle of a grid. */
function wellsOn({ crs, lattice: { nx, ny, x0, y0, dx, dy } }, truth, count) {
  const { uniform } = seededRandom(8);
  const along = (start, length) => start + length * (0.25 + 0.5 * uniform());
  const places = Array.from({ length: count }, () => [along(x0, nx * dx), along(y0, ny * dy)]);
  const [x, y] = [0, 1].map((axis) => places.map((place) => place[axis]));
  const axes =
    crs.kind === 'geographic' ? { longitude: x, latitude: y } : { easting: x, northing: y };
  return { ...profileOf({ ...axes, depth: places.map((place) => truth(...place)) }), crs };
}

function expectVerdict({ verdict }, grade, reason) {
  expect(verdict.reasons.join(' ')).toMatch(reason);
  expect(verdict.grade).toBe(grade);
}

describe.each(GEOMETRIES)('a sound run on the %s', (name) => {
  test.each(['bott', 'gauss-newton'])('by %s is good, with no noise given', async (method) => {
    const { verdict } = await (await surveyOf(name)).invert({ method, noise: undefined });
    expect(verdict).toEqual({ grade: 'good', reasons: [] });
  });
});

describe('a blunder is named and set aside', () => {
  test.each(['bott', 'gauss-newton', 'newton', 'truncated-newton', 'gradient', 'parker'])(
    'by %s',
    async (method) => {
      const gravity = spoilt(gridToTable(basin), { 262: -70 });
      const result = await invert({ ...BASIN, method, gravity });
      expectVerdict(
        result,
        'doubtful',
        /set aside: row 263 \(10000, 9000\) by -(70|69\.\d|70\.\d) mGal/,
      );
      expect(errorOf(result, floor)).toBeLessThan(15);
    },
  );

  test('with another beside it, and one in a corner', async () => {
    const result = await invert({ ...BASIN, gravity: spoilt(basin, { 0: 9, 300: 40, 301: 40 }) });
    expectVerdict(result, 'doubtful', /^3 stations are far out of line and set aside/);
    expect(errorOf(result, floor)).toBeLessThan(15);
  });

  test('on a profile', async () => {
    const { gravity, truth, relief, ...survey } = await surveyOf('profile');
    const result = await survey.invert({ gravity: spoilt(gravity, { 31: 12 }) });
    expectVerdict(result, 'doubtful', /set aside: row 32/);
    expect(errorOf(result, truth)).toBeLessThan(0.05 * relief);
  });

  test('or only named, when it is to be fitted', async () => {
    const gravity = spoilt(basin, { 262: -70 });
    const result = await invert({ ...BASIN, method: 'gauss-newton', gravity, keepOutliers: true });
    expectVerdict(result, 'doubtful', /not fitted: the node at \(10000, 9000\)/);
  });
});

describe('a result that cannot be trusted says why', () => {
  test('a Moho deeper than any on Earth', async () => {
    const result = await invert({ ...MOHO, contrast: 90, gravity: moho });
    expectVerdict(result, 'poor', /Moho.*none is known beyond 95 km/);
  });

  test('a Moho turned upside down, which misses its control', async () => {
    const control = wellsOn(moho, root, 15);
    const result = await invert({ ...MOHO, contrast: -400, gravity: moho, control });
    expectVerdict(result, 'poor', /misses the control points.*contrast is negative/);
  });

  test('a basin with a contrast of the wrong sign', async () => {
    const result = await invert({ ...BASIN, contrast: -450, gravity: basin });
    expectVerdict(result, 'poor', /explains little.*sign of the contrast/);
  });

  test('a fit far from the stated noise', async () => {
    const result = await invert({ ...BASIN, gravity: basin, noise: 0.002 * MGAL });
    expect(result.verdict.reasons.join()).toMatch(/times the stated noise/);
    expect(result.figure.stop).not.toMatch(/noise level/);
  });

  test('control depths in kilometres, even when the model is drawn to them', async () => {
    const control = wellsOn(basin, (x, y) => floor(x, y) / 1000, 4);
    const { warnings } = await invert({ ...BASIN, gravity: basin, control, constrain: true });
    expect(warnings.join()).toMatch(/Are they in kilometres/);
  });
});

describe('an automatic run', () => {
  const automatic = (truth, count) =>
    invert({ ...BASIN, gravity: basin, auto: true, control: wellsOn(basin, truth, count) });

  test('is good with enough sound points, and records what it chose', async () => {
    const { verdict, used, figure } = await automatic((x, y) => 1.1 * floor(x, y), 14);
    expect(verdict.reasons).toEqual([]);
    expect(used.contrast).toBeCloseTo(figure.contrast, 9);
    expect(used.contrast).toBeLessThan(430);
  });

  test('doubts a contrast from six points', async () => {
    expectVerdict(await automatic(floor, 6), 'doubtful', /only 6 control points/);
  });

  test('rejects a contrast that is under half of the one given', async () => {
    const result = await automatic((x, y) => 3.2 * floor(x, y), 14);
    expectVerdict(result, 'poor', /far from the 450 kg\/m³ that was given/);
  });

  test('does not claim the noise level once the control points have moved the model', async () => {
    const control = wellsOn(basin, (x, y) => floor(x, y) + 150 * Math.sin(x), 14);
    const values = { ...BASIN, gravity: basin, auto: true, constrain: true, controlUncertainty: 1 };
    const { figure, verdict } = await invert({ ...values, control });
    expect(figure.rms).toBeGreaterThan(2 * figure.targetRms);
    expect(figure.stop).toMatch(/adjusted to the control points/);
    expect(verdict.grade).not.toBe('good');
  });
});
