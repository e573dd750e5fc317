/** Which of a table's columns is taken for what. */
import {
  type Column,
  type NumberColumn,
  type Table,
  axisQuantities,
  columnsOf,
  heightColumn,
  isCoordinate,
  isNumeric,
  uncertaintyOf,
} from './table';
import { quantityLabel } from './units';

export interface ColumnRole {
  /** In lower case: `longitude`, `height`, `data`. */
  role: string;
  column: string;
}

/** A term that goes into a value, and stands beside it. `grav_corr` may be corrected gravity. */
const CORRECTION =
  /(correction|effect)$|normal|theoretical|^(earth.?|meter.?)?(tid(e|al)|drift|terrain|tilt|temp).?(corr|applied)?$/i;

const READING = /^((meter|counter|dial).?)?reading$|^(counter|dial)$/i;

/** The columns that could be a table's data. */
export function dataColumns(columns: Column[]): NumberColumn[] {
  return columns
    .filter(isNumeric)
    .filter((c) => !isCoordinate(c) && !c.uncertainty && c.quantity !== 'time');
}

/** The data column, where that is no guess. Heights and corrections only go with the data. */
export function evidentMain<T extends { name: string; quantity: string }>(
  data: T[],
): T | undefined {
  if (data.length === 1) return data[0];
  const values = data.filter(({ quantity }) => quantity !== 'height');
  const measured = values.filter(({ name }) => !CORRECTION.test(name));
  const gravity = measured.filter(({ quantity }) => quantity === 'gravity');
  const readings = (gravity.length ? gravity : measured).filter(({ name }) => READING.test(name));
  if (readings.length === 1 && gravity.length < 2) return readings[0];
  return [values, measured].find((each) => each.length === 1 && each[0].quantity !== 'number')?.[0];
}

/** The columns that place the rows, then the data and their errors, if the data are settled. */
export function columnRoles(table: Table, data = table.main): ColumnRole[] {
  const main = dataColumns(table.columns).find(({ name }) => name === data);
  const placing = [
    ...[...axisQuantities(table.crs), 'distance' as const].map((q) => columnsOf(table, q).at(0)),
    heightColumn(table),
    columnsOf(table, 'time').at(0),
  ].filter((column) => column !== undefined);
  const error = main && uncertaintyOf(table, main.quantity);
  return [
    ...placing
      .filter((column) => column !== main)
      .map(({ quantity, name }) => ({ role: quantityLabel(quantity).toLowerCase(), column: name })),
    ...(main ? [{ role: 'data', column: main.name }] : []),
    ...(error ? [{ role: 'standard deviation', column: error.name }] : []),
  ];
}

/** `longitude from "lon", data from "CBA"`. */
export function formatRoles(roles: ColumnRole[]): string {
  return roles.map(({ role, column }) => `${role} from "${column}"`).join(', ');
}
