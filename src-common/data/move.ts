import type { Overlay } from './overlay';
import type { Transform } from './projection';
import { type Table, isNumeric, positionsOf } from './table';

/** Moves each x, y pair of a run. */
export function moveRun(run: ArrayLike<number>, move: Transform): Float64Array {
  const moved = new Float64Array(run.length);
  for (let i = 0; i < run.length; i += 2) moved.set(move(run[i], run[i + 1]), i);
  return moved;
}

/** The table with other values in its position columns, and the same system. */
export function moveTable(table: Table, move: Transform): Table {
  const old = positionsOf(table);
  if (!old) return table;
  const [x, y] = [old.x.slice(), old.y.slice()];
  for (let i = 0; i < x.length; i++) [x[i], y[i]] = move(x[i], y[i]);
  const columns = table.columns.map((column) => {
    if (!isNumeric(column)) return column;
    if (column.values === old.x) return { ...column, values: x };
    return column.values === old.y ? { ...column, values: y } : column;
  });
  return { ...table, columns };
}

export function moveOverlay(overlay: Overlay, move: Transform): Overlay {
  const shapes = overlay.shapes.map((shape) => ({
    ...shape,
    parts: shape.parts.map((run) => moveRun(run, move)),
  }));
  return { ...overlay, shapes };
}
