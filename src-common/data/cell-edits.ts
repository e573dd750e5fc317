/** Edits of a table's cells as text, such as `S12: height = 1204.5 m; S40: rock = sand`. */
import { InputError } from './errors';
import { type StationKey, stationKeys } from './stations';
import { type Table, rowCount } from './table';

export interface CellEdit {
  /** One of `addressesOf` a row. */
  station: string;
  column: string;
  value: string;
}

const QUOTED = String.raw`"(?:[^"]|"")*"`;
const EDIT = String.raw`\s*(${QUOTED}|[^;="]*):\s*(${QUOTED}|[^;:="]*)\s*=\s*(${QUOTED}|[^;"]*)\s*(?:;\s*|$)`;

const quote = (text: string, special: RegExp): string =>
  special.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

const unquote = (text: string): string =>
  text.startsWith('"') ? text.slice(1, -1).replaceAll('""', '"') : text.trim();

export function formatEdits(edits: CellEdit[]): string {
  return edits
    .map(
      ({ station, column, value }) =>
        `${quote(station, /[;="]/)}: ${quote(column, /[;:="]/)} = ${quote(value, /[;"]/)}`,
    )
    .join('; ');
}

export function parseEdits(text: string): CellEdit[] {
  const [pattern, edits] = [new RegExp(EDIT, 'y'), [] as CellEdit[]];
  do {
    const rest = text.slice(pattern.lastIndex);
    const [station, column, value] = pattern.exec(text)?.slice(1).map(unquote) ?? [];
    if (!station || !column) {
      throw new InputError(
        `"${rest.slice(0, 40)}" is not an edit such as S12: height = 1204.5 m.`,
        'edits',
      );
    }
    edits.push({ station, column, value });
  } while (pattern.lastIndex < text.length);
  return edits;
}

/** The ways to name a row, from the one that best outlasts a new file. */
function addressesOf({ name, x, y, time, row }: StationKey): string[] {
  const place = [x, y]
    .flatMap((at) => (at === undefined ? [] : Number(at.toPrecision(10))))
    .join(', ');
  const when = time === undefined ? '' : new Date(Math.round(time) * 1000).toJSON()?.slice(0, 19);
  const at = [place, when].flatMap((where) => (where ? `${name ?? ''} at ${where}`.trim() : []));
  return [...(name ? [name] : []), ...at, `row ${row}`];
}

const folded = (address: string): string => address.toLowerCase().replace(/\s/g, '');

/** The rows that each address names. */
export function rowsAt(table: Table, addresses: string[]): number[][] {
  const found = new Map(addresses.map((address) => [folded(address), [] as number[]]));
  stationKeys(table, [...Array(rowCount(table)).keys()]).forEach((key, row) => {
    for (const address of addressesOf(key)) found.get(folded(address))?.push(row);
  });
  return addresses.map((address) => found.get(folded(address)) ?? []);
}

/** The most lasting address that names this row alone. */
export function addressOf(table: Table, row: number): string {
  const all = addressesOf(stationKeys(table, [row])[0]);
  return all.at(rowsAt(table, all).findIndex(({ length }) => length === 1)) ?? '';
}
