import { describe, expect, test } from 'vitest';
import { median } from '../../src-common/data/statistics';
import { seededRandom } from '../../src-compute/numerics/random';
import { runTool } from '../support/tools.js';
import { NT, anomalyOf, column, gravityOf, gridOf } from './support.js';

const FAR = 1e6;
const CUBE = { west: 200, east: 500, south: -450, north: -150, top: -450, bottom: -750 };
const DYKE = { west: 330, east: 370, south: -FAR, north: FAR, top: -300, bottom: -FAR };
const CONTACT = { ...DYKE, west: 350, east: FAR };

function noisy(field, noise) {
  const random = seededRandom(8);
  return (x, y) => field(x, y) + noise * (random.normal() + x / 100);
}

describe('euler', () => {
  test.each([
    ['a magnetic cube', gridOf(noisy(anomalyOf(CUBE, [-30, 20], [50, 100]), 0.05 * NT)), 3, 600],
    ['a dyke', gridOf(noisy(anomalyOf(DYKE, [60, 40]), 0.05 * NT)), 1, 300],
    ['a dense cube', gridOf(noisy(gravityOf(CUBE), 1e-9), 'gravity'), 2, 600],
  ])('finds the index and depth of %s, under noise and a slope', async (_, grid, index, depth) => {
    const { outputs, warnings } = await runTool('euler', { grid });
    expect(warnings).toEqual([]);
    expect(median(column(outputs.solutions, 'structural_index'))).toBe(index);
    expect(Math.abs(median(column(outputs.solutions, 'depth')) / depth - 1)).toBeLessThan(0.05);
    expect(Math.abs(median(column(outputs.solutions, 'easting')) - 350)).toBeLessThan(20);
  });

  test('counts depths from sea level, under a level or a draped survey', async () => {
    const grid = { ...gridOf(anomalyOf(CUBE, [60, 0])), height: 250 };
    const depthBy = async (more) =>
      median(
        column((await runTool('euler', { grid, index: 3, ...more })).outputs.solutions, 'depth'),
      );
    expect(await depthBy({})).toBeCloseTo(350, -1);
    expect(await depthBy({ sensorHeights: gridOf((x) => 1000 + x, 'height') })).toBeCloseTo(
      -750,
      -1,
    );
  });

  test('finds nothing in noise, and says so', async () => {
    const grid = gridOf(noisy(() => 0, NT));
    await expect(runTool('euler', { grid })).rejects.toThrow(/No solution passed/);
  });
});

test.each([
  ['magnetic', gridOf(anomalyOf(CONTACT, [90, 0])), { reduced: true }],
  ['inclined', gridOf(anomalyOf({ ...CONTACT, bottom: -5000 }, [70, 0])), { field: [5e4, 70, 0] }],
  ['gradient', gridOf(gravityOf(CONTACT, 'g_zz'), 'gradient'), {}],
])('tilt-depth finds the top of a contact in a %s grid', async (_, grid, more) => {
  const { contacts } = (await runTool('tilt-depth', { grid, ...more })).outputs;
  expect(Math.abs(median(column(contacts, 'depth')) / 300 - 1)).toBeLessThan(0.15);
  expect(Math.abs(median(column(contacts, 'easting')) - 350)).toBeLessThan(50);
});

test.each(['tilt-depth', 'trace-edges'])('%s refuses a horizontal component', async (tool) => {
  const grid = gridOf(gravityOf(CUBE, 'g_en'), 'gradient', 'Survey GNE');
  await expect(runTool(tool, { grid })).rejects.toThrow(/not the vertical gradient/);
});

describe('trace-edges', () => {
  /** Where the edge is, 100 m and 600 m up. */
  async function edgesOf(grid, more) {
    const { edges } = (await runTool('trace-edges', { grid, levels: [100, 600], ...more })).outputs;
    const [x, levels] = ['easting', 'level'].map((name) => column(edges, name));
    return [100, 600].map((level) => median(x.filter((_, i) => levels[i] === level)));
  }

  test('stay over a vertical contact, and move down the dip of another', async () => {
    const step = (i, offset) =>
      gravityOf({
        ...CONTACT,
        west: 350 + offset * i,
        top: -100 - 100 * i,
        bottom: -200 - 100 * i,
      });
    const contact = (offset) => {
      const steps = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => step(i, offset));
      return gridOf((x, y) => steps.reduce((sum, field) => sum + field(x, y), 0), 'gravity');
    };
    for (const x of await edgesOf(contact(0))) expect(Math.abs(x - 350)).toBeLessThan(25);
    const [low, high] = await edgesOf(contact(-100));
    expect(high).toBeLessThan(low - 50);
  });

  test('outline a magnetic block under an inclined field', async () => {
    const block = { west: -900, east: 900, south: -900, north: 900, top: -100, bottom: -400 };
    const grid = gridOf(anomalyOf(block, [-45, 30]));
    const { edges } = (await runTool('trace-edges', { grid, field: [4e4, -45, 30], levels: [100] }))
      .outputs;
    const north = column(edges, 'northing');
    const reach = column(edges, 'easting').map((x, i) => Math.max(Math.abs(x), Math.abs(north[i])));
    expect(reach.length).toBeGreaterThan(50);
    expect(Math.abs(median(reach) - 900)).toBeLessThan(25);
  });
});
