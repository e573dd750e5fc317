import { isoDay } from '../../../src-common/data/calendar';
import type { Chart } from '../../../src-common/data/chart';
import { LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Lattice } from '../../../src-common/data/lattice';
import type { Overlay } from '../../../src-common/data/overlay';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import type { Column, Table } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { dot } from '../../numerics/dense';
import { type Basin, basinOf } from '../../processing/mass-change/basin';
import { WATER_DENSITY } from '../../processing/mass-change/water';

/** A basin, or a point as a basin of one cell. */
export type Site = Basin & { name: string; point: boolean };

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

export async function siteOf({
  at,
  basin,
}: {
  at?: number[];
  basin?: Overlay;
}): Promise<Site | undefined> {
  if (at && basin) throw new InputError('Give either a point or a basin, not both.', 'at');
  if (basin) return { ...(await basinOf(basin)), name: `over ${basin.name}`, point: false };
  if (!at) return undefined;
  const [x0, y0] = at;
  if (at.length !== 2 || Math.abs(x0) > 360 || Math.abs(y0) > 90) {
    throw new InputError(
      `${at.join()} is not a longitude,latitude in degrees, such as -60,-4.`,
      'at',
    );
  }
  const lattice = { nx: 1, ny: 1, x0, y0, dx: 1, dy: 1 };
  return { lattice, areas: Float64Array.of(1), name: `at ${x0}°, ${y0}°`, point: true };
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
