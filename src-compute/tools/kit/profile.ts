import type { ModelFrame } from '../../forward/interface/model';
import { type Crs, LOCAL, unwrapLongitudes } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import { distancesOf } from '../../../src-common/data/section/profile';
import { quantilesOf, statisticsOf } from '../../../src-common/data/statistics';
import {
  type Table,
  mainColumn,
  positionColumns,
  positionsOf,
} from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { placeOf } from '../../processing/gridding/space';

/** A line on the map is a profile if its ends are at least this share of its length apart. */
const STRAIGHT = 0.7;

/** By default a profile has no more cells than this, since each station sees every cell. */
const USUAL_CELLS = 600;
const MOST_CELLS = 20_000;

export function requireDistances(table: Table): Float64Array {
  const distances = distancesOf(table);
  if (distances) return distances;
  throw new InputError(
    `"${table.name}" has no distance column, so it cannot be placed along the profile.`,
  );
}

/** A table with distances is a profile, unless its positions show it to wander over an area. */
export function isProfile(data: Grid | Table): boolean {
  if (data.kind !== 'table') return false;
  const [distances, positions] = [distancesOf(data), positionsOf(data)];
  if (!distances || !positions) return distances !== undefined;
  const { min, max } = statisticsOf(distances);
  const [from, to] = [min, max].map((end) => {
    const row = distances.indexOf(end);
    return placeOf(data.crs, positions.x[row], positions.y[row]);
  });
  const apart = Math.hypot(...from.map((part, axis) => part - to[axis]));
  return apart >= STRAIGHT * (max - min) && STRAIGHT * apart <= max - min;
}

/** Straight lines between values in any order, with repeats averaged and the ends carried on. */
export function interpolateAlong(
  distances: Float64Array,
  values: Float64Array,
  at: Float64Array,
): Float64Array {
  const sums = new Map<number, [sum: number, count: number]>();
  distances.forEach((distance, i) => {
    if (Number.isNaN(distance + values[i])) return;
    const [sum, count] = sums.get(distance) ?? [0, 0];
    sums.set(distance, [sum + values[i], count + 1]);
  });
  const knots = [...sums]
    .map(([x, [sum, count]]) => ({ x, y: sum / count }))
    .sort((a, b) => a.x - b.x);
  let next = 0;
  // `at` ascends.
  return at.map((x) => {
    while (next < knots.length && knots[next].x < x) next++;
    const [a, b] = [knots[Math.max(next - 1, 0)], knots[Math.min(next, knots.length - 1)]];
    return a === b ? (a?.y ?? NaN) : a.y + ((b.y - a.y) * (x - a.x)) / (b.x - a.x);
  });
}

function trackOf(
  table: Table,
  at: Float64Array,
): { crs: Crs; x: Float64Array; y: Float64Array } | undefined {
  const positions = positionsOf(table);
  if (!positions) return undefined;
  const { crs } = table;
  const east = crs.kind === 'geographic' ? unwrapLongitudes(positions.x) : positions.x;
  const [x, y] = [east, positions.y].map((axis) =>
    interpolateAlong(requireDistances(table), axis, at),
  );
  return { crs, x, y };
}

/**
 * Even cells from a profile's first row to its last. Without a `spacing` they are as far apart as
 * the rows usually are, so that evenly spaced rows are the cells' centres.
 */
export function profileFrame(
  table: Table,
  options: { spacing?: number; mostCells?: number } = {},
): ModelFrame {
  const places = Float64Array.from(new Set(requireDistances(table)))
    .filter(Number.isFinite)
    .sort();
  if (places.length < 2)
    throw new InputError(
      `The rows of "${table.name}" lie at one distance, so they make no profile.`,
    );
  const length = places[places.length - 1] - places[0];
  const [usual] = quantilesOf(
    places.subarray(1).map((place, i) => place - places[i]),
    [0.5],
  );
  const spacing = options.spacing ?? Math.max(usual, length / (options.mostCells ?? USUAL_CELLS));
  const nx = Math.max(Math.round(length / spacing), 1) + 1;
  if (nx > MOST_CELLS)
    throw new InputError(
      `The profile would have ${nx} cells, over the limit of ${MOST_CELLS}; use larger ones.`,
      'spacing',
    );
  const dx = length / (nx - 1);
  const lattice = { nx, ny: 1, x0: places[0], y0: 0, dx, dy: dx };
  return { crs: LOCAL, lattice, profile: { track: trackOf(table, cellCentres(lattice).x) } };
}

/** A profile's main column in the cells of a profile's frame. */
export function profileOnFrame(table: Table, { crs, lattice }: ModelFrame): Grid {
  const column = mainColumn(table);
  if (!column || statisticsOf(column.values).count === 0)
    throw new InputError(`"${table.name}" has no values beside its distances.`);
  const values = interpolateAlong(requireDistances(table), column.values, cellCentres(lattice).x);
  return makeGrid({ crs, lattice }, table.name, column.quantity, values);
}

/** Values in a model's cells as a dataset: a grid, or for a profile a table by distance. */
export function modelDataset(
  frame: ModelFrame,
  name: string,
  quantity: Quantity,
  values: Float64Array,
): Grid | Table {
  if (!frame.profile) return makeGrid(frame, name, quantity, values);
  const { track } = frame.profile;
  const columns = [
    { name: 'distance', quantity: 'distance' as const, values: cellCentres(frame.lattice).x },
    ...(track ? positionColumns(track.crs, track) : []),
    { name: quantity, quantity, values },
  ];
  return { kind: 'table', name, crs: track?.crs ?? LOCAL, columns, main: quantity };
}
