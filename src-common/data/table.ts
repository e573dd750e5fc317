import type { Crs } from './crs';
import { InputError } from './errors';
import type { MagneticSetting } from './inducing-field';
import type { Positions } from './projection';
import type { Stage } from './stage';
import { type Quantity, quantityLabel } from './units';

/** Numbers in SI, with NaN for an empty cell. The quantity is also the column's role. */
export interface NumberColumn {
  /** Without its unit: `depth`, not `depth_km`. Unique in its table. */
  name: string;
  quantity: Quantity;
  /** The unit as the file gave it, for the quantity `number` alone. */
  unit?: string;
  /** The column holds standard deviations of this quantity, not values of it. */
  uncertainty?: boolean;
  /** What a height or a depth is measured from, when that is not sea level. */
  reference?: 'ellipsoid' | 'ground';
  values: Float64Array;
  /** For gravity, how far it has been reduced. Read it through `stageOf`. */
  stage?: Stage;
}

export interface TextColumn {
  name: string;
  quantity: 'text';
  values: string[];
}

export type Column = NumberColumn | TextColumn;

/**
 * Rows of a survey, a profile or a list of readings. Rows are placed by their `longitude` and
 * `latitude` columns when the system is geographic, otherwise by `easting` and `northing`; a
 * profile has `distance` instead, and meter readings may have no position at all.
 */
export interface Table extends MagneticSetting {
  kind: 'table';
  name: string;
  crs: Crs;
  columns: Column[];
  /** The name of the column that a tool takes as the data, and that is mapped at first. */
  main?: string;
  /** The user named `main` for this run, so a tool must use that column or refuse. */
  mainNamed?: boolean;
  /** 1 for each row that the user has switched off. Tools never see these rows. */
  excluded?: Uint8Array;
  /** Each row's number, from 1, in the table where its station began. Read it through `rowNumber`. */
  rowNumbers?: Int32Array;
}

const COORDINATES: readonly string[] = ['longitude', 'latitude', 'easting', 'northing', 'distance'];

export function rowCount(table: Table): number {
  return table.columns[0]?.values.length ?? 0;
}

/** A row's number as the user knows it: its place, from 1, in the table where its station began. */
export function rowNumber({ rowNumbers }: Table, row: number): number {
  return rowNumbers?.[row] ?? row + 1;
}

export function isNumeric(column: Column): column is NumberColumn {
  return column.quantity !== 'text';
}

export function isCoordinate(column: Column): boolean {
  return COORDINATES.includes(column.quantity);
}

/** The columns that hold values of a quantity, leaving out its uncertainties. */
export function columnsOf(table: Table, quantity: Quantity): NumberColumn[] {
  return table.columns.filter(isNumeric).filter((c) => c.quantity === quantity && !c.uncertainty);
}

export function uncertaintyOf(table: Table, quantity: Quantity): NumberColumn | undefined {
  return table.columns.filter(isNumeric).find((c) => c.quantity === quantity && c.uncertainty);
}

/** The column to map: the one named as main, or else the last that holds data. */
export function mainColumn(table: Table): NumberColumn | undefined {
  const data = table.columns.filter(isNumeric).filter((column) => !isCoordinate(column));
  return data.find((c) => c.name === table.main) ?? data.findLast((c) => !c.uncertainty);
}

export function axisQuantities(crs: Crs): [x: Quantity, y: Quantity] {
  return crs.kind === 'geographic' ? ['longitude', 'latitude'] : ['easting', 'northing'];
}

/** The rows' map positions; undefined for a table that has none. */
export function positionsOf(table: Table): Positions | undefined {
  const [x, y] = axisQuantities(table.crs).map((axis) => columnsOf(table, axis).at(0)?.values);
  return x && y ? { x, y } : undefined;
}

export function requirePositions(table: Table): Positions {
  const positions = positionsOf(table);
  if (positions) return positions;
  throw new InputError(
    `"${table.name}" has neither longitude and latitude nor easting and northing columns.`,
  );
}

export function positionColumns(crs: Crs, { x, y }: Positions): NumberColumn[] {
  return axisQuantities(crs).map((axis, i) => ({ name: axis, quantity: axis, values: i ? y : x }));
}

/** Heights that are not those of the stations, whatever else the table has. */
const OTHER_HEIGHT = /^geoid|undulation|anomaly|diff|delta|change/i;

/** From the likeliest name for the stations' own height. Any other name has the third place. */
const HEIGHT_RANKS: [RegExp, number][] = [
  [/^height$/i, 0],
  [/topo|dem\b|dem_|dtm|srtm|lidar|terrain|ground|bathy|water|rock|base|moho|old/i, 5],
  [/orth|msl|asl|level|station|flight|aircraft|sensor|^H$/i, 1],
  [/gps|gnss|baro/i, 3],
];

/** The stations' heights. Sea level comes before the ellipsoid, and both before the terrain's. */
export function heightColumn(table: Table): NumberColumn | undefined {
  const rank = ({ name, reference }: NumberColumn): number =>
    reference ? 4 : (HEIGHT_RANKS.find(([pattern]) => pattern.test(name))?.[1] ?? 2);
  return columnsOf(table, 'height')
    .filter(({ name, reference }) => reference !== 'ground' && !OTHER_HEIGHT.test(name))
    .sort((a, b) => rank(a) - rank(b))
    .at(0);
}

/** The one column that holds `quantity`. Among several, only the main column is no guess. */
export function requireColumn(table: Table, quantity: Quantity): NumberColumn {
  const found = columnsOf(table, quantity);
  const chosen = found.length === 1 ? found[0] : found.find((c) => c.name === table.main);
  if (chosen) return chosen;
  const label = quantityLabel(quantity).toLowerCase();
  const names = (found.length ? found : table.columns).map((column) => column.name).join(', ');
  throw new InputError(
    found.length
      ? `"${table.name}" has several ${label} columns (${names}); say which one to use (--variable on the command line).`
      : `"${table.name}" has no ${label} column; its columns are ${names}.`,
  );
}

/** The rows for which `keep` holds, in their order. */
export function filterRows(table: Table, keep: (row: number) => boolean): Table {
  const rows = Int32Array.from({ length: rowCount(table) }, (_, row) => row).filter((r) => keep(r));
  if (rows.length === rowCount(table)) return table;
  const columns = table.columns.map((column): Column => {
    if (!isNumeric(column)) return { ...column, values: Array.from(rows, (r) => column.values[r]) };
    return { ...column, values: Float64Array.from(rows, (r) => column.values[r]) };
  });
  const { excluded, ...rest } = table;
  return {
    ...rest,
    columns,
    rowNumbers: rows.map((row) => rowNumber(table, row)),
    ...(excluded && { excluded: Uint8Array.from(rows, (r) => excluded[r]) }),
  };
}

/** The table without the rows that are switched off. */
export function activeRows(table: Table): Table {
  const { excluded, ...rest } = table;
  return excluded ? filterRows(rest, (row) => !excluded[row]) : table;
}

/** The table with columns added at its end, replacing any of the same name. The last is main. */
export function withColumns(table: Table, added: Column[]): Table {
  const kept = table.columns.filter((column) => !added.some(({ name }) => name === column.name));
  return { ...table, columns: [...kept, ...added], main: added.at(-1)?.name ?? table.main };
}

/** The table with a column in the place of the one of its name, or else at the end. */
export function withColumn(table: Table, column: Column): Table {
  const at = table.columns.findIndex(({ name }) => name === column.name);
  return {
    ...table,
    columns: at < 0 ? [...table.columns, column] : table.columns.with(at, column),
  };
}

/** Whether the quantity places data, instead of being data. */
export function isAxis(quantity: Quantity): boolean {
  return COORDINATES.includes(quantity);
}
