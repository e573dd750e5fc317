import { sampleOnFrame } from '../../../src-common/data/grid';
import { type ToolResult, metric } from '../../../src-common/data/run';
import { valueAlong } from '../../../src-common/data/section/profile';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, requireColumn } from '../../../src-common/data/table';
import type { Example, ExampleContext, ExampleMetric } from '../example';
import { figureValue, gridOutput } from '../interface/synthetic';
import { type SyntheticBasin, syntheticBasin, syntheticProfile } from './synthetic';

const BOUNDED = ['thickness', 'lower', 'upper'];

/** The RMS error as a percentage of the RMS thickness, where there is fill and an estimate. */
function percentError(truth: Float64Array, found: Float64Array): number {
  const where = (value: (i: number) => number): number =>
    statisticsOf(truth.map((t, i) => (t > 0 && !Number.isNaN(found[i]) ? value(i) : NaN))).rms;
  return (100 * where((i) => found[i] - truth[i])) / where((i) => truth[i]);
}

function scores(truth: Float64Array, [found, lower, upper]: Float64Array[]): ExampleMetric[] {
  const covered = truth.map((t, i) =>
    t > 0 && !Number.isNaN(found[i]) ? Number(t >= lower[i] && t <= upper[i]) : NaN,
  );
  return [
    metric('thicknessError', 'RMS thickness error, %', percentError(truth, found)),
    metric('coverage', 'Fill within the 95% band, %', 100 * statisticsOf(covered).mean),
  ];
}

function mapBasin(
  { inputs, parameters, truth }: SyntheticBasin<object, Parameters<ExampleContext['keep']>[0]>,
  { keep, run }: ExampleContext,
): Promise<ToolResult> {
  keep(truth.thickness);
  const kept = Object.entries(inputs).map(([key, dataset]) => [key, keep(dataset)] as const);
  return run('invert-basin', parameters, Object.fromEntries(kept));
}

function beside(result: ToolResult, key: string, truth: number): ExampleMetric[] {
  return result.figures.filter((figure) => figure.key === key).map((each) => ({ ...each, truth }));
}

export const basinMapExample: Example = {
  name: 'basin-map',
  title: 'Thickness of a valley’s fill',
  summary:
    'A synthetic winding valley under 600 stations, with a regional field, uneven bedrock, four blunders, wells of both kinds and a wrong guess at the contrast.',
  async run(context) {
    context.progress({ message: 'Making the synthetic survey' });
    const basin = syntheticBasin({ family: 'u-valley', size: 8000, seed: 1 });
    const { truth } = basin;
    const result = await mapBasin(basin, context);
    const found = await Promise.all(
      BOUNDED.map((key) => sampleOnFrame(gridOutput(result, key), truth.thickness)),
    );
    return [
      ...beside(result, 'volume', truth.volume),
      ...beside(result, 'maxThickness', statisticsOf(truth.thickness.values).max),
      ...beside(result, 'contrast', truth.meanContrast),
      ...beside(result, 'blunders', truth.blunders.length),
      ...scores(truth.thickness.values, found),
      metric(
        'wells',
        'RMS misfit of withheld wells',
        figureValue(result, 'withheldMisfit'),
        'length',
      ),
    ];
  },
};

/** A table's values at other distances, by straight lines between its rows. */
function interpolated(table: Table, values: Float64Array, at: Float64Array): Float64Array {
  const distance = requireColumn(table, 'distance').values;
  return at.map((each) => valueAlong(distance, values, each));
}

export const basinProfileExample: Example = {
  name: 'basin-profile',
  title: 'A profile across a valley',
  summary:
    'A synthetic line of 45 stations from rim to rim, with five wells and no map of outcrop, against straight lines between the wells.',
  async run(context) {
    const basin = syntheticProfile({ family: 'u-valley', size: 8000, seed: 1 });
    const { thickness } = basin.truth;
    const [distance, truth] = (['distance', 'thickness'] as const).map(
      (quantity) => requireColumn(thickness, quantity).values,
    );
    const result = await mapBasin(basin, context);
    const found = BOUNDED.map((key) => {
      const table = result.outputs[key] as Table;
      return interpolated(table, requireColumn(table, 'thickness').values, distance);
    });
    const { wells } = basin.inputs;
    const joined = interpolated(wells, requireColumn(wells, 'depth').values, distance);
    return [
      ...beside(result, 'maxThickness', statisticsOf(truth).max),
      ...scores(truth, found),
      metric('wellsAloneError', 'RMS error of the wells alone, %', percentError(truth, joined)),
    ];
  },
};
