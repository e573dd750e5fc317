import { expect, test } from 'vitest';
import { cellCentres } from '../../src-common/data/lattice';
import { isogal } from '../support/cli';
import { tableFrom } from '../support/models';
import { describeShared, sharedPath } from '../support/shared';
import { MGAL, errorOf, profileOf, surveyOf } from './cases';

/** True depths at every `step`th node each way. */
function controlFor({ frame, truth }, step) {
  const { nx } = frame.lattice;
  const nodes = cellCentres(frame.lattice);
  const [x, y] = [nodes.x, nodes.y].map((axis) =>
    axis.filter((_, i) => (i % nx) % step === 2 && Math.floor(i / nx) % step === 2),
  );
  return tableFrom(frame.crs, x, y, { depth: x.map((east, i) => truth(east, y[i])) });
}

const plus = (grid, field) => {
  const { x, y } = cellCentres(grid.lattice);
  return { ...grid, values: grid.values.map((value, i) => value + field(x[i], y[i])) };
};

test.each(['bott', 'gauss-newton'])(
  'cross-validation stops %s near the noise that it is not told',
  async (method) => {
    const { invert, noise } = await surveyOf('profile');
    const { figure } = await invert({ method, auto: true, noise: undefined });
    expect(figure.rms / noise).toBeGreaterThan(0.7);
    expect(figure.rms / noise).toBeLessThan(1.5);
  },
);

test('the reference depth and contrast are found from a wrong start, with their misfit surface', async () => {
  const survey = await surveyOf('plane');
  const { figure, charts } = await survey.invert({
    auto: true,
    control: controlFor(survey, 3),
    referenceDepth: 3200,
    contrast: -550,
  });
  expect(figure.referenceDepth / 2500).toBeCloseTo(1, 1);
  expect(Math.abs(figure.contrast / -300 - 1)).toBeLessThan(0.08);
  const { surface, series } = charts.find((chart) => chart.surface);
  const least = surface.z.indexOf(Math.min(...surface.z));
  expect(surface.x[least % surface.x.length]).toBe(series[0].x[0]);
  expect(surface.y[Math.floor(least / surface.x.length)]).toBeCloseTo(figure.contrast, 6);
});

test('a regional field is told from the interface', async () => {
  const survey = await surveyOf('sphere');
  const gravity = plus(
    survey.gravity,
    (x, y) => 40 * MGAL * Math.sin((x - 179) / 4) * Math.cos((y + 33) / 5),
  );
  const result = await survey.invert({ gravity, auto: true, control: controlFor(survey, 3) });
  expect(errorOf(await survey.invert({ gravity }), survey.truth)).toBeGreaterThan(1500);
  expect(errorOf(result, survey.truth)).toBeLessThan(500);
  const { observed, predicted, residual, regional } = result.outputs;
  expect(observed.values[0] - predicted.values[0]).toBeCloseTo(residual.values[0], 12);
  expect(Math.max(...regional.values)).toBeGreaterThan(20 * MGAL);
});

test("a withheld point's prediction owes nothing to its own depth", async () => {
  const survey = await surveyOf('sphere');
  const predictions = async (error) => {
    const control = controlFor(survey, 4);
    const depths = control.columns[2].values;
    depths[9] += error;
    const { columns } = (
      await survey.invert({ auto: true, constrain: true, controlUncertainty: 100, control })
    ).outputs.control;
    return columns.at(-1).values.map((misfit, i) => depths[i] - misfit);
  };
  const [before, after] = [await predictions(0), await predictions(20e3)];
  expect(Math.abs(after[9] - before[9])).toBeLessThan(0.01);
  expect(after.filter((depth, i) => Math.abs(depth - before[i]) > 10).length).toBeGreaterThan(10);
});

test('frozen Gauss-Newton finds the contrast and a regional level with the depths', async () => {
  const survey = await surveyOf('plane');
  const { figure } = await survey.invert({
    method: 'frozen-gauss-newton',
    estimate: 'both',
    contrast: -420,
    gravity: plus(survey.gravity, () => 3 * MGAL),
    control: controlFor(survey, 4),
  });
  expect(Math.abs(figure.contrast / -300 - 1)).toBeLessThan(0.05);
  expect(figure.regionalLevel / MGAL).toBeCloseTo(3, 0.7);
});

test.each(['bott', 'gauss-newton'])(
  'with %s, a control point pulls as hard as its uncertainty warrants',
  async (method) => {
    const { invert, truth } = await surveyOf('profile');
    const control = profileOf({
      distance: [5000, 7500],
      depth: [truth(5000) + 150, truth(7500) + 150],
    });
    control.columns.push({
      name: 'sigma',
      quantity: 'depth',
      uncertainty: true,
      values: Float64Array.of(2, 1000),
    });
    const { values } = (
      await invert({ method, control, constrain: true })
    ).outputs.control.columns.at(-1);
    expect(Math.abs(values[0])).toBeLessThan(10);
    expect(values[1]).toBeGreaterThan(75);
  },
);

test('settings that need control points say so', async () => {
  const { invert } = await surveyOf('profile');
  await expect(invert({ constrain: true })).rejects.toThrow(/needs a control point/);
  await expect(invert({ method: 'frozen-gauss-newton', estimate: 'both' })).rejects.toThrow(
    /2 or more control points/,
  );
  await expect(invert({ auto: true, referenceDepth: undefined })).rejects.toThrow(
    /Reference depth is required/,
  );
});

describeShared('South America with automatic settings', () => {
  test('with a regional drawn from the other seismic depths, withheld ones scatter by under 6.3 km', async () => {
    const data = (name) => sharedPath(`data/south-america-moho/${name}`);
    const { code, stderr, json } = await isogal([
      ...'invert-interface --auto --height 50km --json'.split(' '),
      ...[
        '--gravity',
        data('processed-goco5s-data-sam-h50km-1deg.txt'),
        '--control',
        data('seismic-moho-depth.csv'),
      ],
      ...['--columns', `latitude,longitude,${'_,'.repeat(10)}gravity`],
    ]);
    expect(code, stderr).toBe(0);
    expect(json.figures).toMatchObject({ withheldPoints: 937, blockSize: 300_000 });
    expect(json.figures.withheldStandardDeviation).toBeLessThan(6300);
    expect(Math.abs(json.figures.withheldMean)).toBeLessThan(1180);
  }, 300_000);
});
