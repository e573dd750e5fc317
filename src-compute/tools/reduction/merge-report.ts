import { LOCAL } from '../../../src-common/data/crs';
import { counted, listed } from '../../../src-common/data/format';
import { type Metric, metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { stationColumn } from '../../../src-common/data/stations';
import {
  type Column,
  type NumberColumn,
  type Table,
  positionColumns,
  requirePositions,
} from '../../../src-common/data/table';
import { formatMeasure, formatNumber } from '../../../src-common/data/units';
import type { Repeat } from '../../processing/merging/merge';
import type { Level } from '../../processing/merging/ties';
import { type Messages } from '../../processing/reduction/messages';
import { textsOf } from '../../processing/reduction/station-names';

/** Ties that scatter by this share of the data's own spread compare unlike things. */
const POOR_TIES = 0.5;

export function reportLevels(
  tables: Table[],
  levels: (Level | undefined)[],
  data: NumberColumn,
  say: Messages,
): Metric[] {
  const shown = (value: number): string => formatMeasure(value, data.quantity, 3);
  return tables.flatMap(({ name }, i) => {
    const level = levels[i];
    if (i > 0 && !level)
      say.warn(`"${name}" meets no survey that is tied to the datum, so it is not levelled.`);
    if (!level) return [];
    const { shift, error, scatter, ties, by } = level;
    const finding = `"${name}" is shifted by ${shown(shift)}, from ${counted(ties.length, `${by} station`)}`;
    if (ties.length < 3) say.warn(`${finding}, too few to show a bad one.`);
    else if (
      scatter >
      POOR_TIES * statisticsOf(ties.map((row) => data.values[row])).standardDeviation
    ) {
      say.warn(
        `${finding}, which scatter by ${shown(scatter)}, much as the data do; check its unit, reduction and coordinate system.`,
      );
    } else say.note(`${finding}.`);
    return [
      metric(`shift${i + 1}`, `Shift of ${name}`, shift, data.quantity),
      metric(`shift${i + 1}Error`, `Standard error of the shift of ${name}`, error, data.quantity),
    ].filter(({ value }) => !Number.isNaN(value));
  });
}

export function shiftTable(
  tables: Table[],
  levels: (Level | undefined)[],
  { quantity }: NumberColumn,
): Table {
  const numbers = (pick: (level: Level) => number): Float64Array =>
    Float64Array.from(tables, (_, i) => (levels[i] ? pick(levels[i]) : i === 0 ? 0 : NaN));
  const columns: Column[] = [
    { name: 'survey', quantity: 'text', values: tables.map(({ name }) => name) },
    {
      name: 'tied_by',
      quantity: 'text',
      values: tables.map((_, i) => levels[i]?.by ?? (i ? 'none' : 'datum')),
    },
    { name: 'ties', quantity: 'number', values: numbers(({ ties }) => ties.length) },
    { name: 'shift', quantity, values: numbers(({ shift }) => shift) },
    { name: 'error', quantity, uncertainty: true, values: numbers(({ error }) => error) },
  ];
  return { kind: 'table', name: 'Shifts of the surveys', crs: LOCAL, columns, main: 'shift' };
}

/** Each row that disagrees with the one kept for its station. */
export function conflictTable(
  all: Table,
  data: NumberColumn,
  repeats: Repeat[],
  limit: number,
): Table {
  const { quantity, values } = data;
  const pairs = repeats.flatMap(({ rows, kept }) => {
    const widest = Math.max(...rows.map((row) => Math.abs(values[row] - values[kept])));
    return rows
      .filter((row) => Math.abs(values[row] - values[kept]) >= Math.min(limit, widest))
      .map((row) => ({ row, kept }));
  });
  const [{ x, y }, station] = [requirePositions(all), stationColumn(all)];
  const sources = textsOf(all.columns.find(({ name }) => name === 'source') as Column, String);
  const names = station ? textsOf(station, String) : [];
  const of = (column: Float64Array): Float64Array =>
    Float64Array.from(pairs, ({ row }) => column[row]);
  const columns: Column[] = [
    ...positionColumns(all.crs, { x: of(x), y: of(y) }),
    {
      name: 'station',
      quantity: 'text',
      values: pairs.map(({ row, kept }) => names[row] || names[kept] || ''),
    },
    { name: 'source', quantity: 'text', values: pairs.map(({ row }) => sources[row]) },
    { name: 'against', quantity: 'text', values: pairs.map(({ kept }) => sources[kept]) },
    {
      name: 'difference',
      quantity,
      values: Float64Array.from(pairs, ({ row, kept }) => values[row] - values[kept]),
    },
  ];
  return {
    kind: 'table',
    name: 'Repeats that disagree',
    crs: all.crs,
    columns,
    main: 'difference',
  };
}

export function warnOfConflicts(conflicts: Table, limit: string, say: Messages): void {
  const { x, y } = requirePositions(conflicts);
  const places = textsOf(stationColumn(conflicts) as Column, String).map(
    (name, row) => name || `(${formatNumber(x[row], 7)}, ${formatNumber(y[row], 7)})`,
  );
  say.warn(`Repeats differ by over ${limit} at ${listed([...new Set(places)])}.`);
}
