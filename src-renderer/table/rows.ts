import { bisectLeft } from 'd3-array';
import { type Column, type NumberColumn, isNumeric } from '../../src-common/data/table';

export interface Sort {
  column: string;
  descending: boolean;
}

/** Numbers that sort as the text does, with `S2` before `S10`; NaN for empty text. */
function ranksOf(texts: string[]): Float64Array {
  const distinct = [...new Set(texts)].sort(new Intl.Collator('en', { numeric: true }).compare);
  const ranks = new Map(distinct.map((text, rank) => [text, text === '' ? NaN : rank]));
  return Float64Array.from(texts, (text) => ranks.get(text) ?? NaN);
}

/**
 * The rows in sorted order: ties as in the file, blanks last. Each row is looked up among the
 * natively sorted values, which is quicker than sorting rows with a comparison function.
 */
export function sortedRows(column: Column, descending: boolean): Int32Array {
  const values = isNumeric(column) ? column.values : ranksOf(column.values);
  const keys = values.map((value) =>
    Number.isNaN(value) ? Infinity : descending ? -value : value,
  );
  const sorted = keys.slice().sort();
  const [order, taken] = [new Int32Array(keys.length), new Int32Array(keys.length)];
  for (let row = 0; row < keys.length; row++) {
    const first = bisectLeft(sorted, keys[row]);
    order[first + taken[first]++] = row;
  }
  return order;
}

/** The rows whose value lies within the limits, or outside them. Blanks are neither. */
export function rowsInRange(
  { values }: NumberColumn,
  low: number,
  high: number,
  outside: boolean,
): number[] {
  // A limit typed in another unit may miss an equal value in its last digit.
  const slack = (limit: number): number => Math.abs(limit) * 1e-14;
  const [from, to] = [low - slack(low), high + slack(high)];
  const rows: number[] = [];
  values.forEach((value, row) => {
    if (outside ? value < from || value > to : value >= from && value <= to) rows.push(row);
  });
  return rows;
}
