/** What makes a row the same station in another table: a later file, or a result made from it. */
import { type Crs, sameCrs } from './crs';
import {
  type Column,
  type Table,
  columnsOf,
  mainColumn,
  positionsOf,
  rowCount,
  rowNumber,
} from './table';
import { wellRole } from './well-columns';

/** What is known of a station, as plain JSON. Along a profile with no map, `x` is its distance. */
export interface StationKey {
  name?: string;
  x?: number;
  y?: number;
  time?: number;
  /** In the table's main column. */
  value?: number;
  /** As `rowNumber` gives it. */
  row: number;
}

export interface StationList {
  crs: Crs;
  stations: StationKey[];
  /** Stations that stay on at the same places, so that none is taken for one of `stations`. */
  others?: StationKey[];
}

/** Places agree to about a decimetre in degrees, and a centimetre in metres. */
const STEPS_PER_DEGREE = 2 ** 20;
const STEPS_PER_METRE = 2 ** 7;

const STATION_HEADINGS = [
  /^(station|stn|sta|stat)[\s_.-]*(id|name|no|nr|num|number)?\.?$/i,
  /^(base|site|point)[\s_.-]*(id|name|no|nr|num|number)?\.?$/i,
  /^(name|id)$/i,
  /^(estaci[oó]n|esta[cç][aã]o|stazione|punto|ponto|punkt|пункт|станция|点号|点名|测点|測点)$/i,
];

export function stationColumn({ columns }: Table): Column | undefined {
  return STATION_HEADINGS.flatMap((heading) => columns.filter(({ name }) => heading.test(name))).at(
    0,
  );
}

function placesIn(table: Table): { x?: Float64Array; y?: Float64Array } {
  return positionsOf(table) ?? { x: columnsOf(table, 'distance').at(0)?.values };
}

function keyReader(table: Table): (row: number) => StationKey {
  const { x, y } = placesIn(table);
  const named = stationColumn(table) ?? table.columns.find(({ name }) => wellRole(name) === 'name');
  const [names, times] = [named?.values, columnsOf(table, 'time').at(0)?.values];
  const values = mainColumn(table)?.values;
  const known = (value: number | undefined): number | undefined =>
    Number.isFinite(value) ? value : undefined;
  return (row) => ({
    name: String(names?.[row] ?? '').replace(/^NaN$/, '') || undefined,
    x: known(x?.[row]),
    y: known(y?.[row]),
    time: known(times?.[row]),
    value: known(values?.[row]),
    row: rowNumber(table, row),
  });
}

export function stationKeys(table: Table, rows: number[]): StationKey[] {
  return rows.map(keyReader(table));
}

function placeOf({ x, y }: StationKey, crs: Crs): string | undefined {
  if (x === undefined) return undefined;
  const inDegrees = crs.kind === 'geographic' && y !== undefined;
  const steps = inDegrees ? STEPS_PER_DEGREE : STEPS_PER_METRE;
  return `${Math.round((inDegrees ? (x + 720) % 360 : x) * steps)} ${Math.round((y ?? 0) * steps)}`;
}

/** How well two keys agree, each trait outweighing all after it; -1 for readings at two times. */
function agreement(a: StationKey, b: StationKey): number {
  if (a.time !== undefined && b.time !== undefined && Math.abs(a.time - b.time) >= 1) return -1;
  return (['name', 'value', 'row'] as const).reduce(
    (score, trait) => 2 * score + +(a[trait] !== undefined && a[trait] === b[trait]),
    0,
  );
}

interface Search {
  /** The table's rows are known to be numbered as the stations are. */
  rowForRow?: boolean;
  activeOnly?: boolean;
}

/**
 * The row of each station in a table, or -1. It is looked for at its place, then by a name or a
 * time that one row alone has, then by its number if that can be trusted. No row is given twice.
 */
export function findStations(
  { crs, stations, others = [] }: StationList,
  table: Table,
  { rowForRow = false, activeOnly = false }: Search = {},
): number[] {
  const keyAt = keyReader(table);
  const wanted = [...stations, ...others];
  const found = wanted.map(() => -1);
  const taken = new Set<number>();
  const match = (trait: (key: StationKey) => string | undefined, lone: boolean): void => {
    const traits = wanted.map((key, i) => (found[i] < 0 ? trait(key) : undefined));
    const rows = new Map(traits.flatMap((each) => (each ? [[each, [] as number[]]] : [])));
    for (let row = 0; rows.size > 0 && row < rowCount(table); row++) {
      if (!(activeOnly && table.excluded?.[row])) rows.get(trait(keyAt(row)) ?? '')?.push(row);
    }
    const pairs = wanted.flatMap((key, i) => {
      const scored = (rows.get(traits[i] ?? '') ?? [])
        .map((row) => ({ i, row, score: agreement(key, keyAt(row)) }))
        .filter(({ score }) => score >= 0);
      return lone && scored.length > 1 ? [] : scored;
    });
    for (const { i, row } of pairs.sort((a, b) => b.score - a.score)) {
      if (found[i] >= 0 || taken.has(row)) continue;
      found[i] = row;
      taken.add(row);
    }
  };
  if (sameCrs(crs, table.crs)) match((key) => placeOf(key, crs), false);
  match(({ name, time }) => name ?? time?.toFixed(), true);
  if (rowForRow) match(({ row }) => String(row), true);
  return found.slice(0, stations.length);
}

/** Some rows of a table, described so that they can be switched off in its successor. */
export function offStations(table: Table, rows: number[]): StationList {
  const { crs } = table;
  const [stations, off, keyAt] = [stationKeys(table, rows), new Set(rows), keyReader(table)];
  const places = new Set(stations.map((key) => placeOf(key, crs) ?? ''));
  const others: StationKey[] = [];
  for (let row = 0; row < rowCount(table); row++) {
    const place = off.has(row) ? undefined : placeOf(keyAt(row), crs);
    if (place && places.has(place)) others.push(keyAt(row));
  }
  return { crs, stations, ...(others.length > 0 && { others }) };
}

/** The table with rows switched off or on. With none off, it is as if none ever was. */
export function withSwitched(table: Table, rows: Iterable<number>, off: boolean): Table {
  const { excluded: before, ...rest } = table;
  const excluded = before?.slice() ?? new Uint8Array(rowCount(table));
  for (const row of rows) excluded[row] = +off;
  return excluded.includes(1) ? { ...rest, excluded } : rest;
}

/** The table with the stations switched off, and how many of them it lacks. */
export function withStationsOff(table: Table, list: StationList): { table: Table; lost: number } {
  const rowForRow = list.stations.every(({ name, x, time }) => (name ?? x ?? time) === undefined);
  const rows = findStations(list, table, { rowForRow }).filter((row) => row >= 0);
  return { table: withSwitched(table, rows, true), lost: list.stations.length - rows.length };
}

/**
 * A result with the numbers of its stations, if its rows lie where rows of an input do, in their
 * order. So a tool that builds a table of its own need not carry them.
 */
export function withRowNumbers(result: Table, inputs: Table[]): Table {
  const count = rowCount(result);
  if (result.rowNumbers?.length === count) return result;
  const table = { ...result };
  delete table.rowNumbers;
  const { x, y } = placesIn(table);
  // A result may count longitudes on past 180°.
  const turn = y && table.crs.kind === 'geographic' ? 360 : Infinity;
  for (const input of inputs.filter(({ crs }) => sameCrs(crs, table.crs))) {
    const own = placesIn(input);
    if (!x || !own.x) continue;
    const rowNumbers = new Int32Array(count);
    let row = 0;
    for (let from = 0; from < own.x.length && row < count; from++) {
      const gap = Math.abs(x[row] - own.x[from]);
      const isSame = Object.is(x[row], own.x[from]) || Math.abs(gap - turn) < 1e-9;
      if (isSame && Object.is(y?.[row], own.y?.[from])) rowNumbers[row++] = rowNumber(input, from);
    }
    if (row < count) continue;
    return rowNumbers.every((number, i) => number === i + 1) ? table : { ...table, rowNumbers };
  }
  return table;
}
