import { statisticsOf } from '../../src-common/data/statistics';
import {
  type Column,
  type NumberColumn,
  isCoordinate,
  isNumeric,
} from '../../src-common/data/table';
import { type Unit, standardUnit } from '../../src-common/data/units';
import { editable, unitForRange, withUnit } from '../../src-common/data/format';

/** How a column is printed. */
export interface ColumnFormat {
  name: string;
  heading: string;
  numeric: boolean;
  /** In characters. */
  width: number;
  text(row: number): string;
}

const SAMPLED_ROWS = 200;
/** Computed values are cut to `DIGITS`, but never above a millimetre, a µGal or 0.1 m in degrees. */
const [DIGITS, LEAST_DECIMALS, DEGREE_DECIMALS] = [6, 3, 6];
const WIDEST = 40;
/** An average letter, in widths of a digit. */
const LETTER_WIDTH = 0.9;

/** Map coordinates stay in metres, as surveys list them. */
export function columnUnit(column: NumberColumn): Unit {
  const { min, max } = statisticsOf(column.values);
  const unit = isCoordinate(column)
    ? standardUnit(column.quantity)
    : unitForRange(column.quantity, min, max);
  return { ...unit, symbol: column.unit ?? unit.symbol };
}

function sampleOf<T>(count: number, read: (row: number) => T): T[] {
  const length = Math.min(count, SAMPLED_ROWS);
  return Array.from({ length }, (_, i) => read(Math.floor((i * count) / length)));
}

/** All rows get as many decimals as a sample of them needs, so that the points line up. */
function numberPrinter(
  { values, quantity }: NumberColumn,
  factor: number,
): (value: number) => string {
  const sample = sampleOf(values.length, (row) => Math.abs(values[row] / factor)).filter(
    Number.isFinite,
  );
  const largest = Math.max(0, ...sample);
  if (largest > 0 && (largest < 1e-3 || largest >= 1e12))
    return (value) => (value / factor).toExponential(4);
  const needed = Math.max(0, ...sample.map((value) => editable(value).split('.')[1]?.length ?? 0));
  const angular = standardUnit(quantity).symbol === '°';
  const useful = angular
    ? DEGREE_DECIMALS
    : Math.max(LEAST_DECIMALS, DIGITS - Math.ceil(Math.log10(largest)));
  const decimals = Math.min(needed, useful);
  // A rare row with more decimals than the sample had must not look like a round number.
  return (value) => {
    const [fixed, exact] = [(value / factor).toFixed(decimals), editable(value / factor)];
    return decimals === needed && Number(fixed) !== Number(exact) ? exact : fixed;
  };
}

function printerOf(column: Column): { symbol?: string; text: (row: number) => string } {
  if (!isNumeric(column)) return { text: (row) => column.values[row] };
  const { values } = column;
  const unless = (print: (value: number) => string) => (row: number) =>
    Number.isFinite(values[row]) ? print(values[row]) : '';
  if (column.quantity === 'time' && !column.uncertainty) {
    return {
      symbol: 'UTC',
      text: unless(
        (seconds) =>
          new Date(seconds * 1000).toJSON()?.slice(0, 19).replace('T', ' ') ?? String(seconds),
      ),
    };
  }
  const { symbol, factor } = columnUnit(column);
  return { symbol, text: unless(numberPrinter(column, factor)) };
}

export function formatOf(column: Column): ColumnFormat {
  const { symbol, text } = printerOf(column);
  const heading = withUnit(column.name, symbol);
  const width = Math.min(
    WIDEST,
    Math.max(
      Math.ceil(heading.length * LETTER_WIDTH),
      ...sampleOf(column.values.length, (row) => text(row).length),
    ),
  );
  return { name: column.name, heading, numeric: isNumeric(column), width, text };
}
