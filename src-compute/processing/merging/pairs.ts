/** Finds the same station in two surveys. */
import { listed } from '../../../src-common/data/format';
import { type Table, positionsOf, rowCount } from '../../../src-common/data/table';
import { transformPositions } from '../../../src-common/data/projection';
import { stationColumn } from '../../../src-common/data/stations';
import type { Cloud } from '../../numerics/box-tree';
import { cloudOf } from '../gridding/space';
import { type Messages } from '../reduction/messages';
import { labelsOf, nameKey } from '../reduction/station-names';
import { suitableTolerance } from './merge';
import { NAMESAKE_DISTANCE, StationSet } from './ties';

/** For each row of the first table, the second's row; -1 where it has none. */
export type Partners = number[];

/** Undefined unless the names, with their lines if need be, tell each table's rows apart. */
function byName(tables: Table[]): Partners | undefined {
  if (!tables.every(stationColumn)) return undefined;
  const labels = tables.map((table) => labelsOf(table, 'first'));
  for (const withLine of [false, true]) {
    const [first, second] = labels.map((each) =>
      each.map(({ name, line }) => name && `${nameKey(name)}\n${withLine ? nameKey(line) : ''}`),
    );
    const repeats = (keys: string[]): boolean =>
      new Set(keys.filter(Boolean)).size < keys.filter(Boolean).length;
    if (repeats(first) || repeats(second)) continue;
    const rows = new Map(second.map((key, row) => [key, row]));
    return first.map((key) => (key ? (rows.get(key) ?? -1) : -1));
  }
  return undefined;
}

/** The places of the first table's rows, then of the second's. */
async function jointCloud(first: Table, second: Table): Promise<Cloud | undefined> {
  const [own, given] = [positionsOf(first), positionsOf(second)];
  if (!own || !given) return undefined;
  const other = await transformPositions(given, second.crs, first.crs);
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    Float64Array.from([...own[axis], ...other[axis]]),
  );
  return cloudOf(first.crs, { x, y });
}

function byPlace(cloud: Cloud, count: number): { partners: Partners; tolerance: number } {
  const blank = cloud[0].map(() => NaN);
  const stations = { cloud, values: blank, relief: blank, heights: blank, names: [] };
  const placed = [...blank.keys()].filter((row) => !Number.isNaN(cloud[0][row] + cloud[1][row]));
  const partners = new Array<number>(count).fill(-1);
  const sides = [placed.filter((row) => row < count), placed.filter((row) => row >= count)];
  if (sides.some(({ length }) => length === 0)) return { partners, tolerance: 0 };
  const [own, other] = sides.map((rows) => new StationSet(stations, rows));
  const tolerance = suitableTolerance([own, other], new StationSet(stations, placed));
  for (const row of own.rows) {
    const [{ row: nearest, distance }] = other.near(row, 1);
    if (distance <= tolerance) partners[row] = nearest - count;
  }
  return { partners, tolerance };
}

/** Matches by name, and by place where names are missing or belong to other places. */
export async function pairStations(first: Table, second: Table, say: Messages): Promise<Partners> {
  const [count, cloud] = [rowCount(first), await jointCloud(first, second)];
  const named = byName([first, second]) ?? new Array<number>(count).fill(-1);
  const gap = (row: number): number =>
    cloud ? Math.hypot(...cloud.map((axis) => axis[row] - axis[count + named[row]])) : 0;
  const shared = [...named.keys()].filter((row) => named[row] >= 0);
  const apart = shared.filter((row) => gap(row) > NAMESAKE_DISTANCE);
  if (cloud && 2 * apart.length >= shared.length) {
    const { partners, tolerance } = byPlace(cloud, count);
    say.note(`Stations are matched by place, within ${tolerance.toPrecision(2)} m.`);
    return partners;
  }
  say.note('Stations are matched by name.');
  if (apart.length > 0) {
    const labels = labelsOf(first, 'first');
    say.warn(
      `Left out, as over ${NAMESAKE_DISTANCE} m from their namesakes: ${listed(apart.map((row) => labels[row].name))}.`,
    );
  }
  for (const row of apart) named[row] = -1;
  return named;
}
