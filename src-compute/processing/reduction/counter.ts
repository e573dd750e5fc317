/** The counter readings of a LaCoste & Romberg meter, turned to gravity by its maker's table. */
import { MGAL } from '../../../src-common/data/constants';
import { InputError } from '../../../src-common/data/errors';
import {
  type NumberColumn,
  type Table,
  isNumeric,
  mainColumn,
} from '../../../src-common/data/table';
import { findUnit } from '../../../src-common/data/units';
import type { Messages } from './messages';

interface Interval {
  counter: number;
  /** In mGal, and mGal for each counter unit above `counter`. */
  value: number;
  factor?: number;
}

/** One interval's factor must bring it this near, in mGal, to the next. Tables give hundredths. */
const TABLE_AGREEMENT = 0.05;

/** The numbers as the file has them, though a column called "reading" was taken for mGal. */
function asWritten({ quantity, values }: NumberColumn): Float64Array {
  return quantity === 'gravity'
    ? values.map((value) => Number((value / MGAL).toPrecision(13)))
    : values;
}

/** The table's rows in order. A printed table may stand in several blocks side by side. */
function intervalsOf(table: Table): Interval[] {
  const columns = table.columns.filter(isNumeric);
  const factors = columns.filter(({ name }) => /factor|interval|slope/i.test(name));
  const rest = columns.filter((column) => !factors.includes(column));
  const counters = rest.filter(({ name }) => /counter|dial|reading/i.test(name));
  const values = rest.filter((column) => !counters.includes(column));
  if (counters.length === 0 || values.length !== counters.length) {
    throw new InputError(
      `"${table.name}" needs the columns counter, value_mgal and, if it has one, factor.`,
      'calibrationTable',
    );
  }
  const intervals = counters.flatMap((column, block) => {
    const [counter, value, factor] = [column, values[block], factors.at(block)].map(
      (each) => each && asWritten(each),
    );
    return Array.from(counter ?? [], (at, row) => ({
      counter: at,
      value: value?.[row] ?? NaN,
      factor: factor?.[row] || undefined,
    }));
  });
  return intervals
    .filter(({ counter, value }) => !Number.isNaN(counter + value))
    .sort((a, b) => a.counter - b.counter);
}

function converted(counters: Float64Array, table: Table, say: Messages): Float64Array {
  const intervals = intervalsOf(table);
  return counters.map((counter) => {
    const at = intervals.findLastIndex((interval) => interval.counter <= counter);
    const [before, own, next] = [at - 1, at, at + 1].map((i): Interval | undefined => intervals[i]);
    const width =
      own && (next ? next.counter - own.counter : own.counter - (before?.counter ?? NaN));
    const factor =
      own?.factor ?? (own && next && (next.value - own.value) / (next.counter - own.counter));
    if (Number.isNaN(counter) || counter === own?.counter) return (own?.value ?? NaN) * MGAL;
    if (!own || !width || !factor || counter > own.counter + width) {
      throw new InputError(
        `"${table.name}" does not reach the reading ${counter}.`,
        'calibrationTable',
      );
    }
    if (next && Math.abs(own.value + factor * width - next.value) > TABLE_AGREEMENT) {
      say.warn(
        `In "${table.name}" the factor at ${own.counter} does not lead to the next value; look for a typing error.`,
      );
    }
    return (own.value + factor * (counter - own.counter)) * MGAL;
  });
}

/** The readings with their main column as gravity. */
export function withGravity(
  readings: Table,
  { calibrationTable, calibration }: { calibrationTable?: Table; calibration: number },
  say: Messages,
): Table {
  const main = mainColumn(readings) as NumberColumn;
  const { name, unit = '', quantity } = main;
  const counts = /counter|dial/i.test(name) || (unit !== '' && !findUnit('gravity', unit));
  if (!calibrationTable && counts && calibration === 1) {
    throw new InputError(
      `"${name}" is in ${unit || 'counter units'}; give the meter's calibration table, or its factor (--calibration).`,
      'calibrationTable',
    );
  }
  if (!calibrationTable && quantity === 'gravity') return readings;
  if (calibrationTable)
    say.note(`"${name}" is in counter units, and is converted by "${calibrationTable.name}".`);
  else if (!counts && !unit)
    say.note(`"${name}" does not say what it holds; taken as gravity in mGal.`);
  const factor = findUnit('gravity', unit)?.factor ?? MGAL;
  const values = calibrationTable
    ? converted(asWritten(main), calibrationTable, say)
    : main.values.map((value) => value * factor);
  const columns = readings.columns.map((column) =>
    column === main ? { name, quantity: 'gravity' as const, values } : column,
  );
  return { ...readings, columns };
}
