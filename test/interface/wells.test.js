import { expect, test } from 'vitest';
import { sampleGrid } from '../../src-common/data/grid';
import { gridFrom, plane } from '../support/models';
import { runTool } from '../support/tools';
import { MGAL, bump, fieldOver, withNoise } from './cases';

const GROUND = 1500;
const frame = plane(26, 22, 1000);
const thickness = (x, y) => 1200 * bump((x - 13e3) / 5e3, (y - 11e3) / 4e3);
const model = { referenceDepth: -GROUND, contrast: 400, height: GROUND };
const gravity = withNoise(
  await fieldOver(frame, (x, y) => thickness(x, y) - GROUND, model),
  0.1 * MGAL,
);
const surface = gridFrom(frame, 'height', () => GROUND);

const invert = (values) =>
  runTool('invert-interface', { ...model, referenceDepth: 0, surface, gravity, ...values });

const PLACES = Array.from({ length: 12 }, (_, i) => [7e3 + 1000 * i, 8e3 + 2000 * (i % 4)]);
const drilled = PLACES.map((place) => thickness(...place));

/** Wells at the places, with columns given as `[name, quantity, values]`. */
function wells(...columns) {
  const positions = ['easting', 'northing'].map((axis, k) => [axis, axis, PLACES.map((p) => p[k])]);
  return {
    kind: 'table',
    name: 'wells',
    crs: frame.crs,
    columns: [...positions, ...columns].map(([name, quantity, values]) => ({
      name,
      quantity,
      values: quantity === 'text' ? values : Float64Array.from(values),
    })),
  };
}

const collars = ['collar', 'height', PLACES.map(() => GROUND)];

test.each([
  ['below sea level', [['depth', 'depth', drilled.map((each) => each - GROUND)]]],
  ['below the ground', [['depth_below_ground', 'depth', drilled]]],
  ['below the collar', [collars, ['depth_below_collar', 'depth', drilled]]],
  ['as an elevation', [['bedrock_elevation', 'height', drilled.map((each) => GROUND - each)]]],
])('a depth %s meets the model', async (_, columns) => {
  const { figure, verdict } = await invert({ control: wells(...columns) });
  expect(figure.controlRms).toBeLessThan(0.03 * 1200);
  expect(verdict.reasons).toEqual([]);
});

test('a plain depth beside a collar stays below sea level, with a warning', async () => {
  const { figure, warnings } = await invert({
    control: wells(collars, ['depth', 'depth', drilled]),
  });
  expect(figure.controlMean).toBeCloseTo(GROUND, -2);
  expect(warnings.join()).toMatch(/"depth" is taken as depth below sea level.*"collar"/);
});

test('a depth below an unknown ground is refused', async () => {
  const control = wells(['depth_below_ground', 'depth', drilled]);
  await expect(invert({ surface: undefined, referenceDepth: 2000, control })).rejects.toThrow(
    /collar heights/,
  );
});

/** Every third well stopped in fill, at this share of the thickness. */
const stopping = (share, scale = 1) =>
  wells(
    ['depth_below_ground', 'depth', drilled.map((each, i) => scale * each * (i % 3 ? 1 : share))],
    ['reached', 'text', drilled.map((_, i) => (i % 3 ? 'yes' : 'no'))],
  );

test('a lower limit that is met neither counts as a misfit nor draws the surface up', async () => {
  const { figure, outputs, verdict } = await invert({ control: stopping(0.3), constrain: true });
  expect(figure).toMatchObject({ controlPoints: 12, lowerLimits: 4 });
  expect(figure.controlRms).toBeLessThan(20);
  expect(sampleGrid(outputs.thickness, ...PLACES[6])).toBeGreaterThan(0.9 * drilled[6]);
  expect(verdict.grade).toBe('good');
});

test('a lower limit that is broken is named, or pushes the surface down', async () => {
  const values = { control: stopping(1.25), controlUncertainty: 2 };
  expect((await invert(values)).warnings.join()).toMatch(/did not reach it: .*Well 7/);
  const { outputs } = await invert({ ...values, constrain: true });
  expect(sampleGrid(outputs.thickness, ...PLACES[6])).toBeGreaterThan(1.22 * drilled[6]);
});

test.each([{ auto: true }, { method: 'frozen-gauss-newton', estimate: 'contrast' }])(
  'wells that stopped short do not bias the contrast chosen with %o',
  async (values) => {
    const { figure } = await invert({ ...values, contrast: 500, control: stopping(0.3) });
    expect(Math.abs(figure.contrast - 400)).toBeLessThan(15);
  },
);
