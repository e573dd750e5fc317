import type { Grid } from '../../../src-common/data/grid';
import { cellCentres, columnsAround } from '../../../src-common/data/lattice';
import { metric } from '../../../src-common/data/run';
import { type Stage, residualStage, stageOf } from '../../../src-common/data/stage';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, withColumns } from '../../../src-common/data/table';
import { minus } from '../../numerics/vectors';
import { fitTrend, trendPlaces } from '../../processing/filters/trend';
import { count, dataset, flag } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { requireMainColumn } from '../kit/grids';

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
    const places = data.kind === 'grid' ? cellCentres(data.lattice) : trendPlaces(data);
    const regional = fitTrend(places, column.values, degree, robust);
    const residual = minus(column.values, regional);
    const output = (part: string, values: Float64Array, stage?: Stage): Grid | Table => {
      const name = `${data.name} ${part}`;
      if (data.kind === 'grid') return { ...data, name, stage, values };
      const { quantity, unit } = column;
      return withColumns({ ...data, name }, [{ name: part, quantity, unit, stage, values }]);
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
