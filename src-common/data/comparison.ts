/** A run's fit to its data, the same in the window and in a report. */
import { type Chart, type Series, histogram } from './chart';
import type { Dataset } from './dataset';
import type { Grid } from './grid';
import { type NumberColumn, columnsOf, mainColumn, positionsOf } from './table';
import { quantityLabel } from './units';

export const COMPARED = {
  observed: 'Observed',
  predicted: 'Predicted',
  residual: 'Residual',
} as const;

export type Compared = Partial<Record<keyof typeof COMPARED, Dataset>>;

export function valuesOf(dataset: Dataset | undefined): Grid | NumberColumn | undefined {
  if (dataset?.kind === 'grid') return dataset;
  return dataset?.kind === 'table' ? mainColumn(dataset) : undefined;
}

export function isMapped(dataset: Dataset): boolean {
  if (dataset.kind !== 'table') return true;
  return positionsOf(dataset) !== undefined && columnsOf(dataset, 'distance').length === 0;
}

/** Tables without a place on the map, along their distance or else by row. */
export function profileChart(
  title: string,
  lines: [label: string, mark: Series['mark'], Dataset?][],
): Chart[] {
  let chart: Chart | undefined;
  for (const [label, mark, table] of lines) {
    const column = valuesOf(table);
    if (table?.kind !== 'table' || isMapped(table) || !column) continue;
    const distance = columnsOf(table, 'distance').at(0);
    chart ??= {
      title,
      x: distance
        ? { label: 'Distance', quantity: 'distance' }
        : { label: 'Row', quantity: 'number' },
      y: {
        label: quantityLabel(column.quantity),
        quantity: column.quantity,
        reversed: column.quantity === 'depth',
      },
      series: [],
    };
    const y = [...column.values];
    chart.series.push({
      label,
      mark,
      x: distance ? [...distance.values] : y.map((_, row) => row + 1),
      y,
    });
  }
  return chart ? [chart] : [];
}

/** Whether one of a tool's own charts shows its fit along a profile. */
export function showsFit({ series }: Chart): boolean {
  const labels = series.map(({ label }) => label);
  return labels.includes(COMPARED.observed) && labels.includes(COMPARED.predicted);
}

/** Where the tool has charted the fit itself, among its `own` charts, that chart leads. */
export function comparisonCharts(
  { observed, predicted, residual }: Compared,
  own: Chart[],
): Chart[] {
  const [misfit, fit] = [valuesOf(residual), own.filter(showsFit)];
  return [
    ...(fit.length > 0
      ? fit
      : profileChart('Observed and predicted', [
          [COMPARED.observed, 'points', observed],
          [COMPARED.predicted, 'line', predicted],
        ])),
    ...profileChart('Residual', [[COMPARED.residual, 'line', residual]]),
    ...(misfit
      ? [
          histogram(
            'Histogram of residuals',
            { label: 'Residual', quantity: misfit.quantity },
            misfit.values,
          ),
        ]
      : []),
  ];
}
