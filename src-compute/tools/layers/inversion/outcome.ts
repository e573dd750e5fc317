/** A layered inversion's result as datasets, figures and charts. */
import { type Chart, histogram } from '../../../../src-common/data/chart';
import { type Grid, makeGrid } from '../../../../src-common/data/grid';
import { valueAt } from '../../../../src-common/data/laid-model';
import {
  type Band,
  type EarthLayer,
  type LayeredModel,
  seenPoints,
} from '../../../../src-common/data/layered-model';
import { type Metric, metric } from '../../../../src-common/data/run';
import { statisticsOf } from '../../../../src-common/data/statistics';
import type { Table } from '../../../../src-common/data/table';
import { type Quantity, quantityLabel } from '../../../../src-common/data/units';
import type { Interval } from '../../../inverse/layers/uncertainty';
import { minus, plus, rms } from '../../../numerics/vectors';
import { stationDataset } from '../../kit/components';
import { FIT_OUTPUTS } from '../../kit/fit';
import type { RunOutcome } from '../../kit/tool';
import type { FittedChannel } from './surveys';
import { type LayersJob, lineTable, pickTable, withheldChart, withheldMisfits } from './picks';
import { tradeOffChart, tradeOffText } from './trade-off';

export const OUTPUTS = {
  model: { label: 'Inverted model' },
  ...FIT_OUTPUTS,
  regional: { label: 'Regional field', style: { hillShade: false } },
  gradientResidual: { label: 'Residual gradients', diverging: true },
  magneticResidual: { label: 'Magnetic residual', diverging: true },
  picks: { label: 'Misfit at picks', diverging: true },
  lines: { label: 'Withheld lines', listed: true },
};

function invertedModel({ fit, uncertainty }: LayersJob): LayeredModel {
  const { model, start } = fit.problem;
  const layers = model.layers.map((given, index): EarthLayer => {
    const { name } = given;
    const { top, density } = fit.layers[index];
    const grid = (what: string, quantity: Quantity, values: Float64Array): Grid =>
      makeGrid(start, `${what} of ${name}`, quantity, values);
    const band = (what: string, quantity: Quantity, { lower, upper }: Interval): Band => ({
      lower: grid(`Lower limit of the ${what}`, quantity, lower),
      upper: grid(`Upper limit of the ${what}`, quantity, upper),
    });
    const [ofTop, ofThickness] = [uncertainty.tops.get(index), uncertainty.thicknesses.get(index)];
    const layer = {
      ...given,
      thicknessBand: ofThickness && band('thickness', 'thickness', ofThickness),
    };
    if (ofTop)
      layer.top = {
        ...given.top,
        surface: grid('Top', 'height', top),
        band: band('top', 'height', ofTop),
        // Inverted again, it must not count its picks twice.
        sketched: seenPoints(given.top).length > 0 || undefined,
      };
    if (given.density.uncertainty) {
      const found = grid(
        'Density',
        'density',
        top.map((_, cell) => valueAt(density.surface, cell)),
      );
      layer.density =
        given.density.type === 'burial'
          ? { ...given.density, surface: found }
          : { type: 'constant', value: found, uncertainty: given.density.uncertainty };
    }
    return layer;
  });
  return { ...model, name: `${model.name}, inverted`, layers };
}

/** Values at the fitted stations, spread over all of a channel's with blanks between. */
function atAll({ values, fitted }: FittedChannel, some: Float64Array): Float64Array {
  const all = values.map(() => NaN);
  fitted.forEach((station, i) => (all[station] = some[i]));
  return all;
}

/** A layer's name as part of a key in camel case. */
function keyWord(name: string, index: number): string {
  const words = name.match(/[a-z0-9]+/gi) ?? [`layer${index + 1}`];
  return words.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
}

function layerMetrics(job: LayersJob): Metric[] {
  const { fit, uncertainty } = job;
  return fit.layers.flatMap(({ name, top, free, density }, index) => {
    const key = keyWord(name, index);
    const band = uncertainty.tops.get(index);
    const where = (values: Float64Array): Float64Array => values.filter((_, cell) => free?.[cell]);
    const { misfits } = withheldMisfits(job, index);
    const spread = uncertainty.densities.get(index);
    const mean = statisticsOf(top.map((_, cell) => valueAt(density.surface, cell))).mean;
    return [
      band &&
        metric(
          `depth${key}`,
          `Top of ${name}: mean depth`,
          -statisticsOf(where(top)).mean,
          'depth',
        ),
      band &&
        metric(
          `uncertainty${key}`,
          `Top of ${name}: uncertainty, 1σ`,
          rms(where(band.deviation)),
          'length',
        ),
      misfits.length > 0 &&
        metric(
          `withheld${key}`,
          `Top of ${name}: RMS misfit when withheld`,
          rms(misfits),
          'length',
        ),
      !!spread &&
        metric(
          `density${key}`,
          `Density of ${name}${density.compaction ? ' at its top' : ''}`,
          mean,
          'density',
        ),
      !!spread &&
        metric(
          `densityUncertainty${key}`,
          `Density of ${name}: uncertainty, 1σ`,
          spread,
          'density',
        ),
    ].filter((each) => !!each);
  });
}

export function residuals({ fit, channels }: LayersJob): Float64Array[] {
  return channels.map(({ survey }, k) =>
    minus(survey.values, plus(fit.predicted[k], fit.regional[k])),
  );
}

export function layersOutcome(job: LayersJob): RunOutcome<keyof typeof OUTPUTS> {
  const { fit, channels, uncertainty } = job;
  const { prior } = fit.covariance;
  const left = residuals(job);
  const [main] = channels;
  const ofMain = (label: string, values: Float64Array): Grid | Table =>
    main.dataset(`${label} ${quantityLabel(main.quantity).toLowerCase()}`, main.quantity, values);
  const others = (quantity: Quantity, name: string): Grid | Table | undefined => {
    const own = channels.filter((channel) => channel.quantity === quantity);
    if (own.length === 0 || (own.length === 1 && own[0] === main)) return undefined;
    const columns = own.map((each) => ({
      name: each.name,
      quantity,
      values: atAll(each, left[channels.indexOf(each)]),
    }));
    return stationDataset(own[0], name, columns);
  };
  const charts: (Chart | undefined)[] = [
    ...uncertainty.tradeOffs.map((each) => tradeOffChart(job, each)),
    withheldChart(job),
    histogram('Residuals', { label: 'Residual', quantity: main.quantity }, left[0]),
  ];
  // An azimuth, clockwise from north.
  const strike = (450 - ((prior.strike ?? 0) * 180) / Math.PI) % 180;
  return {
    outputs: {
      model: invertedModel(job),
      observed: ofMain('Observed', main.values),
      predicted: ofMain('Predicted', atAll(main, plus(fit.predicted[0], fit.regional[0]))),
      residual: ofMain('Residual', atAll(main, left[0])),
      regional: ofMain('Regional', atAll(main, fit.regional[0])),
      gradientResidual: others('gradient', OUTPUTS.gradientResidual.label),
      magneticResidual: others('magnetic', OUTPUTS.magneticResidual.label),
      picks: pickTable(job, OUTPUTS.picks.label),
      lines: lineTable(job, OUTPUTS.lines.label),
    },
    figures: [
      ...layerMetrics(job),
      ...uncertainty.tradeOffs.map((each, k) =>
        metric(`tradeOff${k ? k + 1 : ''}`, 'Trade-off', tradeOffText(job, each)),
      ),
      ...channels.map(({ name, quantity }, k) =>
        metric(
          k ? `rmsResidual${keyWord(name, k)}` : 'rmsResidual',
          `RMS residual, ${name}`,
          rms(left[k]),
          quantity,
        ),
      ),
      metric(
        'regional',
        'Regional field, standard deviation',
        statisticsOf(fit.regional[0]).standardDeviation,
        main.quantity,
      ),
      ...(prior.elongated ? [metric('strike', 'Strike', strike, 'angle')] : []),
      metric('iterations', 'Iterations', fit.steps),
    ],
    charts: charts.filter((chart) => !!chart),
  };
}
