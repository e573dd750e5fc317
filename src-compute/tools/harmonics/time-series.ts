import { isoDay } from '../../../src-common/data/calendar';
import type { Chart } from '../../../src-common/data/chart';
import { LOCAL } from '../../../src-common/data/crs';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import type { Lattice } from '../../../src-common/data/lattice';
import { type Metric, metric } from '../../../src-common/data/run';
import type { GridSeries } from '../../../src-common/data/series';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Column, Table } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { dot } from '../../numerics/dense';
import { type Cycle, CycleFit } from '../../processing/mass-change/cycle';
import type { Site } from '../../processing/mass-change/site';
import { WATER_DENSITY } from '../../processing/mass-change/water';
import type { RunContext } from '../kit/tool';

/** What a method makes of the months. */
export interface MonthlyValues {
  label: string;
  /** Its name in a table and in `--json`. */
  key: 'waterHeight' | 'density';
  quantity: Quantity;
  on(month: number, lattice: Lattice): Float64Array;
  figures: Metric[];
  charts: Chart[];
}

/** Over fewer years than this, a trend cannot be told from the difference between one year and another. */
const MIN_TREND_YEARS = 2;

/** Undefined, with a note, where the months do not show a year's cycle. */
export function cycleFit(times: number[], context: RunContext): CycleFit | undefined {
  const fit = new CycleFit(times);
  if (!fit.determined) {
    context.note('The months do not go round a year, so no trend or annual cycle is fitted.');
    return undefined;
  }
  if (fit.years < MIN_TREND_YEARS) {
    context.note(
      `The months span under ${MIN_TREND_YEARS} years, so the trend is mostly weather, and sways the annual cycle.`,
    );
  }
  return fit;
}

/** The trend and the annual cycle in every cell. */
export function cycleMaps(fit: CycleFit, maps: GridSeries): Record<keyof Cycle, Grid> {
  const { name, quantity, times, values } = maps;
  const size = values.length / times.length;
  const map = (label: string, held: Quantity): Grid =>
    makeGrid(maps, `${name}: ${label}`, held, new Float64Array(size));
  const [trend, amplitude, phase] = [
    map('trend in a year', quantity),
    map('annual amplitude', quantity),
    map('annual phase', 'angle'),
  ];
  const history = new Float64Array(times.length);
  for (let cell = 0; cell < size; cell++) {
    for (let month = 0; month < times.length; month++) history[month] = values[month * size + cell];
    ({
      trend: trend.values[cell],
      amplitude: amplitude.values[cell],
      phase: phase.values[cell],
    } = fit.of(history));
  }
  return { trend, amplitude, phase };
}

function cycleFigures(fit: CycleFit, values: Float64Array, quantity: Quantity): Metric[] {
  const [found, error] = [fit.of(values), fit.errors(values)];
  return [
    metric('trend', 'Trend in a year', found.trend, quantity),
    metric('trendError', 'Standard error of the trend', error.trend, quantity),
    metric('annualAmplitude', 'Annual amplitude', found.amplitude, quantity),
    metric('annualAmplitudeError', 'Standard error of the amplitude', error.amplitude, quantity),
    metric('annualPhase', 'Annual phase, from 1 January', found.phase, 'angle'),
    metric('annualPhaseError', 'Standard error of the phase', error.phase, 'angle'),
    metric(
      'annualPeakDay',
      'Day of the year of the peak',
      1 + Math.floor((365 * found.phase) / 360),
    ),
  ];
}

/** Each month's mean over the site. */
export function timeSeries(
  site: Site,
  times: number[],
  { label, key, quantity, on }: MonthlyValues,
  fit?: CycleFit,
): { table: Table; chart: Chart; figures: Metric[] } {
  const name = `${label} ${site.name}`;
  const area = site.areas.reduce((sum, each) => sum + each, 0);
  const values = Float64Array.from(
    times,
    (_, month) => dot(on(month, site.lattice), site.areas) / area,
  );
  const columns: Column[] = [
    { name: 'date', quantity: 'text', values: times.map(isoDay) },
    { name: key, quantity, values },
  ];
  const { min, max } = statisticsOf(values);
  const figures = [
    metric('range', 'Range of the series', max - min, quantity),
    metric('wettest', 'Wettest', isoDay(times[values.indexOf(max)])),
    metric('driest', 'Driest', isoDay(times[values.indexOf(min)])),
    ...(fit ? cycleFigures(fit, values, quantity) : []),
  ];
  if (!site.point) figures.push(metric('area', 'Area of the basin', area, 'area'));
  if (!site.point && key === 'waterHeight') {
    const masses = values.map((height) => height * area * WATER_DENSITY);
    columns.push({ name: 'mass', quantity: 'mass', values: masses });
    if (fit)
      figures.push(metric('massTrend', 'Trend of mass in a year', fit.of(masses).trend, 'mass'));
  }
  const chart: Chart = {
    title: name,
    x: { label: 'Date', quantity: 'time' },
    y: { label, quantity },
    series: [{ label, mark: 'line', x: times, y: [...values] }],
  };
  if (fit)
    chart.series.push({
      label: 'Trend and annual cycle',
      mark: 'guide',
      x: times,
      y: [...fit.fitted(values)],
    });
  return { table: { kind: 'table', name, crs: LOCAL, columns, main: key }, chart, figures };
}
