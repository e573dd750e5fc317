import type { Chart } from '../../../src-common/data/chart';
import type { Grid } from '../../../src-common/data/grid';
import type { Metric } from '../../../src-common/data/run';
import type { NumberColumn, Table } from '../../../src-common/data/table';
import { minus } from '../../numerics/vectors';
import { differenceOf } from '../kit/grids';

export interface Comparison {
  /** Both sets of values, at the same places. */
  pair: [Float64Array, Float64Array];
  difference: Grid | Table;
  profile: Chart;
  figures?: Metric[];
}

export function pairColumns(
  first: Float64Array,
  second: Float64Array,
  { quantity, unit }: Pick<NumberColumn, 'quantity' | 'unit'>,
): NumberColumn[] {
  return [
    { name: 'first', quantity, unit, values: first },
    { name: 'second', quantity, unit, values: second },
    { name: 'difference', quantity: differenceOf(quantity), unit, values: minus(first, second) },
  ];
}
