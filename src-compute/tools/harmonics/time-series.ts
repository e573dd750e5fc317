import { isoDay } from '../../../src-common/data/calendar';
import type { Chart } from '../../../src-common/data/chart';
import { LOCAL } from '../../../src-common/data/crs';
import type { Lattice } from '../../../src-common/data/lattice';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Column, Table } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { dot } from '../../numerics/dense';
import type { Site } from '../../processing/mass-change/site';
import { WATER_DENSITY } from '../../processing/mass-change/water';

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

/** Each month's mean over the site. */
export function timeSeries(
  site: Site,
  times: number[],
  { label, key, quantity, on }: MonthlyValues,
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
  ];
  if (!site.point) figures.push(metric('area', 'Area of the basin', area, 'area'));
  if (!site.point && key === 'waterHeight') {
    const masses = values.map((height) => height * area * WATER_DENSITY);
    columns.push({ name: 'mass', quantity: 'mass', values: masses });
  }
  const chart: Chart = {
    title: name,
    x: { label: 'Date', quantity: 'time' },
    y: { label, quantity },
    series: [{ label, mark: 'line', x: times, y: [...values] }],
  };
  return { table: { kind: 'table', name, crs: LOCAL, columns, main: key }, chart, figures };
}
