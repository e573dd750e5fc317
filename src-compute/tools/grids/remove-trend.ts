import { unwrapLongitudes } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { cellCentres, columnsAround } from '../../../src-common/data/lattice';
import type { Positions } from '../../../src-common/data/projection';
import { metric } from '../../../src-common/data/run';
import { type Stage, residualStage, stageOf } from '../../../src-common/data/stage';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Table,
  columnsOf,
  positionsOf,
  requirePositions,
  withColumns,
} from '../../../src-common/data/table';
import { fitPolynomial, termCount } from '../../numerics/polynomial';
import { count, dataset, flag } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { requireMainColumn } from '../kit/grids';

/** A profile without map positions is placed by its distances. */
function placesOf(data: Grid | Table): Positions {
  if (data.kind === 'grid') return cellCentres(data.lattice);
  const along = columnsOf(data, 'distance').at(0)?.values;
  if (along && !positionsOf(data)) return { x: along, y: new Float64Array(along.length) };
  const { x, y } = requirePositions(data);
  return { x: data.crs.kind === 'geographic' ? unwrapLongitudes(x) : x, y };
}

/** The fitted trend wherever there is a value. */
function trendOf(
  { x, y }: Positions,
  values: Float64Array,
  degree: number,
  robust: boolean,
): Float64Array {
  const known = (_: number, i: number): boolean => Number.isFinite(x[i] + y[i] + values[i]);
  const fitted = values.filter(known);
  if (fitted.length < termCount(degree)) {
    throw new InputError(
      `A trend of degree ${degree} needs at least ${termCount(degree)} values, and there are ${fitted.length}.`,
      'degree',
    );
  }
  const surface = fitPolynomial({ x: x.filter(known), y: y.filter(known) }, fitted, degree, robust);
  return values.map((value, i) => (known(value, i) ? surface(x[i], y[i]) : NaN));
}

export const removeTrend = defineTool({
  name: 'remove-trend',
  title: 'Remove trend',
  summary: 'Splits a grid or a survey into a polynomial regional and a residual.',
  group: 'separate',
  keywords: 'detrend, plane, separation',
  manual: 'filters',
  parameters: {
    data: dataset({
      label: 'Data',
      help: 'A grid, or a table whose main column is used.',
      kinds: ['grid', 'table'],
    }),
    degree: count({
      label: 'Degree',
      help: '0 removes the mean, 1 a plane, 2 a bowl or a saddle.',
      min: 0,
      max: 8,
      live: true,
    }).default(1),
    robust: flag({
      label: 'Robust',
      help: 'Keeps strong local anomalies and outliers from bending the trend.',
    }),
  },
  outputs: { residual: { label: 'Residual', diverging: true }, regional: { label: 'Regional' } },
  run({ data, degree, robust }, context) {
    const column = data.kind === 'table' ? requireMainColumn(data, 'data') : data;
    if (data.kind === 'grid' && degree > 0 && columnsAround(data)) {
      context.warn('A polynomial does not join up round the Earth; a high-pass filter does.');
    }
    context.progress({ message: 'Fitting the trend' });
    const regional = trendOf(placesOf(data), column.values, degree, robust);
    const residual = column.values.map((value, i) => value - regional[i]);
    const output = (part: string, values: Float64Array, stage?: Stage): Grid | Table => {
      const name = `${data.name} ${part}`;
      if (data.kind === 'grid') return { ...data, name, stage, values };
      const { quantity, unit } = column;
      return {
        ...withColumns(data, [{ name: part, quantity, stage, values, ...(unit && { unit }) }]),
        name,
      };
    };
    return {
      outputs: {
        residual: output('residual', residual, residualStage(column)),
        regional: output('regional', regional, stageOf(column)),
      },
      figures: [
        metric('residualRms', 'RMS residual', statisticsOf(residual).rms, column.quantity),
        metric('regionalMean', 'Mean regional', statisticsOf(regional).mean, column.quantity),
      ],
    };
  },
});
