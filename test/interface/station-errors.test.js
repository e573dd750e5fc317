import { describe, expect, test } from 'vitest';
import { gridToTable } from '../../src-common/data/reshape';
import { seededRandom } from '../../src-compute/numerics/random';
import { plane, rmsBetween } from '../support/models';
import { runTool } from '../support/tools';
import { MGAL, bump, fieldOver, surveyOf, valuesOf, withNoise } from './cases';

const MODEL = { referenceDepth: 0, contrast: 400 };
const truth = (x, y) => 1200 * bump((x - 15e3) / 6e3, (y - 13e3) / 5e3);
const basin = gridToTable(
  withNoise(await fieldOver(plane(30, 26, 1000), truth, MODEL), 0.1 * MGAL),
);

/** The table with an error for each row, and its values moved by `shift`. */
function stating(table, error, shift = () => 0) {
  const column = table.columns.at(-1);
  const values = column.values.map((value, row) => value + shift(row));
  const errors = values.map((_, row) => error(row));
  const stated = { name: 'error', quantity: 'gravity', uncertainty: true, values: errors };
  return { ...table, columns: [...table.columns.with(-1, { ...column, values }), stated] };
}

/** One station in twenty is 8 mGal out, and says that its error is 10. */
function withPoorStations(table) {
  const random = seededRandom(3);
  const poor = valuesOf(table).map(() => random.uniform() < 0.05);
  return [0, 8 * MGAL].map((size) =>
    stating(
      table,
      (row) => (size && poor[row] ? 10 : 0.1) * MGAL,
      (row) => poor[row] * size,
    ),
  );
}

const depthsBy = async (values) =>
  valuesOf((await runTool('invert-interface', values)).outputs.depth);

describe('stations that are 8 mGal out and say so move a basement by under 10 m', () => {
  const [sound, spoilt] = withPoorStations(basin);
  test.each([
    'bott',
    'gauss-newton',
    'frozen-gauss-newton',
    'newton',
    'truncated-newton',
    'gradient',
    'parker',
  ])('%s', async (method) => {
    const before = await depthsBy({ ...MODEL, method, gravity: sound });
    const after = await depthsBy({ ...MODEL, method, gravity: spoilt });
    expect(rmsBetween(before, after)).toBeLessThan(10);
  });

  test('and the outputs hold the field itself, with those stations unfitted', async () => {
    const { outputs, figure } = await runTool('invert-interface', { ...MODEL, gravity: spoilt });
    expect(rmsBetween(outputs.predicted.values, valuesOf(basin))).toBeLessThan(0.15 * MGAL);
    expect(Math.max(...outputs.residual.values) / MGAL).toBeCloseTo(8, -0.3);
    expect(figure.rms).toBeLessThan(0.11 * MGAL);
  });
});

test('a profile is weighted too', async () => {
  const { gravity, model, relief } = await surveyOf('profile');
  const [before, after] = await Promise.all(
    withPoorStations(gravity).map((table) => depthsBy({ ...model, gravity: table })),
  );
  expect(rmsBetween(before, after)).toBeLessThan(0.02 * relief);
});

test('equal errors act as that noise level, and an error of zero as the usual one', async () => {
  const plain = await depthsBy({ ...MODEL, gravity: basin, noise: 0.1 * MGAL });
  const gravity = stating(basin, (row) => (row % 7 ? 0.1 * MGAL : 0));
  expect(rmsBetween(await depthsBy({ ...MODEL, gravity }), plain)).toBeLessThan(1e-6);
});

test('errors far below the scatter of the data are not fitted to', async () => {
  const gravity = stating(basin, () => 0.005 * MGAL);
  const { figure, warnings } = await runTool('invert-interface', { ...MODEL, gravity });
  expect(figure.rms).toBeGreaterThan(0.05 * MGAL);
  expect(warnings.join()).toMatch(/times as much as their errors allow/);
});
