import { columnRoles, dataColumns } from '../../../src-common/data/column-roles';
import { MGAL } from '../../../src-common/data/constants';
import { GEOGRAPHIC, LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Column, NumberColumn, Table } from '../../../src-common/data/table';
import type { Reading } from '../format';
import { Remarks } from './remarks';
import { eachLine } from './split';
import { offsetOf, unknownZone } from './times';

/** In seconds since 1970: the year 5000 or so, which only a damaged line passes. */
const LATEST_TIME = 1e11;

/** One reading of a gravimeter. Gravity is in mGal, and NaN stands for what was not recorded. */
export interface MeterRow {
  station: string;
  line: string;
  /** Its serial number. */
  meter: string;
  /** Seconds since 1970, UTC. */
  time: number;
  longitude: number;
  latitude: number;
  height: number;
  /** As the meter reported it, with its own corrections. */
  reading: number;
  sd: number;
  /** The tide correction that is already part of `reading`. */
  tideApplied: number;
  /** Tilts, temperature and the like, by column name. */
  extras: Record<string, number>;
}

/**
 * The order of day and month in a dump, which a spreadsheet may have rewritten. It is `unclear`
 * where the dates read both ways and no order is given.
 */
export function dateOrderIn(
  text: string,
  { dateOrder }: ReadOptions,
): ReadOptions['dateOrder'] | 'unclear' {
  if (dateOrder) return dateOrder;
  let unclear = false;
  for (const [, first, second] of text.matchAll(
    /(?<![\d/-])(\d\d?)[/-](\d\d?)[/-]\d{2,4}[\s,;"]{1,9}\d\d?:/g,
  )) {
    if (+first > 12 || +second > 12) return +first > 12 ? 'day-first' : 'month-first';
    unclear ||= +first !== +second;
  }
  return unclear ? 'unclear' : undefined;
}

/** Reads a line to a row; `header` for one that holds no reading, undefined for a faulty one. */
export type LineReader = (line: string) => MeterRow | 'header' | undefined;

export function readMeterRows(text: string, readLine: LineReader, notes: string[]): MeterRow[] {
  const rows: MeterRow[] = [];
  const remarks = new Remarks();
  let lastIsFaulty = false;
  eachLine(text, undefined, (line, number) => {
    const row = readLine(line);
    lastIsFaulty =
      row !== 'header' &&
      (!row || Number.isNaN(row.reading) || !(Math.abs(row.time) < LATEST_TIME));
    if (lastIsFaulty) remarks.add('Left out {row} without a whole reading', number);
    else if (typeof row === 'object') checkCount(rows.push(row), LIMITS.features, 'readings');
  });
  if (lastIsFaulty && !text.endsWith('\n')) {
    throw new InputError(
      'It looks truncated within its last reading; dump the meter again, or delete that line.',
    );
  }
  if (rows.length === 0) throw new InputError('It holds no readings; dump the meter again.');
  notes.push(...remarks.notes());
  return rows;
}

/** The readings as a table, without the columns in which nothing was recorded. */
export function meterTable(
  name: string,
  rows: MeterRow[],
  notes: string[],
  { variable, timeZone }: ReadOptions,
): Reading {
  const offset = offsetOf(timeZone ?? 'UTC');
  if (!offset) throw unknownZone(timeZone ?? '');
  if (timeZone) notes.push(`Times are then taken from ${timeZone} to UTC.`);
  const numbers = (
    label: string,
    quantity: NumberColumn['quantity'],
    pick: (row: MeterRow) => number,
  ): NumberColumn => ({
    name: label,
    quantity,
    values: Float64Array.from(rows, pick),
  });
  const all: Column[] = [
    { name: 'station', quantity: 'text', values: rows.map((row) => row.station) },
    { name: 'line', quantity: 'text', values: rows.map((row) => row.line) },
    { name: 'meter', quantity: 'text', values: rows.map((row) => row.meter) },
    numbers('time', 'time', (row) => row.time - offset(row.time)),
    numbers('longitude', 'longitude', (row) => row.longitude),
    numbers('latitude', 'latitude', (row) => row.latitude),
    numbers('height', 'height', (row) => row.height),
    ...Object.keys(rows[0].extras).map((key) => numbers(key, 'number', (row) => row.extras[key])),
    numbers('tide_applied', 'gravity', (row) => row.tideApplied * MGAL),
    numbers('reading', 'gravity', (row) => row.reading * MGAL),
    { ...numbers('sd', 'gravity', (row) => row.sd * MGAL), uncertainty: true },
  ];
  const columns = all.filter(({ values }) =>
    values.some((value) => value !== '' && !Number.isNaN(value)),
  );
  const crs = columns.some(({ quantity }) => quantity === 'latitude') ? GEOGRAPHIC : LOCAL;
  const variables = dataColumns(columns).map((column) => column.name);
  const main = variable
    ? (columns[Number(variable) - 1]?.name ?? variable.toLowerCase())
    : 'reading';
  if (!variables.includes(main)) {
    throw new InputError(
      `It has no data column "${variable}"; choose one of ${variables.join(', ')}.`,
    );
  }
  const dataset: Table = { kind: 'table', name, crs, columns, main };
  return { dataset, notes, roles: columnRoles(dataset), named: Boolean(variable) };
}
