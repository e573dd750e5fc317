import { counted } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { detectLattice } from '../../../src-common/data/lattice';
import type { ReadOptions } from '../../../src-common/data/reading';
import { commonHeight, tableToGrid } from '../../../src-common/data/reshape';
import {
  type NumberColumn,
  type Table,
  heightColumn,
  isCoordinate,
  isNumeric,
  mainColumn,
  positionsOf,
  rowCount,
} from '../../../src-common/data/table';

/** Fewer points than this lie on a lattice with gaps by chance, so they stay stations. */
const LEAST_RAGGED_GRID = 16;

/** Enough rows for a lattice's coordinates to repeat. */
const GLANCE_ROWS = 50_000;

/** How many rows are missing from the end of a lattice that is written line by line. */
function missingAtEnd(cells: Int32Array, nx: number, ny: number): number {
  const step = cells[1] - cells[0];
  const length = Math.abs(step) === 1 ? nx : ny;
  if (cells.length < 2 * length || cells.length === nx * ny) return 0;
  const jump = cells[length] - cells[0];
  const regular = cells.every(
    (cell, i) => cell === cells[0] + (i % length) * step + Math.floor(i / length) * jump,
  );
  return regular ? (length - (cells.length % length)) % length : 0;
}

/** The one value that each row holds, apart from its position and a height that all share. */
function soleValue(table: Table): NumberColumn | undefined {
  const rest = table.columns.filter((column) => !isCoordinate(column));
  const level =
    rest.length > 1 && commonHeight(table) !== undefined ? heightColumn(table) : undefined;
  const [column, ...others] = rest.filter((each) => each !== level);
  const sole = column && others.length === 0 && isNumeric(column) && column.quantity !== 'time';
  return sole && !column.uncertainty ? column : undefined;
}

/** Most surveys show in their first rows that they are scattered, which saves sorting them all. */
function repeats(values: Float64Array): boolean {
  const first = values.subarray(0, GLANCE_ROWS);
  return new Set(first).size <= 0.75 * first.length;
}

/** The table as a grid, where the user asks for one or its rows plainly are one. */
export function shapeOf(table: Table, as: ReadOptions['as'], notes: string[]): Table | Grid {
  const sole = soleValue(table);
  const positions = positionsOf(table);
  const likely = positions && (as === 'grid' || (repeats(positions.x) && repeats(positions.y)));
  const found = likely && detectLattice(positions, table.crs);
  if (!found) {
    if (as !== 'grid') return table;
    throw new InputError('Its rows do not form a regular grid; read it as a table and grid it.');
  }
  const { nx, ny } = found.lattice;
  const gaps = nx * ny - rowCount(table);
  const missing = missingAtEnd(found.cells, nx, ny);
  if (missing) {
    const finding = `It looks truncated: its ${nx} x ${ny} grid lacks the last ${counted(missing, 'value')}`;
    if (as ? as === 'grid' : sole)
      throw new InputError(`${finding}; copy the file again, or read it as a table.`);
    notes.push(`${finding}.`);
  }
  if (as === 'table') return table;
  if (!as && (!sole || (gaps > 0 && rowCount(table) < LEAST_RAGGED_GRID))) return table;
  const column = (table.main ? undefined : sole) ?? mainColumn(table);
  const grid = column && tableToGrid(table, column);
  if (!grid) throw new InputError('It has positions but no values, so it cannot be a grid.');
  if (!sole && !table.main)
    notes.push(`Of its several columns the last, "${column.name}", is made the grid.`);
  if (gaps)
    notes.push(
      `The ${nx} x ${ny} grid is blank in ${counted(gaps, 'cell')} for which there is no row.`,
    );
  return grid;
}
