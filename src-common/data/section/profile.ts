import { type NumberColumn, type Table, columnsOf, heightColumn, mainColumn } from '../table';
import type { Quantity } from '../units';

/** Distance along the profile and height above sea level, in metres. */
export interface Stations {
  distance: Float64Array;
  height: Float64Array;
}

export interface Profile extends Stations {
  values: Float64Array;
  /** Each station's row in its table. */
  rows: number[];
}

export function distancesOf(table: Table): Float64Array | undefined {
  return columnsOf(table, 'distance').at(0)?.values;
}

/**
 * The rows in use that have a distance, a value in `column` and, if the table gives heights, a
 * height, in order of distance. Without heights they are at sea level.
 */
export function profileOf(table: Table, distances: Float64Array, column?: NumberColumn): Profile {
  const heights = heightColumn(table)?.values;
  const rows = [...distances.keys()]
    .filter((row) => !table.excluded?.[row])
    .filter((row) =>
      Number.isFinite(distances[row] + (heights?.[row] ?? 0) + (column?.values[row] ?? 0)),
    )
    .sort((a, b) => distances[a] - distances[b]);
  const pick = (all?: Float64Array): Float64Array =>
    Float64Array.from(rows, (row) => all?.[row] ?? 0);
  return { distance: pick(distances), height: pick(heights), values: pick(column?.values), rows };
}

/** The last index whose value is at most `at`, among ascending values; −1 if there is none. */
export function indexBelow(ascending: ArrayLike<number>, at: number): number {
  let [low, high] = [-1, ascending.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= at) low = middle;
    else high = middle;
  }
  return low;
}

/** Linear between ascending distances, and level beyond their ends. */
export function valueAlong(distance: Float64Array, values: Float64Array, at: number): number {
  const i = indexBelow(distance, at);
  if (i < 0 || i === distance.length - 1) return values[Math.max(i, 0)];
  return (
    values[i] + ((at - distance[i]) / (distance[i + 1] - distance[i])) * (values[i + 1] - values[i])
  );
}

/** The column of a quantity that a layer shows: the one `named`, the main one, or else the last. */
export function observedColumn(
  table: Table,
  quantity: Quantity,
  named?: string,
): NumberColumn | undefined {
  const [columns, wanted] = [columnsOf(table, quantity), named ?? mainColumn(table)?.name];
  return columns.find(({ name }) => name === wanted) ?? columns.at(-1);
}
