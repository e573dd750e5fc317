import { describe, expect, test } from 'vitest';
import { G, MGAL } from '../../src-common/data/constants';
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { FOUR } from '../../src-compute/examples/bodies/canelas';
import { BACKGROUND, CONTRAST, squareData } from '../../src-compute/examples/bodies/square';
import { minus, rms } from '../../src-compute/numerics/vectors';
import { blockSurvey, series } from '../density/surveys';
import { box, modelOf } from '../polygons/support';
import { changed, tableOf, valuesOf } from '../shapes/surveys';
import { runTool } from '../support/tools';

const NOISE = 0.02 * MGAL;
const block = { west: 900, east: 1300, bottom: -600, top: -250 };
const profile = blockSurvey({ nx: 56, spacing: 40, block, contrast: 400, noise: NOISE });

/** A point mass 150 km down, under stations half a degree apart. */
function regionalSurvey() {
  const longitude = series(144, (i) => (i % 12) / 2);
  const latitude = series(144, (i) => Math.floor(i / 12) / 2);
  const gravity = longitude.map((east, i) => {
    const offset = 111e3 * Math.hypot(east - 2.7, latitude[i] - 2.9);
    return (G * 7e15 * 150e3) / Math.hypot(offset, 150e3) ** 3;
  });
  return tableOf({ longitude, latitude, gravity }, GEOGRAPHIC);
}

const predicted = ({ outputs }) => valuesOf(outputs.predicted, 'gravity');
const places = ({ outputs }) => valuesOf(outputs.bodies, 'easting');
const model = modelOf({ places: box(900, 1300, 200, 500), contrast: 400 });

describe.each([
  ['invert-density', { gravity: profile, bounds: [0, 400] }],
  ['invert-shape', { gravity: profile, contrast: 400, misfit: 'l2', cell: 40 }],
  ['invert-shape', { gravity: profile, contrast: 400, cell: 40 }],
  ['find-bodies', { gravity: profile, contrast: 400, count: 1 }],
  ['fit-polygons', { gravity: profile, model, freeVertices: 'all', freeLevel: true }],
  ['invert-pursuit', { data: regionalSurvey(), steps: 60, regularisation: 0.01 }],
  [
    'find-discs',
    {
      boundary: squareData('Square', { circles: FOUR.slice(0, 2) }),
      contrast: CONTRAST,
      background: BACKGROUND,
      count: 2,
    },
    'flux',
    places,
  ],
])('%s (case %#)', (tool, settings, column = 'gravity', answer = predicted) => {
  const [[key, clean]] = Object.entries(settings);
  const isBad = (row) => row >= 17 && row < 37 && row % 5 < 3;
  const spoilt = changed(clean, column, (value, row) => value + isBad(row) * MGAL);
  const run = async (table, error) => {
    const values = valuesOf(table, column).map((_, row) => error(row));
    const columns = [
      ...table.columns,
      { name: 'sd', quantity: 'gravity', uncertainty: true, values },
    ];
    return answer(await runTool(tool, { ...settings, [key]: { ...table, columns } }));
  };
  const honest = (row) => (isBad(row) ? 10 * MGAL : NOISE);

  test('hardly heeds stations that are out and say so', async () => {
    const truth = await run(clean, () => NOISE);
    const [weighted, alike] = [await run(spoilt, honest), await run(spoilt, () => NOISE)];
    expect(rms(minus(weighted, truth))).toBeLessThan(0.02 * rms(truth));
    expect(rms(minus(weighted, truth))).toBeLessThan(0.2 * rms(minus(alike, truth)));
  });

  test('gives an error of zero the median of the others', async () => {
    const zeroed = await run(spoilt, (row) => (row === 3 ? 0 : honest(row)));
    expect(zeroed).toEqual(await run(spoilt, honest));
  });
});
