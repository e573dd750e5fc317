import { expect, test } from 'vitest';
import { contrastAt } from '../../src-common/data/density';
import { brocherDensity } from '../../src-compute/processing/density/brocher';
import { largestDifference } from '../support/arrays';
import { gridFrom, plane, sphere, tableFrom } from '../support/models';
import { runTool } from '../support/tools';

const make = async (values) => (await runTool('density-model', values)).outputs.model;

test("Brocher's relations give the usual rocks", () => {
  expect(brocherDensity(6000, 'p')).toBeCloseTo(2716.7, 0);
  expect(brocherDensity(8000, 'p')).toBeCloseTo(3291, 0);
  // 3.5 km/s in shear goes with 5.957 km/s in compression.
  expect(brocherDensity(3500, 's')).toBeCloseTo(brocherDensity(5957, 'p'), 0);
});

test('each law gives its contrast at depth', async () => {
  const at = async (values, depth) => contrastAt((await make(values)).law, depth);
  expect(await at({ law: 'constant', contrast: 350 }, 9e3)).toBe(350);
  expect(await at({ contrast: 500, gradient: -0.003 }, 10e3)).toBe(470);
  expect(
    await at({ law: 'exponential', contrast: 500, deepContrast: 80, decayDepth: 2000 }, 2000),
  ).toBeCloseTo(80 + 420 / Math.E, 9);
  const table = { law: 'tabulated', depths: [1000, 3000], contrasts: [400, 200] };
  expect([await at(table, 0), await at(table, 1500), await at(table, 9000)]).toEqual([
    400, 350, 200,
  ]);
});

test.each([
  [{ law: 'linear', contrast: 500 }, /gradient/],
  [{ law: 'exponential', contrast: 500 }, /decay depth/],
  [{ law: 'tabulated', depths: [0, 1, 2], contrasts: [1, 2] }, /3 depths and 2 contrasts/],
  [{ law: 'tabulated', depths: [5, 1], contrasts: [1, 2] }, /greater than the one before/],
])('%o is refused', (values, message) => expect(make(values)).rejects.toThrow(message));

test('a grid of contrasts on other cells and other longitudes acts where it lies', async () => {
  const contrastGrid = gridFrom(sphere(12, 12, -62.25, -2.25, 0.5), 'density', (x) =>
    x < -59.5 ? 200 : 600,
  );
  const densityModel = await make({ law: 'constant', contrastGrid });
  const depth = gridFrom(sphere(4, 3, 299, 0, 1), 'depth', (x) => (x === 302 ? 30e3 : 35e3));
  const field = async (law) =>
    (await runTool('forward-interface', { depth, referenceDepth: 35e3, ...law })).outputs.field
      .values;
  expect(
    largestDifference(await field({ densityModel }), await field({ contrast: 600 })),
  ).toBeLessThan(1e-15);
});

function crust(quantity, valueAt) {
  const rows = [0, 1, 2].flatMap((x) =>
    [0, 1].flatMap((y) => [5e3, 15e3, 25e3, 45e3].map((z) => [x * 1e4, y * 1e4, z])),
  );
  const column = (i) => rows.map((row) => row[i]);
  return tableFrom({ kind: 'local' }, column(0), column(1), {
    depth: column(2),
    [quantity]: rows.map((row) => valueAt(...row)),
  });
}

test('each column gets its own line, fitted above the boundary only', async () => {
  const model = crust('density', (x, y, z) =>
    z > 35e3 ? 3340 : 2700 + x / 200 + (0.004 + y * 1e-7) * z,
  );
  const boundary = gridFrom(plane(3, 2, 1e4), 'depth', () => 35e3);
  const { outputs, figure } = await runTool('fit-density', { model, boundary, otherDensity: 3340 });
  expect(
    largestDifference(outputs.model.law.surface.values, [640, 590, 540, 640, 590, 540]),
  ).toBeLessThan(1e-9);
  expect(
    largestDifference(
      outputs.gradient.values,
      [-4, -4, -4, -5, -5, -5].map((g) => g / 1000),
    ),
  ).toBeLessThan(1e-12);
  expect(figure.rms).toBeLessThan(1e-9);
});

test('velocities need their wave and a believable unit', async () => {
  const fit = (velocity, wave) =>
    runTool('fit-density', { model: crust('velocity', () => velocity), otherDensity: 3300, wave });
  expect((await fit(6000, 'p')).figure.meanContrast).toBeCloseTo(3300 - 2716.7, 0);
  await expect(fit(6000)).rejects.toThrow(/P or S/);
  await expect(fit(6, 'p')).rejects.toThrow(/km\/s/);
});
