import { listed } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import { stationColumn } from '../../../src-common/data/stations';
import { type Column, type Table, isNumeric, requireColumn } from '../../../src-common/data/table';
import { type Messages, isUndated } from './messages';

const METER_HEADING =
  /^((gravity.?|gravi)?meter|instrument|serial)[\s_.-]*(id|name|no|nr|num|number|serial|s.?n)?\.?$/i;
const LINE_HEADING = /^line[\s_.-]*(id|name|no|nr|num|number)?\.?$/i;

/** A station as a table names it. Without a line column the line is empty. */
export interface Label {
  name: string;
  line: string;
}

/** A name as it is shown: a number loses its padding, so that 1.0000000 and 001 are both 1. */
function tidyName(name: string): string {
  const parts = /^\+?(-?)0*(\d+)(?:\.(\d*?)0*)?$/.exec(name.trim());
  return parts ? `${parts[1]}${parts[2]}${parts[3] ? `.${parts[3]}` : ''}` : name.trim();
}

/** What names are matched by. */
export function nameKey(name: string): string {
  return tidyName(name).toLowerCase();
}

function labelKey({ name, line }: Label): string {
  return JSON.stringify([nameKey(line), nameKey(name)]);
}

export function textsOf(column: Column, tidy = tidyName): string[] {
  if (!isNumeric(column)) return column.values.map((text) => tidy(text));
  return Array.from(column.values, (value) => (Number.isNaN(value) ? '' : String(value)));
}

/** The column that says which meter took each reading. */
export function meterColumn({ columns }: Table): Column | undefined {
  return columns.find(({ name }) => METER_HEADING.test(name));
}

/** Each row's station. `parameter` is the input to blame when the table names none. */
export function labelsOf(table: Table, parameter: string): Label[] {
  const station = stationColumn(table);
  if (!station) {
    const names = table.columns.map(({ name }) => name).join(', ');
    throw new InputError(
      `"${table.name}" has no column named station; its columns are ${names}.`,
      parameter,
    );
  }
  const line = table.columns.find(({ name }) => LINE_HEADING.test(name));
  const lines = line && textsOf(line);
  return textsOf(station).map((name, row) => ({ name, line: lines?.[row] ?? '' }));
}

/** Items by the name of their station. */
export function byName<T>(items: T[], label: (item: T) => Label): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = nameKey(label(item).name);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/**
 * The distinct stations in order of first reading, and each reading's index among them. A name on
 * two lines is two stations, unless `joinLines` says that it is one.
 */
export function identifyStations(
  labels: Label[],
  joinLines: (name: string) => boolean,
  say: Messages,
): { stations: Label[]; indices: number[] } {
  const stations: Label[] = [];
  const seen = new Map<string, number>();
  const indices = labels.map((label) => {
    const key = labelKey(joinLines(label.name) ? { ...label, line: '' } : label);
    const index = seen.get(key) ?? stations.push(label) - 1;
    seen.set(key, index);
    return index;
  });
  const shared = [...byName(stations, (label) => label).values()].filter(
    ({ length }) => length > 1,
  );
  if (shared.length) {
    say.warn(
      `Station names that occur on several lines (${listed(shared.map(([{ name }]) => name))}) are ` +
        'taken as different stations; if each is one place, ignore the lines (--ignore-lines).',
    );
  }
  return { stations, indices };
}

/**
 * The meters that the files name, and each reading's index among them. A meter's dated readings are
 * one series, whatever file they are in; otherwise each file's are, since two may have been at work.
 */
export function identifyMeters(files: Table[]): {
  names: string[];
  meters: number[];
  series: number[];
} {
  const [names, keys] = [new Map<string, number>(), new Map<string, number>()];
  const indexIn = (known: Map<string, number>, key: string): number =>
    known.get(key) ?? known.set(key, known.size).size - 1;
  const rows = files.flatMap((table, file) => {
    const column = meterColumn(table);
    const texts = column && textsOf(column, (text) => tidyName(text).toUpperCase());
    let meter = '';
    return Array.from(requireColumn(table, 'time').values, (time, row) => {
      meter = texts?.[row] || meter;
      return { meter, key: meter && !isUndated(time) ? meter : `${file} ${meter}` };
    });
  });
  const meters = rows.map(({ meter }) => indexIn(names, meter));
  return { names: [...names.keys()], meters, series: rows.map(({ key }) => indexIn(keys, key)) };
}
