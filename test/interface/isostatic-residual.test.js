import { expect, test } from 'vitest';
import { G } from '../../src-common/data/constants';
import { largestDifference } from '../support/arrays';
import { gridFrom, plane, sphere, tableFrom } from '../support/models';
import { runTool } from '../support/tools';

test('a compensated wave of topography has the closed-form field of its root', async () => {
  const k = (2 * Math.PI) / 200e3;
  const topography = gridFrom(plane(330, 330, 3000), 'height', (x) => 20 + 20 * Math.cos(k * x));
  const gravity = tableFrom(topography.crs, [400e3, 500e3, 600e3], [5e5, 5e5, 5e5], {
    gravity: [0, 0, 0],
  });
  const { outputs } = await runTool('isostatic-residual', { gravity, topography });
  const [crest, trough, next] = outputs.anomaly.columns.at(-1).values;
  const amplitude = 2 * Math.PI * G * 2670 * 20 * Math.exp(-k * 30.13e3);
  expect(((crest + next) / 2 - trough) / (2 * amplitude)).toBeCloseTo(1, 1);
});

test('land and sea on the sphere, at uneven heights, match the direct sum', async () => {
  const height = (x, y) => 2500 * Math.sin(x - 20) * Math.cos(y + 30);
  const topography = gridFrom(sphere(50, 40, 18, -32, 0.1), 'height', height);
  const [x, y] = [
    [19.03, 20.51, 21.66, 40],
    [-30.2, -29.47, -30.91, 0],
  ];
  const gravity = tableFrom(topography.crs, x, y, {
    height: [0, 900, 2100, 0],
    gravity: [0, 0, 0, 0],
  });
  const { outputs, warnings } = await runTool('isostatic-residual', { gravity, topography });
  const depth = gridFrom(
    topography,
    'depth',
    (east, north) => 30e3 + (height(east, north) * (height(east, north) > 0 ? 2670 : 1640)) / 400,
  );
  expect(largestDifference(outputs.moho.values, depth.values)).toBeLessThan(1e-6);
  const settings = { referenceDepth: 30e3, contrast: 400, padding: 44.5e3, direct: true };
  const direct = await runTool('forward-interface', { depth, stations: gravity, ...settings });
  const residual = outputs.anomaly.columns.at(-1).values;
  const expected = direct.outputs.field.columns.at(-1).values.map((value) => -value);
  expect(largestDifference(residual.slice(0, 3), expected.slice(0, 3))).toBeLessThan(0.02e-5);
  expect(residual[3]).toBeNaN();
  expect(warnings.join()).toContain('1 points lie outside');
});
