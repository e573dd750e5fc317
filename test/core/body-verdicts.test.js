import { describe, expect, test } from 'vitest';
import { MGAL } from '../../src-common/data/constants';
import { freeVertices } from '../../src-common/data/section/editing';
import { BACKGROUND, CONTRAST, squareData } from '../../src-compute/examples/bodies/square';
import { blockSurvey } from '../density/surveys';
import { box, modelOf } from '../polygons/support';
import { changed, cylinderProfile, sphereMap } from '../shapes/surveys';
import { runTool } from '../support/tools';

const GOOD = { grade: 'good', reasons: [] };
const NOISE = 0.02 * MGAL;
const block = { west: 900, east: 1300, bottom: -600, top: -250 };
const MASS = 400 * 400 * 350;
const profile = blockSurvey({ nx: 56, spacing: 40, block, contrast: 400, noise: NOISE });
const model = modelOf({ places: box(900, 1300, 200, 500), contrast: 400 });
const spiked = (table, at, size) => changed(table, 'gravity', (g, row) => g + (row === at) * size);
const areaOf = ({ outputs }) => outputs.bodies.columns[1].values[0];

describe.each([
  ['invert-density', {}, ({ figure }) => figure.mass],
  ['invert-shape', { contrast: 400, cell: 25 }, ({ figure }) => figure.massPerLength],
  ['find-bodies', { contrast: 400 }, ({ figure }) => figure.mass],
  ['fit-polygons', { model, freeVertices: 'all' }, (result) => 400 * areaOf(result)],
])('%s', (tool, settings, massOf) => {
  test('is good and quiet on sound data', async () => {
    const { verdict, warnings } = await runTool(tool, { ...settings, gravity: profile });
    expect([verdict, warnings]).toEqual([GOOD, []]);
  });

  test('names one bad station, and is not moved by it', async () => {
    const result = await runTool(tool, { ...settings, gravity: spiked(profile, 20, 5 * MGAL) });
    expect(result.verdict.grade).toBe('doubtful');
    expect(result.verdict.reasons).toEqual([expect.stringMatching(/set aside: row 21 /)]);
    expect(Math.abs(massOf(result) / MASS - 1)).toBeLessThan(0.04);
  });
});

test('a bad station that is kept still spoils the grade of a fit', async () => {
  const gravity = spiked(profile, 20, 5 * MGAL);
  const settings = { gravity, model, freeVertices: 'all', keepOutliers: true };
  const { verdict } = await runTool('fit-polygons', settings);
  expect(verdict.reasons.join()).toMatch(/not fitted: row 21 /);
});

test.each([200, 300])(
  'the peak over a sphere %i m under stations 200 m apart is no blunder',
  async (depth) => {
    const gravity = sphereMap([[2000, 2000, depth, 70]], { noise: 0.002 * MGAL, side: 21 });
    expect((await runTool('find-bodies', { gravity, contrast: 500 })).verdict).toEqual(GOOD);
  },
);

describe('a density model', () => {
  test('is poor with contrasts that no rock has', async () => {
    const gravity = changed(profile, 'gravity', (g) => 40 * g);
    const { verdict } = await runTool('invert-density', { gravity, method: 'smooth' });
    expect(verdict.grade).toBe('poor');
    expect(verdict.reasons[0]).toMatch(/density contrast reaches/);
  });

  test('is not good when the base of a given depth cuts it off', async () => {
    const { verdict } = await runTool('invert-density', { gravity: profile, maxDepth: 360 });
    expect(verdict.reasons.join()).toMatch(/base of the mesh/);
  });

  test('gets a deeper mesh than the one proposed if it needs one, and records what it used', async () => {
    const gravity = cylinderProfile([[3000, 2000, 400]], { noise: 0.005 * MGAL });
    const { outputs, used, notes, verdict } = await runTool('invert-density', {
      gravity,
      cell: 150,
      bounds: [0, 500],
    });
    const body = await runTool('extract-body', { model: outputs.model });
    expect(Math.abs(body.figure.depth - 2000)).toBeLessThan(150);
    expect(verdict).toEqual(GOOD);
    expect(used).toMatchObject({ cell: 150, maxDepth: 3600, rule: 'discrepancy' });
    expect(notes.filter((note) => note.startsWith('Expect'))).toHaveLength(1);
  });
});

describe('a shape', () => {
  test('that is far from the stated noise is poor, and does not blame the noise', async () => {
    const gravity = changed(profile, 'gravity', (g, row) => g + 0.4 * MGAL * Math.sin(row));
    const settings = { gravity, contrast: 400, cell: 40, noise: NOISE };
    const { verdict, figure } = await runTool('invert-shape', settings);
    expect(verdict.grade).toBe('poor');
    expect(figure.stop).toBe('the fit stopped improving');
  });

  test('has one mass, whichever tool measures it', async () => {
    const { outputs, figure } = await runTool('invert-shape', {
      gravity: profile,
      contrast: 400,
      cell: 40,
    });
    const body = await runTool('extract-body', { model: outputs.model });
    const whole = outputs.model.values.reduce((sum, value) => sum + 1600 * (value || 0), 0);
    expect(body.figure.massPerLength / figure.massPerLength).toBeCloseTo(1, 9);
    expect(whole / figure.massPerLength).toBeCloseTo(1, 2);
  });
});

test('a fit of polygons records what the model itself left free', async () => {
  const marked = { ...freeVertices(model, [2, 3], 'both'), level: 'auto' };
  const { used } = await runTool('fit-polygons', { gravity: profile, model: marked });
  expect(used).toEqual({
    freeContrasts: 'none',
    freeVertices: 'B1 (2 of 4)',
    move: 'both',
    freeLevel: true,
    magneticNoise: null,
    freeSusceptibilities: null,
    freeRemanence: null,
    field: null,
    date: null,
    azimuth: null,
  });
});

test('discs are good on sound data, and not with a bad point or the wrong background', async () => {
  const boundary = squareData('Square', { circles: [[0.3, 0.6, 0.1]] });
  const grade = async (changes) => {
    const settings = { boundary, contrast: CONTRAST, background: BACKGROUND, ...changes };
    return (await runTool('find-discs', settings)).verdict.grade;
  };
  expect(await grade({})).toBe('good');
  expect(
    await grade({ boundary: changed(boundary, 'flux', (q, row) => (row === 30 ? 10 * q : q)) }),
  ).not.toBe('good');
  expect(await grade({ background: 0 })).not.toBe('good');
});
