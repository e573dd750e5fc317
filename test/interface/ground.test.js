import { describe, expect, test } from 'vitest';
import { contrastAt } from '../../src-common/data/density';
import {
  contrastIn,
  contrastOf,
  lawFromGround,
} from '../../src-compute/forward/interface/contrast';
import { largestDifference, largestSize } from '../support/arrays';
import { gridFrom, plane, rmsBetween } from '../support/models';
import { runTool } from '../support/tools';
import { bump } from './cases';

const LAWS = [
  { type: 'linear', surface: 500, gradient: -0.15 },
  { type: 'exponential', surface: 550, deep: 100, scale: 900 },
  { type: 'tabulated', depths: [0, 300, 1200], contrasts: [600, 420, 250], offset: 0 },
];

const frame = plane(24, 20, 1000);
const thickness = (x, y) => 1100 * bump((x - 12e3) / 4e3, (y - 10e3) / 4e3);

/** A basin under ground of these heights, with the stations on the ground's highest level. */
async function basinUnder(ground, law, top) {
  const model = {
    referenceDepth: 0,
    height: top,
    surface: gridFrom(frame, 'height', ground),
    densityModel: { kind: 'density', name: 'law', law },
    lawFrom: 'ground',
  };
  const depth = gridFrom(frame, 'depth', (x, y) => thickness(x, y) - ground(x, y));
  const { outputs } = await runTool('forward-interface', { ...model, depth });
  return { model, gravity: outputs.field };
}

describe.each(LAWS)('a $type law from the ground', (law) => {
  test('gives each cell the contrast of its burial', () => {
    const ground = Float64Array.from({ length: 30 }, (_, cell) => -1800 + 23 * cell);
    const contrast = contrastOf(lawFromGround(law, ground));
    for (const burial of [0, 150, 300, 700, 2000]) {
      const found = ground.map((top, cell) => contrastIn(contrast, cell, top + burial));
      const wanted = ground.map(() => contrastAt(law, burial));
      expect(largestDifference(found, wanted)).toBeLessThan(law.type === 'tabulated' ? 13 : 1e-9);
    }
  });

  test('gives a basin on a plateau, or under the sea, the anomaly that it has at sea level', async () => {
    const { values } = (await basinUnder(() => 0, law, 0)).gravity;
    for (const level of [2500, -4000]) {
      const { gravity } = await basinUnder(() => level, law, level);
      expect(largestDifference(gravity.values, values)).toBeLessThan(1e-4 * largestSize(values));
    }
  });

  test('is inverted for a thickness under sloping ground', async () => {
    const { model, gravity } = await basinUnder((x) => 1200 + x / 50, law, 1700);
    const { outputs } = await runTool('invert-interface', { ...model, gravity });
    const truth = gridFrom(frame, 'thickness', thickness);
    expect(outputs.thickness.quantity).toBe('thickness');
    expect(rmsBetween(outputs.thickness.values, truth.values)).toBeLessThan(5);
  });
});

test('a law from the ground needs a ground', async () => {
  const depth = gridFrom(frame, 'depth', () => 30e3);
  const model = { referenceDepth: 35e3, contrast: 400, contrastGradient: -1e-3, lawFrom: 'ground' };
  await expect(runTool('forward-interface', { ...model, depth })).rejects.toThrow(/surface/);
});
