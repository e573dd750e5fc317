import { isoDay } from '../../../src-common/data/calendar';
import { gridToTable } from '../../../src-common/data/reshape';
import { type GridSeries, gridAt } from '../../../src-common/data/series';
import { standardUnit } from '../../../src-common/data/units';
import type { Written } from '../format';
import { outgoingOf } from '../grids/export';
import { writeNetcdf } from '../grids/netcdf-writer';
import { writeCsv } from '../tables/csv';

/** One row for each cell at each date: position, date, value. */
export async function writeSeriesCsv(series: GridSeries): Promise<Written> {
  const parts: Written[] = [];
  for (const [step, time] of series.times.entries()) {
    const table = gridToTable(gridAt(series, step));
    const values = new Array<string>(series.lattice.nx * series.lattice.ny).fill(isoDay(time));
    const date = { name: 'date', quantity: 'text', values } as const;
    parts.push(await writeCsv({ ...table, columns: [...table.columns, date] }));
  }
  const rows = parts.map(({ bytes }, step) => bytes.subarray(step && bytes.indexOf(0x0a) + 1));
  return { ...parts[0], bytes: Buffer.concat(rows) };
}

/** A CF variable on time, latitude and longitude. */
export async function writeSeriesNetcdf(series: GridSeries): Promise<Written> {
  const { factor } = standardUnit(series.quantity);
  const values = series.values.map((value) => value / factor);
  return writeNetcdf({ ...(await outgoingOf(gridAt(series, 0))), values }, series.times);
}
