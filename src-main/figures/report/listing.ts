/** A table of the project as a table of the report. */
import { withUnit } from '../../../src-common/data/format';
import { formatToStep } from '../../../src-common/graphics/ticks';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type Column,
  type NumberColumn,
  type Table,
  isCoordinate,
  isNumeric,
} from '../../../src-common/data/table';
import { displayUnit, formatNumber, isLength } from '../../../src-common/data/units';
import { type Block, WIDTH } from './flow';
import { signed } from './record';
import { type TableColumn, shareFor, table } from './table';

/** Decimals that place a point to a metre or so, and give gravity to a microgal. */
const STEPS: Partial<Record<string, number>> = { '°': 1e-5, mGal: 1e-3 };

/** Of a column's greatest value. */
const DIGITS = 4;

/** A few narrow columns are spread no further than this, and leave the rest of the width empty. */
const MOST_STRETCH = 2;

const widthOf = (columns: TableColumn[]): number =>
  columns.reduce((sum, { share }) => sum + share, 0);

/** A column's cells, with one unit and one count of decimals. */
function cellsOf(column: Column, rows: number[]): { title: string; cells: string[] } {
  if (!isNumeric(column))
    return { title: column.name, cells: rows.map((row) => column.values[row]) };
  const { name, quantity } = column;
  const values = rows.map((row) => column.values[row]);
  const blank = (text: (value: number) => string): string[] =>
    values.map((value) => (Number.isFinite(value) ? text(value) : '–'));
  const size = statisticsOf(values.map(Math.abs)).max || 0;
  if (quantity === 'time')
    return {
      title: withUnit(name, 'UTC'),
      cells: blank((time) => new Date(1000 * time).toISOString().slice(0, 16).replace('T', ' ')),
    };
  const { symbol, factor } = displayUnit(quantity, isCoordinate(column) ? 0 : size);
  const title = withUnit(name, column.unit ?? symbol);
  const whole = values.every((value) => Number.isNaN(value) || Number.isInteger(value / factor));
  const own = 10 ** Math.min(Math.floor(Math.log10(size / factor)) + 1 - DIGITS, 0);
  const step = whole ? 1 : Math.min(own, STEPS[symbol] ?? (isLength(quantity) ? 0.1 : 1));
  const plain = step >= 1e-6 && size / factor < 1e10;
  return {
    title,
    cells: blank((value) =>
      plain ? formatToStep(value / factor, step) : signed(formatNumber(value / factor)),
    ),
  };
}

/** Columns that do not fit across go on in a table below, and the rows are then numbered. */
export function listing({ columns }: Table, rows: number[]): Block[] {
  const all = columns.map((column): TableColumn & { cells: string[] } => {
    const { title, cells } = cellsOf(column, rows);
    return { title, cells, share: shareFor(title, cells), numeric: isNumeric(column) };
  });
  const fits = (group: TableColumn[]): boolean => widthOf(group) <= WIDTH;
  const numbers = rows.map((row) => String(row + 1));
  const first = {
    title: 'Row',
    cells: numbers,
    share: shareFor('Row', numbers),
    numeric: true,
    muted: true,
  };
  const groups: (typeof all)[] = [fits(all) ? [] : [first]];
  for (const column of all) {
    const last = groups[groups.length - 1];
    if (fits([...last, column])) last.push(column);
    else groups.push([first, column]);
  }
  return groups.flatMap((group) => {
    const rest = {
      share: Math.max(WIDTH / MOST_STRETCH - widthOf(group), 0),
      cells: [] as string[],
    };
    const shown = rest.share > 0 ? [...group, rest] : group;
    return table(
      shown,
      rows.map((_, i) => shown.map(({ cells }) => cells.at(i) ?? '')),
    );
  });
}

/** One row for each column of values. */
export function statisticsTable(columns: NumberColumn[]): Block[] {
  const titles = ['Values', 'Least', 'Greatest', 'Mean', 'Standard deviation', 'RMS'];
  const rows = columns.map((column) => {
    const { count, min, max, mean, standardDeviation, rms } = statisticsOf(column.values);
    const values = Float64Array.of(min, max, mean, standardDeviation, rms);
    const { title, cells } = cellsOf({ ...column, values }, [...values.keys()]);
    return [title, count.toLocaleString('en'), ...cells];
  });
  return table(
    [{ share: 2.2 }, ...titles.map((title, i) => ({ title, share: i ? 1.1 : 0.8, numeric: true }))],
    rows,
  );
}
