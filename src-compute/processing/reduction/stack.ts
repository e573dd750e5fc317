/** Joins tables end to end, matching their columns by role or by name. */
import { crsLabel, sameCrs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { transformPositions } from '../../../src-common/data/projection';
import { stationColumn } from '../../../src-common/data/stations';
import {
  type Column,
  type Table,
  axisQuantities,
  columnsOf,
  heightColumn,
  isCoordinate,
  isNumeric,
  mainColumn,
  positionsOf,
  rowCount,
  rowNumber,
  uncertaintyOf,
} from '../../../src-common/data/table';
import { textsOf } from './station-names';

/** A table's columns by what they are matched on, with its positions in the first table's system. */
async function keyedColumns(
  table: Table,
  first: Table,
  parameter: string,
): Promise<Map<string, Column>> {
  const [main, station, positions] = [mainColumn(table), stationColumn(table), positionsOf(table)];
  const moved = positions && !sameCrs(table.crs, first.crs);
  if (moved && [table.crs.kind, first.crs.kind].includes('local')) {
    const [local, other] = table.crs.kind === 'local' ? [table, first] : [first, table];
    throw new InputError(
      `"${local.name}" states no coordinate system, and "${other.name}" is in ${crsLabel(other.crs)}; give it its own.`,
      parameter,
    );
  }
  const placed = moved ? await transformPositions(positions, table.crs, first.crs) : positions;
  const height = heightColumn(table);
  const roles = new Map<Column | undefined, string>([
    [height, `height ${height?.reference}`],
    [columnsOf(table, 'height').find(({ reference }) => reference === 'ground'), 'stand'],
    [columnsOf(table, 'time').at(0), 'time'],
    [station, 'station'],
    [main && uncertaintyOf(table, main.quantity), 'error'],
    [main, 'main'],
  ]);
  const keyed = new Map<string, Column>();
  axisQuantities(first.crs).forEach((quantity, i) => {
    const name = columnsOf(table, quantity).at(0)?.name ?? quantity;
    if (placed) keyed.set(quantity, { name, quantity, values: i ? placed.y : placed.x });
  });
  for (const column of table.columns) {
    // Further coordinates may be in any system, so they cannot share a column.
    if (isCoordinate(column) && column.quantity !== 'distance') continue;
    const kind = isNumeric(column) ? [column.quantity, column.unit, column.reference] : [];
    const key = roles.get(column) ?? [column.name.toLowerCase(), ...kind].join('|');
    keyed.set(
      key,
      column === station
        ? { name: column.name, quantity: 'text', values: textsOf(column, String) }
        : column,
    );
  }
  return keyed;
}

/**
 * The rows of all the tables, in the system of the first and under its names. A column that a table
 * lacks is blank there. `parameter` is the input to blame.
 */
export async function stackTables(tables: Table[], parameter: string): Promise<Table> {
  if (tables.length === 1) return tables[0];
  const first = { ...tables[0], crs: (tables.find(positionsOf) ?? tables[0]).crs };
  const parts = await Promise.all(tables.map((table) => keyedColumns(table, first, parameter)));
  const counts = tables.map(rowCount);
  const names = new Set<string>();
  const columns = [...new Set(parts.flatMap((part) => [...part.keys()]))].map((key): Column => {
    const all = parts.map((part) => part.get(key));
    const model = all.find(Boolean) as Column;
    let { name } = model;
    for (let n = 2; names.has(name); n++) name = `${model.name}_${n}`;
    names.add(name);
    if (!isNumeric(model)) {
      const values = all.flatMap((column, i) =>
        column ? textsOf(column, String) : Array<string>(counts[i]).fill(''),
      );
      return { ...model, name, values };
    }
    const values = new Float64Array(counts.reduce((sum, count) => sum + count)).fill(NaN);
    let start = 0;
    all.forEach((column, i) => {
      if (column && isNumeric(column)) values.set(column.values, start);
      start += counts[i];
    });
    return { ...model, name, values };
  });
  return {
    kind: 'table',
    name: first.name,
    crs: first.crs,
    columns,
    main: mainColumn(first)?.name,
    rowNumbers: Int32Array.from(
      tables.flatMap((table, i) =>
        Array.from({ length: counts[i] }, (_, row) => rowNumber(table, row)),
      ),
    ),
  };
}
