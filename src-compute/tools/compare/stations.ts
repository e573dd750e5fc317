/** Two sets of stations, or stations and a grid, at the same places. */
import type { Chart, Series } from '../../../src-common/data/chart';
import { InputError } from '../../../src-common/data/errors';
import { counted, listed } from '../../../src-common/data/format';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { transformPositions } from '../../../src-common/data/projection';
import { metric } from '../../../src-common/data/run';
import {
  type NumberColumn,
  type Table,
  filterRows,
  heightColumn,
  isCoordinate,
  requirePositions,
  rowCount,
  uncertaintyOf,
} from '../../../src-common/data/table';
import { stationColumn } from '../../../src-common/data/stations';
import { pairStations } from '../../processing/merging/pairs';
import { nameKey, textsOf } from '../../processing/reduction/station-names';
import { minus } from '../../numerics/vectors';
import { differenceOf } from '../kit/grids';
import type { RunContext } from '../kit/tool';
import { type Comparison, pairColumns } from './comparison';

export interface Stations extends NumberColumn {
  kind: 'stations';
  table: Table;
}

/** A change is significant beyond this many standard errors: one in twenty is by chance. */
const SIGNIFICANT = 2;

interface Sampled {
  values: Float64Array;
  errors?: Float64Array;
}

/** One side's values at the rows of `at`. */
async function sample(side: Grid | Stations, at: Table, context: RunContext): Promise<Sampled> {
  if (side.kind === 'grid') {
    const { x, y } = await transformPositions(requirePositions(at), at.crs, side.crs);
    return { values: x.map((east, i) => sampleGrid(side, east, y[i])) };
  }
  const errors = uncertaintyOf(side.table, side.quantity)?.values;
  if (side.table === at) return { values: side.values, errors };
  const partners = await pairStations(at, side.table, context);
  const taken = (values: Float64Array): Float64Array =>
    Float64Array.from(partners, (row) => values[row] ?? NaN);
  return { values: taken(side.values), errors: errors && taken(errors) };
}

/** Takes the mean change at the reference stations out of all, in place. Their errors go into all. */
function refer(to: string, names: string[], changes: Float64Array, errors?: Float64Array): number {
  const keys = names.map(nameKey);
  const rows = to.split(',').map((name) => {
    const row = keys.indexOf(nameKey(name));
    if (row >= 0 && !Number.isNaN(changes[row])) return row;
    const shared = names.filter((_, i) => !Number.isNaN(changes[i]));
    const advice = shared.length ? `they share ${listed(shared)}` : 'they share no named station';
    throw new InputError(`"${name.trim()}" is not in both surveys; ${advice}.`, 'reference');
  });
  const shift = rows.reduce((sum, row) => sum + changes[row], 0) / rows.length;
  changes.forEach((change, row) => (changes[row] = change - shift));
  const variance = rows.reduce((sum, row) => sum + (errors?.[row] ?? 0) ** 2, 0) / rows.length ** 2;
  errors?.forEach((error, row) => {
    const own = rows.includes(row) ? 1 - 2 / rows.length : 1;
    errors[row] = Math.sqrt(Math.max(own * error ** 2 + variance, 0));
  });
  return shift;
}

function changeChart({ values, quantity }: NumberColumn, errors?: Float64Array): Chart {
  const x = Array.from(values, (_, row) => row + 1);
  const series: Series[] = [{ label: 'Difference', mark: 'points', x, y: [...values] }];
  if (errors) {
    series.push({
      label: `±${SIGNIFICANT} standard errors`,
      mark: 'line',
      x: x.flatMap((at) => [at, at, at]),
      y: x.flatMap((_, i) =>
        [-1, 1, NaN].map((side) => values[i] + side * SIGNIFICANT * errors[i]),
      ),
    });
  }
  return {
    title: 'Difference at each station',
    x: { label: 'Row of the result', quantity: 'number' },
    y: { label: 'First minus second', quantity },
    series,
  };
}

/** `at` is whichever of the two holds stations; the first, if both do. */
export async function compareStations(
  sides: [Grid | Stations, Grid | Stations],
  { table: at, quantity, unit }: Stations,
  reference: string | undefined,
  context: RunContext,
): Promise<Comparison> {
  const [first, second] = [
    await sample(sides[0], at, context),
    await sample(sides[1], at, context),
  ];
  const errors =
    (first.errors ?? second.errors) &&
    first.values.map((_, i) => Math.hypot(first.errors?.[i] ?? 0, second.errors?.[i] ?? 0));
  if (errors && !(first.errors && second.errors)) {
    context.note(
      `"${sides[first.errors ? 1 : 0].name}" states no errors, so those of the difference are too small.`,
    );
  }
  const station = stationColumn(at);
  const names = station ? textsOf(station) : [];
  const changes = minus(first.values, second.values);
  const shift = reference === undefined ? 0 : refer(reference, names, changes, errors);
  const levelled = second.values.map((value) => value + shift);
  const [own, other, difference] = pairColumns(first.values, levelled, { quantity, unit });
  const sd = errors && { ...difference, name: 'sd', uncertainty: true, values: errors };
  const kept = at.columns.filter((c) => isCoordinate(c) || c === station || c === heightColumn(at));
  const columns = [
    ...kept.filter(({ values }) => values !== first.values && values !== second.values),
    own,
    other,
    ...(sd ? [sd] : []),
    difference,
  ];
  const isShared = (row: number): boolean => !Number.isNaN(changes[row]);
  const shared = (values: Float64Array): Float64Array => values.filter((_, row) => isShared(row));
  const table = filterRows({ ...at, columns, main: 'difference', mainNamed: undefined }, isShared);
  const lost = rowCount(at) - rowCount(table);
  if (lost)
    context.note(`Left out, with nothing to compare: ${counted(lost, 'station')} of "${at.name}".`);
  const significant = errors?.filter(
    (error, row) => error > 0 && Math.abs(changes[row]) > SIGNIFICANT * error,
  );
  return {
    pair: [first.values, levelled],
    difference: table,
    profile: changeChart({ ...difference, values: shared(changes) }, errors && shared(errors)),
    figures: [
      ...(significant
        ? [metric('significant', `Beyond ${SIGNIFICANT} standard errors`, significant.length)]
        : []),
      ...(reference === undefined
        ? []
        : [metric('shift', 'Added to the second', shift, differenceOf(quantity))]),
    ],
  };
}
