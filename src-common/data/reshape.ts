import { type Grid, makeGrid } from './grid';
import { magneticSetting } from './inducing-field';
import { cellCentres, detectLattice } from './lattice';
import { stageOfName } from './stage';
import { type NumberColumn, type Table, heightColumn, positionColumns, positionsOf } from './table';

/** The height that all rows share; undefined when heights differ or are not given. */
export function commonHeight(table: Table): number | undefined {
  const values = heightColumn(table)?.values;
  return values?.every((height) => height === values[0]) ? values[0] : undefined;
}

/** One column as a grid, if the rows form a lattice. Cells without a row are blank. */
export function tableToGrid(table: Table, column: NumberColumn): Grid | undefined {
  const positions = positionsOf(table);
  const found = positions && detectLattice(positions, table.crs);
  if (!found) return undefined;
  const { lattice, cells } = found;
  const values = new Float64Array(lattice.nx * lattice.ny).fill(NaN);
  cells.forEach((cell, row) => (values[cell] = column.values[row]));
  const grid = makeGrid({ crs: table.crs, lattice }, table.name, column.quantity, values);
  const height = column === heightColumn(table) ? undefined : commonHeight(table);
  const stage = column.stage ?? stageOfName(column.name);
  return {
    ...grid,
    ...magneticSetting(table),
    ...(stage && { stage }),
    ...(column.unit && { unit: column.unit }),
    ...(height !== undefined && { height }),
  };
}

/** One row for each cell, blank or not, south row first. */
export function gridToTable(grid: Grid): Table {
  const { name, crs, quantity, unit, values, height, stage } = grid;
  const columns = positionColumns(crs, cellCentres(grid.lattice));
  if (height !== undefined && quantity !== 'height') {
    columns.push({ name: 'height', quantity: 'height', values: values.map(() => height) });
  }
  const main = quantity === 'number' ? 'value' : quantity;
  columns.push({ name: main, quantity, values, ...(unit && { unit }), ...(stage && { stage }) });
  return { kind: 'table', name, crs, columns, main, ...magneticSetting(grid) };
}
